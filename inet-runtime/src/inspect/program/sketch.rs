//! Rules as the user wrote them, for pictures.

use super::Class;
use crate::inspect::diagram::{Agent, Diagram, FreeEnd, Kind, Mark, Port, RuleDiagram};

pub struct RuleSketch {
    pub left: Sketch,
    pub right: Sketch,
    pub guard: Option<&'static str>,
    pub source: &'static str,
}

/// One side of a rule.
pub struct Sketch {
    pub agents: &'static [AgentSketch],
    /// Label, wire, and whether the net produces on it.
    pub interface: &'static [(&'static str, usize, bool)],
}

pub struct AgentSketch {
    pub name: &'static str,
    pub class: Class,
    pub attributes: &'static [&'static str],
    pub principal: usize,
    /// Wire, and whether the port produces.
    pub ports: &'static [(usize, bool)],
}

impl RuleSketch {
    pub(crate) fn diagram(&self) -> RuleDiagram {
        let mut left = self.left.diagram();
        if let [one, other, ..] = &mut left.agents[..]
            && one.principal == other.principal
        {
            (one.mark, other.mark) = (Mark::Active, Mark::Active);
        }
        RuleDiagram {
            left,
            right: self.right.diagram(),
            guard: self.guard.map(String::from),
            source: self.source.into(),
        }
    }
}

impl Sketch {
    fn diagram(&self) -> Diagram {
        let agents = self.agents.iter().map(|agent| Agent {
            name: agent.name.into(),
            kind: agent.class.kind(),
            attributes: agent.attributes.iter().map(|text| text.to_string()).collect(),
            principal: agent.principal,
            ports: agent.ports.iter().map(|&(wire, output)| Port { wire, output }).collect(),
            mark: Mark::None,
        });
        let interface =
            self.interface.iter().map(|&(label, wire, output)| FreeEnd { label: label.into(), wire, output });
        Diagram { agents: agents.collect(), interface: interface.collect() }
    }
}

impl Class {
    pub(crate) fn kind(self) -> Kind {
        match self {
            Self::Constructor => Kind::Constructor,
            Self::Consumer | Self::Helper(_) => Kind::Consumer,
            Self::Untyped => Kind::Untyped,
            Self::Value => Kind::Value,
        }
    }
}

impl super::Program {
    /// A picture of each rule that the user wrote, and of each branch of one.
    pub fn rule_diagrams(&self) -> Vec<RuleDiagram> {
        self.sketches.iter().map(RuleSketch::diagram).collect()
    }
}
