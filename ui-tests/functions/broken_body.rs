inet::inet! {
    system Example;

    pub fn double(n: u8) -> u8 { n * }
    pub fn quadruple(n: u8) -> u8 { double(double(n)) }
}

fn main() {
    let _: Result<u8, _> = double(1).run();
}
