inet::inet! {
    system Example;

    agent Even(r: out bool) on u8;
    Even(r) >< n => if n % 2 == 0 { r ~ true }
}

fn main() {}
