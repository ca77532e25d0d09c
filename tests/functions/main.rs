//! `fn` items, compiled to agents and rules.
#![forbid(unsafe_code)]

mod closures;
mod control;
mod mixing;
mod patterns;
mod random;
mod recursion;
mod values;

#[path = "../language/outcome.rs"]
mod outcome;

use outcome::{counted, result};
