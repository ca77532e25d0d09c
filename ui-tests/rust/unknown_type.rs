inet::inet! {
    system Example;

    agent Shout(r: out Strng) on String;
    Shout(r) >< text => r ~ text.to_uppercase();

    net shout(text: String) -> (r: Strng) { Shout(r) ~ text }
}

fn main() {}
