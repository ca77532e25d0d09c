//! The first word of a box or closure, by which a run drops what is left in it when it ends.

use crate::net::port::Port;
use crate::net::system::Site;
use crate::schedule::Worker;
use std::ptr;

/// What a tracked cell holds.
pub(crate) struct Kind {
    /// Drops the Rust data at this address.
    pub drop: Option<unsafe fn(*mut u64)>,
    /// The word at which the Rust data starts.
    pub data: usize,
    /// For a closure: runs it on its input, and frees it.
    pub resume: Option<unsafe fn(&mut Worker, Port, Port)>,
}

impl Kind {
    pub const fn dropper<T>() -> Option<unsafe fn(*mut u64)> {
        unsafe fn drop_at<T>(data: *mut u64) {
            // SAFETY: the caller gives up a `T` at this address.
            drop(unsafe { data.cast::<T>().read_unaligned() });
        }
        if std::mem::needs_drop::<T>() { Some(drop_at::<T>) } else { None }
    }
}

/// `[address of the Kind: 48 | site: 15 | 1]`. A free cell starts with an address, which is even.
#[derive(Clone, Copy)]
pub(crate) struct Header(u64);

impl Header {
    #[inline(always)]
    pub fn new(kind: &'static Kind, site: Site) -> Self {
        Self((ptr::from_ref(kind).expose_provenance() as u64) << 16 | u64::from(site << 1) | 1)
    }

    pub fn kind(self) -> &'static Kind {
        // SAFETY: `new` took the address from a `&'static Kind`.
        unsafe { &*ptr::with_exposed_provenance((self.0 >> 16) as usize) }
    }

    pub fn site(self) -> Site {
        self.0 as u16 >> 1
    }

    /// # Safety
    /// `cell` is tracked, and holds the data that the header describes.
    #[inline(always)]
    pub unsafe fn write(self, cell: *mut u64) {
        // SAFETY: as the caller promises.
        unsafe { cell.write(self.0) }
    }

    /// Marks the data as moved out.
    ///
    /// # Safety
    /// `cell` is tracked.
    #[inline(always)]
    pub unsafe fn clear(cell: *mut u64) {
        // SAFETY: as the caller promises.
        unsafe { cell.write(0) }
    }

    /// `None` if the cell is free or empty.
    ///
    /// # Safety
    /// `cell` is tracked, and no other thread writes to it.
    pub unsafe fn read(cell: *mut u64) -> Option<Self> {
        // SAFETY: as the caller promises.
        Some(Self(unsafe { cell.read() })).filter(|header| header.0 & 1 == 1)
    }
}
