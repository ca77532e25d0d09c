//! Interaction nets inside Rust.
//!
//! An interaction net is a graph of *agents*. A *rule* rewrites two agents that face each other, and no two
//! rewrites overlap, so they can run on any number of threads and give the same result. [`inet!`] checks your
//! rules at compile time and turns them into Rust.
//!
//! ```
//! inet::inet! {
//!     system Fibonacci;
//!
//!     // Consumes a `u32`, and sends a `u64` to `r`.
//!     agent Fib(r: out u64) on u32;
//!     Fib(r) >< 0 | 1 => r ~ 1;
//!     Fib(r) >< n     => Fib(a) ~ n - 1, Fib(b) ~ n - 2, r ~ a + b;
//!
//!     net fib(n: u32) -> (r: u64) { Fib(r) ~ n }
//! }
//!
//! assert_eq!(fib(20).run()?, 10_946);
//! # Ok::<(), inet::Error>(())
//! ```
//!
//! | to | see |
//! | --- | --- |
//! | write agents, rules and functions | [`inet!`], and the standard [`library`] |
//! | run a net, limit it or stream its output | [`Job`], [`Stats`], [`Error`], [`Cancel`] |
//! | make a net whose shape is decided at run time | [`builder`] |
//! | pass recursive data in and out | [`Deep`] |
//! | pass untyped nets in and out | [`Term`], [`TermBuilder`], [`TermView`] |
//!
//! The package's `docs` folder has a tutorial and the full reference.
//!
//! # Features
//!
//! None is on by default.
//!
//! | feature | adds |
//! | --- | --- |
//! | `inspect` | `Job::inspect` and the module `inspect`: stepping, pictures and profiles |
//! | `serde` | `Serialize` and `Deserialize` for [`Term`] and [`Deep`], so that a `data` can derive them |
//! | `checked` | slow checks of the runtime's own heap, for testing inet itself |
//!
//! # Compatibility
//!
//! inet needs Rust 1.88 and a 64-bit target. A crate that uses it can `#![forbid(unsafe_code)]`. What these
//! pages do not show is there for generated code, and may change in any release.

pub mod builder;
pub mod library;
#[cfg(doctest)]
mod manual;

#[cfg(feature = "inspect")]
#[doc(inline)]
pub use inet_runtime::inspect;
#[doc(inline)]
pub use inet_runtime::{
    Cancel, Deep, Error, Interval, Job, ParseTermError, Stats, Stream, Subterm, Subterms, Term, TermBuilder,
    TermView,
};

#[cfg(not(feature = "inspect"))]
#[doc(hidden)]
pub use inet_macros::compile as __compile;
#[cfg(feature = "inspect")]
#[doc(hidden)]
pub use inet_macros::compile_inspectable as __compile;
#[doc(hidden)]
pub use inet_runtime::__private;

/// Declares a system of agents and rules, and the Rust functions that run it.
///
/// ```
/// inet::inet! {
///     system Trees;
///     use inet::library::lists;
///
///     #[derive(Debug, PartialEq)]
///     data Tree { Leaf, Node(Tree, i32, Tree) }
///
///     agent Insert(x: i32, r: out Tree) on Tree;
///     Insert(x, r) >< Leaf                     => r ~ Node(Leaf, x, Leaf);
///     Insert(x, r) >< Node(lo, y, hi) if x < y => r ~ Node(w, y, hi), Insert(x, w) ~ lo;
///     Insert(x, r) >< Node(lo, y, hi)          => r ~ Node(lo, y, w), Insert(x, w) ~ hi;
///
///     net insert(x: i32, tree: Tree) -> (r: Tree) { Insert(x, r) ~ tree }
///
///     fn items(tree: Tree, rest: List<i32>) -> List<i32> {
///         match tree { Leaf => rest, Node(lo, x, hi) => items(lo, [x | items(hi, rest)]) }
///     }
///     pub fn sort(xs: List<i32>) -> List<i32> { items(fold(|tree, x| Insert(tree, x), Leaf, xs), []) }
/// }
///
/// assert_eq!(insert(7, Tree::Leaf).run()?, Tree::Node(Tree::Leaf.into(), 7, Tree::Leaf.into()));
/// assert_eq!(sort([3, 1, 2]).threads(2).run()?, [1, 2, 3]);
/// # Ok::<(), inet::Error>(())
/// ```
///
/// # Items
///
/// | item | declares |
/// | --- | --- |
/// | `system Name;` | first in a block: the type `Name`, with [`Name::build`](builder) and the listing `Name::LL0` |
/// | `library name;` | first in a block: items for other blocks to `use` |
/// | `use path::name;` | that the block takes all of a [`library`] |
/// | `data T<A> { C, D(A, T<A>) }` | a net type, its constructors, and a Rust enum; `#[shared]` makes copies cheap |
/// | `agent A<T>(fields) on T;` | an agent that consumes a `T`; `#[partial]` lets it lack rules |
/// | `agent A(x, y);` | an untyped agent, of type [`Term`] |
/// | `left >< right if guard => body` | a rule; the guard is optional |
/// | `left >< right;` | a rule whose sides hold the terms to be joined to their ports |
/// | `net f(x: A) -> (r: B) { body }` | a Rust function that returns a [`Job<B>`] |
/// | `fn f<T>(x: A) -> B { … }` | a function; if it is `pub`, without generics or closures, Rust can call it too |
///
/// # Types and fields
///
/// The *net types* are each `data`, `List<T>` (a `Vec` in Rust), `Term`, closures `Fn(A) -> B`, and tuples
/// that hold one of these. Any other Rust type is a *value*, and must be `Send + 'static`. A parameter `T`
/// can be either, but `T: Bound` is a value.
///
/// | field | is |
/// | --- | --- |
/// | `n: u64` | an attribute: a value that the agent holds |
/// | `xs: List<u64>`, `n: in u64` | an input port |
/// | `r: out T` | an output port |
/// | `x` | an untyped port |
///
/// # Rules
///
/// | in a pattern | matches |
/// | --- | --- |
/// | `x`, `_` | anything; `_` discards it |
/// | `S(S(x))`, `[]`, `[a, b \| rest]`, `(a, b)` | agents, at any depth |
/// | `0 \| 1`, `Some(n)` | a value, as in Rust |
/// | `int n` | an `i64` on an untyped wire |
///
/// | in a body | does |
/// | --- | --- |
/// | `a ~ b, c ~ d;` | joins wires, agents, values and results of functions |
/// | `r ~ a + b` | waits for the values on the wires `a` and `b` |
/// | `A(B(r)) ~ x` | has `B` consume the output of `A` |
/// | `Dup(a, b) ~ x`, `Erase ~ x` | copies, discards |
/// | `{ let n = f(m)?; r ~ n }` | runs Rust; `?` ends the run with [`Error::Rule`] |
/// | `if c { … } else { … }`, `match x { p => body, … }` | chooses, at the end of a body |
/// | `{}` | nothing |
///
/// Whichever branch a rule takes, it names each wire once for each end. A value is a Rust variable. Rules
/// that differ only in guards and value patterns are tried in order, and every case needs a rule.
///
/// # Functions
///
/// A function's body is Rust, with list terms and constructors. Its variables can be used any number of times.
/// It calls an agent as `Insert(tree, x)` above: what the agent consumes comes first, and the `out` fields are
/// the result. A rule calls a function in an equation, as in `r ~ items(tree, [])`.
#[macro_export]
macro_rules! inet {
    ($($block:tt)*) => { $crate::__compile! { $crate; $($block)* } };
}
