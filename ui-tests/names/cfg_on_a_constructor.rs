inet::inet! {
    system Example;

    data Level { Low, #[cfg(false)] High }
}

fn main() {}
