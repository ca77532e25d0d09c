type Metres = f64;

inet::inet! {
    system Example;

    net same(xs: List<Metres>) -> (r: List<u32>) { r ~ xs }
}

fn main() {}
