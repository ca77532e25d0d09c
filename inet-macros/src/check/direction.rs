//! Finds which side of each equation produces, and checks that every wire joins a producer to a consumer.

use super::checker::Checker;
use super::{Body, Equation, Flow, Step, TermId, TermKind, VarId, VarKind};
use crate::diagnostics::Error;
use std::collections::HashMap;

/// How often a local wire stands at each end, as far as is known.
type Ends = HashMap<VarId, [usize; 2]>;

impl Checker<'_> {
    pub fn directions(&mut self, body: &Body) {
        self.orient(body, &mut Vec::new());
        let terms: Vec<_> = self.definition.terms.iter().map(|(id, _)| id).collect();
        for &id in &terms {
            self.check_flow(id);
        }
        // A value that nothing in the rule produces is a name of Rust's, such as a function.
        let mut is_wire = vec![false; self.definition.vars.iter().count()];
        for (_, term) in self.definition.terms.iter() {
            if let TermKind::Wire(var) = term.kind {
                is_wire[var.index()] |= !term.ty.is_value() || term.flow == Some(Flow::Sink);
            }
        }
        for (var, is_wire) in self.definition.vars.iter_mut().zip(is_wire) {
            if var.kind == VarKind::Local && !is_wire {
                var.kind = VarKind::Foreign;
            }
        }
    }

    fn orient(&mut self, body: &Body, path: &mut Vec<Equation>) {
        let outer = path.len();
        for step in &body.steps {
            if let Step::Equation(equation) = step {
                path.push(*equation);
            }
        }
        match body.end.branches().as_slice() {
            [] => self.orient_path(path),
            branches => branches.iter().for_each(|branch| self.orient(branch, path)),
        }
        path.truncate(outer);
    }

    fn orient_path(&mut self, path: &[Equation]) {
        let (mut ends, mut open) = (Ends::new(), Vec::new());
        for &equation in path {
            match equation.map(|side| self.definition.terms[side].flow.or_else(|| self.own_flow(side))) {
                [Some(flow), _] => self.set(equation, flow),
                [_, Some(flow)] => self.set(equation, flow.opposite()),
                _ => open.push(equation),
            }
            self.tally(equation, &mut ends);
        }
        // What is left joins two local wires, each of which has its other end elsewhere.
        let mut is_stuck = false;
        while !open.is_empty() {
            let before = open.len();
            open.retain(|&equation| {
                let flow = match equation.map(|side| self.implied_flow(side, &ends, is_stuck)) {
                    [Some(flow), _] => flow,
                    [_, Some(flow)] => flow.opposite(),
                    _ if is_stuck => Flow::Sink,
                    _ => return true,
                };
                is_stuck = false;
                self.set(equation, flow);
                self.tally(equation, &mut ends);
                false
            });
            is_stuck = open.len() == before;
        }
    }

    fn set(&mut self, [left, right]: Equation, flow: Flow) {
        self.definition.terms[left].flow = Some(flow);
        self.definition.terms[right].flow = Some(flow.opposite());
    }

    fn tally(&self, equation: Equation, ends: &mut Ends) {
        for term in equation.into_iter().flat_map(|side| self.definition.walk(side)) {
            match (&self.definition.terms[term].kind, self.definition.terms[term].flow) {
                (TermKind::Wire(var), Some(flow)) => ends.entry(*var).or_default()[flow as usize] += 1,
                (TermKind::Rust(code), _) => {
                    code.reads
                        .keys()
                        .for_each(|var| ends.entry(*var).or_default()[Flow::Source as usize] += 1);
                }
                _ => {}
            }
        }
    }

    /// A value may be read many times, so that it is read elsewhere is only a hint.
    fn implied_flow(&self, side: TermId, ends: &Ends, takes_hints: bool) -> Option<Flow> {
        let term = &self.definition.terms[side];
        let TermKind::Wire(var) = term.kind else { return None };
        match ends.get(&var)? {
            [_, sinks] if *sinks > 0 => Some(Flow::Source),
            _ => (takes_hints || !term.ty.is_value()).then_some(Flow::Sink),
        }
    }

    /// The end of a wire that a term can stand at, if only one.
    fn own_flow(&self, term: TermId) -> Option<Flow> {
        match &self.definition.terms[term].kind {
            TermKind::Wire(var) => match self.definition.vars[*var].kind {
                VarKind::Local => None,
                VarKind::Output => Some(Flow::Sink),
                _ => Some(Flow::Source),
            },
            TermKind::Agent { agent, .. } if self.program.agents[*agent].is_consumer() => Some(Flow::Sink),
            _ => Some(Flow::Source),
        }
    }

    fn check_flow(&mut self, id: TermId) {
        let term = &self.definition.terms[id];
        let Some(own) = self.own_flow(id).filter(|&own| term.flow != Some(own) && !term.ty.is_term()) else {
            return;
        };
        let this = match (&term.kind, own) {
            (TermKind::Wire(var), Flow::Source) => {
                format!("`{}` is an input", self.definition.vars[*var].name)
            }
            (TermKind::Wire(var), Flow::Sink) => {
                format!("`{}` is an output", self.definition.vars[*var].name)
            }
            (TermKind::Agent { agent, .. }, _) if !self.program.built_in.is_tuple(*agent) => {
                let verb = if own == Flow::Sink { "consumes" } else { "makes" };
                format!("`{}` {verb} `{}`", self.program.agents[*agent].name, self.program.show(&term.ty))
            }
            _ => format!("this makes `{}`", self.program.show(&term.ty)),
        };
        self.errors.report(match own {
            Flow::Source => Error::new(
                term.place,
                format!("two producers on one wire: {this}, and the other end produces too"),
            )
            .help("put a consumer here: an output, a new wire, or an agent that is `on` this type"),
            Flow::Sink => Error::new(
                term.place,
                format!("two consumers on one wire: {this}, and the other end consumes too"),
            )
            .help("put a producer here: an input, a new wire, a constructor or a value"),
        });
    }
}
