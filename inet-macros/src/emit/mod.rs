//! Turns a lowered system into Rust.

use crate::ir::System;
use proc_macro2::TokenStream;

pub fn emit(_system: &System) -> TokenStream {
    TokenStream::new()
}
