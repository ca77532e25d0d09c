inet::inet! {
    system Example;

    fn head(l: List<u8>) -> u8 { let [x | _] = l; x }
}

fn main() {}
