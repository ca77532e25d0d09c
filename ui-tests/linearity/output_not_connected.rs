inet::inet! {
    system Example;

    data Nat { Z, S(Nat) }
    net same(x: Nat) -> (r: Nat, s: Nat) { r ~ x }
}

fn main() {}
