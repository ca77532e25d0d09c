inet::inet! {
    system Example;

    pub fn name(n: u8) -> List<String> { [n.to_string(), n + 1] }
    pub fn sum(n: u8) -> u8 { n + missing }
}

fn main() {}
