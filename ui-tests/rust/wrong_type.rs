inet::inet! {
    system Example;

    agent Inc(r: out u8) on u8;
    Inc(r) >< n => r ~ n > 1;
}

fn main() {}
