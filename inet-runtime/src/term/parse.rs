//! Text to terms.

use std::collections::HashMap;
use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use super::{Node, Term, continues_name, reads_as_wire, starts_name};

/// Why some text is not a [`Term`], and where.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ParseTermError {
    line: usize,
    column: usize,
    problem: Problem,
}

#[derive(Debug, Clone, PartialEq, Eq)]
enum Problem {
    Unexpected { expected: &'static str, found: Option<char> },
    IntegerTooLarge,
    TupleWithoutComma,
}

impl ParseTermError {
    /// The line, counted from 1. LF, CRLF and CR each end a line.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column, counted in characters from 1.
    pub fn column(&self) -> usize {
        self.column
    }
}

impl fmt::Display for ParseTermError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}: ", self.line, self.column)?;
        match self.problem {
            Problem::Unexpected { expected, found: Some(c) } => {
                write!(f, "expected {expected}, found `{}`", c.escape_debug())
            }
            Problem::Unexpected { expected, found: None } => {
                write!(f, "expected {expected}, found the end of the text")
            }
            Problem::IntegerTooLarge => f.write_str("this integer does not fit in 128 bits"),
            Problem::TupleWithoutComma => f.write_str("a tuple of one term needs a comma, as in `(Z,)`"),
        }
    }
}

impl std::error::Error for ParseTermError {}

impl FromStr for Term {
    type Err = ParseTermError;

    fn from_str(text: &str) -> Result<Self, ParseTermError> {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        let mut parser = Parser { text, rest: text, ..Parser::default() };
        loop {
            if parser.start_term()? == Progress::Complete && parser.close_brackets()? == Progress::Complete {
                return Ok(Self::from_preorder(parser.nodes));
            }
        }
    }
}

#[derive(PartialEq)]
enum Progress {
    Complete,
    NeedsTerm,
}

/// A bracket that is open, and what it waits for.
#[derive(Clone, Copy)]
enum Open {
    /// The fields of the agent or tuple at this index.
    Fields(usize),
    ListItem,
    ListTail,
}

#[derive(Default)]
struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    nodes: Vec<Node>,
    open: Vec<Open>,
    wires: HashMap<&'a str, usize>,
    names: HashMap<&'a str, Arc<str>>,
}

impl<'a> Parser<'a> {
    /// Reads a leaf, or a term up to its first child.
    fn start_term(&mut self) -> Result<Progress, ParseTermError> {
        if self.eat('[') {
            if self.eat(']') {
                self.nodes.push(Node::Nil);
                return Ok(Progress::Complete);
            }
            self.nodes.push(Node::Cons);
            self.open.push(Open::ListItem);
            return Ok(Progress::NeedsTerm);
        }
        if self.eat('(') {
            self.nodes.push(Node::Tuple(0));
            return Ok(self.open_fields());
        }
        if self.rest.starts_with(|c: char| c == '-' || c.is_ascii_digit()) {
            let integer = self.integer()?;
            self.nodes.push(integer);
            return Ok(Progress::Complete);
        }
        let name = self.name()?;
        let has_fields = self.eat('(');
        if !has_fields && reads_as_wire(name) {
            let next = self.wires.len();
            self.nodes.push(Node::Wire(*self.wires.entry(name).or_insert(next)));
            return Ok(Progress::Complete);
        }
        let name = self.names.entry(name).or_insert_with(|| name.into()).clone();
        self.nodes.push(Node::Agent { name, arity: 0 });
        Ok(if has_fields { self.open_fields() } else { Progress::Complete })
    }

    /// Goes on after the `(` of the last node.
    fn open_fields(&mut self) -> Progress {
        if self.eat(')') {
            return Progress::Complete;
        }
        self.open.push(Open::Fields(self.nodes.len() - 1));
        Progress::NeedsTerm
    }

    /// After a complete term, closes brackets until one has more to come or the text ends.
    fn close_brackets(&mut self) -> Result<Progress, ParseTermError> {
        while let Some(innermost) = self.open.pop() {
            let still_open = match innermost {
                Open::Fields(parent) => self.after_field(parent)?,
                Open::ListItem => self.after_item()?,
                Open::ListTail if self.eat(']') => None,
                Open::ListTail => return Err(self.expected("`]`")),
            };
            if let Some(bracket) = still_open {
                self.open.push(bracket);
                return Ok(Progress::NeedsTerm);
            }
        }
        self.rest = self.rest.trim_start();
        if self.rest.is_empty() { Ok(Progress::Complete) } else { Err(self.expected("the end of the text")) }
    }

    fn after_field(&mut self, parent: usize) -> Result<Option<Open>, ParseTermError> {
        if let Node::Agent { arity, .. } | Node::Tuple(arity) = &mut self.nodes[parent] {
            *arity += 1;
        }
        let comma = self.eat(',');
        if !comma && self.nodes[parent] == Node::Tuple(1) && self.rest.starts_with(')') {
            return Err(self.error(Problem::TupleWithoutComma));
        }
        if self.eat(')') {
            Ok(None)
        } else if comma {
            Ok(Some(Open::Fields(parent)))
        } else {
            Err(self.expected("`,` or `)`"))
        }
    }

    fn after_item(&mut self) -> Result<Option<Open>, ParseTermError> {
        let comma = self.eat(',');
        if self.eat(']') {
            self.nodes.push(Node::Nil);
            Ok(None)
        } else if comma {
            self.nodes.push(Node::Cons);
            Ok(Some(Open::ListItem))
        } else if self.eat('|') {
            Ok(Some(Open::ListTail))
        } else {
            Err(self.expected("`,`, `|` or `]`"))
        }
    }

    fn integer(&mut self) -> Result<Node, ParseTermError> {
        let start = self.rest;
        let negative = self.eat('-');
        self.rest = self.rest.trim_start();
        let digits = self.take_while(|c| c.is_ascii_digit());
        if digits.is_empty() {
            return Err(self.expected("a digit"));
        }
        let node = match digits.parse::<u128>() {
            Ok(magnitude) if negative => 0_i128.checked_sub_unsigned(magnitude).map(Node::Int),
            Ok(magnitude) => Some(Node::unsigned(magnitude)),
            Err(_) => None,
        };
        node.ok_or_else(|| {
            self.rest = start;
            self.error(Problem::IntegerTooLarge)
        })
    }

    fn name(&mut self) -> Result<&'a str, ParseTermError> {
        self.rest = self.rest.strip_prefix("r#").unwrap_or(self.rest);
        if !self.rest.starts_with(starts_name) {
            return Err(self.expected("a term"));
        }
        Ok(self.take_while(continues_name))
    }

    /// Skips whitespace, and then `symbol` if it is there.
    fn eat(&mut self, symbol: char) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(symbol).inspect(|rest| self.rest = rest).is_some()
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) = self.rest.split_at(self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn expected(&self, expected: &'static str) -> ParseTermError {
        self.error(Problem::Unexpected { expected, found: self.rest.chars().next() })
    }

    fn error(&self, problem: Problem) -> ParseTermError {
        let before = &self.text[..self.text.len() - self.rest.len()];
        let line_ends = before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        let column = before.chars().rev().take_while(|c| !matches!(c, '\n' | '\r')).count() + 1;
        ParseTermError { line: line_ends + 1, column, problem }
    }
}
