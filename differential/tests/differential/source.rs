//! Random inputs.

use crate::library::Tree;
use crate::values::{self, Live, Token};
use fastrand::Rng;
use inet::{Term, TermBuilder};

pub trait Arbitrary {
    fn arbitrary(source: &mut Source) -> Self;
}

pub struct Source {
    rng: Rng,
    live: &'static Live,
    /// About how many agents each input has.
    size: usize,
    /// How many more the current input may have.
    left: usize,
}

impl Source {
    /// Later seeds give larger inputs.
    pub fn new(seed: u64, live: &'static Live) -> Self {
        Self { rng: Rng::with_seed(seed), live, size: 1 + 3 * (seed % 12) as usize, left: 0 }
    }

    /// A whole input.
    pub fn random<T: Arbitrary>(&mut self) -> T {
        self.left = self.size;
        self.part()
    }

    pub fn part<T: Arbitrary>(&mut self) -> T {
        T::arbitrary(self)
    }

    /// Which of `count` constructors comes next. The first one ends the recursion.
    pub fn constructor(&mut self, count: usize) -> usize {
        self.left = self.left.saturating_sub(1);
        if self.left == 0 || self.rng.u8(..8) == 0 { 0 } else { self.rng.usize(1..count) }
    }

    /// A tree of the untyped agents that directed systems have as data.
    fn term(&mut self) -> TermBuilder {
        match self.constructor(7) {
            0 => match self.rng.u8(..3) {
                0 => TermBuilder::agent("Z", []),
                1 => TermBuilder::list([]),
                _ => self.part::<i64>().into(),
            },
            1 | 2 => TermBuilder::agent("S", [self.term()]),
            3 => TermBuilder::agent("Tag", [self.part::<i64>().into(), self.term()]),
            4 => TermBuilder::tuple([self.term(), self.term()]),
            _ => TermBuilder::cons(self.term(), self.term()),
        }
    }
}

macro_rules! arbitrary_values {
    ($($ty:ty: $make:ident),*) => {$(
        impl Arbitrary for $ty {
            fn arbitrary(source: &mut Source) -> Self {
                values::$make(source.rng.u64(..))
            }
        }
    )*};
}
arbitrary_values!(u64: number, i64: signed, u8: byte, i128: wide, String: text);

impl Arbitrary for i32 {
    fn arbitrary(source: &mut Source) -> Self {
        source.rng.i32(..)
    }
}

impl Arbitrary for bool {
    fn arbitrary(source: &mut Source) -> Self {
        source.rng.bool()
    }
}

impl Arbitrary for Token {
    fn arbitrary(source: &mut Source) -> Self {
        source.live.token(source.rng.u64(..))
    }
}

impl<A: Arbitrary, B: Arbitrary> Arbitrary for (A, B) {
    fn arbitrary(source: &mut Source) -> Self {
        (source.part(), source.part())
    }
}

impl<T: Arbitrary> Arbitrary for Vec<T> {
    fn arbitrary(source: &mut Source) -> Self {
        std::iter::from_fn(|| (source.constructor(2) == 1).then(|| source.part())).collect()
    }
}

impl<T: Arbitrary> Arbitrary for Tree<T> {
    fn arbitrary(source: &mut Source) -> Self {
        match source.constructor(2) {
            0 => Self::Leaf,
            _ => Self::Node(source.part::<Self>().into(), source.part(), source.part::<Self>().into()),
        }
    }
}

impl Arbitrary for Term {
    fn arbitrary(source: &mut Source) -> Self {
        source.term().build()
    }
}

/// For an undirected system: a term for each of two outputs and three equations, wired at random.
pub fn random_net(seed: u64) -> Term {
    const END: &str = "?";
    fn tree(rng: &mut Rng, depth: u32) -> String {
        let shapes = ["A", "Erase", "B(_)", "C(_, _)", "D(7, _, _)", "D(2, _, _)", "E(_, _, _)", "Dup(_, _)"];
        let mut parts = shapes[rng.usize(..shapes.len())].split('_');
        let first = parts.next().unwrap_or_default().to_string();
        parts.fold(first, |text, part| {
            let child = if depth == 0 || rng.bool() { END.into() } else { tree(rng, depth - 1) };
            text + &child + part
        })
    }

    let rng = &mut Rng::with_seed(seed);
    let [a, b, c, d, e, f] = [(); 6].map(|()| tree(rng, (seed % 3) as u32));
    let text = format!("({END}, {END}, ({a}, {b}), ({c}, {d}), ({e}, {f}))");
    let count = text.matches(END).count();
    let mut ends: Vec<_> = (0..count - count % 2).map(|end| format!("w{}", end / 2)).collect();
    ends.resize(count, "A".into());
    rng.shuffle(&mut ends);
    ends.iter().fold(text, |text, end| text.replacen(END, end, 1)).parse().expect("the text is a term")
}
