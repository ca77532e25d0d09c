inet::inet! {
    system Example;

    net one() -> (r: List<u64>) { type __Value0 = f64; r ~ [{ 1.0 }] }
}

fn main() {}
