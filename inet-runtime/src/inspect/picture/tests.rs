use super::layout::{Ends, Layout, Part, Side, Sides};
use crate::inspect::diagram::{Agent, Diagram, FreeEnd, Kind, Mark, Port, RuleDiagram};
use std::collections::HashMap;

/// Reads agents such as `Part:3 xs ^lo ^hi`, between commas: the name and attributes, the principal
/// wire, then the other ports, with `^` on outputs. `Z`, `S`, `Nil` and `Cons` are constructors.
/// A wire named once is free, and `outputs` says which of those the net produces on.
fn net(outputs: &str, typed: bool, text: &str) -> Diagram {
    let mut names: Vec<(&str, usize)> = Vec::new();
    let mut diagram = Diagram::default();
    for agent in text.split(',') {
        let mut words = agent.split_whitespace();
        let mut label = words.next().unwrap().split(':').map(String::from);
        let mut ports = words.map(|word| {
            let name = word.trim_start_matches('^');
            let wire = names.iter().position(|known| known.0 == name).unwrap_or(names.len());
            names.resize(names.len().max(wire + 1), (name, 0));
            names[wire].1 += 1;
            Port { wire, output: word.starts_with('^') }
        });
        let name = label.next().unwrap();
        let kind = match &*name {
            _ if !typed => Kind::Untyped,
            "Z" | "S" | "Nil" | "Cons" => Kind::Constructor,
            _ => Kind::Consumer,
        };
        let principal = ports.next().unwrap().wire;
        let (attributes, ports) = (label.collect(), ports.collect());
        diagram.agents.push(Agent { name, kind, attributes, principal, ports, mark: Mark::None });
    }
    for (wire, &(name, _)) in names.iter().enumerate().filter(|(_, (_, uses))| *uses == 1) {
        let output = outputs.split(' ').any(|output| output == name);
        diagram.interface.push(FreeEnd { label: name.into(), wire, output });
    }
    diagram
}

fn laid_out(diagram: &Diagram) -> Layout {
    Layout::of(diagram, &Sides::of_net(diagram), Ends::Movable)
}

fn random_net(random: &mut fastrand::Rng) -> Diagram {
    let arities: Vec<usize> = (0..random.usize(0..14)).map(|_| random.usize(0..5)).collect();
    let ports: usize = arities.iter().map(|arity| arity + 1).sum();
    let free = 2 * random.usize(0..3) + ports % 2;
    let mut wires: Vec<usize> = (0..ports + free).map(|end| end / 2).collect();
    random.shuffle(&mut wires);
    let mut wire = || wires.pop().unwrap();
    let mut diagram = Diagram::default();
    for arity in arities {
        diagram.agents.push(Agent {
            name: "W".repeat(random.usize(1..6)),
            kind: random.choice([Kind::Constructor, Kind::Consumer, Kind::Untyped]).unwrap(),
            attributes: Vec::new(),
            principal: wire(),
            ports: (0..arity).map(|_| Port { wire: wire(), output: random.bool() }).collect(),
            mark: Mark::None,
        });
    }
    diagram.interface =
        (0..free).map(|n| FreeEnd { label: format!("x{n}"), wire: wire(), output: random.bool() }).collect();
    diagram
}

const SORTING: &str = "Sort lo ^r a, Cons:3 a t, Sort hi ^t n, Nil n, Part:3 xs ^l ^h, Cons:1 lo l, \
                       Cons:4 hi h, Cons:5 xs ys, Cons:2 ys zs, Nil zs";
const CHURCH_TWO: &str = "Lam r f b, Lam b x c, App f1 d c, App f2 x d, Dup f f1 f2";

#[test]
fn any_net_is_drawn_whole_and_without_overlap() {
    let mut random = fastrand::Rng::with_seed(8);
    for _ in 0..100 {
        let diagram = random_net(&mut random);
        let layout = laid_out(&diagram);
        for pair in layout.layers.iter().flat_map(|layer| layer.windows(2)) {
            let (left, right) = (&layout.nodes[pair[0]], &layout.nodes[pair[1]]);
            assert!(right.x - left.x > (left.width + right.width) / 2.0 + 10.0, "{diagram:?}");
        }
        for link in &layout.links {
            assert_eq!(layout.nodes[link.upper.node].layer + 1, layout.nodes[link.lower.node].layer);
        }
        for node in &layout.nodes {
            let ends = match node.part {
                Part::Agent(index) => diagram.agents[index].ports.len() + 1,
                Part::Free(_) => 1,
                Part::Passage | Part::Turn => 2,
            };
            assert_eq!(node.above.len() + node.below.len(), ends);
            assert!(node.x + node.width / 2.0 <= layout.width && node.y <= layout.height);
        }
        let svg = diagram.to_svg();
        assert_eq!(svg.matches("<title>").count(), diagram.agents.len());
        assert_eq!(svg.matches('Z').count(), diagram.agents.len(), "one arrowhead each");
        assert!(!svg.contains("NaN") && !svg.contains("inf"));
    }
}

#[test]
fn ports_keep_their_order() {
    let layout = laid_out(&net("r", true, "F x a b ^r c, Z c, Z b, Z a, Z x"));
    let f = layout.nodes.iter().find(|node| node.part == Part::Agent(0)).unwrap();
    let links = f.below.iter().map(|&link| layout.links[link]);
    let mut by_x: Vec<_> = links.map(|link| (layout.x_of(link.lower), link.upper.port.unwrap())).collect();
    by_x.sort_by(|a, b| a.0.total_cmp(&b.0));
    assert_eq!(by_x.iter().map(|end| end.1).collect::<Vec<_>>(), [0, 1, 2, 4]);
}

#[test]
fn familiar_nets_have_no_needless_crossings() {
    assert_eq!(laid_out(&net("r", true, SORTING)).crossings(), 0);
    assert_eq!(
        laid_out(&net("r", false, "Lam a x b, Dup x p q, App p q b, App a i r, Lam i y y")).crossings(),
        0
    );
    assert_eq!(laid_out(&net("r", false, "Lam r x b, Lam b y x, Erase y")).crossings(), 0);
    assert_eq!(laid_out(&net("r", true, "Dup w ^w ^r")).crossings(), 0);
    assert_eq!(laid_out(&net("r", true, "Dup w ^r ^w")).crossings(), 0);
    assert!(laid_out(&net("r", false, CHURCH_TWO)).crossings() <= 1);
}

#[test]
fn fixed_ends_keep_their_order_at_the_price_of_a_crossing() {
    let mut diagram = net("a b", true, "S a x, S b y");
    diagram.interface.swap(1, 3);
    let crossings = |ends| Layout::of(&diagram, &Sides::of_net(&diagram), ends).crossings();
    assert_eq!([Ends::Movable, Ends::Fixed].map(crossings), [0, 1]);
}

#[test]
fn a_lambda_term_reads_as_its_syntax_tree() {
    use Side::{Down, Up};
    let diagram = net("r", false, CHURCH_TWO);
    let looks =
        HashMap::from([("Lam", [Up, Down, Down]), ("App", [Down, Down, Up]), ("Dup", [Down, Up, Up])]);
    for (agent, sides) in diagram.agents.iter().zip(Sides::of_net(&diagram).ports) {
        assert_eq!(sides, looks[&*agent.name], "{}", agent.name);
    }
}

#[test]
fn a_large_net_is_cut_around_its_fault() {
    let cell = |wire| Agent {
        name: "S".into(),
        kind: Kind::Constructor,
        attributes: Vec::new(),
        principal: wire,
        ports: vec![Port { wire: wire + 1, output: false }],
        mark: if wire == 15_000 { Mark::Stuck } else { Mark::None },
    };
    let end = |wire, output| FreeEnd { label: "x".into(), wire, output };
    let diagram = Diagram {
        agents: (0..20_000).map(cell).collect(),
        interface: vec![end(0, true), end(20_000, false)],
    };
    let svg = diagram.to_svg();
    assert_eq!(svg.matches("<title>").count(), 500);
    assert_eq!(svg.matches(">…<").count(), 4);
    assert!(svg.contains("Cut to 500 of 20000 agents") && svg.contains(Mark::Stuck.ink()));
}

#[test]
fn control_characters_are_spelled_out() {
    let mut left = net("r", true, "Z r");
    left.agents[0].attributes.push("a\0\n\u{ffff}".into());
    let rule =
        RuleDiagram { left, guard: Some("\u{1b}".into()), source: "\u{7}".into(), ..Default::default() };
    for text in [rule.to_svg(), rule.to_dot()] {
        assert!(text.chars().all(|c| c == '\n' || !c.is_control() && c != '\u{ffff}'), "{text}");
    }
    assert!(rule.to_svg().contains(r"(a\u{0}\n\u{ffff})"));
}
