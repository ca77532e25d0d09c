//! Equations that wait: they run in line if their input is there, and else suspend.

use super::closure::Rest;
use super::outputs::Outputs;
use super::port::{Hole, Port};
use super::system::Site;
use super::value::Value;
use crate::schedule::{Checks, Tab, Worker};

/// Like a [`Rest`], but it puts its interactions on its caller's tab.
pub trait Inline<Input, const HOLES: usize, R>:
    FnOnce(&mut Worker, &mut Tab, Input, [Hole; HOLES]) -> R + Send + 'static
{
}

impl<Input, const HOLES: usize, R, F> Inline<Input, HOLES, R> for F where
    F: FnOnce(&mut Worker, &mut Tab, Input, [Hole; HOLES]) -> R + Send + 'static
{
}

#[inline(always)]
pub fn on_own_tab<Input, const HOLES: usize, R>(
    rest: impl Inline<Input, HOLES, R>,
) -> impl Rest<Input, HOLES, R> {
    move |worker: &mut Worker, input, holes| {
        let mut tab = Tab(0);
        let outputs = rest(worker, &mut tab, input, holes);
        worker.spend(tab.0);
        outputs
    }
}

// The first wait after a call checks the fuel, since a recursion may do all its work on the way back.
impl Worker {
    /// Runs `rest` now if an agent is on `port`, and else when one comes.
    ///
    /// # Safety
    /// As for [`suspend`](Self::suspend).
    #[inline(always)]
    pub unsafe fn when_agent<const HOLES: usize, R: Outputs>(
        &mut self,
        tab: &mut Tab,
        checks_fuel: bool,
        site: Site,
        port: Port,
        holes: [Hole; HOLES],
        rest: impl Inline<Port, HOLES, R>,
    ) -> R {
        // SAFETY: the caller's contract.
        match unsafe { self.meet(tab, port, Checks { fuel: checks_fuel, stack: false }) } {
            Ok(agent) => rest(self, tab, agent, holes),
            // SAFETY: the caller's contract.
            Err(port) => unsafe { self.suspend(site, port, holes, on_own_tab(rest)) },
        }
    }

    /// Runs `rest` now if the value is there, and else when it comes.
    ///
    /// # Safety
    /// As for [`suspend_on_value`](Self::suspend_on_value).
    #[inline(always)]
    pub unsafe fn when_value<T: Send + 'static, const HOLES: usize, R: Outputs>(
        &mut self,
        tab: &mut Tab,
        checks_fuel: bool,
        site: Site,
        value: Value<T>,
        holes: [Hole; HOLES],
        rest: impl Inline<T, HOLES, R>,
    ) -> R {
        match value {
            Value::Ready(value) if !checks_fuel || self.has_fuel(tab) => rest(self, tab, value, holes),
            // SAFETY: the caller's contract.
            _ => unsafe { self.when_value_rarely(std::mem::take(tab), site, value, holes, on_own_tab(rest)) },
        }
    }

    #[cold]
    #[inline(never)]
    unsafe fn when_value_rarely<T: Send + 'static, const HOLES: usize, R: Outputs>(
        &mut self,
        mut tab: Tab,
        site: Site,
        mut value: Value<T>,
        holes: [Hole; HOLES],
        rest: impl Rest<T, HOLES, R>,
    ) -> R {
        self.settle(&mut tab);
        if self.may_fire(&mut tab, Checks { fuel: true, stack: false }) {
            // SAFETY: the caller's contract.
            match unsafe { self.value(value) } {
                Ok(value) => return rest(self, value, holes),
                Err(wire) => value = Value::Later(wire),
            }
        }
        // SAFETY: the caller's contract.
        unsafe { self.suspend_on_value(site, value, holes, rest) }
    }
}
