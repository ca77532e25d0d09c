//! The reference machine: it interprets a system's LL0, one interaction at a time.
//!
//! It shares no reduction code with the parallel runtime, which the tests compare against it.

mod built;
mod built_in;
mod graph;
mod interpret;
mod notation;
mod outputs;
mod snapshot;
mod store;
mod term;

pub use graph::{Graph, NodeId, Slot};
pub use outputs::Readiness;
pub use store::{GraphStore, Loaded, Read};

use super::program::{Block, Program};
use crate::Error;
use built_in::BuiltIn;
use std::borrow::Cow;
use std::collections::{HashMap, VecDeque};

type RuleError = Box<dyn std::error::Error + Send + Sync>;

pub struct Machine {
    pub graph: Graph,
    pub outputs: Vec<Output>,
    /// Oldest first.
    pub active: VecDeque<Pair>,
    /// Pairs without a rule.
    pub stuck: Vec<(NodeId, NodeId)>,
    pub failed: Vec<Failed>,
    pub interactions: u64,
    /// Pairs whose rule is no interaction. They fire as part of the step that made them.
    silent: VecDeque<Pair>,
    rules: HashMap<(usize, Option<usize>), usize>,
    pairs_made: u64,
}

pub struct Output {
    pub name: Cow<'static, str>,
    pub ty: usize,
    pub end: NodeId,
}

/// A pair whose Rust gave an error or panicked.
pub struct Failed {
    pub pair: (NodeId, NodeId),
    /// `None` for a panic.
    pub message: Option<String>,
}

#[derive(Clone, Copy)]
pub struct Pair {
    /// Grows with each pair made.
    pub serial: u64,
    pub left: NodeId,
    pub right: NodeId,
    action: Action,
}

#[derive(Clone, Copy)]
enum Action {
    Rule(usize),
    BuiltIn(BuiltIn),
}

/// What firing a pair came to.
pub enum Fired {
    Block(&'static Block),
    /// One of the rules that all untyped agents have, in the language's notation.
    BuiltIn(&'static str),
    /// No rule covers the pair's values, so it is now stuck.
    Nothing,
}

impl Machine {
    pub fn new(program: &'static Program) -> Self {
        let rules = program.rules.iter().enumerate().map(|(index, rule)| ((rule.left, rule.right), index));
        Self {
            graph: Graph::new(program),
            outputs: Vec::new(),
            active: VecDeque::new(),
            stuck: Vec::new(),
            failed: Vec::new(),
            interactions: 0,
            silent: VecDeque::new(),
            rules: rules.collect(),
            pairs_made: 0,
        }
    }

    /// Fires the active pair at this position.
    pub fn fire(&mut self, position: usize) -> Result<Fired, Error> {
        let pair = self.active.remove(position).expect("the position is that of an active pair");
        let fired = self.apply(pair)?;
        self.interactions += u64::from(!matches!(fired, Fired::Nothing));
        self.settle()?;
        Ok(fired)
    }

    /// Goes on past a failure, and gives the first.
    fn settle(&mut self) -> Result<(), Error> {
        let mut outcome = Ok(());
        while let Some(pair) = self.silent.pop_front() {
            outcome = outcome.and(self.apply(pair).map(drop));
        }
        outcome
    }

    fn apply(&mut self, Pair { left, right, action, .. }: Pair) -> Result<Fired, Error> {
        // Failed until it returns, so that the net stays whole if the user's code panics.
        self.failed.push(Failed { pair: (left, right), message: None });
        let fired = match action {
            Action::Rule(rule) => self.apply_rule(rule, left, right),
            Action::BuiltIn(rule) => Ok(self.apply_built_in(rule, left, right)),
        };
        self.failed.pop();
        match &fired {
            Ok(Fired::Nothing) => self.stuck.push((left, right)),
            Ok(_) => {}
            Err(error) => self.failed.push(Failed { pair: (left, right), message: Some(error.to_string()) }),
        }
        fired.map_err(|source| Error::Rule { agent: self.graph.symbol(left).owner.into(), source })
    }

    /// LL0's `push`.
    pub fn push(&mut self, one: NodeId, other: NodeId) {
        let Some((one, other)) = self.graph.equate(one, other) else { return };
        let Some((left, right, action)) = self.find_rule(one, other) else {
            let consumer_second = self.graph.symbol(other).class.consumes();
            return self.stuck.push(if consumer_second { (other, one) } else { (one, other) });
        };
        let pair = Pair { serial: self.pairs_made, left, right, action };
        self.pairs_made += 1;
        match action {
            Action::Rule(rule) if !self.graph.program.rules[rule].counts => self.silent.push_back(pair),
            _ => self.active.push_back(pair),
        }
    }

    /// A rule that names both agents comes first, then a built-in one, then one with a bare name.
    fn find_rule(&self, one: NodeId, other: NodeId) -> Option<(NodeId, NodeId, Action)> {
        let graph = &self.graph;
        let orders = [(one, other), (other, one)];
        let named = orders.into_iter().find_map(|(left, right)| {
            let rule = self.rules.get(&(graph[left].symbol, Some(graph[right].symbol)))?;
            Some((left, right, Action::Rule(*rule)))
        });
        let built_in = || {
            let (left, right, rule) = BuiltIn::find(graph, one, other)?;
            Some((left, right, Action::BuiltIn(rule)))
        };
        let bare = || {
            let mut found = orders.into_iter().filter_map(|(left, right)| {
                let rule = self.rules.get(&(graph[left].symbol, None))?;
                let produces = !graph.symbol(right).class.consumes();
                produces.then_some((left, right, Action::Rule(*rule)))
            });
            found.next().filter(|_| found.next().is_none())
        };
        named.or_else(built_in).or_else(bare)
    }
}
