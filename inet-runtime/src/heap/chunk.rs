//! Memory from the system.

use std::alloc::{self, Layout};
use std::ptr::NonNull;

/// From this size on, a chunk is whole huge pages, and goes straight back to the system.
pub(super) const HUGE: usize = 2 << 20;

pub(super) struct Chunk {
    start: NonNull<u8>,
    layout: Layout,
}

impl Chunk {
    /// At least `bytes` of memory. `None` if the system refuses.
    pub fn new(bytes: usize) -> Option<Self> {
        let layout =
            Layout::from_size_align(bytes, if bytes < HUGE { 16 } else { HUGE }).ok()?.pad_to_align();
        // SAFETY: the size is not zero.
        let start = unsafe { if layout.align() == HUGE { pages::map(layout) } else { alloc::alloc(layout) } };
        let chunk = Self { start: NonNull::new(start)?, layout };
        assert!(start.addr() + layout.size() <= 1 << 48, "inet needs addresses that fit in 48 bits");
        Some(chunk)
    }

    pub fn start(&self) -> *mut u8 {
        self.start.as_ptr()
    }

    pub fn contains(&self, cell: *mut u64) -> bool {
        cell.addr().wrapping_sub(self.start.addr().get()) < self.len()
    }

    pub fn len(&self) -> usize {
        self.layout.size()
    }
}

impl Drop for Chunk {
    fn drop(&mut self) {
        // SAFETY: `new` made the same choice, with the same layout.
        unsafe {
            if self.layout.align() == HUGE {
                pages::unmap(self.start(), self.layout);
            } else {
                alloc::dealloc(self.start(), self.layout);
            }
        }
    }
}

#[cfg(not(all(target_os = "linux", not(miri))))]
mod pages {
    pub use std::alloc::{alloc as map, dealloc as unmap};
}

#[cfg(all(target_os = "linux", not(miri)))]
mod pages {
    use std::alloc::Layout;
    use std::ptr;

    /// Maps more than it needs and trims both ends, since only aligned memory gets huge pages.
    pub unsafe fn map(layout: Layout) -> *mut u8 {
        let (access, flags) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS);
        // SAFETY: the mapping is new, and only its own ends are unmapped.
        unsafe {
            let mapped = libc::mmap(ptr::null_mut(), layout.size() + layout.align(), access, flags, -1, 0);
            if mapped == libc::MAP_FAILED {
                return ptr::null_mut();
            }
            let before = mapped.addr().next_multiple_of(layout.align()) - mapped.addr();
            let start = mapped.byte_add(before);
            if before > 0 {
                libc::munmap(mapped, before);
            }
            libc::munmap(start.byte_add(layout.size()), layout.align() - before);
            libc::madvise(start, layout.size(), libc::MADV_HUGEPAGE);
            start.cast()
        }
    }

    pub unsafe fn unmap(start: *mut u8, layout: Layout) {
        // SAFETY: the caller gives up what `map` returned.
        unsafe { libc::munmap(start.cast(), layout.size()) };
    }
}
