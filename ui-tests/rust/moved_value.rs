inet::inet! {
    system Example;

    agent Twice(r: out List<String>) on String;
    Twice(r) >< text => r ~ [text, text];
}

fn main() {}
