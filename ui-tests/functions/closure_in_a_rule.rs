inet::inet! {
    system Example;

    use inet::library::lists;
    net double(xs: List<u8>) -> (r: List<u8>) { r ~ map(|x| 2 * x, xs) }
}

fn main() {}
