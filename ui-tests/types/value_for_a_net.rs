inet::inet! {
    system Example;

    data Nat { Z, S(Nat) }
    net three() -> (r: Nat) { r ~ 3 }
}

fn main() {}
