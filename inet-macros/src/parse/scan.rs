//! Finding separators among tokens that hold Rust, where a `,` or `|` may belong to the Rust.

use proc_macro2::{Delimiter, Group, Ident, Spacing, TokenStream, TokenTree};

pub fn tokens_of(group: &Group) -> Vec<TokenTree> {
    group.stream().into_iter().collect()
}

pub fn stream(tokens: &[TokenTree]) -> TokenStream {
    tokens.iter().cloned().collect()
}

/// Whether `tokens` start with this operator or keyword.
pub fn starts(tokens: &[TokenTree], text: &str) -> bool {
    starts_any(tokens, &[text])
}

/// Users build this crate without optimisation, and it is the parser's inner loop, so it turns tokens away early.
pub fn starts_any(tokens: &[TokenTree], texts: &[&str]) -> bool {
    match (tokens, texts) {
        ([TokenTree::Punct(punct), ..], _) => {
            let first = punct.as_char() as u8;
            texts.iter().any(|text| text.as_bytes()[0] == first && is_operator(tokens, text))
        }
        ([TokenTree::Ident(_), ..], [text]) if !text.as_bytes()[0].is_ascii_alphabetic() => false,
        ([TokenTree::Ident(word), ..], _) => texts.contains(&word.to_string().as_str()),
        _ => false,
    }
}

fn is_operator(tokens: &[TokenTree], text: &str) -> bool {
    text.chars().enumerate().all(|(index, c)| match tokens.get(index) {
        // Rust has no `><`, so macros need not keep its halves joined.
        Some(TokenTree::Punct(punct)) if punct.as_char() == c => {
            index + 1 == text.len() || punct.spacing() == Spacing::Joint || text == "><"
        }
        _ => false,
    })
}

pub fn group(token: Option<&TokenTree>, delimiter: Delimiter) -> Option<&Group> {
    match token {
        Some(TokenTree::Group(group)) if group.delimiter() == delimiter => Some(group),
        _ => None,
    }
}

pub fn first_braces(tokens: &[TokenTree]) -> Option<usize> {
    tokens.iter().position(|token| group(Some(token), Delimiter::Brace).is_some())
}

/// The position of the first of `separators` outside generic arguments, closure parameters and longer operators.
pub fn find(tokens: &[TokenTree], separators: &[&str]) -> Option<usize> {
    const OPERATORS: [&str; 13] =
        ["..=", "<<=", ">>=", "><", "<<", "||", "|=", "==", "=>", "<=", ">=", "!=", "::"];
    let (mut at, mut wants_operand, mut in_cast) = (0, true, false);
    while let rest @ [token, ..] = &tokens[at..] {
        let opens_generics = (wants_operand || in_cast) && starts(rest, "<");
        let opens_closure = wants_operand && starts(rest, "|");
        let skipped = opens_generics.then(|| generics(rest)).or(opens_closure.then(|| parameters(rest)));
        if let Some(length) = skipped.flatten() {
            at += length;
            wants_operand = opens_closure;
            continue;
        }
        let is_long = matches!(rest, [TokenTree::Punct(_), TokenTree::Punct(_), ..]);
        let operator =
            is_long.then(|| OPERATORS.into_iter().find(|operator| starts(rest, operator))).flatten();
        if operator.map_or_else(|| starts_any(rest, separators), |operator| separators.contains(&operator)) {
            return Some(at);
        }
        let is_path = matches!(token, TokenTree::Ident(_)) || operator == Some("::");
        in_cast = starts(rest, "as") || (in_cast && is_path);
        wants_operand = match token {
            TokenTree::Punct(punct) => punct.as_char() != '?',
            _ => starts_any(rest, &["move", "if", "match", "in"]),
        };
        at += operator.map_or(1, str::len);
    }
    None
}

/// The length of the `<…>` at the start.
fn generics(tokens: &[TokenTree]) -> Option<usize> {
    let mut depth = 0;
    for at in 0..tokens.len() {
        let rest = &tokens[at..];
        if starts_any(rest, &[";", "~", "=>"]) {
            return None;
        }
        depth += usize::from(starts(rest, "<"));
        if starts(rest, ">") && !starts(&tokens[at - 1..], "->") {
            depth -= 1;
            if depth == 0 {
                return Some(at + 1);
            }
        }
    }
    None
}

/// The length of the `|…|` at the start.
fn parameters(tokens: &[TokenTree]) -> Option<usize> {
    let end = (1..tokens.len()).find(|&at| starts_any(&tokens[at..], &["|", ";", "~", "=>"]))?;
    starts(&tokens[end..], "|").then_some(end + 1)
}

/// The parts between commas. The last comma may trail.
pub fn split_commas(mut tokens: &[TokenTree]) -> Vec<&[TokenTree]> {
    let mut parts = Vec::new();
    while !tokens.is_empty() {
        let end = find(tokens, &[","]).unwrap_or(tokens.len());
        parts.push(&tokens[..end]);
        tokens = tokens.get(end + 1..).unwrap_or_default();
    }
    parts
}

/// Whether a `~` occurs at any depth.
pub fn has_equation(tokens: &[TokenTree]) -> bool {
    tokens.iter().any(|token| match token {
        TokenTree::Group(group) => has_equation(&tokens_of(group)),
        TokenTree::Punct(punct) => punct.as_char() == '~',
        _ => false,
    })
}

/// The identifiers, at any depth, that could be variables: not fields, methods, macros or parts of paths.
pub fn names(tokens: &[TokenTree], found: &mut Vec<Ident>) {
    for (at, token) in tokens.iter().enumerate() {
        let before = |back: usize, text| at.checked_sub(back).is_some_and(|at| starts(&tokens[at..], text));
        let after = &tokens[at + 1..];
        match token {
            TokenTree::Group(group) => {
                let inner = tokens_of(group);
                if before(1, "!") {
                    interpolated(&inner, found);
                }
                names(&inner, found);
            }
            TokenTree::Ident(name) => {
                let is_member = (before(1, ".") && !before(2, "..")) || before(2, "::") || before(1, "'");
                let is_prefix = starts(after, "::") || (starts(after, "!") && !starts(after, "!="));
                if !is_member && !is_prefix {
                    found.push(name.clone());
                }
            }
            _ => {}
        }
    }
}

/// The variables that a macro's format strings may name, as in `"{x:width$}"`.
pub fn interpolated(arguments: &[TokenTree], found: &mut Vec<Ident>) {
    for token in arguments {
        let TokenTree::Literal(literal) = token else { continue };
        let syn::Lit::Str(text) = syn::Lit::new(literal.clone()) else { continue };
        let text = text.value().replace("{{", "");
        for (hole, _) in text.split('{').skip(1).filter_map(|rest| rest.split_once('}')) {
            let (name, format) = hole.split_once(':').unwrap_or((hole, ""));
            let is_part = |c: char| c.is_alphanumeric() || c == '_';
            let counts = format.split_inclusive('$').filter_map(|part| part.strip_suffix('$'));
            for word in counts.filter_map(|part| part.rsplit(|c| !is_part(c)).next()).chain([name.trim()]) {
                let word = word.trim_start_matches(|c: char| c.is_ascii_digit());
                if word.chars().all(is_part)
                    && let Ok(name) = syn::parse_str::<Ident>(word)
                {
                    found.push(Ident::new(&name.to_string(), literal.span()));
                }
            }
        }
    }
}
