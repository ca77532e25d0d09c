inet::inet! {
    system Example;

    data Nat { Z, S(Nat) }
    agent Add(y: Nat, r: out Nat) on Nat;
    Add(y, r) >< Z => r ~ Z;
    Add(y, r) >< S(x) => r = S(x);

    agent Pred(r: out Nat) on Nat;
    Pred(r) >< Z => r ~ Z;

    agent Both(a, b);
    Both(a, b) >< Both(c, d) => a ~ b, c ~ Erase, d ~ Erase;

    net pred(x: Nat) -> (r: Nat) { Prd(r) ~ x }
}

fn main() {
    // The types and functions are still there, so this has no error.
    let _: Nat = pred(Nat::S(Nat::Z.into())).run().unwrap();
}
