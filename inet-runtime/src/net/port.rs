//! The one-word reference to an agent or a wire, and the place where one is kept.

use std::ptr;

/// The meanings of a port's low 16 bits.
pub mod tag {
    /// One end of a wire.
    pub const WIRE: u16 = 0;
    /// A consumer that waits, as a closure.
    pub const CLOSURE: u16 = 1;
    /// A type's first constructor; the others follow. A value on a wire is its type's only constructor.
    pub const FIRST: u16 = 2;

    /// A handle on frozen `#[shared]` data, in place of a constructor.
    pub const SHARED: u16 = u16::MAX;

    pub const DUP: u16 = FIRST;
    pub const ERASE: u16 = 3;
    pub const NIL: u16 = 4;
    pub const CONS: u16 = 5;
    pub const INT: u16 = 6;
    /// The untyped tuple of two parts; those of up to twelve follow.
    pub const PAIR: u16 = 7;
    /// The first untyped agent that the user declared.
    pub const DECLARED: u16 = 18;
}

/// An agent's principal port, or one end of a wire.
///
/// ```text
/// 63                    16 15      0
/// [ address of the cell   |  tag   ]
/// ```
///
/// The tag says which agent it is, so a cell holds fields alone, a word each. An agent without
/// fields has no cell.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
#[repr(transparent)]
pub struct Port(u64);

// SAFETY: a transparent `u64` has no padding.
unsafe impl bytemuck::NoUninit for Port {}

impl Port {
    /// What a wire holds until its first end arrives.
    pub const EMPTY: Self = Self(0);

    /// An agent without fields.
    #[inline(always)]
    pub const fn bare(tag: u16) -> Self {
        Self(tag as u64)
    }

    #[inline(always)]
    pub(crate) fn new(tag: u16, cell: *mut u64) -> Self {
        Self::with_payload(tag, cell.expose_provenance() as i64)
    }

    /// Keeps the low 48 bits of `payload`.
    #[inline(always)]
    pub(crate) const fn with_payload(tag: u16, payload: i64) -> Self {
        Self((payload as u64) << 16 | tag as u64)
    }

    #[inline(always)]
    pub(crate) const fn payload(self) -> i64 {
        self.0 as i64 >> 16
    }

    #[inline(always)]
    pub const fn tag(self) -> u16 {
        self.0 as u16
    }

    #[inline(always)]
    pub const fn is_wire(self) -> bool {
        self.tag() == tag::WIRE
    }

    /// This port and `other`, the one with the lower tag first.
    #[inline(always)]
    pub fn by_tag(self, other: Self) -> (Self, Self) {
        if self.tag() <= other.tag() { (self, other) } else { (other, self) }
    }

    /// One number for two tags, in a system that has `tags` of them.
    #[inline(always)]
    pub const fn key(self, other: Self, tags: u32) -> u32 {
        self.tag() as u32 * tags + other.tag() as u32
    }

    /// Starts to bring the cell into the cache.
    #[inline(always)]
    pub fn prefetch(self) {
        #[cfg(all(target_arch = "x86_64", not(miri)))]
        if !self.cell().is_null() {
            // SAFETY: a prefetch is a hint, and may be given any address.
            unsafe { std::arch::x86_64::_mm_prefetch(self.cell().cast(), std::arch::x86_64::_MM_HINT_T0) };
        }
    }

    /// The same cell as another agent.
    #[inline(always)]
    pub const fn retag(self, from: u16, to: u16) -> Self {
        Self(self.0 ^ (from ^ to) as u64)
    }

    #[inline(always)]
    pub(crate) fn cell(self) -> *mut u64 {
        ptr::with_exposed_provenance_mut((self.0 >> 16) as usize)
    }

    /// # Safety
    /// The agent is alive, and has more than `index` fields.
    #[inline(always)]
    pub unsafe fn field(self, index: usize) -> Hole {
        // SAFETY: the cell is alive and has a word for each field.
        unsafe {
            crate::heap::checked::assert_live(self.cell(), index);
            Hole(self.cell().add(index).cast())
        }
    }
}

/// A word that only this thread can see: a field of a cell, or a local variable.
///
/// An agent's outputs are holes. It fills each before it returns, with a wire if it has nothing yet.
#[derive(Clone, Copy)]
pub struct Hole(pub(crate) *mut Port);

impl Hole {
    #[inline(always)]
    pub fn of(variable: &mut Port) -> Self {
        Self(variable)
    }

    /// # Safety
    /// The word is alive and holds a port.
    #[inline(always)]
    pub unsafe fn get(self) -> Port {
        // SAFETY: as the caller promises.
        unsafe { self.0.read() }
    }

    /// # Safety
    /// The word is alive.
    #[inline(always)]
    pub unsafe fn set(self, port: Port) {
        // SAFETY: as the caller promises.
        unsafe { self.0.write(port) }
    }
}
