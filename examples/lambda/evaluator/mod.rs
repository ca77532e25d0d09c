//! The language of "Recursive Functions with Pattern Matching in Interaction Nets", by Fernández,
//! Mackie, Sato and Walker.
//!
//! ```text
//! t ::= x | fn x. t | t t | (t) | C | C(t, …) | case t of (p -> t, …) | fix f. t
//!     | let x = t in t | letrec f = t in t
//! p ::= x | _ | C | C(p, …)
//! ```
//!
//! A constructor starts with a capital, always has the same number of arguments, and has no space
//! before their `(`. The first pattern that matches wins. `#` starts a comment.
//!
//! Types are not checked: a failed match or a misused value is an error if the result depends on it.
//! Everything that can be reduced is, also under `fn` and in an unused argument, and if that never
//! ends the program is endless. But nothing recurses in a branch before it is chosen.

mod encode;
mod parse;
mod patterns;
mod rules;
mod syntax;
mod tokens;

use rules::Piece;

/// The job that evaluates a closed program, or what is wrong with the program and where.
pub fn compile(source: &str) -> Result<inet::Job<Vec<Piece>>, String> {
    Ok(encode::program(&parse::program(source)?))
}

/// The text of a job's result, or the first failure in it.
pub fn value(pieces: Vec<Piece>) -> Result<String, String> {
    pieces.iter().map(|piece| piece.as_deref().map_err(ToString::to_string)).collect()
}
