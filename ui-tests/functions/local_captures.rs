inet::inet! {
    system Example;

    fn scale(k: u64, l: List<u64>) -> List<u64> {
        fn go(l: List<u64>) -> List<u64> { match l { [] => [], [x | t] => [k * x | go(t)] } }
        go(l)
    }
}

fn main() {}
