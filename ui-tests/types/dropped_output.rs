inet::inet! {
    system Example;

    data Nat { Z, S(Nat) }
    agent Add(y: Nat, r: out Nat) on Nat;
    Add(_, _) >< Z => {}
    Add(y, r) >< S(x) => r ~ S(w), Add(y, w) ~ x;
}

fn main() {}
