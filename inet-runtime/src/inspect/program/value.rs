//! Showing and copying values whose types may or may not allow it.

use crate::net::attribute;
use std::any::Any;
use std::fmt;
use std::marker::PhantomData;

type Show = fn(&dyn Any, &mut dyn fmt::Write) -> fmt::Result;
type Duplicate = fn(&dyn Any) -> Box<dyn Any + Send>;
type Parse = fn(&str) -> Option<Box<dyn Any + Send>>;

/// What the machine can do with values of one type.
pub struct ValueType {
    pub name: &'static str,
    pub show: fn() -> Option<Show>,
    pub duplicate: fn() -> Option<Duplicate>,
    /// Only integers are read from a term.
    pub parse: fn() -> Option<Parse>,
}

impl ValueType {
    /// The value's `Debug` text, if it has one, cut after about `limit` bytes.
    pub(crate) fn text(&self, value: &dyn Any, limit: usize) -> Option<String> {
        let show = (self.show)()?;
        let mut text = Limited { text: String::new(), limit };
        if show(value, &mut text).is_err() {
            text.text.push('…');
        }
        Some(text.text)
    }
}

struct Limited {
    text: String,
    limit: usize,
}

impl fmt::Write for Limited {
    fn write_str(&mut self, more: &str) -> fmt::Result {
        for letter in more.chars() {
            if self.text.len() >= self.limit {
                return Err(fmt::Error);
            }
            self.text.push(letter);
        }
        Ok(())
    }
}

/// An inherent method wins over a trait's, so those of [`Lacks`] apply only where `T` fails the bound.
pub struct Probe<T>(pub PhantomData<T>);

impl<T: fmt::Debug + 'static> Probe<T> {
    pub fn show(&self) -> Option<Show> {
        Some(|value, out| write!(out, "{:?}", cast::<T>(value)))
    }
}

impl<T: Clone + Send + 'static> Probe<T> {
    pub fn duplicate(&self) -> Option<Duplicate> {
        Some(|value| Box::new(cast::<T>(value).clone()))
    }
}

impl<T: TryFrom<i128> + TryFrom<u128> + Send + 'static> Probe<T> {
    pub fn parse(&self) -> Option<Parse> {
        Some(|digits| Some(Box::new(attribute::Probe::<T>::parse(digits)?)))
    }
}

pub trait Lacks {
    fn parse(&self) -> Option<Parse> {
        None
    }

    fn show(&self) -> Option<Show> {
        None
    }

    fn duplicate(&self) -> Option<Duplicate> {
        None
    }
}

impl<T> Lacks for Probe<T> {}

fn cast<T: 'static>(value: &dyn Any) -> &T {
    value.downcast_ref().expect("an attribute has its declared type")
}
