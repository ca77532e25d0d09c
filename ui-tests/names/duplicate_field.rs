inet::inet! {
    system Example;

    agent Pair(x, x);
}

fn main() {}
