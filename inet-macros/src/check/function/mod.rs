//! Checks `fn` items: their names, their types and the cases of their `match`es.
//!
//! A function's expressions are Rust's to judge wherever they hold nothing of the block's. Their types are
//! then known only from where they are used.

mod call;
mod control;
mod coverage;
mod embedded;
mod expr;
mod guess;
mod hoist;
pub mod holes;
mod pattern;
mod settle;
mod typed;

pub use typed::*;

use super::checker::{Checker, Vars};
use super::rust::Names;
use super::{Checked, VarId, VarKind};
use crate::diagnostics::{Diagnostics, Error, Place};
use crate::libraries::Unit;
use crate::parse::{ast, key};
use crate::resolve::{DeclId, FunctionDecl, Param, Program, Ty};
use proc_macro2::Ident;
use std::collections::BTreeSet;
use syn::visit::Visit;
use syn::visit_mut::{self, VisitMut};

pub fn check_all(program: &Program, units: &[Unit], checked: &mut Checked, errors: &mut Diagnostics) {
    for declared in &program.functions {
        let (agent, syntax, unit) =
            (&program.agents[declared.agent], &declared.syntax, &units[declared.unit]);
        let mut checker = Checker::new(program, declared.unit, &syntax.text, agent.span, errors);
        checker.definition.params.clone_from(&agent.params);
        let mut inference = Inference::new(checker, declared);
        let code = inference.function();

        let Inference { checker, late, mutable, .. } = inference;
        let (code, types) = (code.filter(|_| checker.is_sound()), checker.types.clone());
        let definition = checker.into_definition(&mut checked.spellings);
        let mut signature = agent.fields.iter().map(|field| field.ty.clone()).chain([agent.principal()]);
        let is_entry = !matches!(syntax.header.vis, syn::Visibility::Inherited)
            && !unit.block.is_library
            && agent.params.is_empty()
            && !signature.any(|ty| program.is_internal(&ty));
        let entry = is_entry.then(|| syntax.header.clone());
        checked.functions.insert(
            declared.agent,
            Function { name: agent.name.clone(), entry, definition, code, late, mutable, types },
        );
    }
}

/// The state of checking one function.
struct Inference<'a> {
    checker: Checker<'a>,
    declared: &'a FunctionDecl,
    vars: Vars,
    /// For each closure around this point: how many variables were declared before it, and those it takes.
    closures: Vec<(usize, BTreeSet<VarId>)>,
    var_count: usize,
    late: BTreeSet<usize>,
    mutable: BTreeSet<VarId>,
    /// The unknown names that have been reported.
    blamed: BTreeSet<String>,
    duties: Vec<settle::Duty>,
    guesses: guess::Guesses,
}

impl<'a> Inference<'a> {
    fn new(checker: Checker<'a>, declared: &'a FunctionDecl) -> Self {
        Self {
            checker,
            declared,
            vars: Vars::new(),
            closures: Vec::new(),
            var_count: 0,
            late: BTreeSet::new(),
            mutable: BTreeSet::new(),
            blamed: BTreeSet::new(),
            duties: Vec::new(),
            guesses: guess::Guesses::default(),
        }
    }

    fn function(&mut self) -> Option<Abstraction> {
        let (syntax, agent) = (&self.declared.syntax, &self.checker.program.agents[self.declared.agent]);
        let types: Vec<_> = agent.fields.iter().map(|field| field.ty.clone()).collect();
        if types.iter().chain([&agent.principal()]).any(Ty::has_error) {
            self.checker.errors.taint();
        }
        self.forbid_captures();
        if !self.checker.is_sound() {
            return None;
        }
        let inputs = self.parameters(syntax.inputs.iter().map(|(pattern, _)| pattern), &types);
        let body = self.block(syntax.body.as_ref()?, &agent.principal());
        self.settle();
        Some(Abstraction { inputs, body })
    }

    /// As in Rust, a local function does not see the variables of the function around it.
    fn forbid_captures(&mut self) {
        let Some(parent) = &self.declared.parent else { return };
        let names = |function: &ast::Function| {
            Names::of(|names| {
                function.inputs.iter().for_each(|(pattern, _)| names.visit_pat(pattern));
                function
                    .body
                    .iter()
                    .flat_map(|body| &body.stmts)
                    .for_each(|statement| names.visit_stmt(statement));
            })
        };
        let outer = names(parent).bound;
        for name in names(&self.declared.syntax).free {
            if outer.contains(&name) && self.item(&name).is_none() {
                let message =
                    format!("a local function cannot see `{name}`, a variable of `{}`", parent.header.name);
                self.checker
                    .errors
                    .report(Error::new(&name, message).help("pass it as a parameter, or use a closure"));
            }
        }
    }

    fn declare(&mut self, name: &Ident, ty: Ty, kind: VarKind) -> VarId {
        self.var_count += 1;
        self.checker.declare(&mut self.vars, name, ty, kind)
    }

    /// Runs `check` with its own scope for variables.
    fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.vars.clone();
        let result = check(self);
        self.vars = outer;
        result
    }

    fn variable(&self, name: &Ident) -> Option<VarId> {
        self.vars.get(&key(name)).copied()
    }

    fn type_of(&self, var: VarId) -> Ty {
        self.resolve(&self.checker.definition.vars[var].ty)
    }

    /// Whether it is known by now to hold a Rust value.
    fn is_value(&self, var: VarId) -> bool {
        self.checker.definition.vars[var].kind == VarKind::Value || self.type_of(var).is_value()
    }

    /// The function or agent of this name.
    fn item(&mut self, name: &Ident) -> Option<DeclId> {
        let functions = &self.checker.program.scopes[self.checker.unit].functions;
        let mut scopes = self.declared.locals.iter().rev().map(|names| &**names).chain([functions]);
        match scopes.find_map(|names| names.get(name).transpose()) {
            Some(found) => found.map_err(|error| self.checker.errors.report(error)).ok(),
            None => self.checker.agent_named(name),
        }
    }

    fn fresh(&mut self) -> Ty {
        self.checker.types.fresh()
    }

    fn resolve(&self, ty: &Ty) -> Ty {
        self.checker.types.resolve(ty)
    }

    /// A type written in the body, where `_` stands for one to infer.
    fn annotation(&mut self, ty: &syn::Type) -> Ty {
        /// Turns each `_` into one more parameter.
        struct Blanks(Vec<Param>);
        impl VisitMut for Blanks {
            fn visit_type_mut(&mut self, ty: &mut syn::Type) {
                if matches!(ty, syn::Type::Infer(_)) {
                    let (index, bounds) = (self.0.len(), Vec::new().into());
                    let name = quote::format_ident!("__Blank{index}");
                    *ty = syn::parse_quote!(#name);
                    self.0.push(Param { index, name, bounds });
                }
                visit_mut::visit_type_mut(self, ty);
            }
        }
        let (mut ty, mut params) = (ty.clone(), Blanks(self.checker.definition.params.clone()));
        params.visit_type_mut(&mut ty);
        let mut args: Vec<_> = self.checker.definition.params.iter().map(Ty::from).collect();
        args.resize_with(params.0.len(), || self.fresh());
        self.checker.program.ty(self.checker.unit, &params.0, &ty, self.checker.errors).substitute(&args)
    }

    /// Makes two types the same, or reports that `subject` is of the wrong one.
    fn expect(&mut self, expected: &Ty, found: &Ty, place: Place, subject: &str) -> bool {
        if self.checker.types.unify(expected, found, place.start) {
            return true;
        }
        let (expected, found) = (self.resolve(expected), self.resolve(found));
        if expected.is_unknown() || found.is_unknown() {
            let error = Error::new(place, "the type of this would have to hold itself");
            self.checker
                .errors
                .report(error.help("wrap it in a constructor of a `data`, whose type has a name"));
        } else if !self.checker.blames_slip(&found) {
            let help = match self.checker.constructors(&expected) {
                Some(constructors) => format!("`{}` is made by {constructors}", self.checker.show(&expected)),
                None if expected.is_value() && found.is_value() => {
                    "convert it, as with `as` or `.into()`".to_owned()
                }
                None => "change it, or the type that is asked for".to_owned(),
            };
            self.checker.mismatch(
                place,
                &expected,
                &format!("{subject} `{}`", self.checker.show(&found)),
                &help,
            );
        }
        false
    }

    fn reject(&mut self, error: Error) -> ExprKind {
        self.checker.errors.report(error);
        ExprKind::Wrong
    }
}

/// The expression inside any parentheses, those that `macro_rules!` hides among them.
fn bare(mut expr: &syn::Expr) -> &syn::Expr {
    while let syn::Expr::Paren(syn::ExprParen { expr: inner, .. })
    | syn::Expr::Group(syn::ExprGroup { expr: inner, .. }) = expr
    {
        expr = inner;
    }
    expr
}

/// The name, if the expression is one word.
fn word(expr: &syn::Expr) -> Option<&Ident> {
    if let syn::Expr::Path(path) = bare(expr) { path.path.get_ident() } else { None }
}
