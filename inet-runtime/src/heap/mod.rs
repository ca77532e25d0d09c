//! Each worker's cells: free lists, cut in slabs from chunks that last until the run ends.
//!
//! A cell is freed by whichever worker used it last, so one heap's lists hold cells of the others.
//! All the heaps of a run are therefore dropped together.

pub(crate) mod allowance;
pub(crate) mod checked;
mod chunk;
mod class;
mod header;
mod pool;
mod relocation;
mod slab;
mod vacancies;

pub(crate) use class::{Class, words_of};
pub(crate) use header::{Header, Kind};
pub(crate) use pool::Pool;
pub(crate) use slab::drop_remaining;

use chunk::Chunk;
use relocation::Spare;
use slab::Slab;
use std::ptr;
use std::sync::Arc;

/// The payload with which a worker unwinds when the system refuses it memory.
pub(crate) struct OutOfMemory;

#[cold]
pub(crate) fn out_of_memory() -> ! {
    std::panic::resume_unwind(Box::new(OutOfMemory))
}

/// Free cells of one class, linked through their first words.
#[derive(Clone, Copy)]
struct FreeList {
    head: *mut u64,
    len: usize,
}

impl FreeList {
    const EMPTY: Self = Self { head: ptr::null_mut(), len: 0 };
}

// SAFETY: a list owns its cells, and they hold nothing.
unsafe impl Send for FreeList {}

/// A class that this heap has used.
struct Stock {
    class: Class,
    /// Cells that it cut or took from the pool, less those that it gave to the pool.
    owned: isize,
    /// The length of the list when it was last refilled.
    refilled: usize,
    /// Free cells of other heaps, on their way to the pool. They do not count as owned.
    strays: FreeList,
}

pub(crate) struct Heap {
    free: [FreeList; Class::COUNT],
    stocks: Vec<Stock>,
    /// By class, up to the last one that has had a cell moved.
    spares: Vec<Spare>,
    /// How much of each class to keep spare.
    pub spare_bytes: usize,
    /// The slabs of wires and tracked cells, which the end of a run may have to search.
    slabs: Vec<Slab>,
    chunks: Vec<Chunk>,
    /// Bytes of the last chunk that have been cut.
    cut_from_last: usize,
    /// Bytes cut from all chunks, and those that keep track of spare cells.
    pub footprint: usize,
    /// Set once other threads share the run.
    pub pool: Option<Arc<Pool>>,
}

// SAFETY: a heap owns its chunks, and what a net keeps in them is `Send`.
unsafe impl Send for Heap {}

impl Heap {
    pub fn new() -> Self {
        Self {
            free: [FreeList::EMPTY; Class::COUNT],
            stocks: Vec::new(),
            spares: Vec::new(),
            spare_bytes: 0,
            slabs: Vec::new(),
            chunks: Vec::new(),
            cut_from_last: 0,
            footprint: 0,
            pool: None,
        }
    }

    #[inline(always)]
    pub fn alloc(&mut self, class: Class) -> *mut u64 {
        let mut cell = self.free[class.index()].head;
        if cell.is_null() {
            cell = self.refill(class);
        }
        let list = &mut self.free[class.index()];
        list.len -= 1;
        // SAFETY: a free cell starts with the address of the next.
        unsafe {
            list.head = cell.cast::<*mut u64>().read();
            checked::mark_live(cell, class);
        }
        cell
    }

    /// # Safety
    /// `cell` is a live cell of `class` from this run, and is not used again.
    #[inline(always)]
    pub unsafe fn free(&mut self, cell: *mut u64, class: Class) {
        let list = &mut self.free[class.index()];
        // SAFETY: as the caller promises.
        unsafe {
            checked::mark_free(cell, class, false);
            cell.cast::<*mut u64>().write(list.head);
        }
        *list = FreeList { head: cell, len: list.len + 1 };
    }

    #[cold]
    #[inline(never)]
    fn refill(&mut self, class: Class) -> *mut u64 {
        let pooled = self.pool.as_ref().and_then(|pool| pool.take(class));
        let list = pooled.unwrap_or_else(|| self.cut_list(class));
        let stock = self.stock(class);
        stock.owned += list.len as isize;
        stock.refilled = list.len;
        self.free[class.index()] = list;
        list.head
    }

    fn stock(&mut self, class: Class) -> &mut Stock {
        let index = self.stocks.iter().position(|stock| stock.class == class).unwrap_or_else(|| {
            self.stocks.push(Stock { class, owned: 0, refilled: 0, strays: FreeList::EMPTY });
            self.stocks.len() - 1
        });
        &mut self.stocks[index]
    }

    /// For each class, the cells that this worker has made less those that it has freed.
    /// Only the sum over all workers is sure not to be negative.
    pub fn live(&mut self) -> impl Iterator<Item = (Class, isize)> {
        if self.pool.is_some() {
            // It may have freed cells of a class that it has never made.
            for class in Class::all() {
                if self.free[class.index()].len > 0 {
                    self.stock(class);
                }
            }
        }
        self.stocks.iter().map(|&Stock { class, owned, .. }| {
            let spare = self.spares.get(class.index()).map_or(0, Spare::len);
            (class, owned - (self.free[class.index()].len + spare) as isize)
        })
    }

    pub fn live_bytes(&mut self) -> isize {
        self.live().map(|(class, cells)| cells * class.stride() as isize).sum()
    }
}
