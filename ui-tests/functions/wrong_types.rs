inet::inet! {
    system Example;

    data Nat { Z, S(Nat) }
    fn count(l: List<u8>) -> Nat { match l { [] => 0, [_ | t] => S(t) } }
    fn wrap(n: Nat) -> Nat { [n] }
    fn widen(n: u8) -> u64 { n }
    fn zero(n: Nat) -> bool { match n { 0 => true, _ => false } }
}

fn main() {}
