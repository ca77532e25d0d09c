inet::inet! {
    library numbers;

    data Nat { Z, S(Nat) }
    agent Add(y: Nat, r: out Nat) on Nat;
    Add(y, r) >< Z => r ~ y;
}

inet::inet! {
    system Example;

    use numbers;

    net add(x: Nat) -> (r: Nat) { Add(Z, r) ~ x }
}

fn main() {}
