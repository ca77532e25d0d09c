inet::inet! {
    system Example;

    agent Fact(r: out u64) on u64;
    Fact(r) >< n => Fact(a) ~ n - 1, r ~ n * a;
    Fact(r) >< 0 => r ~ 1;
}

fn main() {}
