//! Turns a lowered system into Rust.

#[cfg(feature = "inspect")]
mod reference;

use crate::ir::System;
use proc_macro2::TokenStream;

pub fn emit(_system: &System) -> TokenStream {
    TokenStream::new()
}
