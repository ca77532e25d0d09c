//! Pieces of SVG, and text that is safe to put in them.

use crate::inspect::diagram::{Agent, Kind, Mark};

pub const INK: &str = "#1f2328";
pub const FAINT_INK: &str = "#59636e";
pub const ATTRIBUTE_INK: &str = "#0b4f9e";
pub const HAIRLINE: &str = "#d1d9e0";
pub const SANS: &str = "Helvetica, Arial, 'Liberation Sans', sans-serif";
pub const SERIF: &str = "'Times New Roman', Times, 'Liberation Serif', serif";
pub const MONO: &str = "Menlo, Consolas, 'Liberation Mono', monospace";

/// Where a picture of several parts starts a new row.
pub const PAGE_WIDTH: f64 = 860.0;

const MARGIN: f64 = 14.0;
const CAPTION_CHARACTER: f64 = 6.7;
const CAPTION_LINE: f64 = 15.0;
/// The most characters of one attribute or value in a picture. A tooltip has the rest.
const MAX_TEXT: usize = 28;

/// Part of an image, with its top left corner at the origin.
#[derive(Default)]
pub struct Figure {
    pub width: f64,
    pub height: f64,
    body: String,
}

impl Figure {
    pub fn new(width: f64, height: f64) -> Self {
        Figure { width, height, body: String::new() }
    }

    pub fn push(&mut self, element: impl AsRef<str>) {
        self.body.push_str(element.as_ref());
        self.body.push('\n');
    }

    /// Adds `part` with its corner at `x`, `y`, and grows to hold it.
    pub fn place(&mut self, part: &Figure, x: f64, y: f64) {
        self.push(format!("<g transform=\"translate({x:.1} {y:.1})\">\n{}</g>", part.body));
        self.width = self.width.max(x + part.width);
        self.height = self.height.max(y + part.height);
    }

    pub fn captioned(&self, caption: &str) -> Figure {
        let lines = wrap(&printable(caption), ((self.width / CAPTION_CHARACTER) as usize).max(44));
        let longest = lines.iter().map(|line| line.chars().map(columns).sum()).max().unwrap_or(0);
        let width = self.width.max(longest as f64 * CAPTION_CHARACTER);
        let mut whole = Figure::new(width, self.height + 8.0);
        whole.place(self, (width - self.width) / 2.0, 0.0);
        for line in lines {
            whole.height += CAPTION_LINE;
            whole.push(format!(
                r#"<text x="{:.1}" y="{:.1}" font-family="{MONO}" font-size="11" fill="{FAINT_INK}">{}</text>"#,
                width / 2.0,
                whole.height - 3.0,
                escape(&line),
            ));
        }
        whole
    }

    /// A whole image, which is as good in a file as inside HTML.
    pub fn document(&self) -> String {
        let (width, height) = ((self.width + 2.0 * MARGIN).ceil(), (self.height + 2.0 * MARGIN).ceil());
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"-{MARGIN} -{MARGIN} {width} {height}\" font-family=\"{SANS}\" font-size=\"13\" \
             text-anchor=\"middle\" fill=\"{INK}\">\n\
             <rect x=\"-{MARGIN}\" y=\"-{MARGIN}\" width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n\
             {}</svg>\n",
            self.body,
        )
    }
}

impl Mark {
    pub(in crate::inspect) fn ink(self) -> &'static str {
        match self {
            Mark::None => INK,
            Mark::Active => "#d9600a",
            Mark::Stuck => "#cf1130",
            Mark::Cycle => "#7d3fd1",
        }
    }

    /// Marked lines are heavier, so that they stand out without colour too.
    pub(super) fn line_width(self) -> f64 {
        if self == Mark::None { 1.2 } else { 2.2 }
    }
}

impl Agent {
    pub(super) fn fill(&self) -> &'static str {
        match (self.mark, self.kind) {
            (Mark::Active, _) => "#fff1e0",
            (Mark::Stuck, _) => "#ffe5e8",
            (Mark::Cycle, _) => "#f2e9ff",
            (Mark::None, Kind::Consumer) => "#eaf0f7",
            (Mark::None, _) => "#ffffff",
        }
    }

    /// The name with all of each attribute.
    pub(super) fn full_label(&self) -> String {
        format!("{}{}", self.name, parenthesised(self.attributes.iter().cloned()))
    }

    /// The name and the attributes, as far as they fit in a picture.
    pub(super) fn label(&self) -> [String; 2] {
        [shortened(&self.name), parenthesised(self.attributes.iter().map(|text| shortened(text)))]
    }
}

fn parenthesised(texts: impl Iterator<Item = String>) -> String {
    let texts: Vec<String> = texts.collect();
    if texts.is_empty() { String::new() } else { format!("({})", texts.join(", ")) }
}

fn shortened(text: &str) -> String {
    let text = printable(text);
    if text.chars().count() <= MAX_TEXT {
        text
    } else {
        text.chars().take(MAX_TEXT - 1).chain(['…']).collect()
    }
}

/// Spells out control characters, most of which XML cannot hold in any form.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown
}

/// Makes `text` stay text in SVG and HTML, inside an element or a quoted attribute.
pub fn escape(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// How wide `text` is at 13 pixels. The viewer chooses the font, so this errs on the wide side.
pub fn text_width(text: &str) -> f64 {
    let width = |c| match c {
        'i' | 'j' | 'l' | 'I' | '.' | ',' | ':' | ';' | '\'' | '|' | '!' => 3.8,
        'f' | 'r' | 't' | ' ' | '(' | ')' | '[' | ']' | '-' | '/' | '\\' | '"' => 4.8,
        'm' | 'w' | 'M' | 'W' | '@' | '%' | '…' => 13.0,
        'A'..='Z' | '&' => 9.6,
        _ => 7.6 * columns(c) as f64,
    };
    text.chars().map(width).sum()
}

/// East Asian scripts and emoji, which start about here, take two columns.
fn columns(c: char) -> usize {
    if c < '\u{2e80}' { 1 } else { 2 }
}

/// Breaks `text` into lines of about `limit` characters: after a rule's `=>`, and between equations
/// if it can.
pub fn wrap(text: &str, limit: usize) -> Vec<String> {
    let length = |text: &str| text.chars().count();
    let body = text.find("=> ").filter(|_| length(text) > limit).map_or(0, |arrow| arrow + 3);
    let fill = |part: &str| {
        let mut lines: Vec<String> = Vec::new();
        for phrase in phrases(part.trim()).into_iter().filter(|phrase| !phrase.is_empty()) {
            let pieces =
                if length(phrase) > limit { phrase.split_whitespace().collect() } else { vec![phrase] };
            for piece in pieces {
                match lines.last_mut() {
                    Some(line) if length(line) + 1 + length(piece) <= limit => line.extend([" ", piece]),
                    _ => lines.push(piece.into()),
                }
            }
        }
        lines
    };
    [fill(&text[..body]), fill(&text[body..])].concat()
}

/// Splits before `else`, and after each `,` or `;` outside round and square brackets.
fn phrases(text: &str) -> Vec<&str> {
    let mut phrases = Vec::new();
    let (mut start, mut depth) = (0, 0);
    for (at, c) in text.char_indices() {
        depth += i32::from(matches!(c, '(' | '[')) - i32::from(matches!(c, ')' | ']'));
        if c == ' ' && depth == 0 && (text[..at].ends_with([',', ';']) || text[at..].starts_with(" else ")) {
            phrases.push(&text[start..at]);
            start = at + 1;
        }
    }
    phrases.push(&text[start..]);
    phrases
}
