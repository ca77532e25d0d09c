//! How a rule ends the run. It still fills its outputs, with wires that nothing will come down,
//! so that its callers can suspend as usual.

use super::closure::Closure;
use super::outputs::Outputs;
use super::port::{Hole, Port, tag};
use super::system::Site;
use crate::Error;
use crate::schedule::Worker;

/// What `?` makes of the user's error.
pub struct Failure(pub(crate) Box<dyn std::error::Error + Send + Sync>);

impl<E: Into<Box<dyn std::error::Error + Send + Sync>>> From<E> for Failure {
    fn from(error: E) -> Self {
        Self(error.into())
    }
}

/// The text of a pair that has no rule. A `?` in it stands for the agent that was not expected.
pub struct Unmatched {
    pub left: &'static str,
    pub right: &'static str,
    /// The constructors that may stand there. Empty for `Term`.
    pub constructors: &'static [&'static str],
}

impl Worker {
    /// # Safety
    /// `holes` are alive, and are all that the calling function has left to fill.
    #[cold]
    pub unsafe fn fail<R: Outputs>(&mut self, site: Site, failure: Failure, holes: &[Hole]) -> R {
        let agent = self.system.sites[usize::from(site)].into();
        // SAFETY: the caller's contract.
        unsafe { self.abandon(Error::Rule { agent, source: failure.0 }, holes) }
    }

    /// # Safety
    /// As for [`fail`](Self::fail). The caller owns `found`, the agent that `pair` has no case for.
    #[cold]
    pub unsafe fn no_rule<R: Outputs>(&mut self, pair: &Unmatched, found: Option<Port>, holes: &[Hole]) -> R {
        let name = found.map_or("_".into(), |found| match pair.constructors {
            // SAFETY: the caller's contract.
            [] => unsafe { self.name_of(found) },
            names => names[usize::from(found.tag() - tag::FIRST)].into(),
        });
        let [left, right] = [pair.left, pair.right].map(|side| side.replace('?', &name));
        // SAFETY: the caller's contract.
        unsafe { self.abandon(Error::NoRule { left, right }, holes) }
    }

    /// # Safety
    /// The port contract, for two untyped agents or closures.
    #[cold]
    pub unsafe fn no_rule_for_pair(&mut self, one: Port, other: Port) {
        // SAFETY: the caller's contract.
        let mut names =
            [one, other].map(|port| (std::cmp::Reverse(port.tag()), unsafe { self.name_of(port) }));
        // Which came first depends on the threads, and the message should not.
        names.sort();
        let [(_, left), (_, right)] = names;
        self.stop(Error::NoRule { left, right });
    }

    unsafe fn abandon<R: Outputs>(&mut self, error: Error, holes: &[Hole]) -> R {
        self.stop(error);
        // SAFETY: the holes are alive, and filled here.
        unsafe {
            holes.iter().for_each(|hole| hole.set(self.wire()));
            R::later(|| self.wire())
        }
    }

    unsafe fn name_of(&mut self, agent: Port) -> String {
        // SAFETY: the caller owns the agent, and the run is about to end.
        unsafe {
            match agent.tag() {
                tag::CLOSURE => self.system.sites[usize::from(Closure(agent).header().site())].into(),
                tag::INT => self.take_int(agent).to_string(),
                tag @ tag::PAIR..tag::DECLARED => {
                    format!("(_{})", ", _".repeat(usize::from(tag - tag::PAIR) + 1))
                }
                tag => self.system.symbol(tag).name.into(),
            }
        }
    }
}
