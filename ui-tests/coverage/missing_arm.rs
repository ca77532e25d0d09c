inet::inet! {
    system Example;

    data Nat { Z, S(Nat) }
    net pred(x: Nat) -> (r: Nat) { match x { S(y) => r ~ y } }
}

fn main() {}
