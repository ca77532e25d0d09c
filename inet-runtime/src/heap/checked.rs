//! The `checked` feature: a guard word before each cell says whether it is alive, and how large.
//! An arena hides such faults from Valgrind. Without the feature, all of this compiles to nothing.

use super::Class;

const ENABLED: bool = cfg!(feature = "checked");
pub(super) const GUARD_WORDS: usize = ENABLED as usize;

const FREE: u64 = 0;
/// As a port, a wire at an address that no process has.
const POISON: u64 = 0xDEAD_DEAD_DEAD_0000;

/// # Safety
/// `cell` is a cell of `class`, which its owner gives up.
#[inline(always)]
pub(super) unsafe fn mark_free(cell: *mut u64, class: Class, is_new: bool) {
    if ENABLED {
        // SAFETY: the guard is the word before the cell.
        unsafe {
            let guard = cell.sub(1).replace(FREE);
            assert!(is_new || guard != FREE, "inet: a cell was freed twice");
            assert!(is_new || guard == live(class), "inet: a cell was freed as another class");
            (1..class.words()).for_each(|index| cell.add(index).write(POISON));
        }
    }
}

/// # Safety
/// `cell` was just taken from the free list of `class`.
#[inline(always)]
pub(super) unsafe fn mark_live(cell: *mut u64, class: Class) {
    if ENABLED {
        // SAFETY: the guard is the word before the cell.
        unsafe {
            assert!(cell.sub(1).replace(live(class)) == FREE, "inet: a live cell is on a free list");
            let untouched = (1..class.words()).all(|index| cell.add(index).read() == POISON);
            assert!(untouched, "inet: a cell was written after it was freed");
            cell.write(POISON);
        }
    }
}

/// # Safety
/// `cell` is or was a cell of a run that has not ended.
#[inline(always)]
pub(crate) unsafe fn assert_live(cell: *mut u64, field: usize) {
    if ENABLED {
        assert!(cell.addr() as u64 != POISON >> 16, "inet: a hole was read before it was filled");
        // SAFETY: the guard is the word before the cell.
        let guard = unsafe { cell.sub(1).read() };
        assert!(guard != FREE, "inet: a cell was used after it was freed");
        assert!((field as u64) < guard >> 8, "inet: a field lies outside its cell");
    }
}

fn live(class: Class) -> u64 {
    (class.words() << 8 | class.index()) as u64
}
