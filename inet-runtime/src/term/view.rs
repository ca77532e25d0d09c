//! Walking a term from Rust.

use std::fmt;
use std::iter::FusedIterator;

use super::print::write_tree;
use super::{Node, Term};

/// What is at the root of a term or subterm.
///
/// ```
/// # use inet_runtime::{Term, TermView};
/// let two: Term = "S(S(Z))".parse()?;
/// let (mut at, mut count) = (two.view(), 0);
/// while let TermView::Agent("S", mut fields) = at {
///     at = fields.next().unwrap().view();
///     count += 1;
/// }
/// assert_eq!(count, 2);
/// # Ok::<(), inet_runtime::ParseTermError>(())
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum TermView<'a> {
    /// An agent's name, and its attributes and ports in the order declared.
    Agent(&'a str, Subterms<'a>),
    /// An integer, on a wire or as an attribute.
    Int(i128),
    /// The `Debug` text of an attribute that is no integer, or is one above `i128::MAX`.
    Attribute(&'a str),
    /// The empty list.
    Nil,
    /// A list's head and tail.
    Cons(Subterm<'a>, Subterm<'a>),
    /// A tuple's parts.
    Tuple(Subterms<'a>),
    /// One end of a wire. The other end has the same number.
    Wire(usize),
}

/// A borrowed part of a [`Term`]. Its wires keep the numbers that they have in the whole.
#[derive(Clone, Copy)]
pub struct Subterm<'a> {
    term: &'a Term,
    index: usize,
}

/// The fields of an agent or the parts of a tuple, from left to right.
#[derive(Clone)]
pub struct Subterms<'a> {
    next: Subterm<'a>,
    left: usize,
}

impl Term {
    /// What is at the root. Each step of a walk takes constant time.
    pub fn view(&self) -> TermView<'_> {
        Subterm::from(self).view()
    }
}

impl<'a> Subterm<'a> {
    /// What is at the root of this part.
    pub fn view(self) -> TermView<'a> {
        let first = Self { index: self.index + 1, ..self };
        match &self.term.nodes[self.index] {
            Node::Agent { name, arity } => TermView::Agent(name, Subterms { next: first, left: *arity }),
            Node::Int(value) => TermView::Int(*value),
            Node::Text(text) => TermView::Attribute(text),
            Node::Nil => TermView::Nil,
            Node::Cons => TermView::Cons(first, first.sibling()),
            Node::Tuple(size) => TermView::Tuple(Subterms { next: first, left: *size }),
            Node::Wire(number) => TermView::Wire(*number),
        }
    }

    /// Copies this part into a term of its own. A wire that leaves the part is left with one end.
    pub fn to_term(self) -> Term {
        Term::from_preorder(self.nodes().to_vec())
    }

    fn nodes(self) -> &'a [Node] {
        &self.term.nodes[self.index..self.term.ends[self.index]]
    }

    fn sibling(self) -> Self {
        Self { index: self.term.ends[self.index], ..self }
    }
}

impl<'a> From<&'a Term> for Subterm<'a> {
    fn from(term: &'a Term) -> Self {
        Self { term, index: 0 }
    }
}

impl fmt::Display for Subterm<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_tree(self.nodes(), f)
    }
}

impl fmt::Debug for Subterm<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_tree(self.nodes(), f)
    }
}

impl<'a> Iterator for Subterms<'a> {
    type Item = Subterm<'a>;

    fn next(&mut self) -> Option<Subterm<'a>> {
        self.left = self.left.checked_sub(1)?;
        let subterm = self.next;
        self.next = subterm.sibling();
        Some(subterm)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left, Some(self.left))
    }
}

impl ExactSizeIterator for Subterms<'_> {}

impl FusedIterator for Subterms<'_> {}

impl fmt::Debug for Subterms<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
