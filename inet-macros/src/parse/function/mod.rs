//! `fn` items. Their syntax is Rust's, but for `[x | rest]` and `Fn(A) -> B`.

mod returns;
mod spelling;

pub use returns::remove_from as remove_returns;
pub use spelling::{closure_type, closure_types, is_rest, list_parts};

use super::ast::Function;
use super::scan::{group, stream, tokens_of};
use super::{Result, declaration, parse_with, text};
use crate::diagnostics::{Diagnostics, Error, Place};
use crate::ir::Header;
use proc_macro2::{Delimiter, TokenTree};
use std::rc::Rc;
use syn::visit_mut::{self, VisitMut};

/// `item` starts at the `fn`. A mistake in the body does not lose the signature.
pub fn function(header: Header, item: &[TokenTree], errors: &mut Diagnostics) -> Result<Function> {
    let near = header.name.span();
    let Some(braces) = group(item.last(), Delimiter::Brace) else {
        return Err(Error::new(near, "expected the function's body, in braces"));
    };
    let front = closure_types(&item[..item.len() - 1]);
    let signature = super::rust(&front, near)
        .map_err(|error| error.or_help("a function is written `fn add(x: u8, y: u8) -> u8 { … }`"))?;
    let inside = spelling::lists(&closure_types(&tokens_of(braces)));
    let body = parse_with(syn::Block::parse_within, &inside, braces.span())
        .map(|stmts| syn::Block { brace_token: syn::token::Brace(braces.delim_span()), stmts });
    let body = body.map_err(|error| errors.report(error)).ok();
    assemble(header, signature, body, text::text(stream(item)), errors)
}

fn assemble(
    header: Header,
    signature: syn::Signature,
    mut body: Option<syn::Block>,
    text: String,
    errors: &mut Diagnostics,
) -> Result<Function> {
    let syn::Signature { constness, asyncness, unsafety, abi, mut generics, inputs, output, .. } = signature;
    let qualifiers = quote::quote!(#constness #asyncness #unsafety #abi);
    if !qualifiers.is_empty() {
        return Err(qualified(Place::of(qualifiers)));
    }
    if let Some(clause) = generics.where_clause.take() {
        let error = Error::new(Place::of(clause), "a function of a block has no `where` clause");
        return Err(error.help("put the bounds on the parameters: `<T: Clone + Send>`"));
    }
    let inputs = inputs.into_iter().map(|input| match input {
        syn::FnArg::Typed(typed) => Ok((*typed.pat, *typed.ty)),
        syn::FnArg::Receiver(receiver) => {
            Err(Error::new(Place::of(receiver), "a function of a block has no `self`")
                .help("name the parameter and its type: `name: Type`"))
        }
    });
    let output = match output {
        syn::ReturnType::Type(_, ty) => *ty,
        syn::ReturnType::Default => syn::parse_quote_spanned!(header.name.span()=> ()),
    };
    let (params, inputs) = (declaration::type_params(generics)?, inputs.collect::<Result<_>>()?);
    let mut nested = Nested { found: Vec::new(), text: &text, errors };
    let is_whole = body.as_mut().is_some_and(|body| {
        let before = nested.errors.count();
        nested.visit_block_mut(body);
        returns::remove(body);
        nested.errors.count() == before
    });
    let locals = nested.found;
    Ok(Function { header, params, inputs, output, body: body.filter(|_| is_whole), locals, text })
}

pub fn qualified(place: Place) -> Error {
    Error::new(place, "a function of a block has no qualifiers")
        .help("to keep it a Rust function, move it outside the block")
}

/// Takes the `fn` items out of a body.
struct Nested<'a> {
    found: Vec<Rc<Function>>,
    text: &'a str,
    errors: &'a mut Diagnostics,
}

impl VisitMut for Nested<'_> {
    fn visit_block_mut(&mut self, block: &mut syn::Block) {
        for statement in std::mem::take(&mut block.stmts) {
            let syn::Stmt::Item(syn::Item::Fn(item)) = statement else {
                block.stmts.push(statement);
                continue;
            };
            let header =
                Header { attrs: item.attrs, vis: syn::Visibility::Inherited, name: item.sig.ident.clone() };
            match assemble(header, item.sig, Some(*item.block), self.text.to_owned(), self.errors) {
                Ok(function) => self.found.push(function.into()),
                Err(error) => self.errors.report(error),
            }
        }
        visit_mut::visit_block_mut(self, block);
    }

    fn visit_item_mut(&mut self, _: &mut syn::Item) {}
}
