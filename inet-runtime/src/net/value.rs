//! Rust values in a net: in a field if they fit and have no destructor, else in a box.

use super::port::{Hole, Port, tag};
use crate::heap::{Class, Header, Kind, words_of};
use crate::schedule::Worker;
use std::marker::PhantomData;
use std::mem::needs_drop;

/// What is on a port of value type.
pub enum Value<T> {
    Ready(T),
    /// A wire that will bring it, or a box that holds it.
    Later(Port),
}

/// The cell `[header, T]`, with padding if `T` is aligned to more than a word.
struct Boxed<T>(PhantomData<T>);

impl<T> Boxed<T> {
    const NEEDED: bool =
        size_of::<T>() > size_of::<Port>() || align_of::<T>() > align_of::<Port>() || needs_drop::<T>();
    const CLASS: Class = Class::tracked(align_of::<T>().div_ceil(8) + words_of::<T>());
    const KIND: &'static Kind = &Kind {
        drop: if needs_drop::<T>() {
            // SAFETY: the caller gives up a box of a `T`.
            Some(|cell| unsafe { Self::value_in(cell).drop_in_place() })
        } else {
            None
        },
        data: 0,
        resume: None,
    };

    #[inline(always)]
    fn value_in(cell: *mut u64) -> *mut T {
        let after_header = cell.wrapping_add(1);
        if align_of::<T>() <= 8 {
            after_header
        } else {
            after_header.map_addr(|at| at.next_multiple_of(align_of::<T>()))
        }
        .cast()
    }
}

impl Hole {
    /// # Safety
    /// The field was given a `T` by [`Worker::put`], which stays there for all of `'a`.
    pub(crate) unsafe fn borrow<'a, T>(self) -> &'a T {
        // SAFETY: `put` made the same choice.
        unsafe { &*if Boxed::<T>::NEEDED { Boxed::value_in(self.get().cell()) } else { self.0.cast() } }
    }
}

impl Worker {
    #[inline]
    pub(crate) fn boxed<T: Send + 'static>(&mut self, value: T) -> Port {
        let cell = self.heap.alloc(Boxed::<T>::CLASS);
        // SAFETY: the cell has room for both.
        unsafe {
            Boxed::<T>::value_in(cell).write(value);
            Header::new(Boxed::<T>::KIND, 0).write(cell);
        }
        Port::new(tag::FIRST, cell)
    }

    /// # Safety
    /// The port contract, for a box of a `T`.
    #[inline]
    pub unsafe fn unbox<T>(&mut self, boxed: Port) -> T {
        // SAFETY: the box holds a `T`, and freeing it stops the final sweep from dropping that again.
        unsafe {
            let value = Boxed::<T>::value_in(boxed.field(0).0.cast()).read();
            self.heap.free(boxed.cell(), Boxed::<T>::CLASS);
            value
        }
    }

    /// # Safety
    /// `field` is alive.
    #[inline(always)]
    pub unsafe fn put<T: Send + 'static>(&mut self, field: Hole, value: T) {
        // SAFETY: a value that needs no box fits in the field.
        unsafe {
            if Boxed::<T>::NEEDED {
                field.set(self.boxed(value));
            } else {
                field.0.cast::<T>().write(value);
            }
        }
    }

    /// # Safety
    /// `field` was given a `T` by [`put`](Self::put), and is not taken twice.
    #[inline(always)]
    pub unsafe fn take<T>(&mut self, field: Hole) -> T {
        // SAFETY: `put` made the same choice.
        unsafe { if Boxed::<T>::NEEDED { self.unbox(field.get()) } else { field.0.cast::<T>().read() } }
    }

    /// The value as a port, for a wire or a constructor's `in` field.
    #[inline]
    pub fn port_of<T: Send + 'static>(&mut self, value: Value<T>) -> Port {
        match value {
            Value::Ready(value) => self.boxed(value),
            Value::Later(port) => port,
        }
    }

    /// The value, or else the wire to wait on.
    ///
    /// # Safety
    /// The port contract, for a port of type `T`.
    #[inline(always)]
    pub unsafe fn value<T>(&mut self, value: Value<T>) -> Result<T, Port> {
        match value {
            Value::Ready(value) => Ok(value),
            // SAFETY: the caller's contract.
            Value::Later(port) => unsafe { self.value_on(port) },
        }
    }

    #[cold]
    #[inline(never)]
    unsafe fn value_on<T>(&mut self, port: Port) -> Result<T, Port> {
        // SAFETY: the caller's contract; what arrives on a wire of value type is a box.
        unsafe { self.arrived(port).map(|boxed| self.unbox(boxed)) }
    }

    /// An untyped integer. One of 47 bits is kept in the port itself, marked by an odd payload.
    #[inline]
    pub fn int(&mut self, value: i64) -> Port {
        let small = Port::with_payload(tag::INT, value << 1 | 1);
        if small.payload() >> 1 == value {
            return small;
        }
        let wide = self.agent(tag::INT, 1);
        // SAFETY: the agent has this field.
        unsafe { self.put(wide.field(0), value) };
        wide
    }

    /// # Safety
    /// The port contract, for an untyped integer.
    #[inline]
    pub unsafe fn take_int(&mut self, int: Port) -> i64 {
        if int.payload() & 1 == 1 {
            return int.payload() >> 1;
        }
        // SAFETY: an even payload is the address of a cell made by `int`.
        unsafe {
            let value = self.take(int.field(0));
            self.free(int, 1);
            value
        }
    }
}
