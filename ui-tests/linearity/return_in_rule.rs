inet::inet! {
    system Example;

    agent Check(r: out u8) on u8;
    Check(r) >< n => {
        if n == 0 { return; }
        r ~ n
    }
}

fn main() {}
