//! Pictures of nets and rules, as SVG and as Graphviz DOT.

mod cut;
mod dot;
mod layout;
mod net;
mod rule;
mod sequence;
pub(super) mod svg;
#[cfg(test)]
mod tests;
mod wiring;

use super::diagram::{Diagram, RuleDiagram};
use layout::{Ends, Layout, Sides};

/// The most agents that an SVG picture shows.
const MAX_AGENTS: usize = 500;

impl Diagram {
    /// Draws the net as a standalone SVG image.
    ///
    /// An arrowhead marks each principal port. Outputs leave an agent at the top and inputs at the
    /// bottom, left to right in the order of their declaration. Active pairs are orange, pairs
    /// without a rule red, and cycles of agents that wait for each other purple.
    ///
    /// A net of more than 500 agents is cut to the 500 nearest to its highlighted agents and its
    /// interface, and the picture says so.
    pub fn to_svg(&self) -> String {
        self.figure(MAX_AGENTS).document()
    }

    /// Draws successive states of a net as one SVG image, in rows, with an arrow before each but
    /// the first.
    pub fn sequence_to_svg<'a>(nets: impl IntoIterator<Item = &'a Diagram>) -> String {
        sequence::draw(nets.into_iter().map(|net| net.figure(MAX_AGENTS))).document()
    }

    /// Describes the whole net, however large, in Graphviz's DOT language.
    pub fn to_dot(&self) -> String {
        dot::net(self)
    }

    pub(super) fn figure(&self, max_agents: usize) -> svg::Figure {
        let shown = self.cut_to(max_agents);
        let figure = net::draw(&shown, &Layout::of(&shown, &Sides::of_net(&shown), Ends::Movable));
        if shown.agents.len() == self.agents.len() {
            return figure;
        }
        figure.captioned(&format!("Cut to {} of {} agents", shown.agents.len(), self.agents.len()))
    }
}

impl RuleDiagram {
    /// Draws the rule, left side ⇒ right side, as a standalone SVG image with its source below.
    pub fn to_svg(&self) -> String {
        rule::draw(self).captioned(&self.source).document()
    }

    /// Describes the rule in Graphviz's DOT language.
    pub fn to_dot(&self) -> String {
        dot::rule(self)
    }

    /// Draws several rules, in rows, as one SVG image.
    pub fn sheet_to_svg<'a>(rules: impl IntoIterator<Item = &'a RuleDiagram>) -> String {
        rule::sheet(rules.into_iter()).document()
    }

    pub(super) fn figure(&self) -> svg::Figure {
        rule::draw(self)
    }
}
