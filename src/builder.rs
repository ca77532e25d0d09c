//! Nets whose shape is decided at run time.
//!
//! Each system has a function `build`. It hands a [`Builder`] to a closure, and gives the same
//! [`Job`](crate::Job) as a `net` does.
//!
//! ```
//! inet::inet! {
//!     system Sorter;
//!
//!     agent Compare(b: in i64, lo: out i64, hi: out i64) on i64;
//!     Compare(b, lo, hi) >< a => lo ~ a.min(b), hi ~ a.max(b);
//! }
//!
//! let job = Sorter::build(|net| {
//!     let mut sorted = Vec::new();
//!     for number in [3, 1, 4, 2] {
//!         // The new number sinks through the lanes until it has found its place.
//!         let (lanes, mut largest) = (std::mem::take(&mut sorted), net.value(number));
//!         for lane in lanes {
//!             let (lo, hi) = net.Compare(lane, largest);
//!             sorted.push(lo);
//!             largest = hi;
//!         }
//!         sorted.push(largest);
//!     }
//!     net.output(sorted)
//! });
//! assert_eq!(job.run()?, [1, 2, 3, 4]);
//! # Ok::<(), inet::Error>(())
//! ```
//!
//! # Agents
//!
//! The builder has a method for each agent that the block can name, spelled as it was declared. It
//! takes what the agent consumes and holds, and returns a [`Source`] for each thing that it produces.
//! Both go in the order of the fields, after the principal port.
//!
//! | declared | called |
//! | --- | --- |
//! | `data Nat { Z, S(Nat) }` | `let two = net.S(net.S(net.Z()));` |
//! | `agent Add(y: Nat, r: out Nat) on Nat;` | `let r = net.Add(x, y);` |
//! | `agent Part(pivot: i64, lo: out List<i64>, hi: out List<i64>) on List<i64>;` | `let (lo, hi) = net.Part(xs, 7);` |
//! | `agent Lam(x, body);` | `let (x, used) = net.term_wire();` `let identity = net.Lam(x, used);` |
//!
//! An untyped agent takes an end for each of its ports, and returns its principal port.
//! [`link`](Builder::link) joins any two such ends.
//!
//! # Types
//!
//! A source's type is spelled as in the block, but with each value type inside [`Value`]:
//! `Source<'n, Nat>`, `Source<'n, Value<i64>>`, `Source<'n, List<(Nat, Value<bool>)>>`. The lifetime
//! stands for the net. A function that builds a part of one takes `&Builder<'n, Name>`.
//!
//! # Mistakes
//!
//! Ends are moved, so rustc rejects one that is used twice, as it does a link between two producers,
//! between different types or between two nets. An end that is dropped unused draws a warning where
//! rustc can see it, and always makes the job fail with [`Error::LooseEnd`](crate::Error::LooseEnd),
//! which names the line that made it.
//!
//! # Generic agents
//!
//! A generic agent or constructor, as well as a list or a tuple, exists for the types at which the
//! block uses it. To get another instance, use it in a `net`, which need never be called:
//!
//! ```
//! inet::inet! {
//!     system Words;
//!     use inet::library::lists;
//!
//!     net _for_the_builder(xs: List<char>) -> (r: List<char>) { Reverse(r) ~ xs }
//! }
//!
//! let job = Words::build(|net| net.output(net.Reverse(net.list("net".chars()))));
//! assert_eq!(job.run()?, ['t', 'e', 'n']);
//! # Ok::<(), inet::Error>(())
//! ```
//!
//! [`erase`](Builder::erase) serves the type of every agent's ports, and [`dup`](Builder::dup) those
//! whose values are `Clone`. They too must first be used in the block for a type that holds a closure or
//! an `out` field, or for which the block has its own rule; so must `dup` for `#[shared]` data.
//!
//! If a block spells one value type in two ways, such as `u8` and an alias of it, rustc may be unable
//! to choose between the two instances. Spell it one way.

#[doc(inline)]
pub use inet_runtime::builder::{Builder, List, Outputs, Sink, Source, Sources, Value};
