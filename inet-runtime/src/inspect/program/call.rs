//! How a rule's Rust gets its attributes and hands back new ones.

use std::any::Any;
use std::collections::VecDeque;

/// The block to run, or `None` if no rule covers the values.
pub type Outcome = Result<Option<usize>, Box<dyn std::error::Error + Send + Sync>>;

pub(crate) type Closure = Box<dyn FnOnce(&mut Call) -> Outcome + Send>;

pub(crate) enum Datum {
    Value(Box<dyn Any + Send>),
    Closure(Closure),
}

/// One run of a rule's Rust.
#[derive(Default)]
pub struct Call {
    /// Which rule fires. A helper's closure serves all of that helper's rules.
    pub rule: usize,
    pub(crate) attributes: VecDeque<Box<dyn Any + Send>>,
    pub(crate) data: Vec<Option<Datum>>,
}

impl Call {
    /// The next attribute of the active pair.
    pub fn take<T: 'static>(&mut self) -> T {
        let attribute =
            self.attributes.pop_front().expect("a rule takes no more attributes than its pair has");
        *attribute.downcast().expect("an attribute has its declared type")
    }

    /// Hands over a value.
    pub fn put<T: Send + 'static>(&mut self, value: T) {
        self.data.push(Some(Datum::Value(Box::new(value))));
    }

    /// Hands over the code of a helper.
    pub fn put_closure(&mut self, closure: impl FnOnce(&mut Call) -> Outcome + Send + 'static) {
        self.data.push(Some(Datum::Closure(Box::new(closure))));
    }
}
