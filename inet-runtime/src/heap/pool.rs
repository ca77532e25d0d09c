//! The way back for cells that one worker makes and another frees, as in a pipeline.

use super::{Class, FreeList, Heap};
use crate::sync::lock;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

/// A list is given up once it has grown by this much, so that the lock is taken seldom.
const SURPLUS_BYTES: usize = 256 << 10;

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

impl Heap {
    /// Gives the pool the lists that have grown, and says how many there were.
    pub fn share_surplus(&mut self) -> u64 {
        let Some(pool) = &self.pool else { return 0 };
        let mut given = 0;
        for stock in &mut self.stocks {
            let list = &mut self.free[stock.class.index()];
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
