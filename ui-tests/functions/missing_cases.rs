inet::inet! {
    system Example;

    data Nat { Z, S(Nat) }
    fn half(n: Nat) -> Nat { match n { Z => Z, S(S(m)) => S(half(m)) } }
    fn both(a: List<u8>, b: List<u8>) -> bool { match (a, b) { ([], []) => true, ([x | _], _) if x > 0 => false } }
}

fn main() {}
