struct Card;

inet::inet! {
    system Example;
    use inet::library::lists;

    net shuffle(xs: List<Card>, ys: List<Card>) -> (r: List<Card>) { Merge(ys, r) ~ xs }
}

fn main() {}
