inet::inet! {
    system Example;

    agent Inc(r: out u8) on u8;
    Inc(r) >< 0 => r ~ 1;
    Inc(r) >< 1 => r ~ 2;
}

fn main() {}
