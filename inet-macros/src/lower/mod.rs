//! Turns checked rules into an [`ir::System`]: generics are specialised, patterns become decision trees,
//! nested agents are flattened, and equations that read values are made to wait for them.

mod body;
mod data;
mod depth;
mod derived;
mod function;
mod instances;
mod long_lists;
mod net;
mod offer;
mod path;
mod patterns;
mod symmetry;
mod waiting;

use crate::check::{self, Checked, Owner, VarKind};
use crate::diagnostics::Diagnostics;
use crate::ir::{self, AgentId, Table, TypeId, WireId};
use crate::libraries::Unit;
use crate::resolve::{DeclId, Head, Kind, Program, Ty};
use instances::Task;
use path::Path;
use proc_macro2::{Ident, Span};
use std::collections::{BTreeSet, HashMap};

/// Where there are errors, the system has its types and the signatures of its entries, and nothing else.
pub fn lower(program: &Program, units: &[Unit], checked: &Checked, errors: &mut Diagnostics) -> ir::System {
    // Lowering finds mistakes of its own, so the sound rules of a broken block go through it too.
    let mut lowerer = Lowerer::new(program, units, checked, errors);
    lowerer.everything();
    if lowerer.errors.count() == 0 {
        return lowerer.system;
    }
    let mut lowerer = Lowerer::new(program, units, checked, errors);
    for net in &checked.nets {
        lowerer.entry(net, None);
    }
    lowerer.functions(false);
    lowerer.finish_tasks();
    lowerer.system
}

struct Lowerer<'a> {
    program: &'a Program,
    checked: &'a Checked,
    errors: &'a mut Diagnostics,
    system: ir::System,
    /// The one spelling that stands for each value type that has several.
    aliases: HashMap<Ty, Ty>,
    types: HashMap<Ty, TypeId>,
    /// The inverse of `types`.
    tys: Vec<Ty>,
    agents: HashMap<(DeclId, Vec<Ty>), AgentId>,
    /// The agent that builds long literals, for each type of list.
    unrollers: HashMap<TypeId, AgentId>,
    tasks: Vec<Task>,
    functions: function::Functions<'a>,
    /// The agents that some net or pattern names.
    mentioned: BTreeSet<DeclId>,
    /// The text of each of `system.bounds`.
    required: BTreeSet<String>,
    /// Set once generics have grown past the limit, after which nothing new is specialised.
    has_overflowed: bool,
    /// Set once the block is whole, and only the builder's spare agents are added.
    is_sparing: bool,
    names: usize,
    /// How many waits lie above what is being lowered.
    waits: usize,
}

impl<'a> Lowerer<'a> {
    fn new(program: &'a Program, units: &[Unit], checked: &'a Checked, errors: &'a mut Diagnostics) -> Self {
        let own = units.last().map(|unit| &unit.block);
        let system = ir::System {
            krate: program.krate.clone(),
            header: own.filter(|block| !block.is_library).map(|block| block.header.clone()),
            data: data::enums(program, units),
            types: Table::default(),
            agents: Table::default(),
            wires: Table::default(),
            sources: Table::default(),
            untyped_rules: Vec::new(),
            entries: Vec::new(),
            same_types: Vec::new(),
            bounds: Vec::new(),
            offers: ir::Offers::default(),
        };
        Self {
            program,
            checked,
            errors,
            system,
            aliases: HashMap::new(),
            types: HashMap::new(),
            tys: Vec::new(),
            agents: HashMap::new(),
            unrollers: HashMap::new(),
            tasks: Vec::new(),
            functions: function::Functions::default(),
            mentioned: BTreeSet::new(),
            required: BTreeSet::new(),
            has_overflowed: false,
            is_sparing: false,
            names: 0,
            waits: 0,
        }
    }

    fn everything(&mut self) {
        let (program, checked) = (self.program, self.checked);
        self.join_spellings();
        for (id, agent) in program.agents.iter().filter(|&(id, _)| !program.built_in.contains(id)) {
            let is_conditional = matches!(&agent.kind, Kind::Constructor { of: Ty { head: Head::Data(data), .. }, .. } if program.data[*data].is_conditional);
            if agent.params.is_empty() && !agent.is_function() && !is_conditional {
                self.agent(id, &[], agent.span);
            }
        }
        for (owner, rules) in &checked.groups {
            if matches!(owner, Owner::Pair(..) | Owner::Any(_)) {
                self.untyped_rule(owner, rules);
            }
        }
        for net in &checked.nets {
            self.entry(net, net.body.as_ref().filter(|_| net.definition.is_sound));
        }
        self.functions(true);
        self.finish_tasks();
        self.derive_untyped();
        self.offer();
        depth::check(&self.system, self.errors);
    }

    fn entry(&mut self, net: &'a check::Net, body: Option<&'a check::Body>) {
        let (vars, mut path) = (&net.definition.vars, self.start(&net.definition, &[]));
        let inputs = net.inputs.iter().map(|&var| ir::Input {
            name: vars[var].name.clone(),
            ty: self.ty(&vars[var].ty, vars[var].name.span()),
            wire: (vars[var].kind != VarKind::Value).then(|| self.wire_of(&mut path, var)),
        });
        let inputs = inputs.collect();
        let outputs = net.outputs.iter().map(|&var| self.wire_of(&mut path, var)).collect();
        let body = body.map(|body| self.body(path, &body.steps, &body.end));
        self.system.entries.push(ir::Entry { header: net.header.clone(), inputs, outputs, body });
    }

    /// The start of a path through a rule or net, with `args` for its parameters.
    fn start(&mut self, definition: &'a check::Definition, args: &[Ty]) -> Path<'a> {
        let source = ir::Source { text: definition.text.clone(), span: definition.span, built_in: false };
        Path::new(definition, args, self.system.sources.push(source))
    }

    fn wire(&mut self, ty: TypeId) -> WireId {
        self.system.wires.push(ir::Wire { name: None, ty })
    }

    /// A name that the user's code cannot see. Errors about it point at `span`.
    fn fresh(&mut self, span: Span) -> Ident {
        self.names += 1;
        Ident::new(&format!("__v{}", self.names), Span::mixed_site().located_at(span))
    }
}

fn name_expr(name: &Ident) -> syn::Expr {
    syn::ExprPath { attrs: Vec::new(), qself: None, path: name.clone().into() }.into()
}

fn clone_expr(name: &Ident, span: Span) -> syn::Expr {
    let mut name = name.clone();
    name.set_span(name.span().located_at(span));
    syn::parse_quote_spanned!(Span::mixed_site().located_at(span)=> ::core::clone::Clone::clone(&#name))
}
