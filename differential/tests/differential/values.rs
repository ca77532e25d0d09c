//! The Rust that random rules call.

use std::cmp::Ordering;
use std::fmt::{self, Debug};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};

/// How many of one system's tokens exist.
pub struct Live(AtomicIsize);

impl Live {
    pub const fn new() -> Self {
        Self(AtomicIsize::new(0))
    }

    pub fn token(&'static self, number: u64) -> Token {
        self.0.fetch_add(1, Relaxed);
        Token { number: number % 100, live: self }
    }

    pub fn count(&self) -> isize {
        self.0.load(Relaxed)
    }
}

/// Gives a module its own count of tokens, since tests run side by side.
macro_rules! tokens {
    () => {
        static LIVE: Live = Live::new();

        fn token(number: u64) -> Token {
            LIVE.token(number)
        }
    };
}
pub(crate) use tokens;

/// A value whose leak or second drop shows in a count.
pub struct Token {
    number: u64,
    live: &'static Live,
}

impl Clone for Token {
    fn clone(&self) -> Self {
        self.live.token(self.number)
    }
}

impl Drop for Token {
    fn drop(&mut self) {
        self.live.0.fetch_sub(1, Relaxed);
    }
}

impl Debug for Token {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "#{}", self.number)
    }
}

impl Eq for Token {}

impl PartialEq for Token {
    fn eq(&self, other: &Self) -> bool {
        self.number == other.number
    }
}

impl Ord for Token {
    fn cmp(&self, other: &Self) -> Ordering {
        self.number.cmp(&other.number)
    }
}

impl PartialOrd for Token {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Makes a result depend on every bit of `value`.
pub fn mix(seed: u64, value: &impl Debug) -> u64 {
    let mut hasher = DefaultHasher::new();
    (seed, format!("{value:?}")).hash(&mut hasher);
    hasher.finish()
}

/// Small as often as not, else of any width: a port holds the one, and the other needs a node.
pub fn number(seed: u64) -> u64 {
    if seed & 1 == 0 { seed % 18 / 2 } else { seed >> (seed / 2 % 24) }
}

pub fn signed(seed: u64) -> i64 {
    let magnitude = number(seed).cast_signed();
    if seed.is_multiple_of(3) { magnitude.wrapping_neg() } else { magnitude }
}

pub fn text(seed: u64) -> String {
    format!("s{}", seed % 1000)
}

pub fn byte(seed: u64) -> u8 {
    number(seed) as u8
}

pub fn wide(seed: u64) -> i128 {
    i128::from(signed(seed)) << (seed % 64)
}

pub fn pair(seed: u64) -> (i32, bool) {
    (signed(seed) as i32, seed.is_multiple_of(5))
}

pub fn rarely_fails(seed: u64) -> Result<u64, fmt::Error> {
    if seed.is_multiple_of(11) { Err(fmt::Error) } else { Ok(seed) }
}
