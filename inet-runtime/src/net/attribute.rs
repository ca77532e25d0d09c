//! What the runtime can do with an untyped agent's attribute, whose type it does not know.

use super::port::Hole;
use crate::schedule::Worker;
use std::fmt::Debug;
use std::marker::PhantomData;

/// Each function takes a field that holds the attribute, or is to hold it.
pub struct Attribute {
    pub(crate) type_name: &'static str,
    /// Takes the value, and gives its `Debug` text.
    pub(crate) into_text: unsafe fn(&mut Worker, Hole) -> String,
    pub(crate) erase: unsafe fn(&mut Worker, Hole),
    /// Puts a clone into the second field. False if the type is not `Clone`.
    pub(crate) copy: unsafe fn(&mut Worker, Hole, Hole) -> bool,
    /// False if the type is no integer, or too narrow for these digits.
    pub(crate) parse: unsafe fn(&mut Worker, Hole, &str) -> bool,
}

/// The traits that one value type turned out to have. Generated code finds them with a [`Probe`].
pub trait Abilities {
    type Value: Send + 'static;
    const NAME: &'static str;
    fn show(value: &Self::Value) -> Option<String>;
    fn copy(value: &Self::Value) -> Option<Self::Value>;
    fn parse(digits: &str) -> Option<Self::Value>;
}

impl Attribute {
    pub const fn of<A: Abilities>() -> Self {
        Self {
            type_name: A::NAME,
            // SAFETY: the field holds an `A::Value`.
            into_text: |worker, field| A::show(&unsafe { worker.take(field) }).unwrap_or_else(|| "_".into()),
            // SAFETY: the field holds an `A::Value`.
            erase: |worker, field| drop(unsafe { worker.take::<A::Value>(field) }),
            // SAFETY: the first field holds an `A::Value`, and the second is alive.
            copy: |worker, from, to| unsafe {
                A::copy(from.borrow()).map(|copy| worker.put(to, copy)).is_some()
            },
            parse: |worker, field, digits| {
                // SAFETY: the field is alive.
                A::parse(digits).map(|value| unsafe { worker.put(field, value) }).is_some()
            },
        }
    }
}

/// Asks whether a concrete `T` has a trait: an inherent function wins over that of [`Lacks`] if it applies.
pub struct Probe<T>(PhantomData<T>);

impl<T: Debug> Probe<T> {
    pub fn show(value: &T) -> Option<String> {
        Some(format!("{value:?}"))
    }
}

impl<T: Clone> Probe<T> {
    pub fn copy(value: &T) -> Option<T> {
        Some(value.clone())
    }
}

impl<T: TryFrom<i128> + TryFrom<u128>> Probe<T> {
    pub fn parse(digits: &str) -> Option<T> {
        match digits.parse::<i128>() {
            Ok(signed) => T::try_from(signed).ok(),
            Err(_) => T::try_from(digits.parse::<u128>().ok()?).ok(),
        }
    }
}

pub trait Lacks<T> {
    fn show(_: &T) -> Option<String> {
        None
    }

    fn copy(_: &T) -> Option<T> {
        None
    }

    fn parse(_: &str) -> Option<T> {
        None
    }
}

impl<T> Lacks<T> for Probe<T> {}
