//! Keeps the precedence of fragments that a `macro_rules!` has put into a block.
//!
//! Rustc wraps `$e:expr` in invisible brackets, but ignores them once they have been through a procedural
//! macro, so that `$e * 2` would turn `1 + 2` into `1 + 2 * 2`.

use super::limits::{Budget, NESTING};
use super::scan::{find, stream, tokens_of};
use proc_macro2::{Delimiter, Group, Span, TokenTree};

/// Gives real parentheses to each fragment that has an operator at its top.
pub fn parenthesise(tokens: &mut [TokenTree]) {
    visit(tokens, 0);
}

/// Says whether it changed anything.
fn visit(tokens: &mut [TokenTree], depth: usize) -> bool {
    let mut is_changed = false;
    for token in tokens.iter_mut().filter(|_| depth <= NESTING) {
        let TokenTree::Group(group) = token else { continue };
        let mut inner = tokens_of(group);
        let is_loose = group.delimiter() == Delimiter::None && has_operator(&inner);
        if visit(&mut inner, depth + 1) || is_loose {
            let mut changed =
                Group::new(if is_loose { Delimiter::Parenthesis } else { group.delimiter() }, stream(&inner));
            // Parentheses that are not the user's are never called needless.
            changed.set_span(if is_loose {
                Span::mixed_site().located_at(group.span())
            } else {
                group.span()
            });
            (*group, is_changed) = (changed, true);
        }
    }
    is_changed
}

fn has_operator(tokens: &[TokenTree]) -> bool {
    use syn::Expr::{Binary, Cast, Closure, If, Match, Range, Reference, Struct, Unary};
    if tokens.len() < 2 || Budget::default().spend(tokens).is_err() {
        return false;
    }
    match syn::parse2(stream(tokens)) {
        Ok(
            Binary(_) | Cast(_) | Closure(_) | If(_) | Match(_) | Range(_) | Reference(_) | Struct(_)
            | Unary(_),
        ) => true,
        Ok(_) => false,
        // It may be a pattern with alternatives.
        Err(_) => find(tokens, &["let", "fn"]) != Some(0) && find(tokens, &["|"]).is_some(),
    }
}
