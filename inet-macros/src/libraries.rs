//! Carrying a library's tokens to the blocks that use it.
//!
//! A procedural macro sees only its own input, so a library is a `macro_rules!` that calls the compiler
//! back with its tokens added. A block is expanded once for each `use`, and compiled when all have arrived:
//!
//! ```text
//! $crate; @{ id (ids it uses) { tokens } … } … block
//! ```
//!
//! A `!` among the ids marks a library that has errors. A library also carries the libraries that it uses, and re-exports their `data` beside its own.

use crate::diagnostics::Diagnostics;
use crate::parse::scan::{self, group, starts, stream, tokens_of};
use crate::parse::{self, ast};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use std::hash::{DefaultHasher, Hash, Hasher};

/// The input of the macro.
pub struct Input {
    pub krate: TokenStream,
    /// What the first few `use`s have brought.
    arrived: Vec<Group>,
    pub block: Vec<TokenTree>,
}

/// The block being compiled, or a library that it uses.
pub struct Unit {
    pub block: ast::Block,
    /// The units before it whose items it sees, directly or through them.
    pub uses: Vec<usize>,
    /// Whether it, or a library that it uses, has reported errors where it is defined.
    pub is_broken: bool,
    /// `None` for the block being compiled.
    origin: Option<Origin>,
}

struct Origin {
    id: Ident,
    tokens: TokenStream,
    /// The `use` that brought it.
    path: syn::Path,
    /// The library that `path` names, if that is another one, which uses this.
    carrier: Option<Ident>,
}

impl Input {
    pub fn split(input: TokenStream) -> Self {
        let tokens: Vec<_> = input.into_iter().collect();
        let end = scan::find(&tokens, &[";"]).unwrap_or(tokens.len());
        let (mut rest, mut arrived) = (tokens.get(end + 1..).unwrap_or_default(), Vec::new());
        while let (true, Some(libraries)) = (starts(rest, "@"), group(rest.get(1), Delimiter::Brace)) {
            arrived.push(libraries.clone());
            rest = &rest[2..];
        }
        let mut block = rest.to_vec();
        parse::fragments::parenthesise(&mut block);
        Self { krate: stream(&tokens[..end]), arrived, block }
    }

    /// The call that brings the next library, if `block` is still missing one.
    pub fn request(&self, block: &ast::Block) -> Option<TokenStream> {
        let path = block.uses.get(self.arrived.len())?;
        let Self { krate, arrived, block } = self;
        Some(quote!(#path! { { #krate } { #(@ #arrived)* } { #(#block)* } }))
    }

    /// Each library once, after those it uses, and then `block`.
    pub fn units(&self, block: ast::Block, errors: &mut Diagnostics) -> Vec<Unit> {
        let mut units: Vec<Unit> = Vec::new();
        for (path, libraries) in block.uses.iter().zip(&self.arrived) {
            let libraries = tokens_of(libraries);
            let named = match &libraries[..] {
                [.., TokenTree::Ident(id), _, _] => Some(id),
                _ => None,
            };
            for library in libraries.chunks(3) {
                let [TokenTree::Ident(id), TokenTree::Group(uses), TokenTree::Group(tokens)] = library else {
                    continue;
                };
                let position =
                    |id: &str| units.iter().position(|unit| unit.id().is_some_and(|own| own == id));
                if position(&id.to_string()).is_some() {
                    continue;
                }
                let is_broken = starts(&tokens_of(uses), "!");
                let uses = uses.stream().into_iter().filter_map(|id| position(&id.to_string())).collect();
                let carrier = named.filter(|&named| named != id).cloned();
                let origin = Origin { id: id.clone(), tokens: tokens.stream(), path: path.clone(), carrier };
                units.push(Unit {
                    block: parse::block(&tokens_of(tokens), errors),
                    uses,
                    is_broken,
                    origin: Some(origin),
                });
            }
        }
        units.push(Unit { block, uses: (0..units.len()).collect(), is_broken: false, origin: None });
        units
    }

    /// The macro that stands for the library being compiled, which is the last of `units`.
    pub fn export(&self, units: &[Unit], has_errors: bool) -> TokenStream {
        let Some((own, used)) = units.split_last().filter(|(own, _)| own.block.is_library) else {
            return TokenStream::new();
        };
        let crate::ir::Header { attrs, vis, name } = &own.block.header;
        let id = identify(name, &self.block);
        let carried = units.iter().map(|unit| {
            let uses = unit.uses.iter().filter_map(|&used| units[used].id());
            let tokens =
                unit.origin.as_ref().map_or_else(|| anchor(stream(&self.block)), |from| from.tokens.clone());
            let id = unit.id().unwrap_or(&id);
            let mark = has_errors.then(|| quote!(!));
            quote!(#id (#mark #(#uses)*) { #tokens })
        });
        let re_exports = used.iter().flat_map(|unit| unit.re_exports(&id));
        let export = matches!(vis, syn::Visibility::Public(_)).then(|| quote!(#[macro_export]));
        quote! {
            #[doc(hidden)]
            #[allow(non_local_definitions, unused_macros)]
            #export
            macro_rules! #id {
                ({ $($krate:tt)* } { $($arrived:tt)* } { $($block:tt)* }) => {
                    $($krate)*::__compile! { $($krate)*; $($arrived)* @{ #(#carried)* } $($block)* }
                };
            }
            #(#attrs)*
            #[doc(inline)]
            #[allow(unused_imports)]
            #vis use #id as #name;
            #(#re_exports)*
        }
    }
}

impl Unit {
    pub fn is_own(&self) -> bool {
        self.origin.is_none()
    }

    fn id(&self) -> Option<&Ident> {
        self.origin.as_ref().map(|origin| &origin.id)
    }

    /// Names one of its enums from where the block being compiled expands.
    pub fn path_of(&self, data: &Ident) -> syn::Path {
        let Some(Origin { id, path, carrier, .. }) = &self.origin else { return data.clone().into() };
        let mut path = path.clone();
        if let Some(last) = path.segments.last_mut() {
            last.ident = carrier.as_ref().map_or_else(|| data.clone(), |carrier| alias(carrier, id, data));
        }
        path
    }

    fn re_exports<'a>(&'a self, carrier: &'a Ident) -> impl Iterator<Item = TokenStream> {
        self.block.data.iter().filter_map(move |data| {
            let (name, path) =
                (alias(carrier, self.id()?, &data.header.name), self.path_of(&data.header.name));
            // A type that cannot be seen from here gets no alias; nor can it appear in a signature.
            let vis = Some(&data.header.vis).filter(|vis| match vis {
                syn::Visibility::Restricted(to) => to.path.is_ident("crate") && self.is_of_crate(carrier),
                vis => matches!(vis, syn::Visibility::Public(_)),
            })?;
            Some(quote!(#[doc(hidden)] #[allow(unused_imports)] #vis use #path as #name;))
        })
    }

    fn is_of_crate(&self, other: &Ident) -> bool {
        let krate = |id: &Ident| id.to_string().rsplit('_').nth(1).map(str::to_owned);
        self.id().is_some_and(|id| krate(id) == krate(other))
    }
}

fn alias(carrier: &Ident, library: &Ident, data: &Ident) -> Ident {
    format_ident!("{carrier}{library}_{}", parse::key(data))
}

/// A name that no other library has, ending in a hash of its crate and a hash of itself.
fn identify(name: &Ident, tokens: &[TokenTree]) -> Ident {
    let hash = |text: String| {
        let mut hasher = DefaultHasher::new();
        text.hash(&mut hasher);
        hasher.finish()
    };
    let krate = hash(format!("{:?}", ["CARGO_CRATE_NAME", "CARGO_PKG_VERSION"].map(std::env::var_os)));
    let own = hash(format!("{:?}{:?}{}", name.span(), Span::call_site(), stream(tokens)));
    format_ident!("__inet_{}_{:x}_{own:x}", parse::key(name), krate as u32)
}

/// Makes `crate::…` mean the library's crate wherever its tokens go.
fn anchor(tokens: TokenStream) -> TokenStream {
    let tokens: Vec<_> = tokens.into_iter().collect();
    let anchored = tokens.iter().enumerate().map(|(at, token)| match token {
        TokenTree::Group(group) => {
            let mut anchored = Group::new(group.delimiter(), anchor(group.stream()));
            anchored.set_span(group.span());
            anchored.into_token_stream()
        }
        TokenTree::Ident(word) if word == "crate" && starts(&tokens[at + 1..], "::") => quote!($#word),
        token => token.to_token_stream(),
    });
    anchored.collect()
}
