//! The markers of the built-in types. That of a `data` is its enum, with markers as its parameters.

use super::heap::Items;
use super::watch::Parts;
use super::{Net, Store, Unfinished, put_field, take_field};
use crate::deep::with_stack;
use crate::{Deep, Term};
use std::marker::PhantomData;

pub use crate::builder::{List, Value as Plain};

/// A value on a port of its own: an `in` field, or one of a job's outputs.
pub struct Arrives<N>(PhantomData<N>);
/// A recursive field.
pub struct Recursive<N>(PhantomData<N>);

pub(crate) const NIL: usize = 0;
pub(crate) const CONS: usize = 1;

// SAFETY: a value on a port is a box, and has no parts.
unsafe impl<T: Send + 'static> Net for Plain<T> {
    type Rust = T;
    const IS_VALUE: bool = true;

    fn put<S: Store>(value: T, store: &mut S) -> S::Port {
        store.put_value(value)
    }

    fn take<S: Store>(port: S::Port, store: &mut S) -> Result<T, Unfinished> {
        store.take_value(port)
    }

    fn parts(_: usize, _: &mut Parts) {}
}

// SAFETY: it is `N` as a port.
unsafe impl<N: Net> Net for Arrives<N> {
    type Rust = N::Rust;
    const IS_TERM: bool = N::IS_TERM;
    const ITEMS: Option<Items<N::Rust>> = N::ITEMS;

    fn put<S: Store>(value: N::Rust, store: &mut S) -> S::Port {
        N::put(value, store)
    }

    fn take<S: Store>(port: S::Port, store: &mut S) -> Result<N::Rust, Unfinished> {
        N::take(port, store)
    }

    fn parts(constructor: usize, parts: &mut Parts) {
        N::parts(constructor, parts);
    }
}

// SAFETY: the box exists only in Rust.
unsafe impl<N: Net> Net for Recursive<N> {
    type Rust = Deep<N::Rust>;

    fn put<S: Store>(value: Self::Rust, store: &mut S) -> S::Port {
        with_stack(|| N::put(Deep::into_inner(value), store))
    }

    fn take<S: Store>(port: S::Port, store: &mut S) -> Result<Self::Rust, Unfinished> {
        with_stack(|| N::take(port, store).map(Deep::new))
    }

    fn parts(constructor: usize, parts: &mut Parts) {
        N::parts(constructor, parts);
    }
}

// SAFETY: a list is `[]` without fields, or a cell of an item and the rest.
unsafe impl<N: Net> Net for List<N> {
    type Rust = Vec<N::Rust>;
    const ITEMS: Option<Items<Self::Rust>> = Some(Items::of::<N>());

    fn put<S: Store>(items: Self::Rust, store: &mut S) -> S::Port {
        let end = store.make(NIL, 0);
        let (mut first, mut last) = (end, None);
        for item in items {
            let cell = store.make(CONS, 2);
            put_field::<N, S>(store, cell, 0, item);
            match last.replace(cell) {
                Some(before) => store.set_port(before, 1, cell),
                None => first = cell,
            }
        }
        if let Some(last) = last {
            store.set_port(last, 1, end);
        }
        first
    }

    fn take<S: Store>(mut port: S::Port, store: &mut S) -> Result<Self::Rust, Unfinished> {
        let mut items = Vec::new();
        loop {
            let (cell, constructor) = store.open(port)?;
            if constructor == NIL {
                store.close(cell, 0);
                return Ok(items);
            }
            items.push(take_field::<N, S>(store, cell, 0)?);
            port = store.port(cell, 1);
            store.close(cell, 2);
        }
    }

    fn parts(constructor: usize, parts: &mut Parts) {
        if constructor == CONS {
            parts.field::<Self>(1);
            parts.field::<N>(0);
        }
    }
}

// SAFETY: the store itself knows how terms are laid out.
unsafe impl Net for Term {
    type Rust = Self;
    const IS_TERM: bool = true;

    fn put<S: Store>(term: Self, store: &mut S) -> S::Port {
        store.put_term(term)
    }

    fn take<S: Store>(port: S::Port, store: &mut S) -> Result<Self, Unfinished> {
        store.take_term(port)
    }

    fn parts(_: usize, _: &mut Parts) {}
}

// SAFETY: a job without outputs has an agent without fields for its root.
unsafe impl Net for () {
    type Rust = ();

    fn put<S: Store>((): (), store: &mut S) -> S::Port {
        store.make(0, 0)
    }

    fn take<S: Store>(port: S::Port, store: &mut S) -> Result<(), Unfinished> {
        store.close(port, 0);
        Ok(())
    }

    fn parts(_: usize, _: &mut Parts) {}
}

macro_rules! tuples {
    ($([$($part:ident $index:tt)+])+) => {$(
        // SAFETY: a tuple of values is a value. Any other is one agent with a field for each part.
        unsafe impl<$($part: Net),+> Net for ($($part,)+) {
            type Rust = ($($part::Rust,)+);
            const IS_VALUE: bool = $($part::IS_VALUE)&&+;

            fn put<S: Store>(value: Self::Rust, store: &mut S) -> S::Port {
                if Self::IS_VALUE {
                    return store.put_value(value);
                }
                let agent = store.make(0, [$($index),+].len());
                $(put_field::<$part, S>(store, agent, $index, value.$index);)+
                agent
            }

            fn take<S: Store>(port: S::Port, store: &mut S) -> Result<Self::Rust, Unfinished> {
                if Self::IS_VALUE {
                    return store.take_value(port);
                }
                let (agent, _) = store.open(port)?;
                let value = ($(take_field::<$part, S>(store, agent, $index)?,)+);
                store.close(agent, [$($index),+].len());
                Ok(value)
            }

            fn parts(_: usize, parts: &mut Parts) {
                $(parts.field::<$part>($index);)+
            }
        }
    )+};
}

tuples! {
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
