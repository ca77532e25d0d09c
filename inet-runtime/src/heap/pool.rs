//! The way back for cells that one worker makes and another frees, as in a pipeline.

use super::{Class, FreeList, Heap};
use crate::sync::lock;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

/// A list is given up once it has grown by this much, so that the lock is taken seldom.
const SURPLUS_BYTES: usize = 256 << 10;

/// How many cells at the top of a free list count as its hot ones.
const HOT_CELLS: usize = 64;

pub(crate) struct Pool {
    shelves: [Shelf; Class::COUNT],
}

#[derive(Default)]
struct Shelf {
    lists: Mutex<Vec<FreeList>>,
    /// The length of `lists`, so that finding it empty writes nothing.
    len: AtomicUsize,
}

impl Pool {
    pub fn new() -> Self {
        Self { shelves: std::array::from_fn(|_| Shelf::default()) }
    }

    pub(super) fn take(&self, class: Class) -> Option<FreeList> {
        let shelf = &self.shelves[class.index()];
        if shelf.len.load(Ordering::Relaxed) == 0 {
            return None;
        }
        let mut lists = lock(&shelf.lists);
        shelf.len.store(lists.len().saturating_sub(1), Ordering::Relaxed);
        lists.pop()
    }

    fn give(&self, class: Class, list: FreeList) {
        let shelf = &self.shelves[class.index()];
        let mut lists = lock(&shelf.lists);
        lists.push(list);
        shelf.len.store(lists.len(), Ordering::Relaxed);
    }
}

impl FreeList {
    /// Moves the hot cells that are not the heap's own to `strays`, and says how many there were.
    ///
    /// A rule takes the cell that was freed last, so a few cells do most of the work. If one of them
    /// shared a cache line with another thread's, both threads would run at half speed for ever.
    fn weed(&mut self, strays: &mut Self, is_own: impl Fn(*mut u64) -> bool) -> usize {
        let (before, mut link) = (strays.len, &raw mut self.head);
        for _ in 0..self.len.min(HOT_CELLS) {
            // SAFETY: `link` is the head or the first word of a free cell, and the list is this long.
            unsafe {
                let cell = link.read();
                if is_own(cell) {
                    link = cell.cast();
                } else {
                    link.write(cell.cast::<*mut u64>().replace(strays.head));
                    *strays = Self { head: cell, len: strays.len + 1 };
                }
            }
        }
        self.len -= strays.len - before;
        strays.len - before
    }
}

impl Heap {
    /// Sets other heaps' hot cells aside, gives the pool the lists that have grown, and counts those.
    pub fn share_surplus(&mut self) -> u64 {
        let Some(pool) = &self.pool else { return 0 };
        let mut given = 0;
        for stock in &mut self.stocks {
            let list = &mut self.free[stock.class.index()];
            let strays = list
                .weed(&mut stock.strays, |cell| self.chunks.iter().rev().any(|chunk| chunk.contains(cell)));
            stock.owned -= strays as isize;
            if stock.strays.len * stock.class.stride() >= SURPLUS_BYTES {
                pool.give(stock.class, std::mem::replace(&mut stock.strays, FreeList::EMPTY));
                given += 1;
            }
            if list.len.saturating_sub(stock.refilled) * stock.class.stride() >= SURPLUS_BYTES {
                stock.owned -= list.len as isize;
                stock.refilled = 0;
                pool.give(stock.class, std::mem::replace(list, FreeList::EMPTY));
                given += 1;
            }
        }
        given
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::sync::Arc;

    #[test]
    fn cells_of_another_heap_are_not_reused_here_and_find_their_way_back() {
        let (pool, class) = (Arc::new(Pool::new()), Class::agent(2));
        let [mut maker, mut user] = [(); 2].map(|()| Heap { pool: Some(Arc::clone(&pool)), ..Heap::new() });
        let own = user.alloc(class);
        // SAFETY: here and below, each cell is freed once.
        unsafe { user.free(own, class) };
        for _ in 0..200_000 {
            // SAFETY: as above.
            unsafe { user.free(maker.alloc(class), class) };
            user.share_surplus();
            assert_eq!(user.free[class.index()].head, own);
        }
        assert_eq!(maker.live_bytes() + user.live_bytes(), 0);
        assert!(maker.footprint < 2 * SURPLUS_BYTES, "{} bytes", maker.footprint);
    }
}
