//! Ian Mackie's YALE encoding of the λ-calculus, as an untyped system.
//!
//! Each abstraction keeps a list of its free variables. Only closed abstractions are substituted
//! into others, so copying needs no bookkeeping of levels.

use inet::{Term, TermBuilder};

inet::inet! {
    pub system Yale;

    agent Lam(var, body, free);
    agent App(arg, result);
    agent Share(a, b);              // two uses of one variable
    agent Delta(a, b);              // copies the inside of an abstraction

    agent End;                      // ends a list of free variables
    agent Await(prev, uses, next);  // a free variable that faces its value
    agent Listed(value, uses, next);// a free variable that faces the list
    agent Splice(prev, free, next); // joins the list of a substituted abstraction to the outer one
    agent Open;                     // takes a list away

    // β-reduction opens the abstraction, and lets its free variables through.
    Lam(var, body, free) >< App(arg, result) => var ~ arg, body ~ result, free ~ Open;
    Open >< End                       => {}
    Open >< Listed(value, uses, next) => value ~ uses, next ~ Open;

    // An abstraction is substituted into another.
    Await(prev, uses, next) >< Lam(var, body, free) => uses ~ Lam(var, body, f), free ~ Splice(prev, f, next);
    Splice(prev, free, next) >< End => prev ~ next, free ~ End;
    Splice(prev, free, next) >< Listed(value, uses, rest) => {
        prev ~ Listed(value, between, p);
        free ~ Listed(between, uses, f);
        rest ~ Splice(p, f, next)
    }

    // A shared abstraction is copied.
    Share(a, b) >< Lam(var, body, free) => {
        a ~ Lam(v1, b1, f1), b ~ Lam(v2, b2, f2);
        var ~ Delta(v1, v2), body ~ Delta(b1, b2), free ~ Share(f1, f2)
    }
    Share(a, b) >< End => a ~ End, b ~ End;
    Share(a, b) >< Listed(value, uses, next) => {
        a ~ Listed(v1, u1, n1), b ~ Listed(v2, u2, n2);
        value ~ Share(v1, v2), uses ~ Delta(u1, u2), next ~ Share(n1, n2)
    }

    // `Delta` copies whatever it meets, until it meets itself.
    Delta(a, b) >< Delta(c, d) => a ~ c, b ~ d;
    Delta(a, b) >< End         => a ~ End, b ~ End;
    Delta(a, b) >< Share(x, y) => a ~ Share(x1, y1), b ~ Share(x2, y2), x ~ Delta(x1, x2), y ~ Delta(y1, y2);
    Delta(a, b) >< App(x, r)   => a ~ App(x1, r1), b ~ App(x2, r2), x ~ Delta(x1, x2), r ~ Delta(r1, r2);
    Delta(a, b) >< Lam(var, body, free) => {
        a ~ Lam(v1, b1, f1), b ~ Lam(v2, b2, f2);
        var ~ Delta(v1, v2), body ~ Delta(b1, b2), free ~ Delta(f1, f2)
    }
    Delta(a, b) >< Await(prev, uses, next) => prev ~ Listed(Delta(a, b), uses, next);
    Delta(a, b) >< Listed(value, uses, next) => {
        value ~ Delta(Await(a, u1, n1), Await(b, u2, n2));
        uses ~ Delta(u1, u2), next ~ Delta(n1, n2)
    }

    /// Reduces `a b c I I`.
    pub net church(a: Term, b: Term, c: Term) -> (r: Term) {
        a ~ App(b, App(c, App(Lam(i, i, End), App(Lam(j, j, End), r))))
    }
}

/// The Church numeral `λf. λx. f (f (… x))`, with `n` uses of `f`.
pub fn numeral(n: usize) -> Term {
    let (agent, wire) = (TermBuilder::agent, TermBuilder::wire);
    let end = || agent("End", vec![]);
    // Wire `i` carries `f` applied `i` times to `x`.
    let applications = (0..n).map(|i| agent("App", vec![wire(i), wire(i + 1)]));
    let (f, free) = match applications.reduce(|inner, outer| agent("Share", vec![outer, inner])) {
        Some(uses) => (agent("Await", vec![wire(n + 1), uses, end()]), wire(n + 1)),
        None => (agent("Erase", vec![]), end()),
    };
    agent("Lam", vec![f, agent("Lam", vec![wire(0), wire(n), free]), end()]).build()
}
