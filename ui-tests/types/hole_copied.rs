inet::inet! {
    system Example;

    data Open { Hole(List<u8>, out List<u8>) }
    net copy() { Dup(Erase, Erase) ~ Hole(w, w) }
}

fn main() {}
