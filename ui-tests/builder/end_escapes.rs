inet::inet! {
    system Numbers;
    data Nat { Z, S(Nat) }
}

fn main() {
    let mut kept = None;
    let _ = Numbers::build(|net| {
        kept = Some(net.Z());
        net.output(())
    });
}
