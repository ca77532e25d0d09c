inet::inet! {
    system Example;

    pub fn first(l: List<bool>) -> u8 { match l { [] => 0, [true | _] => 1 } }
}

fn main() {}
