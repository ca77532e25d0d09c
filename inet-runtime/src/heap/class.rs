//! The sizes that cells come in.

/// Cells of up to this many words have an exact size. Larger ones are rounded up to a power of two.
const EXACT: usize = 16;
const SIZES: usize = 32;

/// A size of cell, and what it is for. Each class has its own slabs and free lists.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) struct Class(usize);

impl Class {
    pub const COUNT: usize = 1 + 2 * SIZES;
    pub const WIRE: Self = Self(0);

    #[inline(always)]
    pub const fn agent(words: usize) -> Self {
        Self(rank(words))
    }

    /// A cell that starts with a [`Header`](super::Header), so that the end of the run can find it.
    pub const fn tracked(words: usize) -> Self {
        Self(SIZES + rank(words))
    }

    pub fn all() -> impl Iterator<Item = Self> {
        (0..Self::COUNT).map(Self)
    }

    #[inline(always)]
    pub const fn index(self) -> usize {
        self.0
    }

    pub const fn is_tracked(self) -> bool {
        self.0 > SIZES
    }

    pub const fn is_agent(self) -> bool {
        self.0 != 0 && !self.is_tracked()
    }

    pub const fn words(self) -> usize {
        match if self.is_tracked() { self.0 - SIZES } else { self.0 } {
            0 => 1,
            rank @ ..=EXACT => rank,
            rank => EXACT << (rank - EXACT),
        }
    }

    /// The bytes from one cell of a slab to the next.
    pub const fn stride(self) -> usize {
        8 * (self.words() + super::checked::GUARD_WORDS)
    }
}

#[inline(always)]
const fn rank(words: usize) -> usize {
    assert!(
        0 < words && words <= EXACT << (SIZES - EXACT),
        "a value in a net may take 8 MiB at most: box it"
    );
    if words <= EXACT { words } else { EXACT + (words.next_power_of_two() / EXACT).ilog2() as usize }
}

pub(crate) const fn words_of<T>() -> usize {
    size_of::<T>().div_ceil(8)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_class_fits_its_cell_and_wastes_less_than_half() {
        for words in (1..200).chain([1 << 19, (1 << 19) + 1, 1 << 20]) {
            for class in [Class::agent(words), Class::tracked(words)] {
                assert!((words..2 * words).contains(&class.words()), "{words} in {class:?}");
                assert!(class.index() < Class::COUNT);
            }
            assert!(Class::agent(words).is_agent() && Class::tracked(words).is_tracked());
        }
    }
}
