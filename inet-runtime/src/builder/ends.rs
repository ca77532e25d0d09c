//! The ends of wires, and the types that they are marked with.

use crate::Term;
use std::fmt;
use std::marker::PhantomData;

/// An end's number in its net. Ends are numbered in the order in which they are made.
pub(crate) type End = usize;

/// Invariant in `'n`, so that two nets never agree on one, and in `T`.
pub(super) type Brand<'n, T> = PhantomData<fn(&'n (), T) -> (&'n (), T)>;

/// A Rust value of type `T` on a wire: what a block writes as plain `T`.
#[derive(Debug)]
pub struct Value<T>(PhantomData<T>);

/// The block's `List<T>`.
#[derive(Debug)]
pub struct List<T>(PhantomData<T>);

/// A type of the block that Rust never sees, by its number.
pub struct Opaque<const TYPE: usize>;

/// The end of a wire from which a `T` comes, in the net `'n`. It is used exactly once.
#[must_use = "every end must be connected: pass it to an agent, `link`, `erase` or `output`"]
pub struct Source<'n, T>(End, Brand<'n, T>);

/// The end of a [`wire`](super::Builder::wire) into which a `T` goes. It is used exactly once.
#[must_use = "every end must be connected: `link` a source to it"]
pub struct Sink<'n, T>(End, Brand<'n, T>);

impl<T> Source<'_, T> {
    pub(super) fn new(end: End) -> Self {
        Self(end, PhantomData)
    }

    pub(super) fn into_end(self) -> End {
        self.0
    }
}

impl<T> Sink<'_, T> {
    pub(super) fn new(end: End) -> Self {
        Self(end, PhantomData)
    }
}

/// What a source of `T` can be linked to. It cannot be named outside this crate.
#[diagnostic::on_unimplemented(
    message = "a source of `{T}` cannot be linked to a `{Self}`",
    label = "this must be a `Sink` of `{T}`",
    note = "every wire joins one producer and one consumer of the same type"
)]
pub trait Opposite<'n, T> {
    fn into_end(self) -> End;
}

impl<'n, T> Opposite<'n, T> for Sink<'n, T> {
    fn into_end(self) -> End {
        self.0
    }
}

#[diagnostic::do_not_recommend]
impl<'n> Opposite<'n, Term> for Source<'n, Term> {
    fn into_end(self) -> End {
        self.0
    }
}

impl<T> fmt::Debug for Source<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Source").field(&self.0).finish()
    }
}

impl<T> fmt::Debug for Sink<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Sink").field(&self.0).finish()
    }
}
