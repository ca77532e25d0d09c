//! The standard libraries, written in the language itself.
//!
//! A block takes one with `use`, and may then name its agents and types:
//!
//! ```
//! inet::inet! {
//!     system Totals;
//!     use inet::library::lists;
//!
//!     net total(xs: List<i32>, ys: List<i32>) -> (r: i32) { Append(ys, Sum(r)) ~ xs }
//! }
//!
//! assert_eq!(total([1, 2], [3]).run()?, 6);
//! # Ok::<(), inet::Error>(())
//! ```
//!
//! A name that the block declares hides the library's. Agents that a library's page does not list are its
//! helpers, and may change in any release.

mod lists;
mod unary;

#[doc(inline)]
pub use lists::lists;
#[doc(inline)]
pub use unary::{Nat, unary};
