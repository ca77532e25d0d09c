//! Tokens as one line of text, spaced as a person would write them.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use quote::ToTokens;

/// For rules, terms and expressions.
pub fn text(tokens: impl ToTokens) -> String {
    spaced(tokens.into_token_stream(), false)
}

/// For types, where `<` and `>` are brackets.
pub fn type_text(tokens: impl ToTokens) -> String {
    spaced(tokens.into_token_stream(), true)
}

fn spaced(tokens: TokenStream, is_type: bool) -> String {
    const KEYWORDS: [&str; 8] = ["if", "match", "in", "let", "else", "mut", "while", "as"];
    let mut line = String::new();
    // Whether the next word sticks to the last, and whether the last could end an expression.
    let (mut sticks, mut after_operand, mut turbofish) = (true, false, 0);
    let mut tokens = tokens.into_iter().peekable();
    while let Some(token) = tokens.next() {
        let (word, sticks_left, sticks_right, is_operand) = match token {
            TokenTree::Group(group) => {
                let inner = spaced(group.stream(), is_type);
                let (word, applies) = match group.delimiter() {
                    Delimiter::Parenthesis => (format!("({inner})"), after_operand),
                    Delimiter::Bracket => (format!("[{inner}]"), after_operand),
                    Delimiter::Brace if inner.is_empty() => ("{}".into(), false),
                    Delimiter::Brace => (format!("{{ {inner} }}"), false),
                    Delimiter::None => (inner, false),
                };
                (word, applies, false, true)
            }
            TokenTree::Punct(mut punct) => {
                let mut word = punct.to_string();
                while let Some(TokenTree::Punct(next)) = tokens.peek()
                    && joins(&word, punct.spacing(), next.as_char())
                {
                    word.push(next.as_char());
                    punct = next.clone();
                    tokens.next();
                }
                let brackets = is_type || turbofish > 0;
                let (left, right, operand) = match word.as_str() {
                    "," | ";" | ":" => (true, false, false),
                    "?" => (true, false, true),
                    "." | "::" | ".." | "..=" => (after_operand, true, false),
                    "<" if brackets || line.ends_with("::") => {
                        turbofish += 1;
                        (after_operand, true, false)
                    }
                    ">" if brackets => {
                        turbofish -= 1;
                        (true, false, true)
                    }
                    "!" => (after_operand, true, false),
                    "'" | "#" => (false, true, false),
                    "-" | "*" | "&" => (false, !after_operand, false),
                    _ => (false, false, false),
                };
                (word, left, right, operand)
            }
            token => {
                let word = token.to_string();
                let is_operand = !KEYWORDS.contains(&word.as_str()) && !line.ends_with('\'');
                (word, false, false, is_operand)
            }
        };
        if !sticks && !sticks_left {
            line.push(' ');
        }
        line.push_str(&word);
        (sticks, after_operand) = (sticks_right, is_operand);
    }
    line
}

fn joins(operator: &str, spacing: Spacing, next: char) -> bool {
    match (operator, next) {
        (">", '<') => true,
        _ if spacing == Spacing::Alone => false,
        (":", ':') | (".", '.') | ("-" | "=", '>') | ("&", '&') | ("|", '|') | ("<", '<') => true,
        (_, '=') => !matches!(operator, "," | ";" | "~" | "?"),
        _ => false,
    }
}
