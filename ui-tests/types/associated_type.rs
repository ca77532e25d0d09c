inet::inet! {
    system Example;

    agent Negate<T: std::ops::Neg>(r: out T::Output) on T;
    Negate(r) >< x => r ~ -x;
}

fn main() {}
