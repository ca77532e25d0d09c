inet::inet! {
    system Example;

    agent Inc(r: out u8) on u8;
    Inc(r) >< n => r ~ m where m = n + 1;
}

fn main() {}
