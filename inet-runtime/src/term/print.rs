//! Terms to text.

use std::fmt;

use super::{Node, Term, reads_as_wire};

/// A bracket that is open, and what it waits for.
enum Open {
    Fields { left: usize, close: &'static str },
    ListItem,
    ListTail,
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if f.width().is_some() || f.precision().is_some() {
            return f.pad(&format!("{self:?}"));
        }
        write_tree(self.preorder(), f)
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_tree(self.preorder(), f)
    }
}

/// Writes the tree whose preorder is `nodes`.
pub(super) fn write_tree(nodes: &[Node], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let mut nodes = nodes.iter().peekable();
    let mut open = Vec::new();
    while let Some(node) = nodes.next() {
        if let Some(bracket) = write_node(node, f)? {
            open.push(bracket);
            continue;
        }
        // A subtree is complete: close brackets until one has more to come.
        while let Some(innermost) = open.last_mut() {
            match innermost {
                Open::Fields { left: 1, close } => f.write_str(close)?,
                Open::Fields { left, .. } => {
                    *left -= 1;
                    f.write_str(", ")?;
                    break;
                }
                Open::ListItem => match nodes.next_if(|tail| matches!(tail, Node::Nil | Node::Cons)) {
                    Some(Node::Nil) => f.write_str("]")?,
                    Some(_) => {
                        f.write_str(", ")?;
                        break;
                    }
                    None => {
                        *innermost = Open::ListTail;
                        f.write_str(" | ")?;
                        break;
                    }
                },
                Open::ListTail => f.write_str("]")?,
            }
            open.pop();
        }
    }
    Ok(())
}

/// Writes a node up to its first child, and returns the bracket that this opens.
fn write_node(node: &Node, f: &mut fmt::Formatter<'_>) -> Result<Option<Open>, fmt::Error> {
    match node {
        Node::Agent { name, arity: 0 } if !reads_as_wire(name) => f.write_str(name)?,
        Node::Agent { name, arity: 0 } => write!(f, "{name}()")?,
        Node::Agent { name, .. } => write!(f, "{name}(")?,
        Node::Int(value) => write!(f, "{value}")?,
        Node::Text(text) => f.write_str(text)?,
        Node::Nil => f.write_str("[]")?,
        Node::Cons => f.write_str("[")?,
        Node::Tuple(0) => f.write_str("()")?,
        Node::Tuple(_) => f.write_str("(")?,
        Node::Wire(number) => write!(f, "x{number}")?,
    }
    Ok(match node {
        Node::Cons => Some(Open::ListItem),
        Node::Tuple(1) => Some(Open::Fields { left: 1, close: ",)" }),
        _ if node.arity() > 0 => Some(Open::Fields { left: node.arity(), close: ")" }),
        _ => None,
    })
}
