inet::inet! {
    system Example;

    fn is_small(n: u8) -> bool { n < 9 }
    agent Clip(r: out u8) on u8;
    Clip(r) >< n if is_small(n) => r ~ n;
    Clip(r) >< _ => r ~ 9;
}

fn main() {}
