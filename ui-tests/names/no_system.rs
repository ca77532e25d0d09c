inet::inet! {
    agent Z;
}

fn main() {}
