//! What generated code has in hand at one point of a rule.

use super::Emitter;
use super::names::{self, number};
use crate::ir::{AgentId, Pattern, WireId};
use crate::plan::flow::Sink;
use crate::plan::reuse::Cell;
use crate::plan::survey::Survey;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use std::collections::BTreeMap;

#[derive(Clone)]
pub struct Scope<'a> {
    pub site: Literal,
    pub is_fallible: bool,
    /// How many more waits may have a copy of their code in line, for when they need not wait.
    pub inline_waits: usize,
    pub sinks: BTreeMap<WireId, Sink>,
    /// The wires whose values the function returns, in order.
    pub returns: Vec<WireId>,
    /// Matched cells that have not been freed, each with the variable of its port.
    pub cells: Vec<(Ident, Cell)>,
    /// Interactions that have not been paid for.
    pub unpaid: usize,
    /// They go on the function's tab. Without a loop that gains nothing, and would cost it its tail calls.
    pub runs_tab: bool,
    pub loops: Loops,
    /// The user's variables or temporaries may be alive here.
    pub in_user_scope: bool,
    pub path: Path<'a>,
}

/// The consumers that are loops of the current function.
#[derive(Clone, Default)]
pub struct Loops {
    /// Those whose loops enclose this point.
    pub enclosing: Vec<AgentId>,
    /// The one whose loop follows the innermost.
    pub next: Option<AgentId>,
    /// The consumer whose recursive calls are unrolled.
    pub unrolled: Option<AgentId>,
    /// The innermost would scatter the cells that it reuses, so a long run of it moves them.
    pub scatters: bool,
}

/// What has been matched so far.
#[derive(Clone, Default)]
pub struct Path<'a> {
    pub left: Option<Pattern>,
    pub right: Option<Right<'a>>,
    pub nested: Vec<(WireId, &'a Pattern)>,
    pub owner: String,
}

#[derive(Clone, Copy)]
pub enum Right<'a> {
    On(WireId),
    Agent(&'a Pattern),
}

impl Loops {
    pub fn targets(&self) -> Vec<AgentId> {
        self.enclosing.iter().copied().chain(self.next).collect()
    }
}

impl Scope<'_> {
    pub fn holes(&self) -> Vec<Ident> {
        self.sinks
            .iter()
            .filter(|(_, sink)| **sink == Sink::Hole)
            .map(|(wire, _)| names::wire(*wire))
            .collect()
    }

    /// The scope inside a closure that goes on from here.
    pub fn in_closure(&self) -> Self {
        Self {
            inline_waits: 0,
            cells: Vec::new(),
            unpaid: 0,
            loops: Loops::default(),
            in_user_scope: false,
            ..self.clone()
        }
    }

    pub fn pay(&self) -> TokenStream {
        let unpaid = (self.unpaid > 0).then(|| number(self.unpaid)).into_iter();
        if self.runs_tab { quote!(#(__tab.0 += #unpaid;)*) } else { quote!(#(__worker.spend(#unpaid);)*) }
    }

    /// Frees the matched cells, but for those that `is_reused` picks by position.
    pub fn free_cells(&self, is_reused: impl Fn(usize) -> bool) -> TokenStream {
        let frees =
            self.cells.iter().enumerate().filter(|(index, _)| !is_reused(*index)).map(|(_, (port, cell))| {
                let fields = number(cell.ports.len());
                quote!(unsafe { __worker.free(#port, #fields) };)
            });
        frees.collect()
    }
}

/// The body of a function that is not inlined into another, and so has a tab of its own.
pub fn with_tab(code: &TokenStream) -> TokenStream {
    quote! {
        let __tab = &mut __rt::Tab(0);
        let __outputs = { #code };
        __worker.spend(__tab.0);
        __outputs
    }
}

/// The ways out of the user's scope. A rule's variables are dropped before the agents that it makes
/// can fire: a lock that it took must not be held while they run.
#[derive(Default)]
pub struct Exits(Vec<(TokenStream, TokenStream)>);

impl Exits {
    /// Code that leaves the scope with `carried`, and then gives the value of `rest`.
    pub fn leave(&mut self, carried: &[Ident], rest: TokenStream) -> TokenStream {
        let (label, carried) = (exit_label(self.0.len()), quote!((#(#carried,)*)));
        self.0.push((carried.clone(), rest));
        quote!(break #label #carried)
    }

    pub fn around(self, code: TokenStream) -> TokenStream {
        if self.0.is_empty() {
            return code;
        }
        let mut code = quote!(break 'left ({ #code }));
        for (index, (carried, rest)) in self.0.into_iter().enumerate() {
            let label = exit_label(index);
            code = quote!(let #carried = #label: { #code }; break 'left ({ #rest }));
        }
        quote!('left: { #code })
    }
}

fn exit_label(index: usize) -> syn::Lifetime {
    label(&format_ident!("exit{index}"))
}

pub fn label(name: &Ident) -> syn::Lifetime {
    syn::Lifetime { apostrophe: name.span(), ident: name.clone() }
}

impl<'a> Emitter<'a> {
    /// The scope at the start of a function.
    pub(super) fn scope(&mut self, owner: &str, survey: &Survey) -> Scope<'a> {
        const INLINE_WAITS: usize = 4;
        Scope {
            site: self.names.site(owner),
            is_fallible: survey.is_fallible,
            inline_waits: if survey.has_state { 0 } else { INLINE_WAITS },
            runs_tab: false,
            sinks: BTreeMap::new(),
            returns: Vec::new(),
            cells: Vec::new(),
            unpaid: 0,
            loops: Loops::default(),
            in_user_scope: false,
            path: Path { owner: owner.to_owned(), ..Path::default() },
        }
    }

    /// Makes `wire` an output of the function: returned if it is a value, and else a hole.
    pub(super) fn add_output(&self, scope: &mut Scope, wire: WireId) {
        let is_value = self.names.value_on(wire).is_some();
        scope.sinks.insert(wire, if is_value { Sink::Returned } else { Sink::Hole });
        scope.returns.extend(is_value.then_some(wire));
    }

    /// A function's whole body. If a `?` leaves it, `holes` are the variables of those still unfilled.
    pub(super) fn catching(&self, scope: &Scope, holes: &[Ident], code: TokenStream) -> TokenStream {
        if !scope.is_fallible {
            return code;
        }
        let (site, returned) = (&scope.site, self.names.return_type(&scope.returns));
        quote! {
            let __outcome = (|| -> __rt::Result<#returned, __rt::Failure> { __rt::Ok({ #code }) })();
            match __outcome {
                __rt::Ok(__outputs) => __outputs,
                __rt::Err(__failure) => unsafe { __worker.fail(#site, __failure, &[#(#holes),*]) },
            }
        }
    }
}
