//! Moving data between Rust and a net.
//!
//! Each net type has a marker, a [`Net`], that names its Rust form and converts both ways. The
//! markers work on any [`Store`], so that the fast heap and the reference machine share them.

pub(crate) mod bad_term;
pub(crate) mod data;
pub(crate) mod heap;
pub(crate) mod markers;
mod term;
pub(crate) mod watch;

use crate::Term;
use watch::Parts;

/// An output that is not whole. The store remembers where.
#[derive(Debug)]
pub struct Unfinished;

/// A machine's net, as conversions see it. A constructor is known by its position in its type,
/// and the one constructor of a tuple is number 0.
///
/// The calls follow the types, which a store may rely on: only a [`Net`] is ever given one.
pub trait Store {
    type Port: Copy;

    /// A constructor whose `fields` are still to be set.
    fn make(&mut self, constructor: usize, fields: usize) -> Self::Port;
    fn set_port(&mut self, agent: Self::Port, field: usize, port: Self::Port);
    fn set_attribute<T: Send + 'static>(&mut self, agent: Self::Port, field: usize, value: T);
    /// A value that has arrived on a port.
    fn put_value<T: Send + 'static>(&mut self, value: T) -> Self::Port;
    /// If the term is bad, the store remembers why, and its net is never run.
    fn put_term(&mut self, term: Term) -> Self::Port;

    /// The agent that `port` leads to, and which constructor it is.
    fn open(&mut self, port: Self::Port) -> Result<(Self::Port, usize), Unfinished>;
    fn port(&mut self, agent: Self::Port, field: usize) -> Self::Port;
    fn take_attribute<T: Send + 'static>(&mut self, agent: Self::Port, field: usize) -> T;
    /// Frees an agent whose fields have all been taken.
    fn close(&mut self, agent: Self::Port, fields: usize);
    fn take_value<T: Send + 'static>(&mut self, port: Self::Port) -> Result<T, Unfinished>;
    fn take_term(&mut self, port: Self::Port) -> Result<Term, Unfinished>;
}

/// The marker of a type that travels on wires.
///
/// # Safety
/// The functions make, read and describe agents just as the rules for that type lay them out.
#[doc(hidden)] // So that its impls stay off the pages of users' types.
pub unsafe trait Net: 'static {
    type Rust: Send + 'static;
    /// In a constructor it is an attribute, not a port.
    const IS_VALUE: bool = false;
    const IS_TERM: bool = false;

    fn put<S: Store>(value: Self::Rust, store: &mut S) -> S::Port;
    fn take<S: Store>(port: S::Port, store: &mut S) -> Result<Self::Rust, Unfinished>;
    /// Names the fields of this constructor, which must be whole before it can be taken.
    fn parts(constructor: usize, parts: &mut Parts);

    /// For a list: how to take it a few items at a time.
    const ITEMS: Option<heap::Items<Self::Rust>> = None;
}

#[inline]
pub fn put_field<N: Net, S: Store>(store: &mut S, agent: S::Port, field: usize, value: N::Rust) {
    if N::IS_VALUE {
        store.set_attribute(agent, field, value);
    } else {
        let port = N::put(value, store);
        store.set_port(agent, field, port);
    }
}

#[inline]
pub fn take_field<N: Net, S: Store>(
    store: &mut S,
    agent: S::Port,
    field: usize,
) -> Result<N::Rust, Unfinished> {
    if N::IS_VALUE {
        Ok(store.take_attribute(agent, field))
    } else {
        N::take(store.port(agent, field), store)
    }
}

/// A job's inputs of net type, as a list of markers `(A, (B, ()))`.
pub trait Inputs {
    type Rust: Send + 'static;

    fn put<S: Store>(values: Self::Rust, store: &mut S, ports: &mut Vec<S::Port>);
}

impl Inputs for () {
    type Rust = ();

    fn put<S: Store>((): (), _: &mut S, _: &mut Vec<S::Port>) {}
}

impl<N: Net, Rest: Inputs> Inputs for (N, Rest) {
    type Rust = (N::Rust, Rest::Rust);

    fn put<S: Store>((first, rest): Self::Rust, store: &mut S, ports: &mut Vec<S::Port>) {
        ports.push(N::put(first, store));
        Rest::put(rest, store, ports);
    }
}
