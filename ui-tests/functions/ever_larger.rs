inet::inet! {
    system Example;

    fn nest<T>(x: T, n: u8) -> u8 { if n == 0 { 0 } else { nest([x], n - 1) } }
    pub fn start() -> u8 { nest(1u8, 3) }
}

fn main() {}
