//! The reference machine: it interprets a system's LL0, one interaction at a time.
//!
//! It shares no reduction code with the parallel runtime, which the tests compare against it.

mod built_in;
mod graph;
mod interpret;
mod notation;
mod snapshot;

pub use graph::{Graph, NodeId, Slot};

use super::program::{Block, Class, Program};
use built_in::BuiltIn;
use std::collections::{HashMap, VecDeque};

pub type RuleError = Box<dyn std::error::Error + Send + Sync>;

pub struct Machine {
    pub graph: Graph,
    /// The net's outputs, with the user's names for them.
    pub outputs: Vec<(&'static str, NodeId)>,
    /// Oldest first.
    pub active: VecDeque<Pair>,
    /// Pairs without a rule, and those whose rule failed.
    pub stuck: Vec<(NodeId, NodeId)>,
    pub interactions: u64,
    /// Pairs whose rule is no interaction. They fire as part of the step that made them.
    silent: VecDeque<Pair>,
    rules: HashMap<(usize, Option<usize>), usize>,
    pairs_made: u64,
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
            interactions: 0,
            silent: VecDeque::new(),
            rules: rules.collect(),
            pairs_made: 0,
        }
    }

    /// Fires the active pair at this position.
    pub fn fire(&mut self, position: usize) -> Result<Fired, RuleError> {
        let pair = self.active.remove(position).expect("the position is that of an active pair");
        let fired = self.apply(pair)?;
        self.interactions += u64::from(!matches!(fired, Fired::Nothing));
        self.settle()?;
        Ok(fired)
    }

    fn settle(&mut self) -> Result<(), RuleError> {
        while let Some(pair) = self.silent.pop_front() {
            self.apply(pair)?;
        }
        Ok(())
    }

    fn apply(&mut self, pair: Pair) -> Result<Fired, RuleError> {
        // Stuck until it succeeds, so that the net stays whole if the user's code fails or panics.
        let position = self.stuck.len();
        self.stuck.push((pair.left, pair.right));
        let fired = match pair.action {
            Action::Rule(rule) => self.apply_rule(rule, pair.left, pair.right)?,
            Action::BuiltIn(rule) => self.apply_built_in(rule, pair.left, pair.right),
        };
        if !matches!(fired, Fired::Nothing) {
            self.stuck.remove(position);
        }
        Ok(fired)
    }

    /// LL0's `push`.
    pub fn push(&mut self, one: NodeId, other: NodeId) {
        let Some((one, other)) = self.graph.equate(one, other) else { return };
        let Some((left, right, action)) = self.find_rule(one, other) else {
            let consumer_second =
                matches!(self.graph.symbol(other).class, Class::Consumer | Class::Helper(_));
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
                let produces = !matches!(graph.symbol(right).class, Class::Consumer | Class::Helper(_));
                produces.then_some((left, right, Action::Rule(*rule)))
            });
            found.next().filter(|_| found.next().is_none())
        };
        named.or_else(built_in).or_else(bare)
    }
}
