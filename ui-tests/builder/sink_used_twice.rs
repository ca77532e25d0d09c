inet::inet! {
    system Sums;
    data Nat { Z, S(Nat) }
    agent Plus(b: in u64, r: out u64) on u64;
    Plus(b, r) >< a => r ~ a + b;
}

fn main() {
    let _ = Sums::build(|net| {
        let (sink, source) = net.wire();
        net.link(net.Z(), sink);
        net.link(net.Z(), sink);
        net.output(source)
    });
}
