//! Infers the terms of equations.
//!
//! What a term means depends on its type: `[1, 2]` may be a `List`, a `Term` or a Rust array. One whose
//! type is still unknown is put off until the others have had their say.

use super::checker::{Checker, ONE_TYPE, Vars};
use super::rust::{is_capitalised, is_constant, is_prelude};
use super::{Equation, Flow, Term, TermId, TermKind, VarId, VarKind};
use crate::diagnostics::{Error, Place, nearest};
use crate::parse::ast::{self, Form, Mode};
use crate::parse::text::text;
use crate::parse::{self, key, scan};
use crate::resolve::{DeclId, Head, TUPLE_SIZES, Ty};
use proc_macro2::Ident;
use std::rc::Rc;

pub struct Deferred {
    id: TermId,
    term: ast::Term,
    vars: Rc<Vars>,
    guess: Guess,
}

/// What is assumed when nothing else settles a term's type, the safest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Guess {
    Untyped,
    Wire,
    Constructor,
    Structure,
    TypedValue,
    Literal,
    Nothing,
}

/// A term's meaning, or the guess that it is waiting to make.
type Attempt = Result<TermKind, Guess>;

/// One term being inferred.
struct Site<'a> {
    term: &'a ast::Term,
    ty: Ty,
    vars: &'a Rc<Vars>,
    may_guess: bool,
}

impl Checker<'_> {
    /// Any name in it that means nothing yet joins `vars` as a wire, until it proves to be Rust's.
    pub fn equation(&mut self, scope: &mut Vars, sides: &[ast::Term; 2]) -> Equation {
        let (mut names, mut vars) = (Vec::new(), Vars::new());
        sides.iter().for_each(|side| scan::names(&side.tokens, &mut names));
        for name in &names {
            let known = scope.get(&key(name)).copied();
            if known.is_some() || matches!(self.program.agent(self.unit, name), Ok(None)) {
                let var = known.unwrap_or_else(|| {
                    let ty = self.types.fresh();
                    self.declare(scope, name, ty, VarKind::Local)
                });
                vars.insert(key(name), var);
            }
        }
        let (ty, vars) = (self.types.fresh(), Rc::new(vars));
        sides.each_ref().map(|side| self.term(side, ty.clone(), None, &vars))
    }

    /// Infers every term that was put off.
    pub fn solve(&mut self) {
        let mut allowed = None;
        while !self.deferred.is_empty() {
            let mut is_stuck = true;
            for deferred in std::mem::take(&mut self.deferred) {
                match self.attempt(
                    deferred.id,
                    &deferred.term,
                    &deferred.vars,
                    allowed == Some(deferred.guess),
                ) {
                    Ok(()) => is_stuck = false,
                    Err(guess) => self.deferred.push(Deferred { guess, ..deferred }),
                }
            }
            allowed = self.deferred.iter().map(|deferred| deferred.guess).min().filter(|_| is_stuck);
        }
    }

    fn term(&mut self, term: &ast::Term, ty: Ty, flow: Option<Flow>, vars: &Rc<Vars>) -> TermId {
        let id = self.definition.terms.push(Term { kind: TermKind::Missing, ty, flow, place: term.place() });
        if let (Form::Name(name), Some(Flow::Sink)) = (&term.form, flow) {
            self.produced.extend(vars.get(&key(name)));
        }
        if let Err(guess) = self.attempt(id, term, vars, false) {
            self.deferred.push(Deferred { id, term: term.clone(), vars: vars.clone(), guess });
        }
        id
    }

    fn attempt(
        &mut self,
        id: TermId,
        term: &ast::Term,
        vars: &Rc<Vars>,
        may_guess: bool,
    ) -> Result<(), Guess> {
        let site = Site { term, ty: self.types.resolve(&self.definition.terms[id].ty), vars, may_guess };
        self.definition.terms[id].kind = match &term.form {
            _ if site.ty.head == Head::Error => self.skip(),
            Form::Name(name) if vars.contains_key(&key(name)) => self.name(&site, name, vars[&key(name)])?,
            Form::Name(name) => self.call(&site, name, &[])?,
            Form::Call(name, fields) => self.call(&site, name, fields)?,
            Form::List(items, tail) => self.list(&site, items, tail.as_deref())?,
            Form::Tuple(parts) => self.tuple(&site, parts)?,
            Form::Rust => self.value(&site, None)?,
            Form::Wildcard => self.reject(
                Error::new(term.place(), "`_` is a pattern, and cannot be part of an equation")
                    .help("to discard what arrives on a wire, write `Erase` in its place"),
            ),
            Form::Int(inner) => self.reject(
                Error::new(term.place(), "`int` is a pattern, and cannot be part of an equation")
                    .help(format!("write `{}` alone", text(inner.stream()))),
            ),
        };
        Ok(())
    }

    fn name(&mut self, site: &Site, name: &Ident, var: VarId) -> Attempt {
        let (kind, own) = (self.definition.vars[var].kind, self.types.resolve(&self.definition.vars[var].ty));
        if kind == VarKind::Value || (own.is_value() && site.ty.is_term()) {
            return self.value(site, Some(own).filter(|own| !own.is_unknown()));
        }
        let may_be_rust = kind == VarKind::Local && is_capitalised(name) && !self.produced.contains(&var);
        // A value may yet be wanted as a `Term`'s integer, and the other way round.
        let is_unsettled =
            (own.is_value() && site.ty.is_unknown()) || (own.is_unknown() && site.ty.is_term());
        if (may_be_rust || is_unsettled) && !site.may_guess {
            return Err(Guess::Wire);
        }
        if may_be_rust && (site.ty.is_value() || (site.ty.is_term() && is_constant(name))) {
            return self.value(site, None);
        }
        if !self.types.unify(&site.ty, &own, name.span()) && !self.blames_slip(&own) {
            let found = format!("`{name}` carries `{}`", self.show(&own));
            self.mismatch(name.into(), &site.ty, &found, ONE_TYPE);
        }
        Ok(TermKind::Wire(var))
    }

    fn call(&mut self, site: &Site, name: &Ident, fields: &[ast::Term]) -> Attempt {
        let is_variable =
            site.vars.get(&key(name)).is_some_and(|&var| self.definition.vars[var].kind == VarKind::Value);
        if let Some(function) = self.function_called(site.term).filter(|_| !is_variable) {
            let fits = self.has_arity(function, fields.len(), site.term.place());
            return Ok(if fits { self.agent(site, function, fields) } else { TermKind::Missing });
        }
        let Some(agent) = self.agent_named(name).filter(|_| !is_variable) else {
            let may_be_rust = site.ty.is_value() || (site.ty.is_term() && !is_capitalised(name));
            if site.ty.is_unknown() && !site.may_guess {
                return Err(Guess::Nothing);
            }
            let is_sink = self.stands_as_sink(site);
            if (may_be_rust && !is_sink) || (!is_capitalised(name) && !is_sink && !self.resembles_agent(name))
            {
                return self.value(site, None);
            }
            self.unknown_agent(name, &Ty::term());
            return Ok(TermKind::Missing);
        };
        let declared = &self.program.agents[agent];
        if site.ty.is_unknown() && !declared.is_consumer() && !site.may_guess {
            // It may yet face a value wire, and prove to be Rust's `None`.
            let is_untyped = declared.principal().is_term() && !is_prelude(name);
            return Err(if is_untyped { Guess::Untyped } else { Guess::Constructor });
        }
        if self.is_rust_name(agent, name, &site.ty) {
            return self.value(site, None);
        }
        if !self.has_arity(agent, fields.len(), site.term.place()) {
            return Ok(TermKind::Missing);
        }
        Ok(self.agent(site, agent, fields))
    }

    fn agent(&mut self, site: &Site, agent: DeclId, fields: &[ast::Term]) -> TermKind {
        let (declared, place) = (&self.program.agents[agent], site.term.place());
        let args: Vec<_> = declared.params.iter().map(|_| self.types.fresh()).collect();
        if declared.principal().has_error() {
            self.errors.taint();
        }
        let own = declared.principal().substitute(&args);
        if !self.types.unify(&site.ty, &own, place.start) && !self.blames_slip(&own) {
            self.mismatch(place, &site.ty, &self.describe(agent), ONE_TYPE);
        }
        let fields = declared.fields.iter().zip(fields).map(|(field, term)| {
            let flow = if field.mode == Mode::Out { Flow::Sink } else { Flow::Source };
            self.term(term, field.ty.substitute(&args), Some(flow), site.vars)
        });
        TermKind::Agent { agent, fields: fields.collect(), args }
    }

    fn list(&mut self, site: &Site, items: &[ast::Term], tail: Option<&ast::Term>) -> Attempt {
        if site.ty.is_unknown() && tail.is_some_and(|tail| self.is_untyped(tail, site.vars)) {
            _ = self.types.unify(&site.ty, &Ty::term(), site.term.place().start);
            return self.list(&Site { ty: Ty::term(), ..*site }, items, tail);
        }
        if site.ty.is_unknown() && !site.may_guess {
            return Err(Guess::Structure);
        }
        if site.ty.is_value() && tail.is_none() && self.may_be_array(&site.ty) {
            return self.value(site, None);
        }
        let item = if site.ty.is_term() { Ty::term() } else { self.types.fresh() };
        let place = site.term.place();
        if !site.ty.is_term()
            && !self.types.unify(&site.ty, &Ty::new(Head::List, [item.clone()]), place.start)
        {
            self.not_a_list(place, &site.ty);
            return Ok(TermKind::Missing);
        }
        let source = Some(Flow::Source);
        let items = items.iter().map(|term| self.term(term, item.clone(), source, site.vars)).collect();
        Ok(TermKind::List {
            items,
            tail: tail.map(|tail| self.term(tail, site.ty.clone(), source, site.vars)),
        })
    }

    /// Whether a list's tail is already known to be a `Term`, which makes the list one.
    fn is_untyped(&self, tail: &ast::Term, vars: &Vars) -> bool {
        if let Form::List(_, Some(tail)) = &tail.form {
            return self.is_untyped(tail, vars);
        }
        tail.as_call().is_some_and(|(name, _)| {
            match (vars.get(&key(name)), self.program.agent(self.unit, name)) {
                (Some(&var), _) => self.types.resolve(&self.definition.vars[var].ty).is_term(),
                (None, Ok(Some(agent))) => self.program.agents[agent].principal().is_term(),
                _ => false,
            }
        })
    }

    fn tuple(&mut self, site: &Site, parts: &[ast::Term]) -> Attempt {
        if site.ty.is_unknown() && !site.may_guess {
            return Err(Guess::Structure);
        }
        Ok(match self.program.built_in.tuple(&site.ty, parts.len()) {
            _ if site.ty.is_value() => return self.value(site, None),
            Some(tuple) if site.ty.is_term() || site.ty.is_unknown() || site.ty.is_tuple(parts.len()) => {
                self.agent(site, tuple, parts)
            }
            _ => {
                self.not_a_tuple(site.term.place(), &site.ty, parts.len());
                TermKind::Missing
            }
        })
    }

    /// A Rust expression. `own` is its type, if it is a variable whose type is known.
    fn value(&mut self, site: &Site, own: Option<Ty>) -> Attempt {
        let place = site.term.place();
        let expr = match parse::rust::<syn::Expr>(&site.term.tokens, place.start) {
            // A list asks for parentheses around `|`, which rustc would call needless.
            Ok(syn::Expr::Paren(inner)) => *inner.expr,
            Ok(expr) => expr,
            Err(error) => return Ok(self.reject(error)),
        };
        if site.ty.any(&|head| matches!(head, Head::Unknown(_))) && (site.ty.is_unknown() || own.is_some()) {
            let (guess, ty) = match own.clone() {
                Some(own) => (Guess::TypedValue, Some(own)),
                None => self.evident_type(&expr),
            };
            match ty {
                _ if !site.may_guess => return Err(guess),
                Some(ty) if self.types.unify(&site.ty, &ty, place.start) => {}
                _ if !self.is_sound() => return Ok(self.skip()),
                _ => {
                    let error = Error::new(place, "nothing tells the type of this value");
                    return Ok(self.reject(error.help("name it with its type first: `let x: Type = …;`")));
                }
            }
        }
        let ty = self.types.resolve(&site.ty);
        let could_be_value = ty.head == Head::Tuple && self.types.finish(&ty, &Ty::named("i64")).is_value();
        if !ty.is_value()
            && !ty.is_term()
            && !could_be_value
            && !own.as_ref().is_some_and(|own| self.blames_slip(own))
        {
            let of = own.map(|own| format!(" of type `{}`", self.show(&own))).unwrap_or_default();
            let found = format!("`{}` is a Rust value{of}", text(&expr));
            let help = match &ty.head {
                Head::Param(param) => format!("`{0}` may be a net type; `{0}: Send` is a value", param.name),
                Head::Closure => {
                    "only a `fn` makes closures; write one that gives this one, and call it here".to_owned()
                }
                _ => "build it from constructors here, or pass it to the `net` as an input".to_owned(),
            };
            self.mismatch(place, &ty, &found, &help);
        }
        Ok(TermKind::Rust(Box::new(self.expression(site.vars, expr).0)))
    }

    /// The type that a literal or a cast shows.
    fn evident_type(&mut self, expr: &syn::Expr) -> (Guess, Option<Ty>) {
        let number = |suffix: &str, default| match syn::parse_str::<Ident>(suffix) {
            Ok(_) => (Guess::TypedValue, Some(Ty::named(suffix))),
            Err(_) => (Guess::Literal, Some(Ty::named(default))),
        };
        let ty = match expr {
            syn::Expr::Unary(syn::ExprUnary { op: syn::UnOp::Neg(_), expr, .. }) => {
                return self.evident_type(expr);
            }
            syn::Expr::Cast(cast) => {
                self.program.ty(self.unit, &self.definition.params, &cast.ty, self.errors)
            }
            syn::Expr::Tuple(unit) if unit.elems.is_empty() => Ty::plain(&syn::parse_quote!(())),
            syn::Expr::Lit(literal) => match &literal.lit {
                syn::Lit::Int(int) => return number(int.suffix(), "i32"),
                syn::Lit::Float(float) => return number(float.suffix(), "f64"),
                syn::Lit::Bool(_) => Ty::named("bool"),
                syn::Lit::Char(_) => Ty::named("char"),
                syn::Lit::Byte(_) => Ty::named("u8"),
                syn::Lit::Str(_) => Ty::plain(&syn::parse_quote!(&'static str)),
                _ => return (Guess::Nothing, None),
            },
            _ => return (Guess::Nothing, None),
        };
        (Guess::TypedValue, Some(ty))
    }

    /// Whether the term must consume, as no Rust expression can: it names an output among its arguments.
    fn stands_as_sink(&self, site: &Site) -> bool {
        let is_wire = |field: &ast::Term| match &field.form {
            Form::Name(name) => site
                .vars
                .get(&key(name))
                .is_some_and(|&var| self.definition.vars[var].kind == VarKind::Output),
            _ => false,
        };
        site.term.as_call().is_some_and(|(_, fields)| fields.iter().any(is_wire))
    }

    fn resembles_agent(&self, name: &Ident) -> bool {
        nearest(&key(name), &self.program.scopes[self.unit].agents.names()).is_some()
    }

    pub fn may_be_array(&self, ty: &Ty) -> bool {
        !ty.is_well_known() && self.meant_type(ty).is_none()
    }

    pub fn not_a_list(&mut self, place: Place, expected: &Ty) {
        let help = if self.show(expected).starts_with("Vec<") {
            "a `Vec` is one Rust value; the net type is `List<T>`, which Rust sees as a `Vec`"
        } else {
            ONE_TYPE
        };
        self.mismatch(place, expected, "this is a list", help);
    }

    pub fn not_a_tuple(&mut self, place: Place, expected: &Ty, size: usize) {
        let help = if TUPLE_SIZES.contains(&size) { ONE_TYPE } else { "a tuple agent has at most 12 parts" };
        self.mismatch(place, expected, &format!("this is a tuple of {size}"), help);
    }

    fn reject(&mut self, error: Error) -> TermKind {
        self.errors.report(error);
        TermKind::Missing
    }

    fn skip(&mut self) -> TermKind {
        self.errors.taint();
        TermKind::Missing
    }
}
