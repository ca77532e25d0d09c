//! Tests of the whole front end, from tokens to the lowered form.

mod functions;
mod lowering;
mod manual;
mod mutations;
mod patterns;
mod sizes;
mod validate;

use crate::diagnostics::Diagnostics;
use crate::ir::System;
use crate::libraries::Input;
use proc_macro2::TokenStream;
use quote::quote;

/// The lowered form of a block and its errors. One without errors must be well-formed.
fn analyse(block: TokenStream) -> (System, Vec<String>) {
    let (input, mut errors) = (Input::split(quote!(::inet; #block)), Diagnostics::default());
    let units = input.units(crate::parse::block(&input.block, &mut errors), &mut errors);
    let system = crate::analyse(input.krate.clone(), &units, &mut errors);
    assert_eq!(errors.count() == 0, errors.messages().is_empty(), "it fails without a word: {block}");
    if errors.count() == 0
        && let Err(fault) = validate::system(&system)
    {
        panic!("{fault} in the lowered form of: {block}");
    }
    (system, errors.messages())
}

/// The lowered form of a block that has no errors.
pub fn lowered(block: &str) -> System {
    let (system, errors) = analyse(block.parse().unwrap());
    assert!(errors.is_empty(), "{}", errors.join("\n\n"));
    system
}

pub fn errors(block: &str) -> Vec<String> {
    analyse(block.parse().unwrap()).1
}
