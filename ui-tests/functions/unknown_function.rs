inet::inet! {
    system Example;

    fn length(l: List<u8>) -> u64 { match l { [] => 0, [_ | t] => 1 + lenght(t) } }
    fn rest(l: List<u8>) -> List<u8> { match l { [] => [], [_ | tail] => tial } }
    fn flip(l: List<u8>) -> List<u8> { reverse(l) }
}

fn main() {}
