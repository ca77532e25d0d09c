//! Building a term from Rust.

use std::collections::{HashMap, VecDeque};
use std::fmt;

use super::{Node, Term};

/// A [`Term`] under construction, put together from the leaves up.
///
/// Integers and finished terms convert into it with `.into()`. A finished term keeps its wires to
/// itself, so it can be used any number of times.
///
/// ```
/// # use inet_runtime::TermBuilder;
/// type B = TermBuilder;
/// let identity = B::agent("Lam", [B::wire(0), B::wire(0)]).build();
/// let pair = B::tuple([identity.clone().into(), B::list([7.into(), identity.into()])]).build();
/// assert_eq!(pair.to_string(), "(Lam(x0, x0), [7, Lam(x1, x1)])");
/// ```
#[derive(Clone)]
#[must_use]
pub struct TermBuilder {
    preorder: VecDeque<Piece>,
}

#[derive(Clone)]
enum Piece {
    Node(Node),
    Finished(Box<Term>),
}

impl TermBuilder {
    /// An agent, with its attributes and ports in the order declared.
    ///
    /// The name and the number of fields are checked when the term is given to a net.
    pub fn agent(name: &str, fields: impl IntoIterator<Item = Self>) -> Self {
        let fields = Vec::from_iter(fields);
        Self::parent(Node::Agent { name: name.into(), arity: fields.len() }, fields)
    }

    /// One end of a wire. Give the other end the same label.
    pub fn wire(label: usize) -> Self {
        Self::leaf(Node::Wire(label))
    }

    /// The list `[a, b, …]`.
    pub fn list(items: impl IntoIterator<Item = Self>) -> Self {
        let items = Vec::from_iter(items);
        items.into_iter().rfold(Self::leaf(Node::Nil), |tail, head| Self::cons(head, tail))
    }

    /// The list cell `[head | tail]`.
    pub fn cons(head: Self, tail: Self) -> Self {
        Self::parent(Node::Cons, [head, tail])
    }

    /// The tuple `(a, b, …)`.
    pub fn tuple(parts: impl IntoIterator<Item = Self>) -> Self {
        let parts = Vec::from_iter(parts);
        Self::parent(Node::Tuple(parts.len()), parts)
    }

    /// Finishes the term.
    pub fn build(self) -> Term {
        // Labels are one scope of wire names, and each finished term is another.
        const LABELS: usize = usize::MAX;
        let mut numbers = HashMap::new();
        let mut nodes = Vec::with_capacity(self.preorder.len());
        let mut push = |scope: usize, node: Node| {
            let next = numbers.len();
            nodes.push(match node {
                Node::Wire(wire) => Node::Wire(*numbers.entry((scope, wire)).or_insert(next)),
                other => other,
            });
        };
        for (position, piece) in self.preorder.into_iter().enumerate() {
            match piece {
                Piece::Node(node) => push(LABELS, node),
                Piece::Finished(term) => term.nodes.into_iter().for_each(|node| push(position, node)),
            }
        }
        Term::from_preorder(nodes)
    }

    fn leaf(node: Node) -> Self {
        Self { preorder: [Piece::Node(node)].into() }
    }

    fn parent(node: Node, children: impl IntoIterator<Item = Self>) -> Self {
        let mut preorder =
            children.into_iter().map(|child| child.preorder).reduce(concat).unwrap_or_default();
        preorder.push_front(Piece::Node(node));
        Self { preorder }
    }
}

/// Moves the shorter side into the longer, so that a piece moves at most log n times in a term of
/// any shape.
fn concat(mut left: VecDeque<Piece>, mut right: VecDeque<Piece>) -> VecDeque<Piece> {
    if left.len() >= right.len() {
        left.append(&mut right);
        left
    } else {
        left.into_iter().rev().for_each(|piece| right.push_front(piece));
        right
    }
}

impl From<Term> for TermBuilder {
    fn from(term: Term) -> Self {
        Self { preorder: [Piece::Finished(Box::new(term))].into() }
    }
}

impl From<TermBuilder> for Term {
    fn from(builder: TermBuilder) -> Self {
        builder.build()
    }
}

macro_rules! from_integers {
    ($node:path, $wide:ty: $($integer:ty),*) => {$(
        impl From<$integer> for TermBuilder {
            fn from(value: $integer) -> Self {
                Self::leaf($node(value as $wide))
            }
        }
    )*};
}
from_integers!(Node::Int, i128: i8, i16, i32, i64, i128, isize);
from_integers!(Node::unsigned, u128: u8, u16, u32, u64, u128, usize);

impl fmt::Debug for TermBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("TermBuilder").field(&self.clone().build()).finish()
    }
}
