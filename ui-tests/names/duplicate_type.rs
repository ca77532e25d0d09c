inet::inet! {
    system Example;

    data Nat { Z, S(Nat) }
    data Nat { Zero }
}

fn main() {}
