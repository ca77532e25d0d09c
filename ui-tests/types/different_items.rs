inet::inet! {
    system Example;

    net same(xs: List<u32>) -> (r: List<u64>) { r ~ xs }
}

fn main() {}
