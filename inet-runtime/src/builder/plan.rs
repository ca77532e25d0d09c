//! A net as the steps that make it. It is `Send`, and either machine can follow it.

use super::ends::End;
use super::recipe::{Attribute, Attributes, Recipe, Use};
use crate::Error;
use crate::convert::Net;
use crate::convert::heap::HeapStore;
#[cfg(feature = "inspect")]
use crate::inspect::{GraphStore, NodeId};
use crate::net::port::Port;
use std::panic::Location;

#[derive(Default)]
pub(crate) struct Plan {
    pub steps: Vec<(Step, &'static Location<'static>)>,
    /// The ends that the steps take, in order.
    pub given: Vec<End>,
    pub attributes: Vec<Attribute>,
    /// How many ends the steps make.
    pub ends: usize,
}

pub(crate) enum Step {
    Agent(&'static Recipe),
    /// Makes one end.
    Put(Box<dyn Put>),
    /// Makes two ends: if it is directed, a sink and then a source.
    Wire {
        is_directed: bool,
    },
    /// Takes two ends: a source, and then its opposite.
    Link,
}

/// Rust data, for either machine.
pub(crate) trait Put: Send {
    fn on_heap(self: Box<Self>, store: &mut HeapStore) -> Port;
    #[cfg(feature = "inspect")]
    fn on_graph(self: Box<Self>, store: &mut GraphStore) -> NodeId;
    #[cfg(feature = "inspect")]
    fn marker(&self) -> std::any::TypeId;
}

pub(super) struct Data<T: Net>(pub T::Rust);

impl<T: Net> Put for Data<T> {
    fn on_heap(self: Box<Self>, store: &mut HeapStore) -> Port {
        T::put(self.0, store)
    }

    #[cfg(feature = "inspect")]
    fn on_graph(self: Box<Self>, store: &mut GraphStore) -> NodeId {
        T::put(self.0, store)
    }

    #[cfg(feature = "inspect")]
    fn marker(&self) -> std::any::TypeId {
        std::any::TypeId::of::<T>()
    }
}

/// Where a plan is followed.
pub(crate) trait Site {
    type Port: Copy;

    /// `ports` has one place for each of the recipe's uses. Those `Given` and `Wired` are filled, and this
    /// fills those `Made`.
    fn agent(&mut self, recipe: &Recipe, ports: &mut [Self::Port], attributes: &mut Attributes);
    fn put(&mut self, data: Box<dyn Put>) -> Self::Port;
    /// One port that stands for both ends.
    fn wire(&mut self) -> Self::Port;
    fn link(&mut self, from: Self::Port, to: Self::Port);
}

impl Plan {
    /// Makes the net, and gives the port of each end. `blank` stands where there is no port.
    ///
    /// Ends are moved, so none is used twice. If one is neither used nor among `outputs`, nothing is made.
    pub fn follow<S: Site>(
        self,
        outputs: impl Iterator<Item = End>,
        site: &mut S,
        blank: S::Port,
    ) -> Result<Vec<S::Port>, Error> {
        self.check(outputs)?;
        let (mut ends, mut ports) = (Vec::with_capacity(self.ends), Vec::new());
        let (mut given, mut attributes) = (self.given.into_iter(), Attributes(self.attributes.into_iter()));
        let mut take = |ends: &[S::Port]| ends[given.next().expect("a step is recorded with its ends")];
        for (step, _) in self.steps {
            match step {
                Step::Agent(recipe) => {
                    ports.clear();
                    ports.extend(recipe.uses.iter().map(|usage| match usage {
                        Use::Given => take(&ends),
                        Use::Wired(_) => site.wire(),
                        Use::Attribute(_) | Use::Made(_) => blank,
                    }));
                    site.agent(recipe, &mut ports, &mut attributes);
                    let returned = recipe.uses.iter().zip(&ports).filter(|(it, _)| it.returned().is_some());
                    ends.extend(returned.map(|(_, port)| *port));
                }
                Step::Put(data) => ends.push(site.put(data)),
                Step::Wire { .. } => ends.extend([site.wire(); 2]),
                Step::Link => site.link(take(&ends), take(&ends)),
            }
        }
        Ok(ends)
    }

    fn check(&self, outputs: impl Iterator<Item = End>) -> Result<(), Error> {
        let mut is_used = vec![false; self.ends];
        self.given.iter().copied().chain(outputs).for_each(|end| is_used[end] = true);
        let Some(loose) = is_used.iter().position(|is_used| !is_used) else { return Ok(()) };
        let mut ends = self.steps.iter().flat_map(|(step, at)| step.ends().into_iter().map(|end| (end, *at)));
        let (end, made_at) = ends.nth(loose).expect("each end was made by a step");
        Err(Error::LooseEnd { end, made_at })
    }
}

impl Step {
    /// The ends that it makes, in words.
    fn ends(&self) -> Vec<String> {
        match self {
            Self::Agent(Recipe { name, uses, .. }) => {
                let describe = |(index, usage): (usize, &Use)| match (index, usage.returned()?) {
                    (0, _) => Some(format!("the principal port of `{name}`")),
                    (_, port) => Some(format!("port `{port}` of `{name}`")),
                };
                uses.iter().enumerate().filter_map(describe).collect()
            }
            Self::Put(_) => vec!["the source of what was put in".into()],
            Self::Wire { is_directed: true } => vec!["a wire's sink".into(), "a wire's source".into()],
            Self::Wire { is_directed: false } => {
                vec!["a wire's first end".into(), "a wire's second end".into()]
            }
            Self::Link => Vec::new(),
        }
    }
}
