inet::inet! {
    system Example;

    agent Same<T: Eq>(r: out T) on T;
    Same(r) >< x => r ~ x;

    net same(x: f64) -> (r: f64) { Same(r) ~ x }
}

fn main() {}
