inet::inet! {
    system Example;

    data Open { Hole(List<u8>, out List<u8>) }
    net open() -> (r: Open) { r ~ Hole(w, w) }
}

fn main() {}
