//! The checks that generated code makes before it fires: fuel, and room on the stack.

use super::{Spine, Worker};
use crate::net::port::Port;

/// Interactions that a function will pay for when it calls or returns. Unlike the fuel, it stays in a register.
#[derive(Default)]
pub struct Tab(pub i64);

/// What a rule looks at before it fires. Only a bounded stretch of code may do without either.
#[derive(Clone, Copy)]
pub struct Checks {
    pub fuel: bool,
    /// Needed where it calls others.
    pub stack: bool,
}

impl Worker {
    #[inline(always)]
    pub fn spend(&mut self, interactions: i64) {
        self.fuel -= interactions;
    }

    /// Pays before a call, so that a deep recursion cannot run on credit.
    #[inline(always)]
    pub fn settle(&mut self, tab: &mut Tab) {
        self.spend(std::mem::take(&mut tab.0));
    }

    #[inline(always)]
    pub(crate) fn has_fuel(&self, tab: &Tab) -> bool {
        tab.0 < self.fuel
    }

    /// Whether a consumer may fire. If not, it suspends.
    #[inline(always)]
    pub fn may_fire(&mut self, tab: &mut Tab, checks: Checks) -> bool {
        !(checks.stack && self.is_deep())
            && (!checks.fuel || self.has_fuel(tab) || self.go_on(std::mem::take(&mut tab.0)))
    }

    /// The agent on a consumer's principal port if it may fire, and else the port to suspend on.
    ///
    /// # Safety
    /// The port contract.
    #[inline(always)]
    pub unsafe fn meet(&mut self, tab: &mut Tab, port: Port, checks: Checks) -> Result<Port, Port> {
        // SAFETY: the caller's contract.
        if self.may_fire(tab, checks) { unsafe { self.arrived(port) } } else { Err(port) }
    }

    /// [`meet`](Self::meet), for a loop that passes a list on. A heartbeat may tidy the list.
    ///
    /// # Safety
    /// The port contract. `spine` is of the list's type, and every hole under `list` has been filled.
    #[inline(always)]
    pub unsafe fn meet_list(
        &mut self,
        tab: &mut Tab,
        mut list: Port,
        checks: Checks,
        spine: Spine,
    ) -> Result<Port, Port> {
        if checks.stack && self.is_deep() {
            return Err(list);
        }
        if checks.fuel && !self.has_fuel(tab) {
            if !self.go_on(std::mem::take(&mut tab.0)) {
                return Err(list);
            }
            // SAFETY: the caller's contract.
            list = unsafe { self.tidied(list, spine) };
        }
        // SAFETY: the caller's contract.
        unsafe { self.arrived(list) }
    }

    #[inline(always)]
    pub(super) fn is_tired(&self) -> bool {
        self.fuel <= 0
    }

    #[inline(always)]
    fn is_deep(&self) -> bool {
        stack_pointer() < self.stack_limit
    }

    #[cold]
    #[inline(never)]
    pub(super) fn go_on(&mut self, unpaid: i64) -> bool {
        self.spend(unpaid);
        if !self.pulse.unwinding {
            self.heartbeat();
        }
        !self.pulse.unwinding
    }

    #[inline(always)]
    pub fn next_pair(&mut self) -> Option<(Port, Port)> {
        if self.is_tired() { None } else { self.tasks.stack.pop() }
    }
}

/// Taking a variable's address would do, but costs each frame a slot and its tail calls.
#[inline(always)]
pub(super) fn stack_pointer() -> usize {
    let pointer;
    #[cfg(all(target_arch = "x86_64", not(miri)))]
    // SAFETY: it only reads a register.
    unsafe {
        std::arch::asm!("mov {}, rsp", out(reg) pointer, options(pure, nomem, nostack, preserves_flags));
    }
    #[cfg(not(all(target_arch = "x86_64", not(miri))))]
    {
        let variable = 0_u8;
        pointer = (&raw const variable).addr();
    }
    pointer
}
