//! Why a term is no net of a system.

use crate::Error;
use crate::term::Node;

pub(crate) enum BadTerm<'a> {
    UnknownAgent(&'a str),
    Arity { name: &'a str, declared: usize, given: usize },
    TupleSize(usize),
    NotAnInt(&'a Node),
    Attribute { owner: &'a str, ty: &'a str },
    WireUses { number: usize, uses: usize },
}

impl From<BadTerm<'_>> for Error {
    fn from(fault: BadTerm) -> Self {
        let reason = match fault {
            BadTerm::UnknownAgent(name) => format!("this system has no untyped agent `{name}`"),
            BadTerm::Arity { name, declared, given } => {
                format!("`{name}` has {declared} field{}, not {given}", if declared == 1 { "" } else { "s" })
            }
            BadTerm::TupleSize(parts) => format!("a tuple has 2 to 12 parts, not {parts}"),
            BadTerm::NotAnInt(node) => {
                format!("`{}` stands on a port, where only an agent, a wire or an `i64` can", literal(node))
            }
            BadTerm::Attribute { owner, ty } => {
                format!(
                    "`{owner}` has an attribute of type `{ty}`, and a term can only give it an integer that fits"
                )
            }
            BadTerm::WireUses { number, uses } => {
                let times = if uses == 1 { "once".into() } else { format!("{uses} times") };
                format!("wire `x{number}` is used {times}; a wire has exactly two ends")
            }
        };
        Self::BadTerm { reason }
    }
}

/// The text of an integer or attribute, and of nothing else.
pub(crate) fn literal(node: &Node) -> String {
    match node {
        Node::Int(value) => value.to_string(),
        Node::Text(text) => text.to_string(),
        _ => String::new(),
    }
}

/// Takes how often each wire was used, in the order of their numbers.
pub(crate) fn check_wires(uses: impl Iterator<Item = usize>) -> Result<(), Error> {
    match uses.enumerate().find(|(_, uses)| *uses != 2) {
        Some((number, uses)) => Err(BadTerm::WireUses { number, uses }.into()),
        None => Ok(()),
    }
}
