inet::inet! {
    system Example;

    data Nat { Z, S(Nat) }
    agent Z;
}

fn main() {}
