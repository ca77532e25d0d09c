inet::inet! {
    library numbers;

    net one() -> (r: u8) { r ~ 1 }
}

fn main() {}
