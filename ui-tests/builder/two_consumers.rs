inet::inet! {
    system Sums;
    data Nat { Z, S(Nat) }
    agent Plus(b: in u64, r: out u64) on u64;
    Plus(b, r) >< a => r ~ a + b;
}

fn main() {
    let _ = Sums::build(|net| {
        let ((one, a), (other, b)) = (net.wire::<Nat>(), net.wire::<Nat>());
        net.link(one, other);
        net.output((a, b))
    });
}
