inet::inet! {
    system Example;

    data Nat { Z, S(Nat) }
    Z >< S(_) => {}
}

fn main() {}
