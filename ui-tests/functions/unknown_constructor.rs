inet::inet! {
    system Example;

    data Nat { Zero, Succ(Nat) }
    fn pred(n: Nat) -> Nat { match n { Zero => Zeor, Suc(m) => m } }
}

fn main() {}
