//! Closed reduction, after Mackie's YALE, with the paper's agents for `case` and `fix`.
//!
//! A term is a net with a root, and a wire for each use of a free variable. A value faces its root;
//! `App`, `Case`, `Copy` and `Box` face the value that they wait for.
//!
//! The hard part is to copy a function. `Dup` can copy any net that it encloses, but two that meet
//! annihilate even if they belong to different copies. So a function is copied only once it is
//! *closed*: no wire leaves its body, which the `Dup`s therefore seal off from all others. The body goes
//! on reducing in the meantime, and `Dup` copies only what has stopped, so that work is done once.
//!
//! To know when a function is closed, each free variable enters it through a `Box`. The boxes form a
//! chain from the `Lam` to an `End`. A box lets only closed values in, and then leaves the chain.
//!
//! ```text
//!  Lam ── Box ── Box ── End
//!          │      │
//!          y      z          fn x. y z x
//! ```

use super::syntax::{Table, Text};
use std::sync::Arc;

/// A part of the result's text, or the failure that stands there.
pub type Piece = Result<Text, Text>;

fn failure(table: &Table, found: &str) -> Text {
    format!("{}: this `case` has no pattern for {found}", table.place).into()
}

inet::inet! {
    pub system Lambda;

    // Values. `arguments` is a list, and `function` is `fn f. t` for `fix f. t`.
    agent Lam(x, body, chain);
    agent Closed(x, body);
    agent Con(name: Text, arguments);
    agent Fix(function);
    agent Fail(message: Text);

    // Application. An open function is applied at once; its boxes stay behind, and nobody minds their chain.
    // `Fix` unfolds only when it is used: `(fix f. t) u` becomes `(fn f. t) (fix f. t) u`.
    agent App(argument, r);
    App(u, r) >< Lam(x, body, _) => x ~ u, r ~ body;
    App(u, r) >< Closed(x, body) => x ~ u, r ~ body;
    App(u, r) >< Fix(f)          => Copy(App(Fix(g), App(u, r)), g) ~ f;
    App(_, r) >< Con(name, _)    => r ~ Fail(format!("`{name}` is applied, but it is no function").into());
    App(_, r) >< Fail(message)   => r ~ Fail(message);

    // A function that is to be copied or boxed waits until its chain is empty.
    agent Close(x, body, r);
    agent End;
    Close(x, body, r) >< End => r ~ Closed(x, body);

    // A variable that is used twice. Data is copied a constructor at a time, since its parts may be open.
    agent Copy(a, b);
    Copy(a, b) >< Lam(x, body, chain) => Close(x, body, Copy(a, b)) ~ chain;
    Copy(a, b) >< Con(name, parts)    => a ~ Con(name.clone(), p), b ~ Con(name, q), Copy(p, q) ~ parts;
    Copy(a, b) >< [x | xs]            => a ~ [p | ps], b ~ [q | qs], Copy(p, q) ~ x, Copy(ps, qs) ~ xs;
    Copy(a, b) >< Fix(f)              => a ~ Fix(p), b ~ Fix(q), Copy(p, q) ~ f;
    Copy(a, b) >< closed              => Dup(a, b) ~ closed;

    // A free variable. Data goes in a constructor at a time, and each part gets a box of its own.
    agent Box(inside, before, after);
    Box(i, a, b) >< Lam(x, body, chain) => Close(x, body, Box(i, a, b)) ~ chain;
    Box(i, a, b) >< Con(name, parts)    => i ~ Con(name, p), Box(p, a, b) ~ parts;
    Box(i, a, b) >< [x | xs]            => i ~ [p | ps], Box(p, a, link) ~ x, Box(ps, link, b) ~ xs;
    Box(i, a, b) >< Fix(f)              => i ~ Fix(p), Box(p, a, b) ~ f;
    Box(i, a, b) >< closed              => i ~ closed, a ~ b;

    // A `case` holds the values of its branches' free variables in the list `free`, and hands them only to
    // the branch that it chooses. A recursive call in any other never gets its function.
    // Each of `branches` is a tuple: the pattern's variables, the free variables and the body.
    agent Case(table: Arc<Table>, branches, free, r);
    Case(table, branches, free, r) >< Con(name, parts) => match table.branch_for(&name) {
        Some(index) => Pick(index, (parts, free, r)) ~ branches,
        None => { r ~ Fail(failure(&table, &format!("`{name}`"))), Erase ~ (parts, free, branches) }
    }
    Case(table, branches, free, r) >< Fix(f) => Copy(App(Fix(g), Case(table, branches, free, r)), g) ~ f;
    Case(table, _, _, r) >< Lam(_, _, _)     => r ~ Fail(failure(&table, "a function"));
    Case(table, _, _, r) >< Closed(_, _)     => r ~ Fail(failure(&table, "a function"));
    Case(_, _, _, r)     >< Fail(message)    => r ~ Fail(message);

    // Two tuples that meet connect their parts, and so do two lists.
    agent Pick(index: usize, chosen);
    Pick(0, chosen) >< [branch | _]   => chosen ~ branch;
    Pick(n, chosen) >< [_ | branches] => Pick(n - 1, chosen) ~ branches;

    // The result, as text in front of `rest`.
    agent Show(rest: List<Piece>, r: out List<Piece>) on Term;
    Show(rest, r) >< Con(name, parts) => r ~ [Ok(name) | t], ShowParts(true, rest, t) ~ parts;
    Show(rest, r) >< Lam(_, _, _)     => r ~ [Ok("<function>".into()) | rest];
    Show(rest, r) >< Closed(_, _)     => r ~ [Ok("<function>".into()) | rest];
    Show(rest, r) >< Fix(f)           => Copy(App(Fix(g), Show(rest, r)), g) ~ f;
    Show(rest, r) >< Fail(message)    => r ~ [Err(message) | rest];

    agent ShowParts(is_first: bool, rest: List<Piece>, r: out List<Piece>) on Term;
    ShowParts(true, rest, r)     >< []       => r ~ rest;
    ShowParts(false, rest, r)    >< []       => r ~ [Ok(")".into()) | rest];
    ShowParts(is_first, rest, r) >< [x | xs] => {
        let separator = if is_first { "(" } else { ", " };
        r ~ [Ok(separator.into()) | t], Show(others, t) ~ x, ShowParts(false, rest, others) ~ xs
    }
}
