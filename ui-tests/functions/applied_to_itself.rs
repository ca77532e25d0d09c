inet::inet! {
    system Example;

    fn omega() -> u8 { let w = |x| x(x); 0 }
}

fn main() {}
