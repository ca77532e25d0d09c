inet::inet! {
    system Example;

    agent Length(r: out usize) on List<u8>;
    Length(r) >< [] => r ~ 0;
    Length(r) >< [_ | xs] => r ~ 1 + xs.len();
}

fn main() {}
