inet::inet! {
    system Example;

    fn square(n: u64) -> u64 { n * n }
    fn squares(n: u64) -> u64 { (0..n).map(|k| square(k)).sum() }
}

fn main() {}
