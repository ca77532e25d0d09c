inet::inet! {
    system Example;

    agent Drop(rest: List<u8>, r: out List<u8>) on u8;
    Drop(rest, r) >< n => if n == 0 { r ~ rest } else { r ~ [] }
}

fn main() {}
