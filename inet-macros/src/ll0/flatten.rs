//! Cuts each decision tree at its waits, which leaves rules between two agents.

use super::block::{self, Draft, Slot};
use super::scope::Scope;
use super::{
    Attribute, Block, Bound, Code, Datum, Helper, Operand, Place, Program, Rule, RuleId, Side, Symbol,
    SymbolId, SymbolKind, owner_first, text,
};
use crate::ir::{
    AgentId, Binding, Body, End, Entry, FieldKind, Net, Node, Partner, Pattern, Role, System, Table, TypeId,
    TypeKind, UntypedRule, WireId,
};
use proc_macro2::Ident;
use std::collections::HashMap;

/// Compiles every rule and entry of `system`.
pub fn flatten(system: &System) -> Program<'_> {
    let mut symbols = Table::default();
    let agents = (system.agents.iter())
        .map(|(id, agent)| {
            let (name, size) = (agent.name.clone(), agent.fields.len());
            symbols.push(Symbol { name, size, kind: SymbolKind::Agent(id) })
        })
        .collect();
    let values = (system.types.iter())
        .filter(|(_, ty)| matches!(ty.kind, TypeKind::Value(_)))
        .map(|(id, _)| {
            (id, symbols.push(Symbol { name: "Value".into(), size: 1, kind: SymbolKind::Value(id) }))
        })
        .collect();
    let mut flattener =
        Flattener { system, agents, values, symbols, rules: Table::default(), stems: HashMap::new() };

    for (id, agent) in system.agents.iter() {
        if let Role::Consumer { rules, .. } = &agent.role {
            let mut head = flattener.head(flattener.agents[id.index()], &agent.name);
            flattener.bind(&mut head, Side::Left, id, &rules.fields);
            flattener.wait(&head, &rules.body);
        }
    }
    system.untyped_rules.iter().for_each(|rule| flattener.untyped(rule));
    let entries = system.entries.iter().map(|entry| flattener.entry(entry)).collect();
    Program { symbols: flattener.symbols, rules: flattener.rules, entries }
}

struct Flattener<'a> {
    system: &'a System,
    agents: Vec<SymbolId>,
    values: HashMap<TypeId, SymbolId>,
    symbols: Table<Symbol>,
    rules: Table<Rule<'a>>,
    /// How many helpers have each name.
    stems: HashMap<String, usize>,
}

/// The left side of a rule, as far as it is known.
#[derive(Clone)]
struct Head<'a> {
    left: SymbolId,
    right: Option<SymbolId>,
    bound: Vec<Bound<'a>>,
    scope: Scope,
}

impl<'a> Head<'a> {
    fn bind_attribute(&mut self, name: &'a Ident, ty: TypeId, side: Side, field: usize) {
        self.bound.push(Bound { name, ty, side, field });
        self.scope.attributes.push((Attribute::Field(side, field), vec![name.to_string()]));
    }

    fn meeting(&self, right: SymbolId) -> Self {
        let mut head = Self { right: Some(right), ..self.clone() };
        head.scope.consumed.push((Side::Right, right));
        head
    }

    fn meeting_any(&self, wire: WireId) -> Self {
        let mut head = self.clone();
        head.scope.wires.push((wire, FieldKind::Input, Operand::Place(Place::Pair(Side::Right))));
        head
    }
}

impl<'a> Flattener<'a> {
    fn head(&self, left: SymbolId, owner: &str) -> Head<'a> {
        let consumed = vec![(Side::Left, left)];
        let scope = Scope { owner: owner.into(), stem: owner.into(), consumed, ..Scope::default() };
        Head { left, right: None, bound: Vec::new(), scope }
    }

    fn bind(&self, head: &mut Head<'a>, side: Side, agent: AgentId, fields: &'a [Binding]) {
        for (index, (binding, field)) in fields.iter().zip(&self.system.agents[agent].fields).enumerate() {
            match binding {
                Binding::Value(name) => head.bind_attribute(name, field.ty, side, index),
                Binding::Wire(wire) => {
                    head.scope.wires.push((*wire, field.kind, Operand::Field(side, index)))
                }
            }
        }
    }

    fn meet(&self, head: &Head<'a>, pattern: &'a Pattern) -> Head<'a> {
        let mut head = head.meeting(self.agents[pattern.agent.index()]);
        head.scope.stem = format!("{}_{}", head.scope.owner, self.system.agents[pattern.agent].name);
        self.bind(&mut head, Side::Right, pattern.agent, &pattern.fields);
        head
    }

    fn untyped(&mut self, rule: &'a UntypedRule) {
        let owning = |owner: &'a Pattern| {
            let mut head = self.head(self.agents[owner.agent.index()], &self.system.agents[owner.agent].name);
            self.bind(&mut head, Side::Left, owner.agent, &owner.fields);
            head
        };
        let head = match &rule.right {
            Partner::Agent(right) => {
                let [owner, other] = owner_first(self.system, [&rule.left, right]);
                self.meet(&owning(owner), other)
            }
            Partner::Any(wire) => owning(&rule.left).meeting_any(*wire),
        };
        self.rule(head, true, &rule.body);
    }

    fn entry(&mut self, entry: &'a Entry) -> Option<Code<'a>> {
        let inputs = entry.inputs.iter().filter_map(|input| Some((input.wire?, FieldKind::Input)));
        let interface = inputs.chain(entry.outputs.iter().map(|wire| (*wire, FieldKind::Output)));
        let wires =
            interface.zip(0..).map(|((wire, kind), at)| (wire, kind, Operand::Interface(at))).collect();
        let owner = entry.header.name.to_string();
        let scope = Scope { stem: owner.clone(), owner, wires, ..Scope::default() };
        Some(self.code(&scope, entry.body.as_ref()?))
    }

    /// The rules of the agent whose principal port does the wait that `body` starts with.
    fn wait(&mut self, head: &Head<'a>, body: &'a Body) -> Vec<RuleId<'a>> {
        match body {
            Body::Await(wait) => {
                let ty = self.system.wires[wait.wire].ty;
                let mut head = head.meeting(self.values[&ty]);
                head.bind_attribute(&wait.name, ty, Side::Right, 0);
                vec![self.rule(head, wait.counts, &wait.then)]
            }
            Body::Switch(switch) => {
                let mut rules = Vec::new();
                for (pattern, body) in &switch.cases {
                    rules.push(self.rule(self.meet(head, pattern), true, body));
                }
                if let Some(body) = &switch.otherwise {
                    rules.push(self.rule(head.meeting_any(switch.wire), true, body));
                }
                rules
            }
            _ => Vec::new(),
        }
    }

    fn rule(&mut self, head: Head<'a>, counts: bool, body: &'a Body) -> RuleId<'a> {
        let code = self.code(&head.scope, body);
        self.rules.push(Rule { left: head.left, right: head.right, counts, attributes: head.bound, code })
    }

    fn code(&mut self, scope: &Scope, body: &'a Body) -> Code<'a> {
        match body {
            Body::Statement(statement, then) => {
                let inner = match statement {
                    syn::Stmt::Local(local) => &scope.after(&local.pat),
                    _ => scope,
                };
                Code::Statement(statement, Box::new(self.code(inner, then)))
            }
            Body::Match { on, arms } => {
                let arms =
                    arms.iter().map(|arm| (arm, self.code(&scope.matching(on, &arm.patterns), &arm.body)));
                Code::Match { on, arms: arms.collect() }
            }
            Body::If { condition, then, otherwise } => {
                let inner = match condition {
                    syn::Expr::Let(binding) => &scope.after(&binding.pat),
                    _ => scope,
                };
                let (then, otherwise) = (self.code(inner, then), self.code(scope, otherwise));
                Code::If { condition, then: Box::new(then), otherwise: Box::new(otherwise) }
            }
            Body::Await(_) | Body::Switch(_) => {
                let wires = scope.wires.iter().map(|(wire, kind, _)| (*wire, *kind)).collect();
                let mut data = Vec::new();
                let helper = self.helper(scope, body, wires, scope.attributes.clone(), &[], &mut data);
                let source = data.iter().find_map(|datum| match datum {
                    Datum::Closure { rules, .. } => {
                        rules.iter().find_map(|rule| self.rules[*rule].code.source())
                    }
                    Datum::Value(..) => None,
                });
                let instructions = block::instructions(scope, &self.symbols, &[helper], &[]);
                Code::Block(Block { net: None, data, instructions, source })
            }
            Body::Net(net) => Code::Block(self.net(scope, net)),
            Body::NoRule => Code::NoRule,
        }
    }

    fn net(&mut self, scope: &Scope, net: &'a Net) -> Block<'a> {
        let origins: HashMap<_, _> =
            net.values.iter().map(|value| (&value.name, scope.attribute(&value.expr))).collect();
        let attribute = |name: &'a Ident, ty, data: &mut Vec<Datum<'a>>| {
            data.push(Datum::Value(name, ty));
            Slot::Attribute { datum: data.len() - 1, origin: origins.get(name).copied().flatten() }
        };
        let (mut data, mut drafts, mut links) = (Vec::new(), Vec::new(), Vec::new());
        for node in &net.nodes {
            match node {
                Node::Agent { agent, principal, fields } => {
                    let fields = fields.iter().zip(&self.system.agents[*agent].fields);
                    let slots = fields.map(|(binding, field)| match binding {
                        Binding::Value(name) => attribute(name, field.ty, &mut data),
                        Binding::Wire(wire) => Slot::Port(*wire),
                    });
                    let symbol = self.agents[agent.index()];
                    drafts.push(Draft { symbol, principal: *principal, slots: slots.collect() });
                }
                Node::Send { value, wire } => {
                    let ty = self.system.wires[*wire].ty;
                    let slots = vec![attribute(value, ty, &mut data)];
                    drafts.push(Draft { symbol: self.values[&ty], principal: *wire, slots });
                }
                Node::Link { from, to } => links.push((*from, *to)),
                Node::Waiting(waiting) => {
                    let kind = |end| if end == End::Produces { FieldKind::Output } else { FieldKind::Input };
                    let ends = self.system.free_wires(&waiting.body).into_iter();
                    let wires = ends.map(|(wire, end)| (wire, kind(end))).collect();
                    let held = scope.named_in(&waiting.body);
                    drafts.push(self.helper(scope, &waiting.body, wires, held, &waiting.clones, &mut data));
                }
            }
        }
        let instructions = block::instructions(scope, &self.symbols, &drafts, &links);
        Block { net: Some(net), data, instructions, source: Some(net.source) }
    }

    /// A new kind of agent, which does the wait that `body` starts with and keeps the rest of `wires`.
    fn helper(
        &mut self,
        scope: &Scope,
        body: &'a Body,
        mut wires: Vec<(WireId, FieldKind)>,
        held: Vec<(Attribute, Vec<String>)>,
        clones: &'a [Ident],
        data: &mut Vec<Datum<'a>>,
    ) -> Draft {
        let waits_on = match body {
            Body::Await(wait) => wait.wire,
            Body::Switch(switch) => switch.wire,
            _ => unreachable!("a waiting body starts with a wait"),
        };
        wires.retain(|(wire, _)| *wire != waits_on);
        wires.sort_by_key(|(_, kind)| *kind == FieldKind::Output);
        let (holds, names): (Vec<_>, Vec<_>) = held.into_iter().unzip();
        let ports = wires.iter().map(|&(wire, kind)| (kind, self.system.wires[wire].ty)).collect();
        let helper = Helper { owner: scope.owner.clone(), computes: text::computed(body), ports, holds };
        let name = self.helper_name(scope);
        let symbol =
            self.symbols.push(Symbol { name, size: wires.len() + 1, kind: SymbolKind::Helper(helper) });

        let mut head = self.head(symbol, &scope.owner);
        let ports =
            wires.iter().zip(0..).map(|(&(wire, kind), at)| (wire, kind, Operand::Field(Side::Left, at)));
        head.scope.wires = ports.collect();
        head.scope.attributes = (0..).map(Attribute::Held).zip(names).collect();
        let rules = self.wait(&head, body);
        data.push(Datum::Closure { rules, clones });

        let closure = Slot::Attribute { datum: data.len() - 1, origin: None };
        Draft {
            symbol,
            principal: waits_on,
            slots: wires.into_iter().map(|(wire, _)| Slot::Port(wire)).chain([closure]).collect(),
        }
    }

    /// `Ack_S` is what is left of `Ack` once it has met `S`. With no agent to name, helpers are numbered.
    fn helper_name(&mut self, scope: &Scope) -> String {
        let count = self.stems.entry(scope.stem.clone()).or_default();
        *count += 1;
        if *count == 1 && scope.stem != scope.owner {
            scope.stem.clone()
        } else {
            format!("{}_{count}", scope.stem)
        }
    }
}
