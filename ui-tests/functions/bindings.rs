inet::inet! {
    system Example;

    data Pair { Left(u8), Right(u8), Both(u8, u8) }
    fn sum(p: Pair) -> u8 { match p { Both(x, x) => x, Left(x) | Right(_) => x } }
    fn rest(l: List<u8>) -> List<u8> { match l { [_, t @ ..] => t, _ => [] } }
}

fn main() {}
