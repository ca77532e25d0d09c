inet::inet! {
    system Example;

    data Nat { Z, S(Nat) }
    agent Pred(r: out Nat) on Nta;
    Pred(r) >< Z => r ~ Z;
    Pred(r) >< S(x) => r ~ x;
}

fn main() {}
