//! What the inspector reports: pairs that can fire, and pairs that have.

use super::RuleDiagram;
use super::machine::Fired;
use super::program::{Program, RuleSketch, Source};
use std::fmt;

/// Two agents joined at their principal ports. It prints as an equation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ActivePair {
    pub(super) inspector: u64,
    /// `None` for a pair that has no rule.
    pub(super) serial: Option<u64>,
    pub(super) agents: (&'static str, &'static str),
    pub(super) text: String,
}

impl ActivePair {
    /// The names of the two agents, as in [`Step::agents`].
    pub fn agents(&self) -> (&'static str, &'static str) {
        self.agents
    }
}

impl fmt::Display for ActivePair {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&self.text)
    }
}

/// One interaction. It prints as its rule.
///
/// A rule with nested patterns or waits takes several steps. Until its patterns have told it from the
/// other rules for the pair, a step has the first rule that may still apply.
#[derive(Clone, Copy)]
pub struct Step {
    agents: (&'static str, &'static str),
    rule: &'static str,
    source: Option<&'static Source>,
    sketch: Option<&'static RuleSketch>,
}

impl Step {
    pub(super) fn new(
        program: &Program,
        agents: (&'static str, &'static str),
        fired: &Fired,
    ) -> Option<Self> {
        match *fired {
            Fired::Block(block) => {
                let source = block.source.map(|source| &program.sources[source]);
                let rule = source.map_or(agents.0, |source| source.text);
                let sketch = block.sketch.map(|sketch| &program.sketches[sketch]);
                Some(Self { agents, rule, source: source.filter(|source| !source.built_in), sketch })
            }
            Fired::BuiltIn(rule) => Some(Self { agents, rule, source: None, sketch: None }),
            Fired::Nothing => None,
        }
    }

    /// The names of the two agents, that of the rule's owner first.
    ///
    /// A list's cells are `Cons` and `Nil`, and a value has the name of its type. What is left of a rule
    /// while it waits has the name of the rule's agent.
    pub fn agents(&self) -> (&'static str, &'static str) {
        self.agents
    }

    /// The rule as it was written, on one line, or a description of a built-in rule.
    pub fn rule(&self) -> &'static str {
        self.rule
    }

    /// The file that holds the rule, unless it is built in.
    pub fn file(&self) -> Option<&'static str> {
        self.source.map(|source| source.file)
    }

    /// The line on which the rule starts, unless it is built in.
    pub fn line(&self) -> Option<u32> {
        self.source.map(|source| source.line)
    }

    /// A picture of the rule, unless it is built in or not yet chosen.
    pub fn diagram(&self) -> Option<RuleDiagram> {
        self.sketch.map(RuleSketch::diagram)
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.rule)
    }
}

impl fmt::Debug for Step {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Step")
            .field("agents", &self.agents)
            .field("rule", &self.rule)
            .field("line", &self.line())
            .finish()
    }
}
