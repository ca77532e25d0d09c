inet::inet! {
    system Example;

    agent Inc(r: out u8) on u8;
    Inc(r) >< n | n > 9 => r ~ 0;
}

fn main() {}
