inet::inet! {
    system Example;

    data Nat { Z, S(Nat) }
    net clash(x: Nat) { x ~ Z }
}

fn main() {}
