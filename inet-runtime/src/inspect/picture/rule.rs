//! Draws a rule as left side ⇒ right side, and many rules as a sheet.

use super::layout::{Ends, Layout, Sides};
use super::net;
use super::svg::{ATTRIBUTE_INK, Figure, HAIRLINE, INK, PAGE_WIDTH, escape, printable, text_width, wrap};
use crate::inspect::diagram::RuleDiagram;

const BESIDE_ARROW: f64 = 20.0;
const GUARD_LINE: f64 = 16.0;
const CELL_PADDING: f64 = 22.0;

pub fn draw(rule: &RuleDiagram) -> Figure {
    let mut left = Layout::of(&rule.left, &Sides::of_net(&rule.left), Ends::Movable);

    // The right side shows the free ends in the order that the left side does.
    let labels: Vec<&str> = left.free_ends().map(|index| &*rule.left.interface[index].label).collect();
    let mut rule = rule.clone();
    rule.right.interface.sort_by_key(|end| labels.iter().position(|&label| label == end.label));
    let [_, sides] = Sides::of_rule(&rule);
    let mut right = Layout::of(&rule.right, &sides, Ends::Fixed);

    // A free end is at the same height on both sides.
    let height = left.height.max(right.height);
    left.stretch(height);
    right.stretch(height);

    let parts = [net::draw(&rule.left, &left), arrow(rule.guard.as_deref()), net::draw(&rule.right, &right)];
    let height = parts.iter().map(|part| part.height).fold(0.0, f64::max);
    let mut figure = Figure::default();
    let mut x = 0.0;
    for part in &parts {
        figure.place(part, x, (height - part.height) / 2.0);
        x += part.width + BESIDE_ARROW;
    }
    figure
}

/// The arrow is a path, since not every font has one. The guard stands above it.
fn arrow(guard: Option<&str>) -> Figure {
    let lines = guard.map_or(Vec::new(), |guard| wrap(&printable(&format!("if {guard}")), 24));
    let width = lines.iter().map(|line| text_width(line)).fold(30.0, f64::max);
    let middle = lines.len() as f64 * GUARD_LINE + 10.0;
    let mut figure = Figure::new(width, 2.0 * middle);
    let x = width / 2.0;
    for (index, line) in lines.iter().enumerate() {
        let y = index as f64 * GUARD_LINE + 11.0;
        figure.push(format!(r#"<text x="{x:.1}" y="{y}" fill="{ATTRIBUTE_INK}">{}</text>"#, escape(line)));
    }
    figure.push(format!(
        "<path d=\"M{x:.1} {middle}m-15 -2.5h26m-26 5h26m-5 -9.5q3 5 9 7q-6 2 -9 7\" fill=\"none\" \
         stroke=\"{INK}\" stroke-width=\"1.2\" stroke-linejoin=\"round\"/>"
    ));
    figure
}

/// Sets the rules in a grid of as many columns as fit, with a hairline round each.
pub fn sheet<'a>(rules: impl Iterator<Item = &'a RuleDiagram>) -> Figure {
    let cells: Vec<(Figure, &str)> = rules.map(|rule| (draw(rule), &*rule.source)).collect();
    let widest = cells.iter().map(|(figure, source)| figure.captioned(source).width).fold(0.0, f64::max);
    let cell_width = widest + 2.0 * CELL_PADDING;
    let mut sheet = Figure::default();
    for row in cells.chunks(((PAGE_WIDTH / cell_width) as usize).max(1)) {
        // Equal heights put the captions of a row on one line.
        let tallest = row.iter().map(|(figure, _)| figure.height).fold(0.0, f64::max);
        let captioned = row.iter().map(|(figure, source)| {
            let mut padded = Figure::new(widest, tallest);
            padded.place(figure, (widest - figure.width) / 2.0, (tallest - figure.height) / 2.0);
            padded.captioned(source)
        });
        let row: Vec<Figure> = captioned.collect();
        let height = row.iter().map(|cell| cell.height).fold(0.0, f64::max) + 1.5 * CELL_PADDING;
        let top = sheet.height;
        for (column, content) in row.iter().enumerate() {
            let mut cell = Figure::new(cell_width, height);
            cell.push(format!(
                r#"<rect width="{cell_width:.1}" height="{height:.1}" fill="none" stroke="{HAIRLINE}"/>"#
            ));
            cell.place(content, (cell_width - content.width) / 2.0, 0.75 * CELL_PADDING);
            sheet.place(&cell, column as f64 * cell_width, top);
        }
    }
    sheet
}
