//! Errors for the notations of the papers and of Inpla that this language spells otherwise.

use super::Result;
use super::scan::{find, starts, stream};
use super::text::text;
use crate::diagnostics::Error;
use proc_macro2::{Span, TokenTree};
use quote::ToTokens;

fn show(tokens: &[TokenTree]) -> String {
    text(stream(tokens))
}

/// `x:xs`, `int` declared as Inpla does, and separators left out.
pub fn check_term(tokens: &[TokenTree]) -> Result<()> {
    let Some(at) = find(tokens, &[":", "where", "><", "~"]) else { return Ok(()) };
    let rest = &tokens[at..];
    if starts(rest, "where") {
        return Err(Error::new(rest[0].span(), "a rule has no `where` clause")
            .help("name values first, in a block: `=> { let m = n - 1; r ~ m }`"));
    }
    if starts(rest, "><") {
        return Err(Error::new(&rest[..2], "a rule starts here before the last one has ended")
            .help("end the rule before it with `;`"));
    }
    if starts(rest, "~") {
        return Err(Error::new(rest[0].span(), "an equation has one `~`")
            .help("put `,` between equations: `a ~ b, c ~ d`"));
    }
    if starts(tokens, "'") {
        return Ok(());
    }
    let mut parts = Vec::new();
    let mut tail = tokens;
    while let Some(colon) = find(tail, &[":"]) {
        parts.push(show(&tail[..colon]));
        tail = &tail[colon + 1..];
    }
    Err(Error::new(tokens, "a list cell is not written with `:`").help(format!(
        "write `[{} | {}]`",
        parts.join(", "),
        show(tail)
    )))
}

/// A guard after `|`, in what stands between `><` and `=>`.
pub fn check_guard(tokens: &[TokenTree]) -> Result<()> {
    let Some(bar) = find(tokens, &["|"]) else { return Ok(()) };
    let guard = &tokens[bar + 1..];
    let compares = find(guard, &["==", "!=", "<", ">", "<=", ">=", "&&", "||", "!"]).is_some();
    if !compares {
        return Ok(());
    }
    Err(Error::new(&tokens[bar..], "a guard is not written with `|`").help(format!(
        "write `{} if {} => …`, and a rule of its own for each guard",
        show(&tokens[..bar]),
        show(guard)
    )))
}

/// `case x of`, at the start of a body.
pub fn check_case(tokens: &[TokenTree]) -> Result<()> {
    match find(tokens, &["of", ";", "~"]) {
        Some(of) if starts(tokens, "case") && starts(&tokens[of..], "of") => {
            Err(Error::new(&tokens[..=of], "there is no `case … of`")
                .help(format!("write `match {} {{ pattern => body, … }}`", show(&tokens[1..of]))))
        }
        _ => Ok(()),
    }
}

/// The error for something without a `~` where an equation should be. `rest` runs on past it.
pub fn not_an_equation(tokens: &[TokenTree], rest: &[TokenTree]) -> Error {
    if let Some(at) = find(tokens, &["="]) {
        return equals(tokens[at].span(), stream(&tokens[..at]), stream(&tokens[at + 1..]));
    }
    if let Some(at) = find(rest, &["<<", "~", ";"]).filter(|&at| starts(&rest[at..], "<<")) {
        return Error::new(&rest[at..at + 2], "there is no `<<` shorthand")
            .help("give the agent its outputs as fields: `r << Add(x, y)` is `Add(r, y) ~ x`");
    }
    if starts(tokens, "let") {
        return Error::new(tokens, "a body with `let` needs braces").help("write `=> { let x = …; r ~ x }`");
    }
    Error::new(tokens, "expected an equation, as in `a ~ b`")
        .help("Rust statements go in braces, and an empty body is `{}`")
}

pub fn equals(sign: Span, left: impl ToTokens, right: impl ToTokens) -> Error {
    Error::new(sign, "an equation is written with `~`, not `=`").help(format!(
        "write `{} ~ {}`",
        text(left),
        text(right)
    ))
}
