inet::inet! {
    system Example;

    use nowhere::lists;
}

fn main() {}
