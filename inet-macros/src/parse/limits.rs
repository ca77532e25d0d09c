//! Bounds on a block's nesting and size, checked before anything recurses over it.

use super::Result;
use super::scan::{starts, starts_any, tokens_of};
use crate::diagnostics::Error;
use proc_macro2::{Delimiter, TokenTree};

/// Brackets inside brackets.
pub const NESTING: usize = 64;
/// Operators, calls and keywords that one expression or type chains, each of which deepens its tree.
const CHAIN: usize = 256;
const TOKENS: usize = 1_000_000;

/// The tokens that a block has used so far.
#[derive(Default)]
pub struct Budget(usize);

impl Budget {
    pub fn spend(&mut self, item: &[TokenTree]) -> Result<()> {
        measure(item, 0, 0, &mut self.0)
    }

    pub fn is_spent(&self) -> bool {
        self.0 > TOKENS
    }
}

fn measure(tokens: &[TokenTree], nesting: usize, outer_chain: usize, total: &mut usize) -> Result<()> {
    // A comma ends a chain unless it is inside `<…>` or `|…|`, where the chain so far still stands.
    let (mut chain, mut floor, mut angles, mut in_closure) = (0, 0, 0_usize, false);
    for (at, token) in tokens.iter().enumerate() {
        *total += 1;
        if *total > TOKENS {
            return Err(Error::new(token.span(), format!("this block has over {TOKENS} tokens, the limit"))
                .help("pass large data to a `net` as an input"));
        }
        let (rest, before) = (&tokens[at..], &tokens[at.saturating_sub(1)..at]);
        let after_operator = at == 0 || matches!(before, [TokenTree::Punct(_)]) || starts(before, "move");
        let after_braces = matches!(before, [TokenTree::Group(last)] if last.delimiter() == Delimiter::Brace);
        let starts_item =
            after_braces && matches!(token, TokenTree::Ident(_)) && !starts_any(rest, &["else", "as"]);
        if starts_item || starts_any(rest, &[";", "~", "=>", "#"]) {
            (chain, floor, angles, in_closure) = (0, 0, 0, false);
        } else if starts(rest, ",") {
            chain = if angles > 0 || in_closure { floor } else { 0 };
        } else if starts(rest, "<") {
            (angles, floor) = (angles + 1, chain + 1);
        } else if starts(rest, ">") && !starts(before, "-") {
            angles = angles.saturating_sub(1);
        } else if starts(rest, "|") {
            (in_closure, floor) = (!in_closure && after_operator, chain + 1);
        }
        chain += usize::from(match token {
            TokenTree::Punct(punct) => !matches!(punct.as_char(), ',' | ';' | ':'),
            TokenTree::Group(_) => true,
            TokenTree::Ident(_) => starts_any(rest, &KEYWORDS),
            TokenTree::Literal(_) => false,
        });
        if outer_chain + chain > CHAIN {
            return Err(Error::new(
                token.span(),
                format!("this chains over {CHAIN} operators and calls, the limit"),
            )
            .help("move it into a Rust function, or name its parts with `let`"));
        }
        if let TokenTree::Group(group) = token {
            if nesting == NESTING {
                return Err(Error::new(
                    group.span_open(),
                    format!("brackets nest over {NESTING} deep here, the limit"),
                )
                .help("join the parts with wires, as in `r ~ S(w), w ~ S(Z)`"));
            }
            measure(&tokens_of(group), nesting + 1, outer_chain + chain, total)?;
        }
    }
    Ok(())
}

/// Those that can follow each other without end.
const KEYWORDS: [&str; 14] = [
    "as", "if", "match", "while", "for", "return", "break", "yield", "become", "box", "let", "dyn", "impl",
    "int",
];
