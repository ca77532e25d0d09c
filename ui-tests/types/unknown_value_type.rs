inet::inet! {
    system Example;

    net noise() { Erase ~ std::process::id() }
}

fn main() {}
