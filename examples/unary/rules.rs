inet::inet! {
    pub system Unary;

    pub data Nat { Z, S(Nat) }

    agent Add(y: Nat, r: out Nat) on Nat;
    Add(y, r) >< Z    => r ~ y;
    Add(y, r) >< S(x) => r ~ S(w), Add(y, w) ~ x;

    // A wire has two ends, so `y` is erased (`_`) where it is not needed and copied where it is needed twice.
    agent Mul(y: Nat, r: out Nat) on Nat;
    Mul(_, r) >< Z    => r ~ Z;
    Mul(y, r) >< S(x) => Dup(y1, y2) ~ y, Mul(y1, w) ~ x, Add(w, r) ~ y2;

    agent Fib(r: out Nat) on Nat;
    Fib(r) >< Z       => r ~ Z;
    Fib(r) >< S(Z)    => r ~ S(Z);
    Fib(r) >< S(S(n)) => Dup(n1, n2) ~ n, Fib(a) ~ S(n1), Fib(b) ~ n2, Add(a, r) ~ b;

    agent Ack(n: Nat, r: out Nat) on Nat;
    Ack(n, r)    >< Z    => r ~ S(n);
    Ack(Z, r)    >< S(m) => Ack(S(Z), r) ~ m;
    Ack(S(n), r) >< S(m) => Dup(m1, m2) ~ m, Ack(n, w) ~ S(m1), Ack(w, r) ~ m2;

    pub net add(x: Nat, y: Nat) -> (r: Nat) { Add(y, r) ~ x }
    pub net mul(x: Nat, y: Nat) -> (r: Nat) { Mul(y, r) ~ x }
    pub net fib(n: Nat) -> (r: Nat) { Fib(r) ~ n }
    pub net ack(m: Nat, n: Nat) -> (r: Nat) { Ack(n, r) ~ m }
}

impl Nat {
    pub fn new(n: u32) -> Self {
        (0..n).fold(Self::Z, |less, _| Self::S(less.into()))
    }

    pub fn count(&self) -> u64 {
        let (mut rest, mut count) = (self, 0);
        while let Self::S(less) = rest {
            (rest, count) = (less, count + 1);
        }
        count
    }
}
