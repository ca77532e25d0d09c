//! The outputs of a built net. However many there are, a machine reads them as one tuple or list.

use super::Source;
use super::ends::{Brand, End};
use crate::convert::heap::{HeapStore, Items};
use crate::convert::markers::{Arrives, CONS, List, NIL};
use crate::convert::watch::Watch;
use crate::convert::{Net, Unfinished};
#[cfg(feature = "inspect")]
use crate::inspect::{GraphStore, NodeId};
use crate::net::port::Port;
use crate::net::system::System;
use std::any::TypeId;
use std::fmt;
use std::marker::PhantomData;

/// What the net `'n` gives when it is run: a `T`. Made by [`Builder::output`](super::Builder::output).
#[must_use = "return it from the closure"]
pub struct Outputs<'n, T> {
    pub(super) frame: Frame,
    pub(super) reader: Reader<T>,
    brand: Brand<'n, ()>,
}

impl<'n, T> Outputs<'n, T> {
    pub(super) fn new<O: Sources<'n, Rust = T>>(sources: O) -> Self {
        let mut frame = Frame(Vec::new());
        sources.frame(&mut frame);
        Self { frame, reader: Reader::of::<O::Marker>(), brand: PhantomData }
    }
}

impl<T> fmt::Debug for Outputs<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Outputs").finish_non_exhaustive()
    }
}

/// What can be a net's outputs.
///
/// | outputs | the job gives |
/// | --- | --- |
/// | a [`Source`] | the Rust form of its type |
/// | `()`, or a tuple of up to twelve | a tuple |
/// | a `Vec` or an array | a `Vec`, which can also be streamed |
///
/// It cannot be implemented outside this crate.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the output of a net",
    note = "an output is a `Source` of a type that Rust can see, or a tuple, array or `Vec` of outputs"
)]
pub trait Sources<'n> {
    /// What the job gives.
    type Rust: Send + 'static;
    #[doc(hidden)]
    type Marker: Net<Rust = Self::Rust>;
    #[doc(hidden)]
    fn frame(self, frame: &mut Frame);
}

impl<'n, T: Net> Sources<'n> for Source<'n, T> {
    type Rust = T::Rust;
    type Marker = Arrives<T>;

    fn frame(self, frame: &mut Frame) {
        frame.0.push(Piece::Output { end: self.into_end(), marker: TypeId::of::<T> });
    }
}

impl<'n, O: Sources<'n>> Sources<'n> for Vec<O> {
    type Rust = Vec<O::Rust>;
    type Marker = List<O::Marker>;

    fn frame(self, frame: &mut Frame) {
        let cells = self.len();
        self.into_iter().for_each(|item| item.frame(frame));
        frame.0.push(Piece::Agent { constructor: NIL, fields: 0 });
        frame.0.extend((0..cells).map(|_| Piece::Agent { constructor: CONS, fields: 2 }));
    }
}

impl<'n, O: Sources<'n>, const N: usize> Sources<'n> for [O; N] {
    type Rust = Vec<O::Rust>;
    type Marker = List<O::Marker>;

    fn frame(self, frame: &mut Frame) {
        Vec::from(self).frame(frame);
    }
}

macro_rules! tuples {
    ($([$($part:ident $index:tt)*])+) => {$(
        impl<'n, $($part: Sources<'n>),*> Sources<'n> for ($($part,)*) {
            type Rust = ($($part::Rust,)*);
            type Marker = ($($part::Marker,)*);

            fn frame(self, frame: &mut Frame) {
                $(self.$index.frame(frame);)*
                frame.0.push(Piece::Agent { constructor: 0, fields: <[usize]>::len(&[$($index),*]) });
            }
        }
    )+};
}

tuples! {
    []
    [A 0 B 1]
    [A 0 B 1 C 2]
    [A 0 B 1 C 2 D 3]
    [A 0 B 1 C 2 D 3 E 4]
    [A 0 B 1 C 2 D 3 E 4 F 5]
    [A 0 B 1 C 2 D 3 E 4 F 5 G 6]
    [A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7]
    [A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8]
    [A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9]
    [A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10]
    [A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10 L 11]
}

/// The tuples and lists that hold the outputs, with each agent after its fields.
#[derive(Default)]
pub struct Frame(Vec<Piece>);

enum Piece {
    Output { end: End, marker: fn() -> TypeId },
    Agent { constructor: usize, fields: usize },
}

impl Frame {
    /// Each output's end, and the marker of its type.
    pub(crate) fn outputs(&self) -> impl Iterator<Item = (End, TypeId)> {
        self.0.iter().filter_map(|piece| match piece {
            Piece::Output { end, marker } => Some((*end, marker())),
            Piece::Agent { .. } => None,
        })
    }

    /// Makes the frame around the ports of these `ends`, and gives its root.
    pub(crate) fn make<S: crate::convert::Store>(&self, ends: &[S::Port], store: &mut S) -> S::Port {
        let mut ports = Vec::new();
        for piece in &self.0 {
            let port = match *piece {
                Piece::Output { end, .. } => ends[end],
                Piece::Agent { constructor, fields } => {
                    let (agent, parts) =
                        (store.make(constructor, fields), ports.drain(ports.len() - fields..));
                    parts.enumerate().for_each(|(field, port)| store.set_port(agent, field, port));
                    agent
                }
            };
            ports.push(port);
        }
        ports[0]
    }
}

/// The functions of the frame's marker.
pub(crate) struct Reader<T> {
    pub(super) from_heap: fn(Port, &mut HeapStore) -> Result<T, Unfinished>,
    pub(super) watch: unsafe fn(&'static System, Port) -> Watch,
    pub(super) items: fn() -> Option<Items<T>>,
    #[cfg(feature = "inspect")]
    pub(crate) from_graph: fn(NodeId, &mut GraphStore) -> Result<T, Unfinished>,
}

impl<T> Reader<T> {
    fn of<N: Net<Rust = T>>() -> Self {
        Self {
            from_heap: |root, store| N::take(root, store),
            watch: Watch::new::<N>,
            items: || N::ITEMS,
            #[cfg(feature = "inspect")]
            from_graph: |root, store| N::take(root, store),
        }
    }
}
