inet::inet! {
    system Example;

    agent Last(r: out char) on List<char>;
    Last(r) >< [x] => r ~ x;
}

fn main() {}
