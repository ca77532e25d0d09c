inet::inet! {
    system Example;

    data Nat { Z, S(Nat) }
    agent Add(y: Nat, r: out Nat) on Nat;
    Add(y, r) >< Z => r ~ y;
    Add(y, r) >< S(x) => r ~ S(w), Add(y, w) ~ x;
    Add(a, b) >< Add(c, d) => b ~ a, d ~ c;
}

fn main() {}
