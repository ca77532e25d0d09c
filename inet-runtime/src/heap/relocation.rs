//! Moving live cells, so that cells which are moved one after the other come to lie in that order.

use super::vacancies::Vacancies;
use super::{Class, Heap, checked};
use std::ptr;

/// The free cells of one class that are kept for moving others to.
pub(super) struct Spare {
    /// Two lists that grow in turn each keep to a lane, so that they share no cache line.
    lanes: [Lane; 2],
    /// The address that the last cell was moved to, and its lane.
    last: (usize, bool),
    vacancies: Vacancies,
}

#[derive(Default)]
struct Lane {
    /// From `used` on, the cells to move to, in order. Before it, those that have been left for them.
    cells: Vec<*mut u64>,
    used: usize,
}

impl Spare {
    fn new() -> Self {
        Self { lanes: Default::default(), last: (0, false), vacancies: Vacancies::new() }
    }

    pub fn len(&self) -> usize {
        self.lanes.iter().map(|lane| lane.cells.len()).sum::<usize>() + self.vacancies.len()
    }
}

impl Heap {
    /// Copies a cell to a spare one, and keeps the old one as a spare. `holder` is the address of the
    /// word that will point to it.
    ///
    /// # Safety
    /// `cell` is a live agent of `words` from this run, and is not used again.
    #[inline(always)]
    pub unsafe fn relocate(&mut self, cell: *mut u64, words: usize, holder: usize) -> *mut u64 {
        let class = Class::agent(words);
        if self.spares.len() <= class.index() {
            self.add_spares(class);
        }
        let mut spare = &mut self.spares[class.index()];
        let follows_last = holder.wrapping_sub(spare.last.0) < class.stride();
        let side = spare.last.1 == follows_last;
        if spare.lanes[usize::from(side)].used >= spare.lanes[usize::from(side)].cells.len() {
            spare = self.refill_lane(class, side.into());
        }
        let lane = &mut spare.lanes[usize::from(side)];
        let moved = std::mem::replace(&mut lane.cells[lane.used], cell);
        lane.used += 1;
        spare.last = (moved.addr(), side);
        // SAFETY: both are cells of the class, and only one of them is live.
        unsafe {
            checked::mark_live(moved, class);
            ptr::copy_nonoverlapping(cell, moved, words);
            checked::mark_free(cell, class, false);
        }
        moved
    }

    #[cold]
    #[inline(never)]
    fn add_spares(&mut self, class: Class) {
        self.spares.resize_with(class.index() + 1, Spare::new);
    }

    /// Trades a lane's cells for a page of vacancies, or for a new slab while there are too few.
    #[cold]
    #[inline(never)]
    fn refill_lane(&mut self, class: Class, side: usize) -> &mut Spare {
        let Spare { lanes, vacancies, .. } = &mut self.spares[class.index()];
        let (lane, bytes_before) = (&mut lanes[side], vacancies.bytes());
        lane.cells.drain(..).for_each(|cell| vacancies.insert(cell));
        lane.used = 0;
        self.footprint += vacancies.bytes() - bytes_before;

        if vacancies.len() * class.stride() > self.spare_bytes {
            vacancies.take_page(&mut lane.cells);
        } else {
            let slab = self.cut_slab(class);
            self.stock(class).owned += slab.cells().len() as isize;
            self.spares[class.index()].lanes[side].cells.extend(slab.cells());
        }
        &mut self.spares[class.index()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    type Cell = (*mut u64, u64);

    /// Deals cells to two lists in turn, as a loop does.
    fn deal(heap: &mut Heap, cells: &[Cell]) -> [Vec<Cell>; 2] {
        let mut lists = [Vec::<Cell>::new(), Vec::new()];
        for (index, &(cell, number)) in cells.iter().enumerate() {
            let list = &mut lists[index % 2];
            let holder = list.last().map_or(0, |(last, _)| last.addr() + 8);
            // SAFETY: the caller goes on with the copies.
            list.push((unsafe { heap.relocate(cell, 2, holder) }, number));
        }
        lists
    }

    #[test]
    fn moved_cells_keep_their_words_and_lie_in_order_in_bounded_memory() {
        let (mut heap, mut random) = (Heap::new(), fastrand::Rng::with_seed(7));
        let mut cells: Vec<_> = (0..100_000).map(|number| (heap.alloc(Class::agent(2)), number)).collect();
        // SAFETY: each cell is live, and has two words.
        cells.iter().for_each(|&(cell, number)| unsafe { cell.cast::<[u64; 2]>().write([number, !number]) });
        let (live_bytes, footprint) = (heap.live_bytes(), heap.footprint);
        heap.spare_bytes = footprint / 4;

        for _ in 0..10 {
            random.shuffle(&mut cells);
            let lists = deal(&mut heap, &cells);
            for list in &lists {
                let is_near = |pair: &&[Cell]| pair[1].0.addr().wrapping_sub(pair[0].0.addr()) < 512;
                assert!(list.windows(2).filter(is_near).count() > list.len() * 9 / 10);
            }
            cells = lists.concat();
        }
        for (cell, number) in cells {
            // SAFETY: as above.
            assert_eq!(unsafe { cell.cast::<[u64; 2]>().read() }, [number, !number]);
        }
        assert_eq!(heap.live_bytes(), live_bytes);
        assert!(heap.footprint < footprint * 3 / 2, "{footprint} grew to {}", heap.footprint);
    }

    #[test]
    fn two_lists_that_grow_in_turn_are_each_dense() {
        let (mut heap, class) = (Heap::new(), Class::agent(2));
        let cells: Vec<_> = (0..20_000).map(|number| (heap.alloc(class), number)).collect();
        // SAFETY: each cell is live, and has two words.
        cells.iter().for_each(|&(cell, _)| unsafe { cell.cast::<[u64; 2]>().write([0; 2]) });
        heap.spare_bytes = heap.footprint / 4;
        for list in deal(&mut heap, &cells) {
            let is_next = |pair: &&[Cell]| pair[1].0.addr() == pair[0].0.addr() + class.stride();
            assert!(list.windows(2).filter(is_next).count() > list.len() * 9 / 10);
        }
    }
}
