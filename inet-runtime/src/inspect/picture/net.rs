//! Draws a net that has been laid out.

use super::layout::{AGENT_HEIGHT, Anchor, LABEL_HEIGHT, Layout, Link, Node, Part};
use super::svg::{ATTRIBUTE_INK, FAINT_INK, Figure, SERIF, escape};
use super::wiring::PRINCIPAL;
use crate::inspect::diagram::{Agent, Diagram, Kind, Mark};
use std::fmt;

const BEFORE_ARROW: f64 = 4.0;
const ARROW_LENGTH: f64 = 9.0;
const ARROW_HALF_WIDTH: f64 = 3.8;
const MAX_SLIDE: f64 = 9.0;
const MARKS: [Mark; 4] = [Mark::None, Mark::Active, Mark::Stuck, Mark::Cycle];
const UP: f64 = -1.0;
const DOWN: f64 = 1.0;

pub fn draw(diagram: &Diagram, layout: &Layout) -> Figure {
    let (wires, arrowheads) = Default::default();
    let mut pen =
        Pen { diagram, layout, figure: Figure::new(layout.width, layout.height), wires, arrowheads };
    let is_turn = |anchor: Anchor| layout.nodes[anchor.node].part == Part::Turn;
    for link in layout.links.iter().filter(|link| !is_turn(link.upper) && !is_turn(link.lower)) {
        pen.link(link);
    }
    for node in &layout.nodes {
        match node.part {
            Part::Turn => pen.turn(node),
            Part::Passage => {
                let line = format!("M{:.1} {:.1}v{:.1}", node.x, node.y - node.height / 2.0, node.height);
                pen.stroke(&line, layout.links[node.above[0]].mark);
            }
            Part::Agent(_) | Part::Free(_) => {}
        }
    }
    pen.draw_wires();
    for node in &layout.nodes {
        match node.part {
            Part::Agent(index) => pen.agent(&diagram.agents[index], node),
            Part::Free(index) => pen.free_end(&diagram.interface[index].label, node),
            Part::Passage | Part::Turn => {}
        }
    }
    pen.figure
}

#[derive(Clone, Copy)]
struct Point {
    x: f64,
    y: f64,
}

impl Point {
    fn moved(self, direction: Point, distance: f64) -> Point {
        Point { x: self.x + direction.x * distance, y: self.y + direction.y * distance }
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.1} {:.1}", self.x, self.y)
    }
}

/// Where a curve starts, and the unit vector along which it sets out.
struct Exit {
    at: Point,
    direction: Point,
}

struct Pen<'a> {
    diagram: &'a Diagram,
    layout: &'a Layout,
    figure: Figure,
    /// One path for each mark, which keeps a page of many pictures small.
    wires: [String; MARKS.len()],
    arrowheads: [String; MARKS.len()],
}

impl Pen<'_> {
    fn stroke(&mut self, path: &str, mark: Mark) {
        self.wires[mark as usize] += path;
    }

    fn draw_wires(&mut self) {
        for mark in MARKS.into_iter().filter(|&mark| !self.wires[mark as usize].is_empty()) {
            let (wires, arrowheads) = (&self.wires[mark as usize], &self.arrowheads[mark as usize]);
            let (ink, width) = (mark.ink(), mark.line_width());
            self.figure.push(format!(
                r#"<path d="{wires}" fill="none" stroke="{ink}" stroke-width="{width}" stroke-linecap="round"/>"#
            ));
            self.figure.push(format!(r#"<path d="{arrowheads}" fill="{ink}"/>"#));
        }
    }

    fn link(&mut self, link: &Link) {
        let (upper, lower) = (&self.layout.nodes[link.upper.node], &self.layout.nodes[link.lower.node]);
        let across = |link: &Link| self.layout.x_of(link.lower) - self.layout.x_of(link.upper);
        // A port that has a side of an agent to itself slides round to face its wire.
        let mut link = *link;
        let slides = [(link.upper, &upper.below), (link.lower, &lower.above)]
            .map(|(anchor, links)| f64::from(anchor.port.is_some() && links.len() == 1));
        let to_upright = across(&link) / (slides[0] + slides[1]).max(1.0);
        let slide = if to_upright.abs() <= MAX_SLIDE { to_upright } else { across(&link) * 0.3 };
        link.upper.offset += slides[0] * slide.clamp(-MAX_SLIDE, MAX_SLIDE);
        link.lower.offset -= slides[1] * slide.clamp(-MAX_SLIDE, MAX_SLIDE);
        let slope = across(&link) / (lower.y - upper.y - (lower.height + upper.height) / 2.0);
        // A wire between two agents is straight if it can be. One that goes on has to bend upright.
        let goes_on = upper.part == Part::Passage || lower.part == Part::Passage;
        let slope = if goes_on { slope * 1.5 } else { slope };
        let from = self.exit(link.upper, DOWN, slope, link.mark);
        let to = self.exit(link.lower, UP, -slope, link.mark);
        let reach = (to.at.y - from.at.y) * 0.5;
        let (a, b) = (from.at.moved(from.direction, reach), to.at.moved(to.direction, reach));
        self.stroke(&format!("M{}C{a} {b} {}", from.at, to.at), link.mark);
    }

    /// Draws both links of a turn as one arc, in the space between two layers.
    fn turn(&mut self, turn: &Node) {
        let (links, sign) = if turn.below.is_empty() { (&turn.above, DOWN) } else { (&turn.below, UP) };
        let links = [0, 1].map(|index| self.layout.links[links[index]]);
        let anchors = links.map(|link| if sign == DOWN { link.upper } else { link.lower });
        let [from, to] = anchors.map(|anchor| self.exit(anchor, sign, 0.0, links[0].mark).at);
        let row = &self.layout.nodes[anchors[0].node];
        let room = (turn.y - row.y).abs() - (turn.height + row.height) / 2.0;
        // A wide arc is deeper than the narrow ones inside it.
        let width = (to.x - from.x).abs();
        let y = row.y + sign * (row.height / 2.0 + room * (0.4 + 0.7 * width / (width + 50.0)));
        self.stroke(&format!("M{from}C{} {} {to}", Point { y, ..from }, Point { y, ..to }), links[0].mark);
    }

    /// Draws what marks a port, and says where its wire goes on. The wire heads up or down by
    /// `sign`, and would like to move `slope` to the right for each step that way.
    fn exit(&mut self, anchor: Anchor, sign: f64, slope: f64, mark: Mark) -> Exit {
        let node = &self.layout.nodes[anchor.node];
        let x = self.layout.x_of(anchor);
        let Part::Agent(index) = node.part else {
            return Exit {
                at: Point { x, y: node.y + sign * node.height / 2.0 },
                direction: Point { x: 0.0, y: sign },
            };
        };
        let radius = AGENT_HEIGHT / 2.0;
        let into_corner = (anchor.offset.abs() - (node.width / 2.0 - radius)).max(0.0);
        let at =
            Point { x, y: node.y + sign * (radius * radius - into_corner * into_corner).max(0.0).sqrt() };
        // Leaning inwards, a wire would run into those of the other ports.
        let steepest = if slope * anchor.offset < 0.0 { 0.35 } else { 1.0 };
        let lean = slope.clamp(-steepest, steepest);
        let length = (lean * lean + 1.0).sqrt();
        let direction = Point { x: lean / length, y: sign / length };
        match anchor.port {
            Some(PRINCIPAL) => {
                let sideways = Point { x: direction.y, y: -direction.x };
                let base = at.moved(direction, BEFORE_ARROW + lean.abs());
                let [a, b] = [ARROW_HALF_WIDTH, -ARROW_HALF_WIDTH].map(|half| base.moved(sideways, half));
                let tip = base.moved(direction, ARROW_LENGTH);
                let onwards = base.moved(direction, ARROW_LENGTH / 2.0);
                self.stroke(&format!("M{at}L{onwards}"), mark);
                self.arrowheads[mark as usize] += &format!("M{a}L{b}L{tip}Z");
                return Exit { at: onwards, direction };
            }
            Some(port) if self.needs_numbers(&self.diagram.agents[index], node) => {
                let beside = if anchor.offset < 0.0 { -7.0 } else { 7.0 } + lean * 7.0;
                let (x, y) = (x + beside, at.y + sign * (7.0 - lean.abs() * 4.0) + 3.0);
                self.figure.push(format!(
                    r#"<text x="{x:.1}" y="{y:.1}" font-size="8" fill="{FAINT_INK}">{port}</text>"#
                ));
            }
            _ => {}
        }
        Exit { at, direction }
    }

    /// Position alone does not tell which port is which when an untyped agent has some on each side.
    fn needs_numbers(&self, agent: &Agent, node: &Node) -> bool {
        let links = &self.layout.links;
        agent.kind == Kind::Untyped
            && node.above.iter().any(|&link| links[link].lower.port != Some(PRINCIPAL))
            && node.below.iter().any(|&link| links[link].upper.port != Some(PRINCIPAL))
    }

    fn agent(&mut self, agent: &Agent, node: &Node) {
        let [name, attributes] = agent.label();
        let is_value = agent.kind == Kind::Value;
        let tinted = |text: &str| format!(r#"<tspan fill="{ATTRIBUTE_INK}">{}</tspan>"#, escape(text));
        let text = match (is_value, attributes.is_empty()) {
            (true, _) => tinted(&(name + &attributes)),
            (false, true) => escape(&name),
            (false, false) => escape(&name) + &tinted(&attributes),
        };
        self.figure.push(format!(
            "<g><title>{}</title><rect x=\"{:.1}\" y=\"{:.1}\" width=\"{:.1}\" height=\"{AGENT_HEIGHT}\" rx=\"{}\" \
             fill=\"{}\" stroke=\"{}\" stroke-width=\"{}\"/><text x=\"{:.1}\" y=\"{:.1}\">{text}</text></g>",
            escape(&agent.full_label()),
            node.x - node.width / 2.0,
            node.y - AGENT_HEIGHT / 2.0,
            node.width,
            if is_value { 3.0 } else { AGENT_HEIGHT / 2.0 },
            agent.fill(),
            agent.mark.ink(),
            agent.mark.line_width().min(1.8),
            node.x,
            node.y + 4.5,
        ));
    }

    fn free_end(&mut self, label: &str, node: &Node) {
        // In a layer of agents, the label keeps next to its wire.
        let towards_wire = if node.above.is_empty() { DOWN } else { UP };
        let y = node.y + towards_wire * (node.height - LABEL_HEIGHT) / 2.0 + 4.0;
        self.figure.push(format!(
            r#"<text x="{:.1}" y="{y:.1}" font-family="{SERIF}" font-size="16" font-style="italic">{}</text>"#,
            node.x,
            escape(label),
        ));
    }
}
