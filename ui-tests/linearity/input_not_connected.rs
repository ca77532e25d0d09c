inet::inet! {
    system Example;

    data Nat { Z, S(Nat) }
    net first(x: Nat, y: Nat) -> (r: Nat) { r ~ x }
}

fn main() {}
