//! Terms and patterns, which share one syntax.

use super::ast::{Form, Term};
use super::scan::{self, find, split_commas, starts, tokens_of};
use super::{Result, notation};
use crate::diagnostics::Error;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenTree};

/// `near` is where to point if there are no tokens.
pub fn term(tokens: &[TokenTree], near: Span) -> Result<Term> {
    notation::check_term(tokens)?;
    let form = match tokens {
        [] => return Err(Error::new(near, "expected a wire, an agent or a value here")),
        [TokenTree::Ident(name)] if name == "_" => Form::Wildcard,
        [TokenTree::Ident(name)] if is_name(name) => Form::Name(name.clone()),
        [TokenTree::Ident(name), TokenTree::Group(group)]
            if is_name(name) && group.delimiter() == Delimiter::Parenthesis =>
        {
            Form::Call(name.clone(), terms(&tokens_of(group), group.span())?)
        }
        [TokenTree::Ident(int), rest @ ..] if int == "int" && starts_pattern(rest) => {
            Form::Int(Box::new(term(rest, int.span())?))
        }
        [TokenTree::Group(group)] => enclosed(group)?,
        _ => Form::Rust,
    };
    Ok(Term { form, tokens: tokens.into() })
}

fn terms(tokens: &[TokenTree], near: Span) -> Result<Vec<Term>> {
    split_commas(tokens).into_iter().map(|part| term(part, near)).collect()
}

/// Parentheses that hide a `|` from the list are dropped here, or rustc would call them unnecessary.
fn items(tokens: &[TokenTree], near: Span) -> Result<Vec<Term>> {
    let item = |part: &[TokenTree]| match scan::group(part.first(), Delimiter::Parenthesis).map(tokens_of) {
        Some(inner)
            if part.len() == 1 && find(&inner, &["|"]).is_some() && find(&inner, &[","]).is_none() =>
        {
            term(&inner, near)
        }
        _ => term(part, near),
    };
    split_commas(tokens).into_iter().map(item).collect()
}

fn enclosed(group: &Group) -> Result<Form> {
    let inner = tokens_of(group);
    Ok(match group.delimiter() {
        Delimiter::Brace => Form::Rust,
        Delimiter::Bracket if find(&inner, &[";"]).is_some() => Form::Rust,
        Delimiter::Bracket => match find(&inner, &["|"]) {
            Some(0) => {
                return Err(Error::new(inner[0].span(), "a list needs an item before its `|`")
                    .help("write `[x | rest]`"));
            }
            Some(bar) => {
                let tail = term(&inner[bar + 1..], inner[bar].span())?;
                Form::List(items(&inner[..bar], group.span())?, Some(Box::new(tail)))
            }
            None => Form::List(items(&inner, group.span())?, None),
        },
        _ if inner.is_empty() => Form::Rust,
        _ if find(&inner, &[","]).is_none() => term(&inner, group.span())?.form,
        _ => match terms(&inner, group.span())? {
            parts if parts.len() == 1 => Form::Rust,
            parts => Form::Tuple(parts),
        },
    })
}

/// Tells `int n` and `int -1` from an expression over a variable called `int`.
fn starts_pattern(tokens: &[TokenTree]) -> bool {
    match tokens {
        [TokenTree::Ident(word), ..] => word != "as",
        [TokenTree::Literal(_), ..] => true,
        [_, TokenTree::Literal(_), ..] => starts(tokens, "-"),
        _ => scan::group(tokens.first(), Delimiter::None).is_some(),
    }
}

/// Whether it is an identifier and no keyword.
pub fn is_name(word: &Ident) -> bool {
    syn::parse2::<Ident>(TokenTree::from(word.clone()).into()).is_ok()
}
