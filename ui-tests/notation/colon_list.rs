inet::inet! {
    system Example;

    agent Tail(r: out List<u8>) on List<u8>;
    Tail(r) >< [] => r ~ [];
    Tail(r) >< x:xs => r ~ xs;
}

fn main() {}
