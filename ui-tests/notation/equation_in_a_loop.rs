inet::inet! {
    system Example;

    net many() -> (r: u8) {
        for n in 0..3 { r ~ n }
    }
}

fn main() {}
