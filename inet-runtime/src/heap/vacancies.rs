//! Free cells that are handed out in the order of their addresses, whatever the order they came in.

use super::out_of_memory;
use std::collections::VecDeque;
use std::ptr;

/// The memory that one `u64` of a page's bits stands for, at a bit for each word.
const STRETCH_BYTES: usize = 8 * u64::BITS as usize;
/// Cells are handed out a page at a time.
const PAGE_BYTES: usize = 16 << 10;
/// Bits are allocated for a region at a time.
const REGION_BYTES: usize = 2 << 20;
const HINTS: usize = 256;

#[derive(Clone, Copy, Default)]
struct Page {
    bits: [u64; PAGE_BYTES / STRETCH_BYTES],
    is_queued: bool,
}

struct Region {
    number: usize,
    pages: Box<[Page; REGION_BYTES / PAGE_BYTES]>,
}

/// A set of cells' addresses. It never touches the cells.
pub(super) struct Vacancies {
    /// Sorted by number.
    regions: Vec<Region>,
    /// For the low bits of a region's number, where it was last found.
    hints: [usize; HINTS],
    /// An address in each page that has cells. The page that has had longest to gather more is in front.
    queue: VecDeque<usize>,
    len: usize,
}

impl Vacancies {
    pub fn new() -> Self {
        Self { regions: Vec::new(), hints: [0; HINTS], queue: VecDeque::new(), len: 0 }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// The memory that the set itself takes.
    pub fn bytes(&self) -> usize {
        self.regions.len() * (REGION_BYTES / PAGE_BYTES) * size_of::<Page>()
    }

    /// `cell` is not in the set yet.
    #[inline(always)]
    pub fn insert(&mut self, cell: *mut u64) {
        let address = cell.expose_provenance();
        self.len += 1;
        let page = self.page(address);
        page.bits[address % PAGE_BYTES / STRETCH_BYTES] |= 1 << (address % STRETCH_BYTES / 8);
        if !page.is_queued {
            page.is_queued = true;
            self.enqueue(address);
        }
    }

    #[cold]
    fn enqueue(&mut self, address: usize) {
        self.queue.try_reserve(1).unwrap_or_else(|_| out_of_memory());
        self.queue.push_back(address);
    }

    /// Moves the cells of one page to `batch`, from the lowest address up.
    pub fn take_page(&mut self, batch: &mut Vec<*mut u64>) {
        let Some(address) = self.queue.pop_front() else { return };
        let (page, first) = (std::mem::take(self.page(address)), address - address % PAGE_BYTES);
        for (start, mut bits) in (first..).step_by(STRETCH_BYTES).zip(page.bits) {
            self.len -= bits.count_ones() as usize;
            while bits != 0 {
                batch.push(ptr::with_exposed_provenance_mut(start + 8 * bits.trailing_zeros() as usize));
                bits &= bits - 1;
            }
        }
    }

    #[inline(always)]
    fn page(&mut self, address: usize) -> &mut Page {
        let number = address / REGION_BYTES;
        let mut index = self.hints[number % HINTS];
        if self.regions.get(index).is_none_or(|region| region.number != number) {
            index = self.find_or_add(number);
        }
        &mut self.regions[index].pages[address % REGION_BYTES / PAGE_BYTES]
    }

    #[cold]
    fn find_or_add(&mut self, number: usize) -> usize {
        let index =
            self.regions.binary_search_by_key(&number, |region| region.number).unwrap_or_else(|index| {
                self.regions.insert(index, Region::new(number));
                index
            });
        self.hints[number % HINTS] = index;
        index
    }
}

impl Region {
    fn new(number: usize) -> Self {
        let mut pages = Vec::new();
        pages.try_reserve_exact(REGION_BYTES / PAGE_BYTES).unwrap_or_else(|_| out_of_memory());
        pages.resize(REGION_BYTES / PAGE_BYTES, Page::default());
        Self { number, pages: pages.try_into().unwrap_or_else(|_| unreachable!("the length is right")) }
    }
}
