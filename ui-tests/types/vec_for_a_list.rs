inet::inet! {
    system Example;

    agent Sum(r: out u8) on Vec<u8>;
    Sum(r) >< [] => r ~ 0;
}

fn main() {}
