//! Untyped nets as Rust values.
//!
//! A term is stored flat, in preorder, so that no operation on it recurses.

mod build;
mod parse;
mod print;
#[cfg(feature = "serde")]
mod serde;
#[cfg(test)]
mod tests;
mod view;

use std::collections::HashMap;
use std::sync::Arc;

pub use build::TermBuilder;
pub use parse::ParseTermError;
pub use view::{Subterm, Subterms, TermView};

/// An untyped net with one free port: a tree of agents whose leaves may be joined by wires.
///
/// Make one by parsing text or with a [`TermBuilder`], and take one apart with [`view`](Self::view).
/// Terms that differ only in the names of their wires are equal.
///
/// ```
/// # use inet_runtime::Term;
/// let identity: Term = "Lam(x, x)".parse()?;
/// assert_eq!(identity.to_string(), "Lam(x0, x0)");
/// # Ok::<(), inet_runtime::ParseTermError>(())
/// ```
///
/// # Text form
///
/// | text | meaning |
/// | --- | --- |
/// | `Z`, `S(Z)`, `Part(3, a, b)` | an agent, with its attributes and ports in the order declared |
/// | `x0`, `rest`, `_a` | a wire: a bare name that starts with a lower-case letter or `_` |
/// | `zero()` | an agent without fields whose name would otherwise read as a wire |
/// | `7`, `-2` | an integer, from `i128::MIN` to `u128::MAX` |
/// | `[]`, `[1, 2]`, `[1, 2 \| rest]` | a list |
/// | `(Z, 3)`, `(Z,)`, `()` | a tuple |
///
/// Names are Rust identifiers, and `r#type` is `type`. Any whitespace, a trailing comma and a
/// leading byte-order mark are accepted. Wires print as `x0`, `x1`, … in order of first appearance.
/// An attribute that is no integer prints with `Debug`, and does not parse back.
///
/// With the `serde` feature a term is serialised as this text.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Term {
    nodes: Vec<Node>,
    /// For each node, the index just past its subtree.
    ends: Vec<usize>,
}

/// One node of a term. Its children, attributes and ports alike, follow it.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    /// The name has no `r#`.
    Agent {
        name: Arc<str>,
        arity: usize,
    },
    Int(i128),
    /// The `Debug` text of any other attribute. A `u128` too large for `Int` is its digits here.
    Text(Box<str>),
    Nil,
    Cons,
    Tuple(usize),
    Wire(usize),
}

impl Node {
    /// How many children follow.
    pub(crate) fn arity(&self) -> usize {
        match self {
            Self::Agent { arity, .. } | Self::Tuple(arity) => *arity,
            Self::Cons => 2,
            Self::Int(_) | Self::Text(_) | Self::Nil | Self::Wire(_) => 0,
        }
    }

    fn unsigned(value: u128) -> Self {
        i128::try_from(value).map_or_else(|_| Self::Text(value.to_string().into()), Self::Int)
    }
}

impl Term {
    /// Makes a term of exactly one tree, in the form that its text parses to: wires are renumbered by
    /// first appearance, `Text` that spells an integer becomes `Int`, and names lose their `r#`.
    pub(crate) fn from_preorder(mut nodes: Vec<Node>) -> Self {
        let mut numbers = HashMap::new();
        for node in &mut nodes {
            match node {
                Node::Wire(wire) => {
                    let next = numbers.len();
                    *wire = *numbers.entry(*wire).or_insert(next);
                }
                Node::Text(text) => {
                    if let Ok(value) = text.parse::<i128>()
                        && value.to_string() == **text
                    {
                        *node = Node::Int(value);
                    }
                }
                Node::Agent { name, .. } if name.starts_with("r#") => *name = name[2..].into(),
                _ => {}
            }
        }
        let mut ends = vec![0; nodes.len()];
        for (index, node) in nodes.iter().enumerate().rev() {
            ends[index] = (0..node.arity()).fold(index + 1, |child, _| ends[child]);
        }
        assert_eq!(ends.first(), Some(&nodes.len()), "a term is exactly one tree");
        Self { nodes, ends }
    }

    /// The nodes, each before its children. Wires are numbered from 0 by first appearance.
    pub(crate) fn preorder(&self) -> &[Node] {
        &self.nodes
    }
}

fn starts_name(c: char) -> bool {
    c == '_' || unicode_ident::is_xid_start(c)
}

fn continues_name(c: char) -> bool {
    unicode_ident::is_xid_continue(c)
}

/// Whether `name` is a wire when no parenthesis follows it.
fn reads_as_wire(name: &str) -> bool {
    name.starts_with(|c: char| c == '_' || c.is_lowercase())
}
