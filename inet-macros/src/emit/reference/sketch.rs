//! Both sides of each rule as the user wrote it, for pictures: one for each path through a decision tree.

use super::tables::{class, location};
use super::{number, option};
use crate::ir::{AgentId, Binding, Body, BuiltIn, End, FieldKind, Net, Node, Partner, Role, System, WireId};
use crate::ll0::owner_first;
use crate::ll0::text::{computed, rust};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;
use std::collections::{HashMap, HashSet};

pub struct Sketches {
    /// In the order written. The uses of a generic rule share one.
    pub table: Vec<TokenStream>,
    indices: HashMap<*const Net, usize>,
}

impl Sketches {
    pub fn new(system: &System) -> Self {
        let mut walk = Walk { system, leaves: Vec::new() };
        for (id, agent) in system.agents.iter() {
            if let Role::Consumer { rules, .. } = &agent.role {
                walk.body(
                    Path::default().with(system, id, Some(rules.principal), &rules.fields),
                    &rules.body,
                );
            }
        }
        for rule in &system.untyped_rules {
            let (left, path) = (&rule.left, Path::default());
            let path = match &rule.right {
                Partner::Agent(right) => owner_first(system, [left, right])
                    .into_iter()
                    .fold(path, |path, side| path.with(system, side.agent, None, &side.fields)),
                Partner::Any(wire) => path.with(system, left.agent, Some(*wire), &left.fields),
            };
            walk.body(path, &rule.body);
        }
        walk.leaves.sort_by_cached_key(|(net, _)| location(&system.sources[net.source]));

        let mut sketches = Self { table: Vec::new(), indices: HashMap::new() };
        let mut seen = HashMap::new();
        for (net, sketch) in walk.leaves {
            let index = *seen.entry(sketch.to_string()).or_insert_with(|| {
                sketches.table.push(sketch);
                sketches.table.len() - 1
            });
            sketches.assign(net, index);
        }
        sketches
    }

    pub fn index_of(&self, net: &Net) -> Option<usize> {
        self.indices.get(&std::ptr::from_ref(net)).copied()
    }

    /// Equations that wait are part of the rule that they are written in.
    fn assign(&mut self, net: &Net, index: usize) {
        self.indices.insert(net, index);
        for node in &net.nodes {
            let Node::Waiting(waiting) = node else { continue };
            let mut body = &waiting.body;
            while let Body::Await(wait) = body {
                body = &wait.then;
            }
            if let Body::Net(inner) = body {
                self.assign(inner, index);
            }
        }
    }
}

#[derive(Clone)]
struct Shape {
    name: Text,
    class: TokenStream,
    attributes: Vec<Text>,
    /// `None` for the wire of an untyped active pair.
    principal: Option<WireId>,
    /// Each with whether it produces.
    ports: Vec<(WireId, bool)>,
}

#[derive(Clone)]
enum Text {
    Fixed(String),
    /// The pattern or expression that this variable stands for.
    Of(Ident),
}

impl Shape {
    fn agent(system: &System, id: AgentId, principal: Option<WireId>, bindings: &[Binding]) -> Self {
        let agent = &system.agents[id];
        let (mut attributes, mut ports) = (Vec::new(), Vec::new());
        for (binding, field) in bindings.iter().zip(&agent.fields) {
            match binding {
                Binding::Value(name) if matches!(agent.role, Role::Untyped(Some(BuiltIn::Int))) => {
                    return Self::value(name, principal);
                }
                Binding::Value(name) => attributes.push(Text::Of(name.clone())),
                Binding::Wire(wire) => ports.push((*wire, field.kind == FieldKind::Output)),
            }
        }
        Self { name: Text::Fixed(agent.name.clone()), class: class(system, id), attributes, principal, ports }
    }

    fn value(name: &Ident, principal: Option<WireId>) -> Self {
        Self {
            name: Text::Of(name.clone()),
            class: quote!(Value),
            attributes: vec![],
            principal,
            ports: vec![],
        }
    }

    fn waiting(system: &System, body: &Body) -> Self {
        let principal = match body {
            Body::Await(wait) => Some(wait.wire),
            Body::Switch(switch) => Some(switch.wire),
            _ => None,
        };
        let others = system.free_wires(body).into_iter().filter(|(wire, _)| Some(*wire) != principal);
        let ports = others.map(|(wire, end)| (wire, end == End::Produces)).collect();
        let name = Text::Fixed(computed(body).unwrap_or_else(|| "wait".into()));
        Self { name, class: quote!(Consumer), attributes: vec![], principal, ports }
    }
}

/// What has been matched on the way to a leaf.
#[derive(Clone, Default)]
struct Path {
    shapes: Vec<Shape>,
    texts: HashMap<Ident, String>,
    conditions: Vec<String>,
    /// The declared name of the field that each wire was found in, or else its number.
    field_names: HashMap<WireId, String>,
}

impl Path {
    fn with(
        mut self,
        system: &System,
        agent: AgentId,
        principal: Option<WireId>,
        fields: &[Binding],
    ) -> Self {
        for (binding, field) in fields.iter().zip(&system.agents[agent].fields) {
            match binding {
                Binding::Value(name) => self.texts.insert(name.clone(), "_".into()),
                Binding::Wire(wire) => self.field_names.insert(*wire, field.name.clone()),
            };
        }
        self.shapes.push(Shape::agent(system, agent, principal, fields));
        self
    }

    fn given(mut self, condition: String) -> Self {
        self.conditions.push(condition);
        self
    }

    fn matched(mut self, expr: &syn::Expr, pattern: &syn::Pat) -> Self {
        let variable = if let syn::Expr::Path(path) = expr { path.path.get_ident() } else { None };
        match (variable.and_then(|name| self.texts.get_mut(name)), pattern) {
            (_, syn::Pat::Wild(_)) => {}
            (Some(text), _) => *text = rust(pattern),
            (None, _) => self.conditions.push(format!("let {} = {}", rust(pattern), rust(expr))),
        }
        self
    }

    /// An end without a name takes that of its field if no other has it, or else a number.
    fn labelled_interface(&self, system: &System) -> Vec<(String, WireId, bool)> {
        let ends = self.interface();
        let mut taken: HashSet<_> =
            ends.iter().filter_map(|(wire, _)| system.wires[*wire].name.clone()).collect();
        let mut numbers = (1..).map(|n| format!("_{n}"));
        let label = |(wire, output): (WireId, bool)| {
            let label = system.wires[wire].name.clone().or_else(|| {
                let field = self.field_names.get(&wire).filter(|name| !name.starts_with(char::is_numeric));
                field.cloned().into_iter().chain(&mut numbers).find(|name| taken.insert(name.clone()))
            });
            (label.unwrap_or_default(), wire, output)
        };
        ends.into_iter().map(label).collect()
    }

    /// The ends that no pattern has closed, each with whether the net produces on it.
    fn interface(&self) -> Vec<(WireId, bool)> {
        let ends = || {
            self.shapes.iter().flat_map(|shape| {
                shape.principal.map(|wire| (wire, false)).into_iter().chain(shape.ports.clone())
            })
        };
        let mut counts = HashMap::<_, usize>::new();
        ends().for_each(|(wire, _)| *counts.entry(wire).or_default() += 1);
        ends().filter(|(wire, _)| counts[wire] == 1).collect()
    }
}

struct Walk<'a> {
    system: &'a System,
    leaves: Vec<(&'a Net, TokenStream)>,
}

impl<'a> Walk<'a> {
    fn body(&mut self, mut path: Path, body: &'a Body) {
        match body {
            Body::Statement(_, then) => self.body(path, then),
            Body::Await(wait) => {
                let name = self.system.wires[wait.wire].name.clone().unwrap_or_else(|| "_".into());
                path.texts.insert(wait.name.clone(), name);
                path.shapes.push(Shape::value(&wait.name, Some(wait.wire)));
                self.body(path, &wait.then);
            }
            Body::Switch(switch) => {
                for (case, body) in &switch.cases {
                    self.body(
                        path.clone().with(self.system, case.agent, Some(switch.wire), &case.fields),
                        body,
                    );
                }
                switch.otherwise.iter().for_each(|body| self.body(path.clone(), body));
            }
            Body::Match { on, arms } => {
                for arm in arms {
                    let matched = on.iter().zip(&arm.patterns);
                    let inner =
                        matched.fold(path.clone(), |path, (expr, pattern)| path.matched(expr, pattern));
                    self.body(arm.guard.iter().map(rust).fold(inner, Path::given), &arm.body);
                }
            }
            Body::If { condition, then, otherwise } => {
                self.body(path.clone().given(rust(condition)), then);
                self.body(path.given(format!("!({})", rust(condition))), otherwise);
            }
            Body::Net(net) if !self.system.sources[net.source].built_in => {
                self.leaves.push((net, self.sketch(path, net)));
            }
            Body::Net(_) | Body::NoRule => {}
        }
    }

    fn sketch(&self, mut path: Path, net: &Net) -> TokenStream {
        let system = self.system;
        let interface = path.labelled_interface(system);
        let left = Side::default().emit(&path.shapes, &interface, &path.texts);

        let (mut right, mut shapes) = (Side::default(), Vec::new());
        path.texts.extend(net.values.iter().map(|value| (value.name.clone(), rust(&value.expr))));
        for node in &net.nodes {
            match node {
                Node::Agent { agent, principal, fields } => {
                    shapes.push(Shape::agent(system, *agent, Some(*principal), fields))
                }
                Node::Send { value, wire } => shapes.push(Shape::value(value, Some(*wire))),
                Node::Link { from, to } => right.link(*from, *to),
                Node::Waiting(waiting) => shapes.push(Shape::waiting(system, &waiting.body)),
            }
        }
        let right = right.emit(&shapes, &interface, &path.texts);
        let guard = option((!path.conditions.is_empty()).then(|| path.conditions.join(" && ")));
        let source = &system.sources[net.source].text;
        quote!(__ll0::RuleSketch { left: #left, right: #right, guard: #guard, source: #source })
    }
}

/// Numbers the wires of one side from 0, so that equal pictures have equal tables.
#[derive(Default)]
struct Side {
    links: HashMap<WireId, WireId>,
    numbers: HashMap<Option<WireId>, usize>,
}

impl Side {
    fn root(&self, mut wire: WireId) -> WireId {
        while let Some(next) = self.links.get(&wire) {
            wire = *next;
        }
        wire
    }

    fn link(&mut self, from: WireId, to: WireId) {
        let (from, to) = (self.root(from), self.root(to));
        if from != to {
            self.links.insert(from, to);
        }
    }

    fn number(&mut self, wire: Option<WireId>) -> Literal {
        let (root, next) = (wire.map(|wire| self.root(wire)), self.numbers.len());
        number(*self.numbers.entry(root).or_insert(next))
    }

    fn emit(
        mut self,
        shapes: &[Shape],
        interface: &[(String, WireId, bool)],
        texts: &HashMap<Ident, String>,
    ) -> TokenStream {
        let text = |text: &Text| match text {
            Text::Fixed(text) => text.clone(),
            Text::Of(name) => texts.get(name).cloned().unwrap_or_else(|| name.to_string()),
        };
        let mut agents = Vec::new();
        for shape in shapes {
            let (name, class, attributes) =
                (text(&shape.name), &shape.class, shape.attributes.iter().map(text));
            let principal = self.number(shape.principal);
            let ports = shape.ports.iter().map(|(wire, output)| {
                let wire = self.number(Some(*wire));
                quote!((#wire, #output))
            });
            agents.push(quote!(__ll0::AgentSketch {
                name: #name, class: __ll0::Class::#class, attributes: &[#(#attributes),*],
                principal: #principal, ports: &[#(#ports),*]
            }));
        }
        let interface = interface.iter().map(|(label, wire, output)| {
            let wire = self.number(Some(*wire));
            quote!((#label, #wire, #output))
        });
        quote!(__ll0::Sketch { agents: &[#(#agents),*], interface: &[#(#interface),*] })
    }
}
