inet::inet! {
    system Example;

    agent Sign(r: out i8) on i64;
    Sign(r) >< n if n < 0 => r ~ -1;
    Sign(r) >< n if n >= 0 => r ~ 1;
}

fn main() {}
