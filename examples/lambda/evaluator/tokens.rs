//! Cuts a program into words and signs.

use super::syntax::Place;
use std::fmt;

const KEYWORDS: [&str; 7] = ["fn", "fix", "case", "of", "let", "letrec", "in"];

#[derive(Clone, Copy)]
pub struct Token<'a> {
    /// Empty at the end of the program.
    pub text: &'a str,
    pub place: Place,
    /// A `(` follows with no space between.
    pub opens: bool,
}

/// Any other character is a token too, for the parser to refuse.
pub fn tokens(source: &str) -> Vec<Token<'_>> {
    let (mut tokens, mut end) = (Vec::new(), Place { line: 1, column: 1 });
    for (line, text) in (1..).zip(source.lines()) {
        let (mut rest, mut column) = (text.split('#').next().unwrap_or_default(), 1);
        while let Some(first) = rest.chars().next() {
            let length = match rest.find(|letter| !is_in_word(letter)).unwrap_or(rest.len()) {
                0 if rest.starts_with("->") => 2,
                0 => first.len_utf8(),
                word => word,
            };
            let (text, place) = (&rest[..length], Place { line, column });
            (rest, column) = (&rest[length..], column + text.chars().count());
            if !first.is_whitespace() {
                tokens.push(Token { text, place, opens: rest.starts_with('(') });
                end = Place { line, column };
            }
        }
    }
    tokens.push(Token { text: "", place: end, opens: false });
    tokens
}

fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || matches!(letter, '_' | '\'')
}

impl Token<'_> {
    pub fn is_constructor(&self) -> bool {
        self.text.starts_with(char::is_uppercase)
    }

    pub fn is_variable(&self) -> bool {
        let is_word = self.text.starts_with(|first: char| first.is_alphabetic() || first == '_');
        is_word && !self.is_constructor() && !KEYWORDS.contains(&self.text)
    }

    pub fn starts_atom(&self) -> bool {
        self.is_variable() || self.is_constructor() || ["(", "case"].contains(&self.text)
    }

    pub fn error(&self, message: impl fmt::Display) -> String {
        format!("{}: {message}", self.place)
    }

    pub fn unexpected(&self, expected: &str) -> String {
        match self.text {
            "" => self.error(format_args!("expected {expected}, but the program ends")),
            text => self.error(format_args!("expected {expected}, not `{text}`")),
        }
    }
}
