inet::inet! {
    system Example;

    fn one() -> List<u8> { [1]; }
    fn maybe(n: u8) -> List<u8> { if n > 0 { [n] } }
}

fn main() {}
