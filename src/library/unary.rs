crate::inet! {
    /// Unary numbers, of type [`Nat`].
    ///
    /// | agent | consumes | sends to `r` |
    /// | --- | --- | --- |
    /// | `ToNat(r)` | a `u64` | it as a `Nat` |
    /// | `FromNat(r)` | a `Nat` | it as a `u64` |
    /// | `Add(y, r)` | a `Nat` | it plus `y` |
    /// | `Mul(y, r)` | a `Nat` | it times `y` |
    pub library unary;

    /// A natural number in unary, for the [`unary!`] library.
    #[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
    pub data Nat {
        /// Zero.
        Z,
        /// One more than its field.
        S(Nat),
    }

    agent ToNat(r: out Nat) on u64;
    ToNat(r) >< 0 => r ~ Z;
    ToNat(r) >< n => r ~ S(w), ToNat(w) ~ n - 1;

    agent FromNat(r: out u64) on Nat;
    FromNat(r) >< Z    => r ~ 0;
    FromNat(r) >< S(x) => CountFrom(1, r) ~ x;

    agent CountFrom(n: u64, r: out u64) on Nat;
    CountFrom(n, r) >< Z    => r ~ n;
    CountFrom(n, r) >< S(x) => CountFrom(n + 1, r) ~ x;

    agent Add(y: Nat, r: out Nat) on Nat;
    Add(y, r) >< Z    => r ~ y;
    Add(y, r) >< S(x) => r ~ S(w), Add(y, w) ~ x;

    agent Mul(y: Nat, r: out Nat) on Nat;
    Mul(_, r) >< Z    => r ~ Z;
    Mul(y, r) >< S(x) => Dup(Add(w, r), again) ~ y, Mul(again, w) ~ x;
}
