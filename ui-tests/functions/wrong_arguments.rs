inet::inet! {
    system Example;

    agent Add(y: u8, r: out u8) on u8;
    Add(y, r) >< x => r ~ x + y;
    fn double(n: u8) -> u8 { Add(n) }
    fn quadruple(n: u8) -> u8 { double(n, n) }
    fn apply(f: Fn(u8) -> u8) -> u8 { f(1, 2) }
    fn call(l: List<u8>) -> u8 { l(0) }
}

fn main() {}
