//! What the SVG pictures show.

use crate::systems::{HOSTILE, HOSTILE_GUARD, Raw, head, keep, knot, sort};
use crate::{sorted, texts};
use inet::Error;
use inet::inspect::Diagram;

const ORANGE: &str = "#d9600a";
pub const RED: &str = "#cf1130";
const PURPLE: &str = "#7d3fd1";

/// The agents with an outline of this colour.
fn outlined(diagram: &Diagram, colour: &str) -> Vec<String> {
    let svg = diagram.to_svg();
    let image = roxmltree::Document::parse(&svg).unwrap();
    let outlines = image.descendants().filter(|node| node.attribute("stroke") == Some(colour));
    let titles = outlines.filter_map(|node| node.prev_sibling().filter(|title| title.has_tag_name("title")));
    sorted(titles.map(|title| title.text().unwrap().into()).collect())
}

#[test]
fn a_net_shows_its_agents_its_interface_and_its_active_pair() {
    let diagram = sort([2, 1]).inspect().unwrap().diagram();
    assert_eq!(sorted(texts(&diagram.to_svg(), "text")), ["Cons(1)", "Cons(2)", "Nil", "Nil", "Sort", "r"]);
    assert_eq!(outlined(&diagram, ORANGE), ["Cons(2)", "Sort"]);
}

#[test]
fn every_rule_is_drawn_with_its_guard_and_its_free_ends_on_both_sides() {
    let rules = sort([]).inspect().unwrap().rules();
    assert_eq!(rules.len(), 5);
    let labels = texts(&rules[3].to_svg(), "text");
    let count = |wanted| labels.iter().filter(|label| *label == wanted).count();
    assert_eq!(["Part(p)", "Cons(y)", "lo", "hi", "ys", "if y < p"].map(count), [2, 2, 2, 2, 2, 1]);
}

#[test]
fn a_pair_without_a_rule_is_red() {
    let mut net = head([]).inspect().unwrap();
    assert!(matches!(net.profile(), Err(Error::NoRule { .. })));
    assert_eq!(outlined(&net.diagram(), RED), ["Head", "Nil"]);
}

#[test]
fn the_cycle_of_a_deadlock_is_purple() {
    let mut net = knot().inspect().unwrap();
    assert!(matches!(net.profile(), Err(Error::Deadlock { .. })));
    assert_eq!(outlined(&net.diagram(), PURPLE), ["Append", "Dup"]);
}

#[test]
fn hostile_text_stays_text() {
    let net = keep(HOSTILE.map(Raw)).inspect().unwrap();
    let svg = net.diagram().to_svg();
    let tooltips = texts(&svg, "title");
    for text in HOSTILE {
        assert!(tooltips.contains(&format!("Cons({text})")), "{text} is not among {tooltips:?}");
    }
    assert!(texts(&svg, "script").is_empty() && texts(&svg, "img").is_empty());
    assert!(texts(&net.rules()[1].to_svg(), "text").concat().contains(HOSTILE_GUARD));
}
