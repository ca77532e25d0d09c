inet::inet! {
    system Example;

    data Nat { Z, S(Nat) }
    net next(x: Nat) -> (r: Nat) { r = S(x) }
}

fn main() {}
