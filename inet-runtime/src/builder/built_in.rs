//! The agents that every block has. Like any generic agent, each exists for some types only.

use super::recipe::{Instance, System};
use super::{Builder, Source};

/// Their names, for [`Instance`].
pub mod agents {
    pub struct Dup;
    pub struct Erase;
    pub struct Nil;
    pub struct Cons;
    pub struct Tuple;
}

/// Leave the parameters of these methods to be inferred.
impl<'n, S: System> Builder<'n, S> {
    /// `Dup`: two copies of what comes from `source`.
    #[track_caller]
    pub fn dup<T, Which>(&self, source: Source<'n, T>) -> (Source<'n, T>, Source<'n, T>)
    where
        S: Instance<'n, agents::Dup, (Source<'n, T>,), (Source<'n, T>, Source<'n, T>), Which>,
    {
        S::add(self.recorder, (source,))
    }

    /// `Erase`: discards what comes from `source`.
    #[track_caller]
    pub fn erase<T, Which>(&self, source: Source<'n, T>)
    where
        S: Instance<'n, agents::Erase, (Source<'n, T>,), (), Which>,
    {
        S::add(self.recorder, (source,));
    }

    /// `[head | tail]`. A head of value type is an attribute, so it is the value and not a source.
    #[track_caller]
    pub fn cons<Item, L, Which>(&self, head: Item, tail: Source<'n, L>) -> Source<'n, L>
    where
        S: Instance<'n, agents::Cons, (Item, Source<'n, L>), Source<'n, L>, Which>,
    {
        S::add(self.recorder, (head, tail))
    }

    /// `[a, b, …]`, with items as for [`cons`](Self::cons).
    #[track_caller]
    pub fn list<Item, L, Which>(&self, items: impl IntoIterator<Item = Item>) -> Source<'n, L>
    where
        S: Instance<'n, agents::Nil, (), Source<'n, L>, Which>,
        S: Instance<'n, agents::Cons, (Item, Source<'n, L>), Source<'n, L>, Which>,
    {
        let mut list = <S as Instance<agents::Nil, _, _, _>>::add(self.recorder, ());
        for item in Vec::from_iter(items).into_iter().rev() {
            list = self.cons(item, list);
        }
        list
    }

    /// `(a, b, …)`. A part of value type is an attribute, so it is the value and not a source.
    #[track_caller]
    pub fn tuple<Parts, T, Which>(&self, parts: Parts) -> Source<'n, T>
    where
        S: Instance<'n, agents::Tuple, Parts, Source<'n, T>, Which>,
    {
        S::add(self.recorder, parts)
    }
}
