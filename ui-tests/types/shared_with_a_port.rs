inet::inet! {
    system Example;

    #[shared]
    data Late { Value(in u8) }
}

fn main() {}
