inet::inet! {
    system Example;

    agent Twice<T>(r: out List<T>) on T;
    Twice(r) >< x => r ~ [x, x];
}

fn main() {}
