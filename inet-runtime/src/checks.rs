//! What generated code has rustc check. These names appear in its errors.

use std::marker::PhantomData;

/// Compiles if `T` can be a value in a net.
pub const fn travels_on_a_wire<T: Send + 'static>() {}

/// A type that is the same as another only if its `T` is, with no coercion.
pub struct Wire<T>(PhantomData<fn(T) -> T>);

impl<T> Wire<T> {
    /// Its one value.
    pub const OF: Self = Self(PhantomData);
}

/// Gives `T` back, provided that the length of the array compiles.
pub trait Checked<T> {
    /// `T`.
    type Type;
}

impl<T> Checked<T> for [(); 0] {
    type Type = T;
}
