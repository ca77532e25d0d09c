inet::inet! {
    system Example;

    data Nat { Z, S(Nat) }
    net forget(x: Nat) { _ ~ x }
}

fn main() {}
