//! Compile errors. Every stage adds to one list, so that a build shows all of a block's mistakes.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use std::collections::HashSet;
use std::fmt::Display;

/// A run of tokens. Stable Rust cannot join spans, so both ends are kept.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub start: Span,
    pub end: Span,
}

impl Place {
    pub fn of(tokens: impl ToTokens) -> Self {
        let mut spans = tokens.into_token_stream().into_iter().map(|token| token.span());
        let start = spans.next().unwrap_or_else(Span::call_site);
        Self { start, end: spans.last().unwrap_or(start) }
    }

    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }
}

impl From<Span> for Place {
    fn from(span: Span) -> Self {
        Self { start: span, end: span }
    }
}

impl From<&Ident> for Place {
    fn from(name: &Ident) -> Self {
        name.span().into()
    }
}

impl From<&[TokenTree]> for Place {
    fn from(tokens: &[TokenTree]) -> Self {
        let span = |token: Option<&TokenTree>| token.map_or_else(Span::call_site, TokenTree::span);
        Self { start: span(tokens.first()), end: span(tokens.last()) }
    }
}

pub struct Error {
    place: Place,
    message: String,
    /// The other places of a conflict. Stable Rust has no notes, so each is shown as an error.
    notes: Vec<(Place, String)>,
}

impl Error {
    pub fn new(place: impl Into<Place>, message: impl Display) -> Self {
        Self { place: place.into(), message: message.to_string(), notes: Vec::new() }
    }

    pub fn help(mut self, help: impl Display) -> Self {
        self.message = format!("{}\nhelp: {help}", self.message);
        self
    }

    /// Adds help, unless it has some.
    pub fn or_help(self, help: impl Display) -> Self {
        if self.message.contains("\nhelp: ") { self } else { self.help(help) }
    }

    pub fn note(mut self, place: impl Into<Place>, note: impl Display) -> Self {
        self.notes.push((place.into(), format!("note: {note}")));
        self
    }

    fn key(&self) -> String {
        format!("{:?}{}", self.place, self.message)
    }

    /// Suggests the nearest of `known` to `name`, or else gives the help in `otherwise`.
    pub fn suggest(self, name: &str, known: &[String], otherwise: impl Display) -> Self {
        match nearest(name, known) {
            Some(near) => self.help(format!("did you mean `{near}`?")),
            None => self.help(otherwise),
        }
    }
}

impl From<syn::Error> for Error {
    fn from(error: syn::Error) -> Self {
        Self::new(error.span(), error)
    }
}

#[derive(Default)]
pub struct Diagnostics {
    errors: Vec<Error>,
    seen: HashSet<String>,
    reported: usize,
}

impl Diagnostics {
    /// Adds an error, unless another path or instance has led to the same one.
    pub fn report(&mut self, error: Error) {
        self.reported += 1;
        if self.seen.insert(error.key()) {
            self.errors.push(error);
        }
    }

    /// Counts a mistake that was reported where it was made, so that nothing is built on it.
    pub fn taint(&mut self) {
        self.reported += 1;
    }

    /// Grows with every report, repeated ones too.
    pub fn count(&self) -> usize {
        self.reported
    }

    /// Drops the errors that `shown` has too.
    pub fn omit(&mut self, shown: &Self) {
        self.errors.retain(|error| !shown.seen.contains(&error.key()));
    }

    #[cfg(test)]
    pub fn messages(&self) -> Vec<String> {
        self.errors.iter().map(|error| error.message.clone()).collect()
    }

    /// The errors as Rust. They count as written at `home`, or rustc would show a `use` in place of a
    /// token from another crate's library.
    pub fn emit(&self, home: Span) -> TokenStream {
        let messages = self.errors.iter().flat_map(|error| {
            std::iter::once((&error.place, &error.message))
                .chain(error.notes.iter().map(|(place, note)| (place, note)))
        });
        let calls = messages.map(|(place, message)| {
            let mut arguments = Group::new(proc_macro2::Delimiter::Brace, quote!(#message));
            arguments.set_span(place.end.resolved_at(home));
            quote_spanned!(place.start.resolved_at(home)=> ::core::compile_error! #arguments)
        });
        calls.collect()
    }
}

/// The known name that `name` is most likely a slip for.
pub fn nearest<'a>(name: &str, known: &'a [String]) -> Option<&'a str> {
    let limit = name.chars().count().div_ceil(3);
    let scored = known.iter().filter(|known| *known != name).map(|known| (distance(name, known), known));
    let close = scored.filter(|(distance, _)| *distance <= limit && *distance < name.chars().count());
    close.min().map(|(_, known)| known.as_str())
}

/// Edits from one name to the other, where case is free and swapping neighbours is one edit.
fn distance(a: &str, b: &str) -> usize {
    let [a, b] = [a, b].map(|name| name.to_lowercase().chars().collect::<Vec<_>>());
    let mut rows = vec![(0..=b.len()).collect::<Vec<_>>()];
    for i in 1..=a.len() {
        let mut row = vec![i];
        for j in 1..=b.len() {
            let replaced = rows[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            let mut best = replaced.min(rows[i - 1][j] + 1).min(row[j - 1] + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                best = best.min(rows[i - 2][j - 2] + 1);
            }
            row.push(best);
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}

/// `1 field`, `2 fields`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
