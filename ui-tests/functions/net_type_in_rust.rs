inet::inet! {
    system Example;

    fn size(l: List<u8>) -> usize { l.len() }
    fn is_less<T>(a: T, b: T) -> bool { a < b }
}

fn main() {}
