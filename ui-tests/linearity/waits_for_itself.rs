inet::inet! {
    system Example;

    agent Scale(by: u8, r: out u8) on u8;
    Scale(by, r) >< n => r ~ by * n;

    net knot() -> (r: u8) { Scale(a, a) ~ 2, r ~ a }
}

fn main() {}
