inet::inet! {
    system Example;

    #[partial]
    data Nat { Z, S(Nat) }
}

fn main() {}
