//! Nets and rules in Graphviz's DOT language.

use super::layout::{Side, Sides};
use super::svg::printable;
use super::wiring::{End, PRINCIPAL, Wiring};
use crate::inspect::diagram::{Diagram, Kind, RuleDiagram};

const DEFAULTS: &str = r#"  graph [fontname="Courier", fontsize=11, nodesep=0.4, ranksep=0.45, ordering=out];
  node [fontname="Helvetica", fontsize=13, width=0.45, height=0.42, margin=0.04];
  edge [fontname="Helvetica", labelfontsize=8, labeldistance=1.1, labelangle=40, dir=both, arrowsize=0.7];
"#;
/// Lowers a rule's arrow from the free ends to the agents.
const SPACER: &str = "  spacer [shape=point, style=invis];\n  spacer -> arrow [style=invis];\n";
/// Graphviz refuses a quoted string of more than 16 KiB, so a long text is a sum of pieces.
const PIECE: usize = 2000;

pub fn net(diagram: &Diagram) -> String {
    format!("digraph net {{\n{DEFAULTS}{}}}\n", statements(diagram, &Sides::of_net(diagram), "n"))
}

pub fn rule(rule: &RuleDiagram) -> String {
    let [left, right] = Sides::of_rule(rule);
    let arrow = rule.guard.as_ref().map_or("⇒".into(), |guard| format!("⇒ if {guard}"));
    let cluster = |name: &str, body: String| {
        format!("  subgraph cluster_{name} {{\n  label=\"\"; peripheries=0;\n{body}  }}\n")
    };
    format!(
        "digraph rule {{\n{DEFAULTS}  label={};\n{}{}{}}}\n",
        quoted(&rule.source),
        cluster("left", statements(&rule.left, &left, "l")),
        cluster(
            "arrow",
            format!("  arrow [shape=plaintext, fontsize=16, label={}];\n{SPACER}", quoted(&arrow))
        ),
        cluster("right", statements(&rule.right, &right, "r")),
    )
}

fn statements(diagram: &Diagram, sides: &Sides, prefix: &str) -> String {
    let name = |end| match end {
        End::Port { agent, .. } => format!("{prefix}{agent}"),
        End::Free(index) => format!("{prefix}_free{index}"),
    };
    let mut text = String::new();
    for (index, end) in diagram.interface.iter().enumerate() {
        let (name, label) = (name(End::Free(index)), quoted(&end.label));
        text +=
            &format!("  {name} [label={label}, shape=plaintext, height=0.25, fontname=\"Times-Italic\"];\n");
    }
    for (index, agent) in diagram.agents.iter().enumerate() {
        text += &format!(
            "  {} [label={}, shape={}, style=filled, fillcolor=\"{}\", color=\"{}\"];\n",
            name(End::Port { agent: index, port: PRINCIPAL }),
            quoted(&agent.full_label()),
            if agent.kind == Kind::Value { "box" } else { "ellipse" },
            agent.fill(),
            agent.mark.ink(),
        );
    }
    let downwards =
        |[a, b]: [End; 2]| if (sides.at(a), sides.at(b)) == (Side::Up, Side::Down) { [b, a] } else { [a, b] };
    let mut wires: Vec<_> = Wiring::of(diagram).wires.into_iter().map(downwards).collect();
    // Graphviz keeps the edges that leave a node in the order written.
    wires.sort();
    for wire @ [tail, head] in wires {
        let mark = diagram.mark_of(wire);
        text += &format!(
            "  {} -> {} [{}, {}, color=\"{}\", penwidth={}];\n",
            name(tail),
            name(head),
            end_attributes(diagram, tail, "tail"),
            end_attributes(diagram, head, "head"),
            mark.ink(),
            mark.line_width(),
        );
    }
    text
}

/// Graphviz reorders the edges that enter a node, so an agent with several auxiliary ports has them numbered.
fn end_attributes(diagram: &Diagram, end: End, which: &str) -> String {
    match end {
        End::Port { port: PRINCIPAL, .. } => format!("arrow{which}=inv"),
        End::Port { agent, port } if diagram.agents[agent].ports.len() > 1 => {
            format!("arrow{which}=none, {which}label={port}")
        }
        _ => format!("arrow{which}=none"),
    }
}

/// Graphviz reads both backslash escapes and HTML entities in a label.
fn quoted(text: &str) -> String {
    let characters: Vec<char> = printable(text).chars().collect();
    let pieces = characters.chunks(PIECE).map(|piece| {
        String::from_iter(piece).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
    });
    format!("\"{}\"", pieces.collect::<Vec<_>>().join("\" + \""))
}
