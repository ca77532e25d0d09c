//! Lowers statements and branches. Equations are carried along to the end of each path.

use super::long_lists::{SHORT, is_literal};
use super::path::Path;
use super::patterns::{Choice, Wait};
use super::{Lowerer, clone_expr, name_expr};
use crate::check::{End, Step, TermId, TermKind, VarId, VarKind};
use crate::ir::{self, Binding, Body, FieldKind};
use crate::parse::key;
use crate::resolve::Ty;
use proc_macro2::Span;
use std::collections::BTreeMap;

/// What comes before the rest of a body.
enum Prefix {
    Wait(Wait),
    Statement(Box<syn::Stmt>),
}

impl<'a> Lowerer<'a> {
    pub(super) fn body(&mut self, path: Path<'a>, steps: &'a [Step], end: &'a End) -> Body {
        let mut prefixes = Vec::new();
        let rest = self.steps(path, steps, end, &mut prefixes);
        prefixes.into_iter().rfold(rest, |body, prefix| match prefix {
            Prefix::Wait(wait) => wait.then(body),
            Prefix::Statement(statement) => Body::Statement(*statement, body.into()),
        })
    }

    fn steps(
        &mut self,
        mut path: Path<'a>,
        steps: &'a [Step],
        end: &'a End,
        prefixes: &mut Vec<Prefix>,
    ) -> Body {
        let vars = &path.definition.vars;
        let is_local = |var: &VarId| vars[*var].kind == VarKind::Local;
        // The whole rule waits for a port that its Rust reads.
        let statements =
            steps.iter().filter_map(|step| if let Step::Rust(code, _) = step { Some(code) } else { None });
        let read = statements.flat_map(|code| code.reads.keys().copied()).chain(end.reads().into_keys());
        self.wait(&mut path, read.filter(|var| !is_local(var)), prefixes);
        // But what it produces itself must be set going first, apart from the rest.
        let must_split =
            |path: &Path, var: VarId| is_local(&var) && path.is_wire(var) && !path.equations.is_empty();
        for (at, step) in steps.iter().enumerate() {
            match step {
                Step::Equation(equation) => path.equations.push(*equation),
                Step::Rust(code, _) if code.reads.keys().any(|&var| must_split(&path, var)) => {
                    return self.net(path, Some((&steps[at..], end)));
                }
                Step::Rust(code, binds) => {
                    self.wait(&mut path, code.reads.keys().copied(), prefixes);
                    self.evaluate(&mut path, &code.reads, binds, prefixes);
                    prefixes.push(Prefix::Statement(
                        self.specialise(&path, &code.syntax, syn::parse::Parse::parse).into(),
                    ));
                }
            }
        }
        let matched = if let End::Switch { on, .. } = end { Some(*on) } else { None };
        if end.reads().into_keys().chain(matched).any(|var| must_split(&path, var)) {
            return self.net(path, Some((&[], end)));
        }
        self.wait(&mut path, end.reads().into_keys(), prefixes);
        self.end(path, end, prefixes)
    }

    fn end(&mut self, mut path: Path<'a>, end: &'a End, prefixes: &mut Vec<Prefix>) -> Body {
        let bound_by =
            |arms: &[crate::check::Arm]| arms.iter().flat_map(|arm| arm.binds()).collect::<Vec<_>>();
        match end {
            End::Done => self.net(path, None),
            End::Diverges => Body::NoRule,
            End::If { condition, binds, then, otherwise } => {
                self.evaluate(&mut path, &end.reads(), binds, prefixes);
                let condition = self.specialise(&path, &condition.syntax, syn::parse::Parse::parse);
                let [then, otherwise] =
                    [then, otherwise].map(|body| self.body(path.clone(), &body.steps, &body.end).into());
                Body::If { condition, then, otherwise }
            }
            End::Match { on, arms } => {
                self.evaluate(&mut path, &end.reads(), &bound_by(arms), prefixes);
                let arms = arms.iter().map(|arm| {
                    let mut path = path.clone();
                    let patterns =
                        arm.patterns.iter().map(|pattern| self.value_pattern(&mut path, pattern)).collect();
                    let guard = arm.guard.as_ref().map(|guard| self.expression(&path, guard, None));
                    ir::Arm { patterns, guard, body: self.body(path, &arm.body.steps, &arm.body.end) }
                });
                let arms = arms.collect();
                Body::Match { on: vec![self.expression(&path, on, None)], arms }
            }
            End::Switch { on, place, arms } => {
                self.evaluate(&mut path, &end.reads(), &bound_by(arms), prefixes);
                let binding = if path.is_wire(*on) {
                    Binding::Wire(self.take(&mut path, *on).0)
                } else {
                    Binding::Value(path.name(*on).clone())
                };
                let slot = (path.ty(&path.definition.vars[*on].ty), FieldKind::Input);
                let choice = Choice {
                    arms: arms.iter().map(|arm| (path.clone(), arm)).collect(),
                    slots: [(0, binding)].into(),
                    is_partial: path.definition.is_partial,
                    span: place.start,
                };
                self.choose(choice, vec![slot], Some(0))
            }
        }
    }

    fn wait(&mut self, path: &mut Path, vars: impl Iterator<Item = VarId>, prefixes: &mut Vec<Prefix>) {
        for var in vars {
            if path.is_wire(var) {
                let (wire, counts) = self.take(path, var);
                prefixes.push(Prefix::Wait(Wait { wire, name: path.name(var).clone(), counts }));
                path.known.insert(var);
            }
        }
    }

    /// Keeps the order and meaning of the equations so far, ahead of Rust code that reads and binds these.
    fn evaluate(
        &mut self,
        path: &mut Path,
        reads: &BTreeMap<VarId, Span>,
        binds: &[VarId],
        prefixes: &mut Vec<Prefix>,
    ) {
        let definition = path.definition;
        let hidden: Vec<_> = binds.iter().map(|&var| key(&definition.vars[var].name)).collect();
        let mut statements = Vec::new();
        for equation in path.equations.clone() {
            let terms = || equation.into_iter().flat_map(|side| definition.walk(side));
            let waits = terms().any(|term| match &definition.terms[term].kind {
                TermKind::Rust(code) => code.reads.keys().any(|&var| path.is_wire(var)),
                _ => false,
            });
            for term in terms().filter(|term| !path.evaluated.contains_key(term)).collect::<Vec<_>>() {
                if !waits && let Some(statement) = self.evaluate_term(path, term) {
                    statements.push(statement);
                    continue;
                }
                for var in definition.terms[term].mentions() {
                    if path.renamed.contains_key(&var) || path.snapshots.contains_key(&(term, var)) {
                        continue;
                    }
                    let (old, is_known) = (&definition.vars[var].name, !path.is_wire(var));
                    if is_known && reads.contains_key(&var) && definition.mutable.contains(old) {
                        let (new, copy) =
                            (self.fresh(old.span()), clone_expr(old, definition.terms[term].place.start));
                        statements.push(syn::parse_quote!(let #new = #copy;));
                        path.snapshots.insert((term, var), new);
                    } else if hidden.contains(&key(old)) {
                        let new = self.fresh(old.span());
                        statements.extend(is_known.then(|| syn::parse_quote!(let #new = #old;)));
                        path.renamed.insert(var, new);
                    }
                }
            }
        }
        if statements.len() > SHORT {
            // Every statement nests the rest of the body, so very many go in as one.
            statements = vec![syn::Stmt::Expr(syn::Expr::Verbatim(quote::quote!(#(#statements)*)), None)];
        }
        prefixes.extend(statements.into_iter().map(|statement| Prefix::Statement(Box::new(statement))));
    }

    /// A `let` for the term, if it is a value.
    fn evaluate_term(&mut self, path: &mut Path, id: TermId) -> Option<syn::Stmt> {
        let term = &path.definition.terms[id];
        let expr = match &term.kind {
            TermKind::Rust(code) if !is_literal(&code.syntax) => self.expression(path, code, Some(id)),
            TermKind::Wire(var) if !path.is_wire(*var) => name_expr(path.name(*var)),
            _ => return None,
        };
        let (name, ty) =
            (self.fresh(term.place.start), self.program.rust_type(&value_type(&path.ty(&term.ty))));
        path.evaluated.insert(id, name.clone());
        Some(syn::parse_quote!(let #name: #ty = #expr;))
    }
}

/// The type of a Rust expression on a wire of type `ty`.
pub fn value_type(ty: &Ty) -> Ty {
    if ty.is_term() { Ty::named("i64") } else { ty.clone() }
}
