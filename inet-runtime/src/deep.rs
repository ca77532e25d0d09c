//! The box of recursive `data` fields, whose depth costs heap and never stack.

use std::borrow::{Borrow, BorrowMut};
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::mem::ManuallyDrop;
use std::ops::{Deref, DerefMut};

/// The stack that one level of a recursion may use.
const HEADROOM: usize = 64 << 10;
/// `{:#?}` passes every write through one indenting adapter for each level above it.
const PRETTY_HEADROOM: usize = 1 << 20;
/// How much stack is added at a time. Pages that are not touched cost nothing.
const SEGMENT: usize = 4 << 20;

/// Runs one level of a recursion, on a new stack segment if this one is nearly full.
// Always inlined, so that a level costs one frame less in debug builds.
#[inline(always)]
pub(crate) fn with_stack<R>(f: impl FnOnce() -> R) -> R {
    if has_headroom() { f() } else { on_new_segment(f) }
}

#[inline]
fn has_headroom() -> bool {
    stacker::remaining_stack().is_some_and(|left| left >= HEADROOM)
}

#[cold]
#[inline(never)]
fn on_new_segment<R>(f: impl FnOnce() -> R) -> R {
    stacker::grow(SEGMENT, f)
}

/// A box for the recursive fields of `data` enums.
///
/// It is used like [`Box`], and made with `.into()`. Unlike a `Box`, a chain of any length can be
/// cloned, compared, hashed, printed, serialised and dropped without overflowing the stack.
///
/// ```
/// # use inet_runtime::Deep;
/// #[derive(Debug, Clone, PartialEq)]
/// enum Nat { Z, S(Deep<Nat>) }
///
/// let million = (0..1_000_000).fold(Nat::Z, |less, _| Nat::S(less.into()));
/// assert!(million.clone() == million);
/// assert_eq!(format!("{:?}", Nat::S(Nat::Z.into())), "S(Z)");
/// ```
pub struct Deep<T>(ManuallyDrop<Box<T>>);

impl<T> Deep<T> {
    /// Moves `value` to the heap.
    #[inline]
    pub fn new(value: T) -> Self {
        Self(ManuallyDrop::new(Box::new(value)))
    }

    /// Moves the value out of its box. Call it as `Deep::into_inner(deep)`: a method would hide one of `T`.
    #[inline]
    pub fn into_inner(this: Self) -> T {
        let mut this = ManuallyDrop::new(this);
        // SAFETY: `this` is never dropped or used again, so the box is taken once.
        *unsafe { ManuallyDrop::take(&mut this.0) }
    }
}

impl<T> Drop for Deep<T> {
    fn drop(&mut self) {
        // SAFETY: the box is there until now, and is not used after `drop`.
        let boxed = unsafe { ManuallyDrop::take(&mut self.0) };
        if !has_headroom() {
            on_new_segment(|| drop(boxed));
        }
    }
}

impl<T> From<T> for Deep<T> {
    fn from(value: T) -> Self {
        Self::new(value)
    }
}

impl<T> Deref for Deep<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> DerefMut for Deep<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}

impl<T> AsRef<T> for Deep<T> {
    fn as_ref(&self) -> &T {
        self
    }
}

impl<T> AsMut<T> for Deep<T> {
    fn as_mut(&mut self) -> &mut T {
        self
    }
}

impl<T> Borrow<T> for Deep<T> {
    fn borrow(&self) -> &T {
        self
    }
}

impl<T> BorrowMut<T> for Deep<T> {
    fn borrow_mut(&mut self) -> &mut T {
        self
    }
}

impl<T: Default> Default for Deep<T> {
    fn default() -> Self {
        Self::new(with_stack(T::default))
    }
}

impl<T: Clone> Clone for Deep<T> {
    fn clone(&self) -> Self {
        Self::new(with_stack(|| T::clone(self)))
    }
}

impl<T: PartialEq> PartialEq for Deep<T> {
    fn eq(&self, other: &Self) -> bool {
        with_stack(|| T::eq(self, other))
    }
}

impl<T: Eq> Eq for Deep<T> {}

impl<T: PartialOrd> PartialOrd for Deep<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        with_stack(|| T::partial_cmp(self, other))
    }
}

impl<T: Ord> Ord for Deep<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        with_stack(|| T::cmp(self, other))
    }
}

impl<T: Hash> Hash for Deep<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        with_stack(|| T::hash(self, state));
    }
}

impl<T: fmt::Debug> fmt::Debug for Deep<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if f.alternate() { pretty::<T>(self, f) } else { with_stack(|| T::fmt(self, f)) }
    }
}

#[inline(never)]
fn pretty<T: fmt::Debug>(value: &T, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    stacker::maybe_grow(PRETTY_HEADROOM, SEGMENT, || value.fmt(f))
}

impl<T: fmt::Display> fmt::Display for Deep<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        with_stack(|| T::fmt(self, f))
    }
}

#[cfg(feature = "serde")]
impl<T: serde::Serialize> serde::Serialize for Deep<T> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        with_stack(|| T::serialize(self, serializer))
    }
}

#[cfg(feature = "serde")]
impl<'de, T: serde::Deserialize<'de>> serde::Deserialize<'de> for Deep<T> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        with_stack(|| T::deserialize(deserializer)).map(Self::new)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::hash::{BuildHasher, RandomState};
    use std::sync::Arc;

    #[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
    #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
    enum Nat {
        Z,
        S(Deep<Nat>),
    }

    fn nat(n: usize) -> Nat {
        (0..n).fold(Nat::Z, |less, _| Nat::S(less.into()))
    }

    fn on_a_small_stack(test: fn()) {
        std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
    }

    #[test]
    fn derived_traits_need_no_stack() {
        on_a_small_stack(|| {
            const DEPTH: usize = 1_000_000;
            let (deep, deeper) = (nat(DEPTH), nat(DEPTH + 1));
            let copy = deep.clone();
            assert!(copy == deep && deep != deeper);
            assert!(deep < deeper && deeper.cmp(&deep).is_gt());
            let hasher = RandomState::new();
            assert_eq!(hasher.hash_one(&copy), hasher.hash_one(&deep));
            assert_eq!(format!("{deep:?}").len(), 3 * DEPTH + 1);
            assert_eq!(format!("{:#?}", nat(300)).lines().count(), 601);
        });
    }

    #[test]
    fn the_value_is_dropped_once() {
        let token = Arc::new(());
        let inner = Deep::into_inner(Deep::new(token.clone()));
        assert_eq!(Arc::strong_count(&token), 2);
        drop(Deep::new(inner));
        assert_eq!(Arc::strong_count(&token), 1);
    }

    #[test]
    fn a_unary_number_is_one_word() {
        assert_eq!(size_of::<Nat>(), size_of::<usize>());
    }

    #[cfg(feature = "serde")]
    #[test]
    fn serde_sees_through_the_box_at_any_depth() {
        use serde::Deserialize;
        on_a_small_stack(|| {
            assert_eq!(serde_json::to_string(&nat(2)).unwrap(), r#"{"S":{"S":"Z"}}"#);
            let deep = nat(200_000);
            let json = serde_json::to_string(&deep).unwrap();
            let mut reader = serde_json::Deserializer::from_str(&json);
            reader.disable_recursion_limit();
            assert!(Nat::deserialize(&mut reader).unwrap() == deep);
        });
    }
}
