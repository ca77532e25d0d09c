//! The state of checking one rule or net.

use super::rust::{Names, is_prelude};
use super::term::Deferred;
use super::unify::Unifier;
use super::{Code, Definition, TermKind, Var, VarId, VarKind};
use crate::diagnostics::{Diagnostics, Error, Place, counted, nearest};
use crate::ir::Table;
use crate::parse::key;
use crate::resolve::{DeclId, Head, Kind, Param, Program, Ty};
use proc_macro2::{Ident, Span};
use std::collections::{HashMap, HashSet};

/// The names in scope.
pub type Vars = HashMap<String, VarId>;

pub struct Checker<'a> {
    pub program: &'a Program,
    pub unit: usize,
    pub errors: &'a mut Diagnostics,
    pub definition: Definition,
    pub types: Unifier,
    pub deferred: Vec<Deferred>,
    /// Local names seen on an `out` port, which are wires however they are spelled.
    pub produced: HashSet<VarId>,
    /// How many Rust statements lie on the path being checked.
    pub statements: usize,
    errors_before: usize,
}

impl<'a> Checker<'a> {
    pub fn new(
        program: &'a Program,
        unit: usize,
        text: &str,
        span: Span,
        errors: &'a mut Diagnostics,
    ) -> Self {
        let (params, vars, terms) = (Vec::<Param>::new(), Table::default(), Table::default());
        Self {
            program,
            unit,
            errors_before: errors.count(),
            errors,
            definition: Definition {
                params,
                vars,
                terms,
                mutable: HashSet::new(),
                text: text.to_owned(),
                span,
                is_partial: false,
                is_sound: true,
            },
            types: Unifier::default(),
            deferred: Vec::new(),
            produced: HashSet::new(),
            statements: 0,
        }
    }

    /// Whether nothing has been wrong with it so far.
    pub fn is_sound(&self) -> bool {
        self.errors.count() == self.errors_before
    }

    /// Settles every type. What nothing constrains is a `Term`.
    pub fn settle(&mut self) {
        self.solve();
        for (expected, found, span) in self.spellings().collect::<Vec<_>>() {
            if self.is_sound() && !(expected.is_concrete_value() && found.is_concrete_value()) {
                self.mismatch(span.into(), &expected, &format!("this is `{}`", self.show(&found)), ONE_TYPE);
            }
        }
        let default = if self.is_sound() { Ty::term() } else { Ty::error() };
        let finish = |ty: &mut Ty| *ty = self.types.finish(ty, &default);
        self.definition.vars.iter_mut().for_each(|var| finish(&mut var.ty));
        for term in self.definition.terms.iter_mut() {
            finish(&mut term.ty);
            if let TermKind::Agent { agent, args, .. } = &mut term.kind {
                args.iter_mut().for_each(finish);
                self.program.check_values(&self.program.agents[*agent].params, args, term.place, self.errors);
            }
        }
    }

    /// What has been checked. Only a sound definition's spellings are added to `spellings`.
    pub fn into_definition(self, spellings: &mut Vec<(Ty, Ty, Span)>) -> Definition {
        let is_sound = self.is_sound();
        spellings.extend(self.spellings().filter(|_| is_sound));
        Definition { is_sound, ..self.definition }
    }

    fn spellings(&self) -> impl Iterator<Item = (Ty, Ty, Span)> {
        let finish = |ty| self.types.finish(ty, &Ty::term());
        self.types
            .spellings
            .iter()
            .map(move |(expected, found, span)| (finish(expected), finish(found), *span))
    }

    pub fn declare(&mut self, vars: &mut Vars, name: &Ident, ty: Ty, kind: VarKind) -> VarId {
        let var = self.definition.vars.push(Var { name: name.clone(), ty, kind });
        vars.insert(key(name), var);
        var
    }

    /// Brings Rust variables, of types that only rustc knows, into scope.
    pub fn declare_values(&mut self, vars: &mut Vars, names: &[Ident]) -> Vec<VarId> {
        let declare = |name| {
            let ty = self.types.fresh();
            self.declare(vars, name, ty, VarKind::Value)
        };
        names.iter().map(declare).collect()
    }

    /// Rust code with the names that it reads, and the names that it leaves in scope.
    pub fn code<T>(&mut self, vars: &Vars, syntax: T, visit: fn(&mut Names, &T)) -> (Code<T>, Vec<Ident>) {
        let names = Names::of(|names| visit(names, &syntax));
        names.errors.into_iter().for_each(|error| self.errors.report(error));
        self.definition.mutable.extend(names.mutable);
        self.forbid_calls(vars, &names.called);
        let reads = names.free.iter().rev().filter_map(|name| Some((*vars.get(&key(name))?, name.span())));
        (Code { syntax, reads: reads.collect() }, names.bound)
    }

    pub fn expression(&mut self, vars: &Vars, expr: syn::Expr) -> (Code<syn::Expr>, Vec<Ident>) {
        self.code(vars, expr, |names, expr| syn::visit::Visit::visit_expr(names, expr))
    }

    pub fn agent_named(&mut self, name: &Ident) -> Option<DeclId> {
        self.program.agent(self.unit, name).unwrap_or_else(|error| {
            self.errors.report(error);
            None
        })
    }

    pub fn function_called(&mut self, term: &crate::parse::ast::Term) -> Option<DeclId> {
        let crate::parse::ast::Form::Call(name, _) = &term.form else { return None };
        self.program.scopes[self.unit].functions.get(name).map_err(|error| self.errors.report(error)).ok()?
    }

    /// Whether an item that mentions this name is broken, so that more errors about it would be noise.
    pub fn is_damaged(&self, name: &str) -> bool {
        self.program.scopes[self.unit].damaged.contains(name)
    }

    /// Reports a name that stands where an agent of type `ty` should.
    pub fn unknown_agent(&mut self, name: &Ident, ty: &Ty) {
        let is_ambiguous = self.program.agent(self.unit, name).is_err();
        if is_ambiguous || self.is_damaged(&key(name)) {
            return self.errors.taint();
        }
        let mut known = self.program.scopes[self.unit].agents.names();
        known.extend(["Dup", "Erase"].map(String::from));
        let error = Error::new(name, format!("there is no agent named `{name}`"));
        self.errors.report(match key(name).as_str() {
            "Nil" | "Cons" => error.help("lists are written `[]` and `[x | xs]`"),
            "Eraser" | "Era" | "Eps" => error.help("did you mean `Erase`?"),
            name => error.suggest(
                name,
                &known,
                match self.constructors(ty) {
                    Some(constructors) => format!("`{}` is made by {constructors}", self.show(ty)),
                    None => "declare it with `agent`, or as a constructor of a `data`".to_owned(),
                },
            ),
        });
    }

    /// The first few constructors of a type, in words.
    pub fn constructors(&self, ty: &Ty) -> Option<String> {
        const SHOWN: usize = 8;
        let all = self.program.constructors(&self.types.resolve(ty));
        let shown = all.iter().take(SHOWN).map(|&agent| format!("`{}`", self.program.blank(agent)));
        let shown: Vec<_> = shown.chain((all.len() > SHOWN).then(|| "others".to_owned())).collect();
        let (last, rest) = shown.split_last()?;
        Some(if rest.is_empty() { last.clone() } else { format!("{} or {last}", rest.join(", ")) })
    }

    /// Whether an agent is given as many fields as it has.
    pub fn has_arity(&mut self, agent: DeclId, given: usize, place: Place) -> bool {
        let declared = &self.program.agents[agent];
        if declared.fields.len() == given {
            return true;
        }
        if self.is_damaged(&declared.name) {
            self.errors.taint();
        } else {
            let fields = counted(declared.fields.len(), "field");
            let error = Error::new(place, format!("`{}` has {fields}, but is given {given}", declared.name));
            self.errors.report(error.help(format!("it is declared as `{}`", self.program.signature(agent))));
        }
        false
    }

    pub fn show(&self, ty: &Ty) -> String {
        self.program.show(&self.types.resolve(ty))
    }

    /// The `data` that a Rust type's name looks like a slip for.
    pub fn meant_type(&self, ty: &Ty) -> Option<(Ident, String)> {
        let Head::Rust(template) = &ty.head else { return None };
        let name = template.name().filter(|_| !ty.is_well_known())?;
        let mut known = self.program.scopes[self.unit].data.names();
        known.extend(["List", "Term"].map(String::from));
        Some((name.clone(), nearest(&key(name), &known)?.to_owned()))
    }

    /// Reports a name in the type that looks like a slip for a net type's, if there is one.
    pub fn blames_slip(&mut self, ty: &Ty) -> bool {
        let ty = self.types.resolve(ty);
        let Some((name, meant)) = self.meant_type(&ty) else {
            return ty.args.iter().any(|arg| self.blames_slip(arg));
        };
        let error =
            Error::new(&name, format!("there is no net type named `{name}`, but this is used as one"));
        self.errors.report(error.help(format!("did you mean `{meant}`?")));
        true
    }

    /// Reports that something, which `found` describes, cannot be on a wire of type `expected`.
    pub fn mismatch(&mut self, place: Place, expected: &Ty, found: &str, help: &str) {
        if self.types.resolve(expected).has_error() {
            self.errors.taint();
        } else if !self.blames_slip(expected) {
            let error = Error::new(place, format!("expected `{}`, but {found}", self.show(expected)));
            self.errors.report(error.help(help));
        }
    }

    /// Says what an agent's principal port does, for [`Self::mismatch`].
    pub fn describe(&self, agent: DeclId) -> String {
        let agent = &self.program.agents[agent];
        let (name, ty) = (&agent.name, self.program.show(&agent.principal()));
        match agent.kind {
            Kind::Constructor { .. } => format!("`{name}` makes `{ty}`"),
            Kind::Function { .. } => format!("`{name}` gives `{ty}`"),
            Kind::Consumer { .. } => format!("`{name}` consumes `{ty}`"),
            Kind::Untyped(_) => format!("`{name}` is an untyped agent, a `Term`"),
        }
    }

    /// Whether a name that is also `agent`'s means something of Rust's where a `ty` is expected.
    pub fn is_rust_name(&self, agent: DeclId, name: &Ident, ty: &Ty) -> bool {
        let is_users = !ty.is_well_known() && self.meant_type(ty).is_none();
        ty.is_value() && !self.program.agents[agent].is_consumer() && (is_prelude(name) || is_users)
    }
}

pub const ONE_TYPE: &str = "both ends of a wire have one type";
