//! What the runtime is told about a block.

use super::attribute::Attribute;
use super::port::tag;
use crate::schedule::Worker;

/// An index into [`System::sites`].
pub type Site = u16;

pub struct System {
    /// The user's name for each agent or net that may wait or fail.
    pub sites: &'static [&'static str],
    /// The untyped agents that the user declared, in the order of their tags.
    pub symbols: &'static [Symbol],
    /// Fires the worker's active pairs until it has none, or no fuel.
    pub reduce: unsafe fn(&mut Worker),
}

pub struct Symbol {
    pub name: &'static str,
    pub fields: &'static [Field],
}

pub enum Field {
    Term,
    Attribute(&'static Attribute),
}

impl System {
    /// The untyped agent with this tag. An integer has no fields here, since it need not have a cell.
    pub(crate) fn symbol(&self, tag: u16) -> Symbol {
        let built_in = |name, ports| Symbol { name, fields: &const { [const { Field::Term }; 12] }[..ports] };
        match tag {
            tag::DUP => built_in("Dup", 2),
            tag::ERASE => built_in("Erase", 0),
            tag::NIL => built_in("[]", 0),
            tag::CONS => built_in("[_ | _]", 2),
            tag::INT => built_in("int", 0),
            tag::PAIR..tag::DECLARED => built_in("(…)", usize::from(tag - tag::PAIR) + 2),
            _ => Symbol { ..self.symbols[usize::from(tag - tag::DECLARED)] },
        }
    }
}
