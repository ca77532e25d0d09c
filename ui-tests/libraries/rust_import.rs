inet::inet! {
    system Example;
    use std::collections::HashMap;
}

fn main() {}
