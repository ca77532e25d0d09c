inet::inet! {
    system Example;

    fn adder(text: String) -> Fn(u8) -> u8 { let step = text.as_bytes()[0]; |x| x.wrapping_add(step) }
}

fn main() {}
