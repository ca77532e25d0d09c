//! Yves Lafont's interaction combinators, with a label on each duplicator.

use inet::{Term, TermBuilder};

inet::inet! {
    pub system Combinators;

    // The eraser is the built-in `Erase`.
    agent Con(a, b);
    agent Fan(label: usize, a, b);

    // Agents of one kind annihilate, and agents of different kinds copy each other.
    Con(a, b)    >< Con(c, d)              => a ~ c, b ~ d;
    Fan(i, a, b) >< Fan(j, c, d) if i == j => a ~ c, b ~ d;
    Fan(i, a, b) >< Fan(j, c, d)           => a ~ Fan(j, w, x), b ~ Fan(j, y, z), c ~ Fan(i, w, y), d ~ Fan(i, x, z);
    Fan(i, a, b) >< Con(c, d)              => a ~ Con(w, x), b ~ Con(y, z), c ~ Fan(i, w, y), d ~ Fan(i, x, z);

    // `Con` is both abstraction and application, so annihilation is β-reduction.
    agent Apply(function: Term, r: out Term) on List<Term>;
    Apply(f, r) >< []       => r ~ f;
    Apply(f, r) >< [x | xs] => f ~ Con(x, y), Apply(y, r) ~ xs;

    // A Church numeral is read by applying it to a successor and a zero.
    agent Zero;
    agent Next(n);
    Fan(_, a, b) >< Zero    => a ~ Zero, b ~ Zero;
    Fan(i, a, b) >< Next(n) => a ~ Next(x), b ~ Next(y), n ~ Fan(i, x, y);

    agent Count(so_far: u64, r: out u64) on Term;
    Count(so_far, r) >< Zero    => r ~ so_far;
    Count(so_far, r) >< Next(n) => Count(so_far + 1, r) ~ n;

    pub net apply(function: Term, arguments: List<Term>) -> (r: Term) { Apply(function, r) ~ arguments }
    pub net count(numeral: Term) -> (r: u64) { numeral ~ Con(Con(n, Next(n)), Con(Zero, Count(0, r))) }
}

/// The Church numeral `λf. λx. f (f (… x))`, whose `n` uses of `f` are shared by fans with this label.
pub fn numeral(n: usize, label: usize) -> Term {
    let (agent, wire) = (TermBuilder::agent, TermBuilder::wire);
    let applications = (0..n).map(|i| agent("Con", vec![wire(i), wire(i + 1)]));
    let f = applications.reduce(|inner, outer| agent("Fan", vec![label.into(), inner, outer]));
    let f = f.unwrap_or_else(|| agent("Erase", vec![]));
    agent("Con", vec![f, agent("Con", vec![wire(0), wire(n)])]).build()
}
