inet::inet! {
    system Example;

    agent Inc(r: out u8) on u8;
    Inc(r) >< count => r ~ cuont + count;
}

fn main() {}
