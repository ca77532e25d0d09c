inet::inet! {
    system Example;

    data Nat { Z, S(Nat) }
    agent Keep<T: Clone>(r: out T) on T;
    Keep(r) >< x => r ~ x;

    net keep(x: Nat) -> (r: Nat) { Keep(r) ~ x }
}

fn main() {}
