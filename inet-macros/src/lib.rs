//! The compiler behind `inet!`. Depend on `inet-rs`, not on this crate.

mod check;
mod diagnostics;
mod emit;
mod ir;
mod libraries;
mod ll0;
mod lower;
mod parse;
mod plan;
mod resolve;
#[cfg(test)]
mod tests;

use diagnostics::Diagnostics;
use libraries::{Input, Unit};
use proc_macro2::TokenStream;
use quote::quote;

/// Compiles one block. The input starts with the path of the `inet` crate and a `;`.
#[proc_macro]
pub fn compile(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand(input.into(), false).into()
}

/// Like [`compile!`], with the code for the reference machine.
// The caller chooses, not this crate's feature: Cargo builds a macro crate once, with the features of
// build dependencies too, so it can have `inspect` where the user's runtime does not.
#[cfg(feature = "inspect")]
#[proc_macro]
pub fn compile_inspectable(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand(input.into(), true).into()
}

fn expand(input: TokenStream, is_inspectable: bool) -> TokenStream {
    let (input, mut errors) = (Input::split(input), Diagnostics::default());
    let block = parse::block(&input.block, &mut errors);
    if let Some(request) = input.request(&block) {
        return request;
    }
    let home = block.header.name.span();
    let units = input.units(block, &mut errors);
    let system = analyse(input.krate.clone(), &units, &mut errors);
    if units.iter().any(|unit| unit.is_broken) {
        let mut shown = Diagnostics::default();
        let libraries = input.units(parse::block(&input.block, &mut Diagnostics::default()), &mut shown);
        analyse(input.krate.clone(), &libraries[..libraries.len() - 1], &mut shown);
        errors.omit(&shown);
    }
    let (code, library) = (emit::emit(&system, is_inspectable), input.export(&units, errors.count() > 0));
    let errors = errors.emit(home);
    quote!(#errors #code #library)
}

/// The stages between parsing and emitting.
fn analyse(krate: TokenStream, units: &[Unit], errors: &mut Diagnostics) -> ir::System {
    let program = resolve::resolve(krate, units, errors);
    let checked = check::check(&program, units, errors);
    lower::lower(&program, units, &checked, errors)
}
