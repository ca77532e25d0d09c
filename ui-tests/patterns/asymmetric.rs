inet::inet! {
    system Example;

    agent Z;
    agent Both(a, b);
    Both(a, b) >< Both(c, d) => a ~ b, c ~ Z, d ~ Z;
}

fn main() {}
