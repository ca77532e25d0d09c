inet::inet! {
    library left;

    agent Unit;
}

inet::inet! {
    library right;

    agent Unit;
}

inet::inet! {
    system Example;

    use left;
    use right;

    net one() -> (r: Term) { r ~ Unit }
}

fn main() {}
