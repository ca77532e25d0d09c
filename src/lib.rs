//! Interaction nets inside Rust.

pub mod builder;
pub mod library;

pub use inet_runtime::*;

#[doc(hidden)]
pub use inet_macros::compile as __compile;

/// Declares agents, rules and nets.
#[macro_export]
macro_rules! inet {
    ($($block:tt)*) => { $crate::__compile! { $crate; $($block)* } };
}

#[cfg(doctest)]
#[doc = include_str!("../docs/errors.md")]
struct ErrorsPage;
