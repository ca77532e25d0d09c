inet::inet! {
    system Example;

    fn one() -> u8 { 1 }
    fn one() -> u8 { 2 }
}

fn main() {}
