inet::inet! {
    system Sums;
    data Nat { Z, S(Nat) }
    agent Plus(b: in u64, r: out u64) on u64;
    Plus(b, r) >< a => r ~ a + b;
}

fn main() {
    let _ = Sums::build(|net| {
        let (sink, source) = net.wire::<Nat>();
        net.link(net.value(1_u64), sink);
        net.output(net.Plus(source, net.value(2)))
    });
}
