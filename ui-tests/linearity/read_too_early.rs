inet::inet! {
    system Example;

    agent Inc(r: out u8) on u8;
    Inc(r) >< n => r ~ n + 1;

    net early() -> (r: u8) { Inc(r) ~ a; let b = a + 1; Inc(a) ~ b }
}

fn main() {}
