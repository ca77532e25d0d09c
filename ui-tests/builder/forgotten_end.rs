#![deny(unused_must_use)]

inet::inet! {
    system Sums;
    data Nat { Z, S(Nat) }
    agent Plus(b: in u64, r: out u64) on u64;
    Plus(b, r) >< a => r ~ a + b;
}

fn main() {
    let _ = Sums::build(|net| {
        net.Plus(net.value(1), net.value(2));
        net.wire::<Nat>();
        net.output(())
    });
}
