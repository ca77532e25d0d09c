//! Flattens equations into nodes.

use super::body::value_type;
use super::long_lists::{SHORT, is_literal, vector};
use super::path::Path;
use super::patterns::Wait;
use super::waiting::Piece;
use super::{Lowerer, name_expr};
use crate::check::{Definition, End, Equation, Flow, Step, TermId, TermKind, VarId, VarKind};
use crate::diagnostics::Place;
use crate::ir::{self, Binding, Body, FieldKind, Node, WireId};
use crate::resolve::{DeclId, Ty};
use proc_macro2::{Ident, Span};
use std::collections::{BTreeSet, HashMap};

/// The net at the end of one path, while it is built.
struct Builder<'l, 'a> {
    lowerer: &'l mut Lowerer<'a>,
    path: Path<'a>,
    /// How many terms take each name.
    takers: HashMap<VarId, usize>,
    /// The equation being flattened.
    piece: Piece,
    pieces: Vec<Piece>,
}

impl<'a> Lowerer<'a> {
    /// The equations of a path. `rest` is the rest of its body, if that waits for something they produce.
    pub(super) fn net(&mut self, mut path: Path<'a>, rest: Option<(&'a [Step], &'a End)>) -> Body {
        let (definition, equations) = (path.definition, std::mem::take(&mut path.equations));
        let (mut takers, mut later) = (HashMap::new(), BTreeSet::new());
        rest.inspect(|(steps, end)| taken_by(definition, steps, end, &mut later));
        for var in equations.iter().flat_map(|&equation| definition.taken(equation)) {
            *takers.entry(var).or_insert(usize::from(later.contains(&var))) += 1;
        }
        let piece = Piece::at(definition.span.into());
        let mut builder = Builder { lowerer: self, path, takers, piece, pieces: Vec::new() };
        builder.erase(rest.is_none());
        equations.into_iter().for_each(|equation| builder.equation(equation));
        builder.relay(&later);

        let Builder { path, pieces, .. } = builder;
        let source = path.source;
        let rest = rest.map(|(steps, end)| {
            let is_held =
                |&&var: &&VarId| !path.is_wire(var) && definition.vars[var].kind != VarKind::Foreign;
            let held = later.iter().filter(is_held).map(|&var| path.name(var).clone()).collect();
            (self.deeper(2, definition.span, |lowerer| lowerer.body(path, steps, end)), held)
        });
        self.schedule(pieces, rest, source)
    }

    pub(super) fn eraser(&mut self, wire: WireId, span: Span) -> Node {
        let ty = self.tys[self.system.wires[wire].ty.index()].clone();
        let agent = self.mention(self.program.built_in.typed.erase, &[ty], span);
        Node::Agent { agent, principal: wire, fields: Vec::new() }
    }
}

/// Collects the names, bound before these steps, that they read or consume.
fn taken_by(definition: &Definition, steps: &[Step], end: &End, taken: &mut BTreeSet<VarId>) {
    let mut bound = Vec::new();
    for step in steps {
        match step {
            Step::Equation(equation) => taken.extend(definition.taken(*equation)),
            Step::Rust(code, binds) => {
                taken.extend(code.reads.keys());
                bound.extend(binds);
            }
        }
    }
    taken.extend(end.reads().keys());
    match end {
        End::If { binds, .. } => bound.extend(binds),
        End::Match { arms, .. } | End::Switch { arms, .. } => {
            bound.extend(arms.iter().flat_map(|arm| arm.binds()))
        }
        End::Done | End::Diverges => {}
    }
    if let End::Switch { on, .. } = end {
        taken.insert(*on);
    }
    end.branches().into_iter().for_each(|body| taken_by(definition, &body.steps, &body.end, taken));
    bound.iter().for_each(|var| _ = taken.remove(var));
}

impl Builder<'_, '_> {
    /// Erases the inputs matched by `_` and, where the path ends, the values that nothing takes.
    fn erase(&mut self, is_last: bool) {
        let mut wires = std::mem::take(&mut self.path.erased);
        for var in self.path.untaken.clone() {
            if is_last && !self.takers.contains_key(&var) {
                wires.push(self.lowerer.take(&mut self.path, var).0);
            }
        }
        let span = self.path.definition.span;
        self.piece.nodes.extend(wires.into_iter().map(|wire| self.lowerer.eraser(wire, span)));
        self.finish_piece();
    }

    /// Passes on the values that both these equations and the rest of the body take.
    fn relay(&mut self, later: &BTreeSet<VarId>) {
        for &var in later {
            if self.is_shared(var) {
                let relay = self.forward(var, (&self.path.definition.vars[var].name).into());
                self.path.relays.insert(var, relay);
                self.path.untaken.insert(var);
            }
        }
    }

    fn finish_piece(&mut self) {
        let next = Piece::at(self.piece.place);
        self.pieces.push(std::mem::replace(&mut self.piece, next));
    }

    fn equation(&mut self, [left, right]: Equation) {
        let terms = &self.path.definition.terms;
        self.piece.place = terms[left].place.to(terms[right].place);
        let are_names = [left, right].iter().all(|&side| matches!(terms[side].kind, TermKind::Wire(_)));
        match [left, right].map(|side| self.named_wire(side, are_names)) {
            [Some(a), Some(b)] if a == b => {}
            [Some(a), Some(b)] => {
                let (from, to) = if terms[left].flow == Some(Flow::Sink) { (b, a) } else { (a, b) };
                self.piece.nodes.push(Node::Link { from, to });
            }
            [Some(wire), None] => self.build(right, wire),
            [None, Some(wire)] => self.build(left, wire),
            [None, None] => {
                let wire = self.new_wire(left);
                self.build(left, wire);
                self.build(right, wire);
            }
        }
        self.finish_piece();
    }

    /// Whether it is a wire whose value several terms take.
    fn is_shared(&self, var: VarId) -> bool {
        let is_value = self.path.definition.vars[var].ty.is_value();
        is_value && self.path.is_wire(var) && self.takers.get(&var).is_some_and(|&takers| takers > 1)
    }

    /// The wire that a term names, if it names one. With `may_wait`, a shared value is read instead.
    fn named_wire(&mut self, id: TermId, may_wait: bool) -> Option<WireId> {
        let term = &self.path.definition.terms[id];
        match term.kind {
            TermKind::Wire(var) if !self.path.is_wire(var) => None,
            TermKind::Wire(var) if term.flow == Some(Flow::Sink) => {
                let wire = self.lowerer.wire_of(&mut self.path, var);
                self.piece.produces.push(wire);
                Some(wire)
            }
            TermKind::Wire(var) if self.is_shared(var) => (!may_wait).then(|| self.forward(var, term.place)),
            TermKind::Wire(var) => Some(self.lowerer.take(&mut self.path, var).0),
            _ => None,
        }
    }

    /// A new wire that gets a shared value when it arrives, so that what is on that wire need not wait.
    fn forward(&mut self, var: VarId, place: Place) -> WireId {
        let outer = std::mem::replace(&mut self.piece, Piece::at(place));
        let ty = self.ty(&self.path.definition.vars[var].ty);
        let (wire, expr) = (self.lowerer.wire(ty), self.variable(var, place));
        let value = self.value(ty, expr, place);
        self.piece.nodes.push(Node::Send { value, wire });
        self.pieces.push(std::mem::replace(&mut self.piece, outer));
        wire
    }

    /// The wire for a term that stands on an agent's port.
    fn port(&mut self, term: TermId) -> WireId {
        self.named_wire(term, false).unwrap_or_else(|| {
            let wire = self.new_wire(term);
            self.build(term, wire);
            wire
        })
    }

    /// Puts a term's principal port on `wire`.
    fn build(&mut self, id: TermId, wire: WireId) {
        let (term, built_in) = (&self.path.definition.terms[id], &self.lowerer.program.built_in);
        let ty = self.path.ty(&term.ty);
        match &term.kind {
            TermKind::Agent { agent, args, fields } if !(ty.is_value() && built_in.is_tuple(*agent)) => {
                let args: Vec<_> = args.iter().map(|arg| self.path.ty(arg)).collect();
                if self.lowerer.program.agents[*agent].is_function() {
                    return self.call(*agent, &args, wire, fields, term.place);
                }
                self.agent(*agent, &args, wire, fields, None, term.place);
            }
            TermKind::List { items, tail } => self.list(id, wire, items, *tail),
            _ if ty.is_term() => self.agent(built_in.int, &[], wire, &[id], None, term.place),
            _ => {
                let value = self.attribute(id);
                self.piece.nodes.push(Node::Send { value, wire });
            }
        }
    }

    fn list(&mut self, id: TermId, mut wire: WireId, items: &[TermId], tail: Option<TermId>) {
        let terms = &self.path.definition.terms;
        let (ty, place) = (self.path.ty(&terms[id].ty), terms[id].place);
        let [nil, cons] = self.lowerer.program.built_in.list(&ty);
        let is_long = items.len() > SHORT;
        if is_long && items.iter().all(|&item| matches!(terms[item].kind, TermKind::Rust(_))) {
            wire = self.unroll(id, wire, items);
        } else {
            for chunk in items.chunks(SHORT) {
                let is_apart = is_long && chunk.iter().all(|&item| self.is_constant(item));
                let outer = is_apart.then(|| std::mem::replace(&mut self.piece, Piece::at(place)));
                for &item in chunk {
                    if let Some(tail) = tail.filter(|_| !is_long && items.last() == Some(&item)) {
                        return self.agent(cons, &ty.args, wire, &[item, tail], None, place);
                    }
                    let next = self.new_wire(id);
                    self.agent(
                        cons,
                        &ty.args,
                        std::mem::replace(&mut wire, next),
                        &[item],
                        Some(next),
                        place,
                    );
                }
                if let Some(outer) = outer {
                    let mut chunk = std::mem::replace(&mut self.piece, outer);
                    self.lowerer.set_apart(&mut chunk, self.path.source);
                    self.piece.values.extend(chunk.values);
                    self.piece.nodes.extend(chunk.nodes);
                }
            }
        }
        match tail {
            Some(tail) => {
                let from = self.port(tail);
                self.piece.nodes.push(Node::Link { from, to: wire });
            }
            None => self.agent(nil, &ty.args, wire, &[], None, place),
        }
    }

    /// Builds a list of Rust expressions from a `Vec` of them, and gives the wire for its tail.
    fn unroll(&mut self, id: TermId, wire: WireId, items: &[TermId]) -> WireId {
        let term = &self.path.definition.terms[id];
        let (ty, span) = (self.path.ty(&term.ty), term.place.start);
        let ((agent, on), name) = (self.lowerer.unroller(&ty, span), self.lowerer.fresh(span));
        let item = self.lowerer.program.rust_type(&value_type(ty.args.first().unwrap_or(&ty)));
        let all = vector(items.iter().map(|&item| self.expression(item)), &item, &name);
        let (value, principal, tail) =
            (self.value(on, all, term.place), self.lowerer.wire(on), self.new_wire(id));
        self.piece.nodes.push(Node::Send { value, wire: principal });
        self.piece.nodes.push(Node::Agent {
            agent,
            principal,
            fields: vec![Binding::Wire(tail), Binding::Wire(wire)],
        });
        tail
    }

    /// Whether a term is made of agents and literals alone.
    fn is_constant(&self, term: TermId) -> bool {
        self.path.definition.walk(term).all(|term| match &self.path.definition.terms[term].kind {
            TermKind::Rust(code) => is_literal(&code.syntax),
            kind => !matches!(kind, TermKind::Wire(_)),
        })
    }

    /// `last` is for a last field that has no term.
    fn agent(
        &mut self,
        agent: DeclId,
        args: &[Ty],
        principal: WireId,
        terms: &[TermId],
        last: Option<WireId>,
        place: Place,
    ) {
        let agent = self.lowerer.mention(agent, args, place.start);
        let mut fields = self.fields(agent, terms);
        fields.extend(last.map(Binding::Wire));
        self.piece.nodes.push(Node::Agent { agent, principal, fields });
    }

    /// Puts a function's result on `result`.
    fn call(&mut self, function: DeclId, args: &[Ty], result: WireId, terms: &[TermId], place: Place) {
        let (callee, mut terms) = (self.lowerer.callee(function, args, place.start), terms.to_vec());
        let principal = match callee.principal {
            Some(at) => self.port(terms.remove(at)),
            None => self.lowerer.send_unit(place.start, &mut self.piece.values, &mut self.piece.nodes),
        };
        let mut fields = self.fields(callee.agent, &terms);
        let ty = self.lowerer.tys[self.lowerer.system.wires[result].ty.index()].clone();
        match self.lowerer.program.built_in.tuple(&ty, callee.results.len() - terms.len()) {
            Some(tuple) => {
                let agent = self.lowerer.mention(tuple, &ty.args, place.start);
                let parts = self.lowerer.pack(agent, result, self.path.source, &mut self.piece.nodes);
                fields.extend(parts.into_iter().map(Binding::Wire));
            }
            None => fields.push(Binding::Wire(result)),
        }
        self.piece.nodes.push(Node::Agent { agent: callee.agent, principal, fields });
    }

    fn fields(&mut self, agent: ir::AgentId, terms: &[TermId]) -> Vec<Binding> {
        let field =
            |(index, &term): (usize, &TermId)| match self.lowerer.system.agents[agent].fields[index].kind {
                FieldKind::Attribute => Binding::Value(self.attribute(term)),
                _ => Binding::Wire(self.port(term)),
            };
        terms.iter().enumerate().map(field).collect()
    }

    fn attribute(&mut self, id: TermId) -> Ident {
        let term = &self.path.definition.terms[id];
        let (ty, expr) = (self.ty(&value_type(&term.ty)), self.expression(id));
        self.value(ty, expr, term.place)
    }

    fn value(&mut self, ty: ir::TypeId, expr: syn::Expr, place: Place) -> Ident {
        let name = self.lowerer.fresh(place.start);
        self.piece.values.push(ir::Value { name: name.clone(), ty, expr });
        name
    }

    fn expression(&mut self, id: TermId) -> syn::Expr {
        let term = &self.path.definition.terms[id];
        if let Some(name) = self.path.evaluated.get(&id) {
            self.piece.holds.insert(name.clone());
            return name_expr(name);
        }
        match &term.kind {
            TermKind::Wire(var) => self.variable(*var, term.place),
            TermKind::Rust(code) => {
                for &var in code.reads.keys() {
                    match self.path.snapshots.get(&(id, var)) {
                        Some(snapshot) => _ = self.piece.holds.insert(snapshot.clone()),
                        None => self.read(var),
                    }
                }
                self.lowerer.expression(&self.path, code, Some(id))
            }
            _ => {
                let parts = term.children().into_iter().map(|part| self.expression(part));
                syn::parse_quote_spanned!(term.place.start=> (#(#parts),*))
            }
        }
    }

    fn variable(&mut self, var: VarId, place: Place) -> syn::Expr {
        self.read(var);
        let mut name = self.path.name(var).clone();
        name.set_span(name.span().located_at(place.start));
        name_expr(&name)
    }

    fn read(&mut self, var: VarId) {
        let name = self.path.name(var).clone();
        if self.path.is_wire(var) {
            let (wire, counts) = self.lowerer.take(&mut self.path, var);
            self.piece.needs.insert(wire, Wait { wire, name: name.clone(), counts });
        }
        if self.path.definition.vars[var].kind != VarKind::Foreign {
            self.piece.holds.insert(name);
        }
    }

    fn new_wire(&mut self, term: TermId) -> WireId {
        let ty = self.ty(&self.path.definition.terms[term].ty);
        self.lowerer.wire(ty)
    }

    fn ty(&mut self, ty: &Ty) -> ir::TypeId {
        self.lowerer.ty(&self.path.ty(ty), self.piece.place.start)
    }
}
