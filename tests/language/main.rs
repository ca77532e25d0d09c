//! The language as a user meets it: each module holds small programs and what they must give.
#![forbid(unsafe_code)]

mod blocks;
mod bodies;
mod builder;
mod copying;
mod counts;
mod examples;
mod generics;
mod hygiene;
mod inference;
mod lambda;
mod libraries;
mod literals;
mod manual;
mod outcome;
mod patterns;
mod staging;
mod types;
mod untyped;
mod waiting;

use inet::Term;
use outcome::{counted, result};

#[track_caller]
fn term(text: &str) -> Term {
    text.parse().unwrap()
}
