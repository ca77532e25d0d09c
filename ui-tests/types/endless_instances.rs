inet::inet! {
    system Example;

    agent Wrap<T> on T;
    Wrap >< x => Wrap ~ [x];

    net wrap() { Wrap ~ 1u8 }
}

fn main() {}
