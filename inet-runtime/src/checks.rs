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

/// The enum of a library's `data` with this fingerprint, whose fields have these types.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not the type that the library declared, or a name in its fields means another type here",
    label = "this library's `data` is read again here",
    note = "keep a library's enums beside it, and import the types that their fields name, or spell those as `crate::…`"
)]
pub trait Declared<const FINGERPRINT: u64, Fields> {}

/// Compiles if a library's enum is what a block takes it for.
pub const fn is_declared<T: Declared<FINGERPRINT, Fields>, const FINGERPRINT: u64, Fields>() {}
