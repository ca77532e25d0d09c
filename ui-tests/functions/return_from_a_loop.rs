inet::inet! {
    system Example;

    fn find(n: u64) -> u64 { for k in 0..n { if k * k > n { return k; } } n }
}

fn main() {}
