inet::inet! {
    system Example;

    net one() -> (r: u8) { r ~ 1 }
    net one() -> (r: u8) { r ~ 2 }
}

fn main() {}
