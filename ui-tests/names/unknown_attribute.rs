inet::inet! {
    system Example;

    #[partail]
    agent Never;
}

fn main() {}
