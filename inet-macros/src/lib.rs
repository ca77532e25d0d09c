//! The compiler behind `inet!`. Depend on `inet-rs`, not on this crate.

mod emit;
mod ir;
mod ll0;

/// Compiles one block. The input starts with the path of the `inet` crate and a `;`.
#[proc_macro]
pub fn compile(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    input
}
