//! What is known at one point of one path through a rule.

use super::Lowerer;
use crate::check::{Code, Definition, Equation, TermId, VarId, VarKind};
use crate::ir::{SourceId, WireId};
use crate::parse::key;
use crate::parse::scan::starts;
use crate::resolve::Ty;
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};
use std::collections::{BTreeSet, HashMap, HashSet};
use std::rc::Rc;

#[derive(Clone)]
pub struct Path<'a> {
    pub definition: &'a Definition,
    pub args: Rc<[Ty]>,
    pub source: SourceId,
    pub wires: HashMap<VarId, WireId>,
    /// Wires that bring a value which another reader has already received, and counted.
    pub relays: HashMap<VarId, WireId>,
    /// Ports that have turned out to be attributes, or whose value has arrived.
    pub known: HashSet<VarId>,
    /// Wires on which a value arrives that nothing has taken yet.
    pub untaken: BTreeSet<VarId>,
    /// Inputs matched by `_`.
    pub erased: Vec<WireId>,
    /// The equations passed so far, which become a net at the path's end.
    pub equations: Vec<Equation>,
    /// The terms of those equations that had to be evaluated ahead of a statement.
    pub evaluated: HashMap<TermId, Ident>,
    /// Variables that those equations read, and that a later binding hides.
    pub renamed: HashMap<VarId, Ident>,
    /// Copies, for a term that waits, of variables that a later statement may change.
    pub snapshots: HashMap<(TermId, VarId), Ident>,
}

impl<'a> Path<'a> {
    pub fn new(definition: &'a Definition, args: &[Ty], source: SourceId) -> Self {
        Self {
            definition,
            args: args.into(),
            source,
            wires: HashMap::new(),
            relays: HashMap::new(),
            known: HashSet::new(),
            untaken: BTreeSet::new(),
            erased: Vec::new(),
            equations: Vec::new(),
            evaluated: HashMap::new(),
            renamed: HashMap::new(),
            snapshots: HashMap::new(),
        }
    }

    pub fn ty(&self, ty: &Ty) -> Ty {
        if self.args.is_empty() { ty.clone() } else { ty.substitute(&self.args) }
    }

    /// Whether it is a wire here, and no Rust variable.
    pub fn is_wire(&self, var: VarId) -> bool {
        !matches!(self.definition.vars[var].kind, VarKind::Value | VarKind::Foreign)
            && !self.known.contains(&var)
    }

    /// The Rust variable that holds it, or will.
    pub fn name(&self, var: VarId) -> &Ident {
        self.renamed.get(&var).unwrap_or(&self.definition.vars[var].name)
    }
}

impl Lowerer<'_> {
    pub(super) fn wire_of(&mut self, path: &mut Path, var: VarId) -> WireId {
        if let Some(&wire) = path.wires.get(&var) {
            return wire;
        }
        let declared = &path.definition.vars[var];
        let ty = self.ty(&path.ty(&declared.ty), declared.name.span());
        let wire = self.wire(ty);
        self.name_wire(path, var, wire);
        wire
    }

    pub(super) fn name_wire(&mut self, path: &mut Path, var: VarId, wire: WireId) {
        let name = key(&path.definition.vars[var].name);
        self.system.wires[wire].name = Some(name).filter(|name| !name.starts_with("__"));
        path.wires.insert(var, wire);
    }

    /// Takes the consuming end of a wire, and says whether reading a value from it counts.
    pub(super) fn take(&mut self, path: &mut Path, var: VarId) -> (WireId, bool) {
        path.untaken.remove(&var);
        match path.relays.get(&var) {
            Some(&relay) => (relay, false),
            None => (self.wire_of(path, var), true),
        }
    }

    /// An expression that means here what it meant where it was written. `term` is the term that it is.
    pub(super) fn expression(&self, path: &Path, code: &Code<syn::Expr>, term: Option<TermId>) -> syn::Expr {
        let expr = self.specialise(path, &code.syntax, syn::parse::Parse::parse);
        let moved = code.reads.keys().filter_map(|&var| {
            let snapshot = term.and_then(|term| path.snapshots.get(&(term, var)));
            Some((&path.definition.vars[var].name, snapshot.or(path.renamed.get(&var))?))
        });
        let (names, values): (Vec<_>, Vec<_>) = moved.unzip();
        if names.is_empty() {
            return expr;
        }
        syn::parse_quote!({ #(#[allow(unused_mut)] let mut #names = #values;)* #expr })
    }

    /// Puts the instance's types in place of the parameters that Rust code names.
    pub(super) fn specialise<T: ToTokens + Clone>(
        &self,
        path: &Path,
        syntax: &T,
        parser: fn(syn::parse::ParseStream) -> syn::Result<T>,
    ) -> T {
        let mut is_changed = false;
        let tokens =
            (!path.args.is_empty()).then(|| self.substitute(path, syntax.to_token_stream(), &mut is_changed));
        let parsed =
            tokens.filter(|_| is_changed).and_then(|tokens| syn::parse::Parser::parse2(parser, tokens).ok());
        parsed.unwrap_or_else(|| syntax.clone())
    }

    fn substitute(&self, path: &Path, tokens: TokenStream, is_changed: &mut bool) -> TokenStream {
        let tokens: Vec<_> = tokens.into_iter().collect();
        let substituted = tokens.iter().enumerate().map(|(at, token)| match token {
            TokenTree::Group(group) => {
                let mut inner =
                    Group::new(group.delimiter(), self.substitute(path, group.stream(), is_changed));
                inner.set_span(group.span());
                inner.into_token_stream()
            }
            TokenTree::Ident(name) if at < 2 || !starts(&tokens[at - 2..], "::") => {
                let Some(param) = path.definition.params.iter().find(|param| param.name == *name) else {
                    return token.to_token_stream();
                };
                *is_changed = true;
                let ty = self.program.rust_type(&path.args[param.index]);
                if starts(&tokens[at + 1..], "::") {
                    quote_spanned!(name.span()=> <#ty>)
                } else {
                    Group::new(Delimiter::None, ty.into_token_stream()).into_token_stream()
                }
            }
            _ => token.to_token_stream(),
        });
        substituted.collect()
    }
}
