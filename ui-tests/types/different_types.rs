inet::inet! {
    system Example;

    data Nat { Z, S(Nat) }
    agent Add(y: Nat, r: out Nat) on Nat;
    Add(y, r) >< Z => r ~ y;
    Add(y, r) >< S(x) => r ~ S(w), Add(y, w) ~ x;

    net add(x: List<u8>) -> (r: Nat) { Add(Z, r) ~ x }
}

fn main() {}
