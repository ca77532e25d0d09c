//! Respells the two things that Rust's grammar lacks, so that `syn` can parse them.

use crate::check::is_capitalised;
use crate::parse::scan::{find, group, starts, starts_any, stream, tokens_of};
use crate::parse::term::is_name;
use proc_macro2::{Delimiter, Group, Ident, TokenTree};
use quote::quote_spanned;
use syn::punctuated::Punctuated;

const ABI: &str = "inet";
const REST: &str = "__rest";

/// Turns each `Fn(A) -> B` and `impl Fn(A) -> B` that is a type into `extern "inet" fn(A) -> B`.
pub fn closure_types(tokens: &[TokenTree]) -> Vec<TokenTree> {
    let mut respelled = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        let (before, rest) = tokens.split_at(at);
        let is_closure = starts(rest, "Fn")
            && group(rest.get(1), Delimiter::Parenthesis).is_some()
            && starts(&rest[2..], "->");
        match token {
            TokenTree::Group(inner) => respelled.push(refill(inner, &closure_types(&tokens_of(inner)))),
            _ if is_closure && !expects_trait(before) => {
                respelled.pop_if(|last| starts(std::slice::from_ref(last), "impl"));
                respelled.extend(quote_spanned!(token.span()=> extern #ABI fn));
            }
            _ => respelled.push(token.clone()),
        }
    }
    respelled
}

/// Whether a trait comes after these tokens, as after `dyn` or the `F:` of a type parameter.
fn expects_trait(before: &[TokenTree]) -> bool {
    let last = &before[before.len().saturating_sub(1)..];
    match before {
        [.., TokenTree::Ident(name), _] if starts(last, ":") => is_capitalised(name),
        _ => starts_any(last, &["dyn", "+", ":"]),
    }
}

/// The parameters and result of a type that was written `Fn(A, …) -> B`.
pub fn closure_type(ty: &syn::Type) -> Option<impl Iterator<Item = &syn::Type>> {
    let syn::Type::BareFn(function) = ty else { return None };
    let syn::ReturnType::Type(_, result) = &function.output else { return None };
    let is_marked = function.abi.as_ref()?.name.as_ref()?.value() == ABI;
    is_marked.then(|| function.inputs.iter().map(|input| &input.ty).chain([&**result]))
}

/// Turns each `[a, b | rest]` into `[a, b, __rest(rest)]`, which is both an expression and a pattern.
pub fn lists(tokens: &[TokenTree]) -> Vec<TokenTree> {
    let respell = |(at, token): (usize, &TokenTree)| {
        let TokenTree::Group(outer) = token else { return token.clone() };
        let mut inner = lists(&tokens_of(outer));
        if outer.delimiter() == Delimiter::Bracket
            && starts_operand(&tokens[..at])
            && find(&inner, &[";"]).is_none()
            && let Some(bar) = find(&inner, &["|"])
        {
            let (rest, span) = (stream(&inner[bar + 1..]), inner[bar].span());
            let marker = Ident::new(REST, span);
            inner.truncate(bar);
            inner.extend(quote_spanned!(span=> , #marker(#rest)));
        }
        refill(outer, &inner)
    };
    tokens.iter().enumerate().map(respell).collect()
}

/// Whether brackets after these tokens are a list, and no index, attribute or macro's arguments.
fn starts_operand(before: &[TokenTree]) -> bool {
    match before.last() {
        Some(TokenTree::Ident(word)) => !is_name(word),
        Some(TokenTree::Punct(punct)) => !matches!(punct.as_char(), '!' | '#' | '?'),
        Some(TokenTree::Group(group)) => group.delimiter() == Delimiter::Brace,
        Some(TokenTree::Literal(_)) => false,
        None => true,
    }
}

pub fn is_rest(name: &Ident) -> bool {
    name == REST
}

/// A list's items and what follows its `|`. `as_call` takes an expression or a pattern apart.
pub fn list_parts<'a, T, P>(
    parts: &'a Punctuated<T, P>,
    as_call: impl Fn(&'a T) -> Option<(&'a syn::Path, &'a Punctuated<T, P>)>,
) -> (Vec<&'a T>, Option<&'a Punctuated<T, P>>) {
    let rest = parts.last().and_then(as_call).filter(|(path, _)| path.is_ident(REST));
    (parts.iter().take(parts.len() - usize::from(rest.is_some())).collect(), rest.map(|(_, rest)| rest))
}

fn refill(group: &Group, tokens: &[TokenTree]) -> TokenTree {
    let mut refilled = Group::new(group.delimiter(), stream(tokens));
    refilled.set_span(group.span());
    refilled.into()
}
