//! Writing a plan down.

use super::ends::{Brand, End};
use super::heap::Built;
use super::plan::{Plan, Step};
use super::recipe::{Attribute, Recipe, System};
use super::{Builder, Outputs, Source};
use crate::Job;
use std::cell::RefCell;
use std::marker::PhantomData;
use std::panic::Location;

/// The plan of the net `'n`, of the system `S`. No user's code runs while it is borrowed.
pub struct Recorder<'n, S>(&'n RefCell<Plan>, Brand<'n, S>);

// Written out because the derives would ask the same of `S`.
impl<S> Copy for Recorder<'_, S> {}
impl<S> Clone for Recorder<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

/// `S::build`. The closure must do for any `'n`, so it can mix its ends with those of no other net.
pub fn build<S: System, T: 'static>(
    describe: impl for<'n> FnOnce(&Builder<'n, S>) -> Outputs<'n, T>,
) -> Job<T> {
    let plan = RefCell::default();
    let recorder = Recorder(&plan, PhantomData);
    let Outputs { frame, reader, .. } = describe(&Builder { recorder, agents: S::agents(recorder) });
    Job::new(Box::new(Built::<S, T>::new(plan.take(), frame, reader)))
}

impl<'n, S> Recorder<'n, S> {
    /// Adds a step that makes this many `ends`, and gives the first.
    #[track_caller]
    pub(super) fn record(self, step: Step, ends: usize) -> End {
        let plan = &mut *self.0.borrow_mut();
        plan.steps.push((step, Location::caller()));
        plan.ends += ends;
        plan.ends - ends
    }

    pub(super) fn link(self, from: End, to: End) {
        self.0.borrow_mut().given.extend([from, to]);
        self.record(Step::Link, 0);
    }

    /// The number by which [`add`](Self::add) knows a source.
    pub fn end<T>(self, source: Source<'n, T>) -> End {
        source.into_end()
    }

    pub fn attribute<T: Send + 'static>(self, value: T) -> Attribute {
        Box::new(value)
    }

    /// Adds an agent, and gives the number of the first source that it returns. The others follow.
    ///
    /// # Safety
    /// The recipe is of `S`, and `given` has a source of the right type for each port
    /// that takes one.
    #[track_caller]
    pub unsafe fn add<const ATTRIBUTES: usize>(
        self,
        recipe: &'static Recipe,
        given: &[End],
        attributes: [Attribute; ATTRIBUTES],
    ) -> End {
        let mut plan = self.0.borrow_mut();
        plan.given.extend(given);
        plan.attributes.extend(attributes);
        drop(plan);
        self.record(Step::Agent(recipe), recipe.uses.iter().filter_map(|it| it.returned()).count())
    }

    /// # Safety
    /// `end` comes from [`add`](Self::add), is of type `T`, and is made a source once.
    pub unsafe fn source<T>(self, end: End) -> Source<'n, T> {
        Source::new(end)
    }
}
