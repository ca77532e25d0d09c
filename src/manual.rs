//! Makes a doc test of each Rust snippet in the manual.
//!
//! The snippets of `docs/debugging.md` are fragments, which `tests/pictures/manual.rs` runs.

#[doc = include_str!("../README.md")]
mod readme {}

#[doc = include_str!("../docs/tutorial.md")]
mod tutorial {}

#[doc = include_str!("../docs/language.md")]
mod language {}

#[doc = include_str!("../docs/notation.md")]
mod notation {}

#[doc = include_str!("../docs/errors.md")]
mod errors {}
