//! Numbered holes in Rust code, which are filled once its variables have their final names.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;

const PREFIX: &str = "__hole";

pub fn hole(number: usize, span: Span) -> Ident {
    Ident::new(&format!("{PREFIX}{number}"), span)
}

pub fn number(name: &Ident) -> Option<usize> {
    name.to_string().strip_prefix(PREFIX)?.parse().ok()
}

/// Replaces each identifier for which `replacement` has something.
pub fn replace(
    tokens: TokenStream,
    replacement: &mut impl FnMut(&Ident) -> Option<TokenStream>,
) -> TokenStream {
    let each = |token| match token {
        TokenTree::Group(group) => {
            let mut filled = Group::new(group.delimiter(), replace(group.stream(), replacement));
            filled.set_span(group.span());
            filled.into_token_stream()
        }
        TokenTree::Ident(name) => replacement(&name).unwrap_or_else(|| name.into_token_stream()),
        token => token.into(),
    };
    tokens.into_iter().map(each).collect()
}

pub fn fill(tokens: &TokenStream, contents: &[TokenStream]) -> TokenStream {
    replace(tokens.clone(), &mut |name| contents.get(number(name)?).cloned())
}
