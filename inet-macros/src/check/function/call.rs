//! Infers calls and closures.

use super::expr::ends_in_net;
use super::settle::Duty;
use super::{Abstraction, Expr, ExprKind, Inference, bare, word};
use crate::check::rust::is_prelude;
use crate::diagnostics::{Error, Place, counted};
use crate::parse::ast::Mode;
use crate::parse::function::remove_returns;
use crate::resolve::{AgentDecl, DeclId, Head, Kind, TUPLE_SIZES, Ty};
use proc_macro2::Ident;
use std::collections::BTreeSet;

impl Inference<'_> {
    /// The function or agent that a path names where a `ty` is wanted: `Z`, `Nat::Z` or `length::<u8>`.
    pub(super) fn named(&mut self, path: &syn::Path, ty: &Ty) -> Option<DeclId> {
        let program = self.checker.program;
        match Vec::from_iter(&path.segments)[..] {
            _ if path.leading_colon.is_some() => None,
            [only] if self.variable(&only.ident).is_none() => {
                let item = self.item(&only.ident)?;
                let is_function = program.agents[item].is_function();
                (is_function || !self.checker.is_rust_name(item, &only.ident, ty)).then_some(item)
            }
            [data, constructor] => {
                let data = program.scopes[self.checker.unit].data.get(&data.ident).ok()??;
                let name = crate::parse::key(&constructor.ident);
                program.data[data].constructors.iter().copied().find(|&id| program.agents[id].name == name)
            }
            _ => None,
        }
    }

    /// A name that is no variable. One that takes arguments stands for a closure.
    pub(super) fn path(&mut self, syntax: &syn::ExprPath, ty: &Ty, place: Place) -> Option<ExprKind> {
        let item = self.named(&syntax.path, ty);
        let arity = match item.map(|item| &self.checker.program.agents[item]) {
            Some(declared) if declared.is_consumer() || declared.is_function() => inputs(declared).len(),
            Some(declared) if ty.head == Head::Closure && !declared.fields.is_empty() => {
                declared.fields.len()
            }
            Some(_) => return Some(self.invoke(item?, &syntax.path, &[], ty, place)),
            None if ty.head == Head::Closure => ty.args.len() - 1,
            None => return None,
        };
        let names: Vec<_> = (0..arity).map(|index| Ident::new(&format!("__{index}"), place.start)).collect();
        let closure = syn::parse_quote_spanned!(place.start=> |#(#names),*| #syntax(#(#names),*));
        Some(self.closure(&closure, ty, place))
    }

    /// `None` for a call of something of Rust's.
    pub(super) fn call(&mut self, call: &syn::ExprCall, ty: &Ty, place: Place) -> Option<ExprKind> {
        let arguments: Vec<_> = call.args.iter().collect();
        if let syn::Expr::Path(callee) = bare(&call.func)
            && let Some(item) = self.named(&callee.path, ty)
        {
            return Some(self.invoke(item, &callee.path, &arguments, ty, place));
        }
        if !self.gives_closure(&call.func) && !starts_with_closure(&call.func) {
            return None;
        }
        let callee = self.infer(&call.func);
        let mut known = self.resolve(&callee.ty);
        if known.is_unknown() {
            known = Ty::new(Head::Closure, (0..=arguments.len()).map(|_| self.fresh()));
            self.expect(&callee.ty, &known, callee.place, "this is");
        }
        let shown = self.checker.show(&known);
        let error = match known.args.split_last().filter(|_| known.head == Head::Closure) {
            Some((result, inputs)) if inputs.len() == arguments.len() => {
                self.expect(ty, result, place, "this call gives");
                return Some(ExprKind::Apply(callee.into(), self.arguments(&arguments, inputs)));
            }
            Some((_, inputs)) => {
                let (wanted, given) = (counted(inputs.len(), "argument"), arguments.len());
                Error::new(place, format!("this closure takes {wanted}, but is given {given}"))
                    .help(format!("its type is `{shown}`"))
            }
            None if known.has_error() => return Some(self.give_up(ty)),
            None => Error::new(callee.place, format!("this is `{shown}`, which cannot be called"))
                .help("only a function, an agent or a closure of type `Fn(A) -> B` can be"),
        };
        self.checker.errors.report(error);
        Some(self.give_up(ty))
    }

    /// Whether calling it applies a closure of the block's.
    fn gives_closure(&mut self, callee: &syn::Expr) -> bool {
        match bare(callee) {
            syn::Expr::Path(_) => {
                word(callee).and_then(|name| self.variable(name)).is_some_and(|var| !self.is_value(var))
            }
            syn::Expr::Call(call) => self.is_own_call(call),
            syn::Expr::Closure(_) | syn::Expr::If(_) | syn::Expr::Match(_) | syn::Expr::Block(_) => {
                !self.is_plain(callee)
            }
            _ => false,
        }
    }

    /// Whether a call that stands inside Rust code is the block's.
    pub(super) fn is_own_call(&mut self, call: &syn::ExprCall) -> bool {
        match bare(&call.func) {
            syn::Expr::Path(callee) if callee.path.segments.len() == 1 => {
                let name = &callee.path.segments[0].ident;
                self.gives_closure(&call.func)
                    || (self.variable(name).is_none() && !is_prelude(name) && self.item(name).is_some())
            }
            callee if starts_with_closure(callee) => !self.is_plain(&call.clone().into()),
            callee => self.gives_closure(callee),
        }
    }

    fn invoke(
        &mut self,
        item: DeclId,
        path: &syn::Path,
        given: &[&syn::Expr],
        ty: &Ty,
        place: Place,
    ) -> ExprKind {
        let declared = &self.checker.program.agents[item];
        let (inputs, args) = (inputs(declared), self.type_arguments(declared, path));
        if let Some(error) = self.misuse(item, given.len(), place) {
            self.checker.errors.report(error);
            return self.give_up(ty);
        }
        let subject = format!("`{}` {}", declared.name, if given.is_empty() { "is" } else { "gives" });
        self.expect(ty, &result(declared).substitute(&args), place, &subject);
        if inputs.iter().chain([&result(declared)]).any(Ty::has_error) {
            self.checker.errors.taint();
        }
        let inputs: Vec<_> = inputs.iter().map(|input| input.substitute(&args)).collect();
        let arguments = self.arguments(given, &inputs);
        for (param, arg) in declared.params.iter().zip(&args) {
            self.must_be_known(arg, place, &format!("`{}` in this use of `{}`", param.name, declared.name));
        }
        self.duties.push(Duty::Bounds(item, args.clone(), place));
        if item == self.declared.agent {
            self.late.extend((0..arguments.len()).filter(|&at| !arguments[at].is_immediate()));
        }
        match declared.kind {
            Kind::Constructor { .. } | Kind::Untyped(_) => ExprKind::Construct(item, arguments),
            Kind::Consumer { .. } | Kind::Function { .. } => ExprKind::Call { callee: item, args, arguments },
        }
    }

    fn misuse(&self, item: DeclId, given: usize, place: Place) -> Option<Error> {
        let (program, declared) = (self.checker.program, &self.checker.program.agents[item]);
        let (name, wanted) = (&declared.name, inputs(declared).len());
        let outputs = declared.fields.iter().filter(|field| field.mode == Mode::Out).count();
        if outputs > *TUPLE_SIZES.end() || (outputs > 0 && matches!(declared.kind, Kind::Constructor { .. }))
        {
            return Some(out_fields(name, place));
        }
        let message = format!("`{name}` takes {}, but is given {given}", counted(wanted, "argument"));
        let mut help = format!("it is declared as `{}`", program.signature(item));
        if declared.is_consumer() {
            help += "\na function gives an agent what it consumes, then the fields that are not `out`";
        }
        (given != wanted).then(|| Error::new(place, message).help(help))
    }

    fn type_arguments(&mut self, declared: &AgentDecl, path: &syn::Path) -> Vec<Ty> {
        let written = path.segments.iter().filter_map(|segment| match &segment.arguments {
            syn::PathArguments::AngleBracketed(list) => Some(&list.args),
            _ => None,
        });
        let types = written.flatten().map(|arg| match arg {
            syn::GenericArgument::Type(ty) => self.annotation(ty),
            _ => Ty::error(),
        });
        let mut args: Vec<_> = types.collect();
        if !args.is_empty() && (args.len() != declared.params.len() || args.iter().any(Ty::has_error)) {
            let wanted = counted(declared.params.len(), "type argument");
            let error = Error::new(Place::of(path), format!("`{}` takes {wanted}", declared.name));
            self.checker.errors.report(error.help("give a type or `_` for each, or leave them all out"));
        }
        args.resize_with(declared.params.len(), || self.fresh());
        args
    }

    /// Closures come last, so that the other arguments can tell their parameters' types.
    fn arguments(&mut self, given: &[&syn::Expr], types: &[Ty]) -> Vec<Expr> {
        let mut order: Vec<_> = (0..given.len()).collect();
        order.sort_by_key(|&at| matches!(bare(given[at]), syn::Expr::Closure(_)));
        let mut arguments: Vec<_> =
            order.into_iter().map(|at| (at, self.expr(given[at], &types[at]))).collect();
        arguments.sort_by_key(|(at, _)| *at);
        arguments.into_iter().map(|(_, argument)| argument).collect()
    }

    pub(super) fn closure(&mut self, closure: &syn::ExprClosure, ty: &Ty, place: Place) -> ExprKind {
        let mut parts = Vec::new();
        let patterns = closure.inputs.iter().map(|input| {
            let (pattern, written) = self.annotated(input);
            parts.push(written);
            pattern
        });
        let patterns: Vec<_> = patterns.collect();
        let result = match &closure.output {
            syn::ReturnType::Type(_, written) => self.annotation(written),
            syn::ReturnType::Default => self.fresh(),
        };
        let own = Ty::new(Head::Closure, parts.iter().chain([&result]).cloned());
        if !self.expect(ty, &own, place, "this is") {
            return ExprKind::Wrong;
        }
        self.must_be_known(&own, place, "this closure");

        let mut body = (*closure.body).clone();
        remove_returns(&mut body);
        self.closures.push((self.var_count, BTreeSet::new()));
        let code = self.scoped(|this| Abstraction {
            inputs: this.parameters(patterns.into_iter(), &parts),
            body: this.expr(&body, &result),
        });
        let captures = self.closures.pop().map(|(_, captures)| captures).unwrap_or_default();
        self.duties.extend(captures.iter().map(|&var| Duty::Capture(var)));
        ExprKind::Closure { captures, code: code.into() }
    }

    /// Stands in for an expression whose error has been reported.
    fn give_up(&mut self, ty: &Ty) -> ExprKind {
        self.checker.errors.taint();
        _ = self.checker.types.unify(ty, &Ty::error(), self.checker.definition.span);
        ExprKind::Wrong
    }
}

/// Whether a callee is a closure written in place, or the result of applying one.
fn starts_with_closure(callee: &syn::Expr) -> bool {
    match bare(callee) {
        syn::Expr::Call(call) => starts_with_closure(&call.func),
        other => ends_in_net(other),
    }
}

pub fn out_fields(name: &str, place: Place) -> Error {
    Error::new(place, format!("a function cannot connect the `out` fields of `{name}`"))
        .help("use it in the rules of an agent, and call that agent")
}

/// The types of the arguments that a function gives it.
fn inputs(declared: &AgentDecl) -> Vec<Ty> {
    let fields = declared.fields.iter().filter(|field| !(declared.is_consumer() && field.mode == Mode::Out));
    let principal = declared.is_consumer().then(|| declared.principal());
    principal.into_iter().chain(fields.map(|field| field.ty.clone())).collect()
}

/// An agent gives its outputs: `()` for none, and a tuple for several.
fn result(declared: &AgentDecl) -> Ty {
    let outputs = declared.fields.iter().filter(|field| field.mode == Mode::Out);
    match &outputs.map(|field| field.ty.clone()).collect::<Vec<_>>()[..] {
        _ if !declared.is_consumer() => declared.principal(),
        [] => Ty::unit(),
        [only] => only.clone(),
        several => Ty::new(Head::Tuple, several.iter().cloned()),
    }
}
