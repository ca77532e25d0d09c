inet::inet! {
    system Example;

    agent Inc(r: out u8) on u8;
    Inc(r) >< n => r ~ n + 1;

    net two() -> (r: u8) { Inc(a) ~ 1, r ~ 2 }
}

fn main() {}
