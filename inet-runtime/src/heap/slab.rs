//! Runs of cells of one class: cutting them, and searching them once a run has ended.

use super::chunk::{Chunk, HUGE};
use super::{Class, FreeList, Header, Heap, checked, out_of_memory};
use std::panic::{self, AssertUnwindSafe};
use std::{ptr, thread};

/// Slabs and chunks start small and grow with the heap, so that a small job touches little memory.
const SLAB_BYTES: (usize, usize) = (128, 16 << 10);
const CHUNK_BYTES: (usize, usize) = (1 << 10, 16 * HUGE);

#[derive(Clone, Copy)]
pub(super) struct Slab {
    class: Class,
    start: *mut u8,
    len: usize,
}

impl Slab {
    pub fn cells(self) -> impl DoubleEndedIterator<Item = *mut u64> + ExactSizeIterator {
        let (first, stride) = (self.start.wrapping_add(8 * checked::GUARD_WORDS), self.class.stride());
        (0..self.len).map(move |index| first.wrapping_add(index * stride).cast())
    }
}

impl Heap {
    /// New cells, linked in the order of their addresses.
    pub(super) fn cut_list(&mut self, class: Class) -> FreeList {
        let slab = self.cut_slab(class);
        let mut head = ptr::null_mut::<u64>();
        for cell in slab.cells().rev() {
            // SAFETY: the cell is new, and has at least one word.
            unsafe { cell.cast::<*mut u64>().write(head) };
            head = cell;
        }
        FreeList { head, len: slab.len }
    }

    pub(super) fn cut_slab(&mut self, class: Class) -> Slab {
        let len = ((self.footprint / 8).clamp(SLAB_BYTES.0, SLAB_BYTES.1) / class.stride()).max(1);
        let slab = Slab { class, start: self.cut(len * class.stride()), len };
        // SAFETY: each cell lies in memory that was just cut for it.
        slab.cells().for_each(|cell| unsafe { checked::mark_free(cell, class, true) });
        if !class.is_agent() {
            self.slabs.try_reserve(1).unwrap_or_else(|_| out_of_memory());
            self.slabs.push(slab);
        }
        slab
    }

    fn cut(&mut self, bytes: usize) -> *mut u8 {
        if self.chunks.last().is_none_or(|last| last.len() - self.cut_from_last < bytes) {
            let size = (3 * self.footprint).clamp(CHUNK_BYTES.0, CHUNK_BYTES.1).max(bytes);
            self.chunks.push(Chunk::new(size).unwrap_or_else(|| out_of_memory()));
            self.cut_from_last = 0;
        }
        let start = self.chunks[self.chunks.len() - 1].start().wrapping_add(self.cut_from_last);
        self.cut_from_last += bytes;
        self.footprint += bytes;
        start
    }

    /// Every wire that this heap cut. A free one holds an address, so never a closure's odd tag.
    pub fn wires(&self) -> impl Iterator<Item = *mut u64> {
        self.slabs.iter().filter(|slab| slab.class == Class::WIRE).flat_map(|slab| slab.cells())
    }

    /// The boxes and closures that are alive in this heap's slabs.
    ///
    /// # Safety
    /// No other worker of the run is running.
    pub unsafe fn tracked(&self) -> impl Iterator<Item = (*mut u64, Header)> {
        let cells = self.slabs.iter().filter(|slab| slab.class.is_tracked()).flat_map(|slab| slab.cells());
        // SAFETY: the cells are tracked, and nobody writes to them.
        cells.filter_map(|cell| Some((cell, unsafe { Header::read(cell) }?)))
    }
}

/// Drops every value that is still in the net. If destructors panic, the first panic goes on
/// after all have run.
///
/// # Safety
/// These are the heaps of a run that has ended.
pub(crate) unsafe fn drop_remaining<'a>(heaps: impl Iterator<Item = &'a Heap>) {
    let mut first_panic = None;
    // SAFETY: no worker is running.
    for (cell, header) in heaps.flat_map(|heap| unsafe { heap.tracked() }) {
        let Some(drop_data) = header.kind().drop else { continue };
        // SAFETY: a cell with a header owns its data, and nothing will look at it again.
        let dropped =
            panic::catch_unwind(AssertUnwindSafe(|| unsafe { drop_data(cell.add(header.kind().data)) }));
        first_panic = first_panic.or(dropped.err());
    }
    if let Some(payload) = first_panic.filter(|_| !thread::panicking()) {
        panic::resume_unwind(payload);
    }
}
