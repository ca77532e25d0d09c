//! Gives the declarations of a block and its libraries their meaning.

mod built_in;
mod function;
mod program;
mod scope;
mod ty;

pub use built_in::*;
pub use function::*;
pub use program::*;
pub use scope::*;
pub use ty::*;

use crate::diagnostics::{Diagnostics, Error, Place};
use crate::ir::Table;
use crate::libraries::Unit;
use crate::parse::ast::{self, Mode};
use crate::parse::key;
use proc_macro2::{Ident, TokenStream};
use std::collections::HashMap;

pub fn resolve(krate: TokenStream, units: &[Unit], errors: &mut Diagnostics) -> Program {
    let mut agents = Table::default();
    let built_in = BuiltIns::declare(&mut agents);
    let mut program = Program {
        krate,
        scopes: Vec::new(),
        data: Table::default(),
        agents,
        built_in,
        functions: Vec::new(),
    };
    for (index, unit) in units.iter().enumerate() {
        let mut scope = Scope::default();
        for &used in &unit.uses {
            scope.agents.import(&program.scopes[used].agents, &units[used].block.header.name);
            scope.functions.import(&program.scopes[used].functions, &units[used].block.header.name);
            scope.data.import(&program.scopes[used].data, &units[used].block.header.name);
        }
        for block in unit.uses.iter().map(|&used| &units[used].block).chain([&unit.block]) {
            scope.damaged.extend(block.damaged.iter().cloned());
            scope.damaged_data.extend(block.damaged_data.iter().cloned());
        }
        program.scopes.push(scope);
        Resolver { program: &mut program, unit: index, errors }.declare(unit);
    }
    program
}

struct Resolver<'a> {
    program: &'a mut Program,
    unit: usize,
    errors: &'a mut Diagnostics,
}

impl Resolver<'_> {
    fn declare(&mut self, unit: &Unit) {
        let declared = unit.block.data.iter().enumerate();
        let data: Vec<_> =
            declared.filter_map(|(at, data)| Some((self.data(unit, at, data)?, data))).collect();
        for (id, data) in &data {
            self.constructors(*id, data);
        }
        self.find_internal(data.iter().map(|(id, _)| *id));
        for (id, data) in data {
            self.check_shared(id, data);
        }
        for agent in &unit.block.agents {
            self.agent(agent);
        }
        self.functions(&unit.block.functions);
    }

    fn data(&mut self, unit: &Unit, position: usize, data: &ast::Data) -> Option<DataId> {
        let name = &data.header.name;
        if *name == unit.block.header.name && !unit.block.is_library {
            let error =
                Error::new(name, format!("`{name}` is also the name of the system, which is a type too"));
            self.errors.report(error.help("rename one of them"));
        }
        self.misplaced(&data.header.attrs, "partial", "the `agent` whose rules leave cases out");
        let params = self.params(&data.params);
        let id = self.program.data.push(DataDecl {
            name: name.clone(),
            path: unit.path_of(name),
            params,
            constructors: Vec::new(),
            is_shared: has(&data.header.attrs, "shared").is_some(),
            is_in_library: unit.block.is_library,
            is_conditional: has(&data.header.attrs, "cfg").is_some(),
            is_internal: false,
            origin: (self.unit, position),
        });
        let declared = self.program.scopes[self.unit].data.declare(name, id, "types");
        // A second one of a name must not reach Rust.
        self.program.data[id].is_internal = declared.is_err();
        declared.map(|()| id).map_err(|error| self.errors.report(error)).ok()
    }

    fn constructors(&mut self, id: DataId, data: &ast::Data) {
        let params = self.program.data[id].params.clone();
        let of = Ty::new(Head::Data(id), params.iter().map(Ty::from));
        for (index, constructor) in data.constructors.iter().enumerate() {
            for attrs in constructor.fields.iter().map(|field| &field.attrs).chain([&constructor.attrs]) {
                self.misplaced(
                    attrs,
                    "cfg",
                    "the whole `inet!` call: a type has one set of constructors and fields",
                );
            }
            let fields = self.fields(&params, &constructor.fields);
            let kind = Kind::Constructor { of: of.clone(), index };
            let agent = self.add(&constructor.name, params.clone(), fields, kind);
            self.program.data[id].constructors.push(agent);
        }
    }

    fn agent(&mut self, agent: &ast::Agent) {
        let (name, params) = (&agent.header.name, self.params(&agent.params));
        self.misplaced(&agent.header.attrs, "shared", "a `data`");
        for attr in &agent.header.attrs {
            if !["doc", "partial", "shared"].iter().any(|known| attr.path().is_ident(known)) {
                let error = Error::new(Place::of(attr), "an agent takes no attribute but `#[partial]`");
                self.errors.report(
                    error.help("remove it; attributes pass through on `system`, `data`, `net` and `pub fn`"),
                );
            }
        }
        agent.fields.iter().for_each(|field| self.misplaced(&field.attrs, "cfg", "the whole `inet!` call"));
        let fields = self.fields(&params, &agent.fields);
        let is_typed = |field: &&FieldDecl| {
            !(field.ty.is_term()
                || field.ty.has_error()
                || (field.mode == Mode::Plain && field.ty.is_value()))
        };
        let kind = match &agent.on {
            Some(on) => Kind::Consumer { on: self.program.ty(self.unit, &params, on, self.errors) },
            None if params.is_empty() && !fields.iter().any(|field| is_typed(&field)) => Kind::Untyped(None),
            None => {
                let has = if params.is_empty() { "a typed port" } else { "type parameters" };
                let error =
                    Error::new(name, format!("`{name}` has {has}, but does not say what it consumes"));
                self.errors
                    .report(error.help("add `on Type` before the `;`, or `on Term` to meet untyped agents"));
                Kind::Consumer { on: Ty::error() }
            }
        };
        let id = self.add(name, params, fields, kind);
        self.program.agents[id].is_partial = has(&agent.header.attrs, "partial").is_some();
    }

    fn add(&mut self, name: &Ident, params: Vec<Param>, fields: Vec<FieldDecl>, kind: Kind) -> DeclId {
        let agent = AgentDecl { name: key(name), span: name.span(), params, fields, kind, is_partial: false };
        let id = self.program.agents.push(agent);
        let scope = &mut self.program.scopes[self.unit];
        if let Err(error) = scope.agents.declare(name, id, "agents") {
            self.errors.report(error);
            scope.damaged.insert(key(name));
        }
        id
    }

    fn params(&mut self, params: &[syn::TypeParam]) -> Vec<Param> {
        distinct(params.iter().map(|param| &param.ident), "parameters", self.errors);
        let param = |(index, param): (usize, &syn::TypeParam)| Param {
            index,
            name: param.ident.clone(),
            bounds: param.bounds.iter().cloned().collect(),
        };
        params.iter().enumerate().map(param).collect()
    }

    fn fields(&mut self, params: &[Param], fields: &[ast::Field]) -> Vec<FieldDecl> {
        distinct(fields.iter().filter_map(|field| field.name.as_ref()), "fields", self.errors);
        fields.iter().map(|field| self.program.field(self.unit, params, field, self.errors)).collect()
    }

    /// Marks each `data` that has an `out` field, or holds one that has.
    fn find_internal(&mut self, declared: impl Iterator<Item = DataId>) {
        let (mut found, mut holders) = (Vec::new(), HashMap::<_, Vec<_>>::new());
        for id in declared {
            for field in self.program.fields_of(id) {
                if field.is_output() || self.program.is_internal(&field.ty) {
                    found.push(id);
                }
                field.ty.each_data(&mut |held| holders.entry(held).or_default().push(id));
            }
        }
        while let Some(id) = found.pop() {
            self.program.data[id].is_internal = true;
            found.extend(holders.remove(&id).unwrap_or_default());
        }
    }

    fn check_shared(&mut self, id: DataId, data: &ast::Data) {
        let Some(attr) = has(&data.header.attrs, "shared") else { return };
        let written = data.constructors.iter().flat_map(|constructor| &constructor.fields);
        for (field, written) in self.program.fields_of(id).zip(written) {
            if !self.program.is_plain_field(&field.ty, field.mode) {
                let name = &data.header.name;
                let message =
                    format!("`{name}` is `#[shared]`, so it holds constructors and attributes only");
                let error = Error::new(Place::of(&written.ty), message)
                    .help("a shared value has no `in` or `out` field and no `Term`, at any depth");
                self.errors.report(error.note(Place::of(attr), "it is marked here"));
            }
        }
    }

    fn misplaced(&mut self, attrs: &[syn::Attribute], name: &str, home: &str) {
        if let Some(attr) = has(attrs, name) {
            let error = Error::new(Place::of(attr), format!("`#[{name}]` cannot be used here"));
            self.errors.report(error.help(format!("it goes on {home}")));
        }
    }
}

impl Program {
    pub fn field(
        &self,
        unit: usize,
        params: &[Param],
        field: &ast::Field,
        errors: &mut Diagnostics,
    ) -> FieldDecl {
        let ty = field.ty.as_ref().map_or_else(Ty::term, |ty| self.ty(unit, params, ty, errors));
        FieldDecl { name: field.name.clone(), mode: field.mode, ty }
    }

    /// The fields of all its constructors.
    pub fn fields_of(&self, data: DataId) -> impl Iterator<Item = &FieldDecl> {
        self.data[data].constructors.iter().flat_map(|&constructor| &self.agents[constructor].fields)
    }

    /// Whether it is made of constructors and attributes alone.
    pub fn is_plain(&self, ty: &Ty) -> bool {
        self.is_plain_field(ty, Mode::Plain)
    }

    fn is_plain_field(&self, ty: &Ty, mode: Mode) -> bool {
        let (mut pending, mut seen) = (vec![(ty, mode)], std::collections::HashSet::new());
        while let Some((ty, mode)) = pending.pop() {
            if ty.is_term()
                || ty.head == Head::Closure
                || mode == Mode::Out
                || (mode == Mode::In && ty.may_be_value())
            {
                return false;
            }
            if !ty.is_value() {
                pending.extend(ty.args.iter().map(|arg| (arg, Mode::Plain)));
            }
            if let Head::Data(data) = ty.head
                && seen.insert(data)
            {
                pending.extend(self.fields_of(data).map(|field| (&field.ty, field.mode)));
            }
        }
        true
    }
}

fn has<'a>(attrs: &'a [syn::Attribute], name: &str) -> Option<&'a syn::Attribute> {
    attrs.iter().find(|attr| attr.path().is_ident(name))
}

/// Reports each name that repeats an earlier one.
pub fn distinct<'a>(names: impl Iterator<Item = &'a Ident>, what: &str, errors: &mut Diagnostics) {
    let mut seen = Names::default();
    for error in names.filter_map(|name| seen.declare(name, (), what).err()) {
        errors.report(error);
    }
}
