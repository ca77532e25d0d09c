//! Gives each node its coordinates.
//!
//! Chains become upright columns. Wires then act as springs between the columns, which may come no
//! closer than their widths allow.

use super::{AGENT_HEIGHT, LABEL_HEIGHT, Layout, Link, Node, Part};

const BETWEEN_AGENTS: f64 = 22.0;
const BESIDE_WIRE: f64 = 17.0;
const BETWEEN_LAYERS: f64 = 36.0;
const RELAXATIONS: usize = 300;
/// Draws the separate parts of a net together.
const ATTRACTION: f64 = 0.3;

/// Asks for column `right` to be `distance` to the right of column `left`.
#[derive(Clone, Copy)]
struct Spacing {
    left: usize,
    right: usize,
    distance: f64,
}

pub fn assign_coordinates(layout: &mut Layout) {
    let (columns, count) = columns(layout);
    let spring = |link: &Link| Spacing {
        left: columns[link.upper.node],
        right: columns[link.lower.node],
        distance: link.upper.offset - link.lower.offset,
    };
    let springs: Vec<Spacing> = layout.links.iter().map(spring).filter(|s| s.left != s.right).collect();
    let limit = |pair: &[usize]| Spacing {
        left: columns[pair[0]],
        right: columns[pair[1]],
        distance: clearance(&layout.nodes[pair[0]], &layout.nodes[pair[1]]),
    };
    let limits: Vec<Spacing> = layout.layers.iter().flat_map(|layer| layer.windows(2)).map(limit).collect();

    let mut xs = vec![0.0; count];
    separate(&mut xs, &limits);
    relax(&mut xs, &springs, &limits);
    xs.iter_mut().for_each(|x| *x = x.round());
    separate(&mut xs, &limits);

    let lefts = layout.nodes.iter().zip(&columns).map(|(node, &column)| xs[column] - node.width / 2.0);
    let edge = lefts.fold(f64::INFINITY, f64::min);
    for (node, &column) in layout.nodes.iter_mut().zip(&columns) {
        node.x = xs[column] - edge;
        layout.width = layout.width.max(node.x + node.width / 2.0);
    }
    assign_heights(layout);
}

fn clearance(left: &Node, right: &Node) -> f64 {
    let both_agents = matches!((left.part, right.part), (Part::Agent(_), Part::Agent(_)));
    (left.width + right.width) / 2.0 + if both_agents { BETWEEN_AGENTS } else { BESIDE_WIRE }
}

/// The column of each node, and how many there are. No two columns cross.
fn columns(layout: &Layout) -> (Vec<usize>, usize) {
    let positions = layout.positions();
    let mut columns = vec![0; layout.nodes.len()];
    let mut count = 0;
    // Two bare wires that change places make an X, so neither is upright.
    let is_bare_and_crossed = |upper: usize, lower: usize| {
        let is_free = |node: usize| matches!(layout.nodes[node].part, Part::Free(_));
        is_free(upper) && is_free(lower) && layout.crossings() > 0
    };
    for layer in &layout.layers {
        let mut last_continued = None;
        for &index in layer {
            if let [link] = layout.nodes[index].above[..]
                && let parent = layout.links[link].upper.node
                && layout.nodes[parent].below.len() == 1
                && !is_bare_and_crossed(parent, index)
                && last_continued < Some(positions[parent])
            {
                last_continued = Some(positions[parent]);
                columns[index] = columns[parent];
            } else {
                columns[index] = count;
                count += 1;
            }
        }
    }
    (columns, count)
}

/// Pushes columns to the right, in topological order, until every limit holds.
fn separate(xs: &mut [f64], limits: &[Spacing]) {
    let mut to_the_right = vec![Vec::new(); xs.len()];
    let mut unsettled = vec![0; xs.len()];
    for limit in limits {
        to_the_right[limit.left].push(limit);
        unsettled[limit.right] += 1;
    }
    let mut settled: Vec<usize> = (0..xs.len()).filter(|&column| unsettled[column] == 0).collect();
    while let Some(column) = settled.pop() {
        for limit in &to_the_right[column] {
            xs[limit.right] = xs[limit.right].max(xs[column] + limit.distance);
            unsettled[limit.right] -= 1;
            if unsettled[limit.right] == 0 {
                settled.push(limit.right);
            }
        }
    }
}

/// Minimises the springs' energy by the alternating direction method of multipliers: each limit is
/// one more spring, whose length is adjusted until it pushes just hard enough.
fn relax(xs: &mut [f64], springs: &[Spacing], limits: &[Spacing]) {
    let mut all: Vec<Spacing> = limits.iter().chain(springs).copied().collect();
    let mut attached = vec![Vec::new(); xs.len()];
    for (index, spring) in all.iter().enumerate() {
        attached[spring.left].push((index, spring.right, -1.0));
        attached[spring.right].push((index, spring.left, 1.0));
    }
    let mut pressures = vec![0.0; limits.len()];
    for _ in 0..RELAXATIONS {
        for ((limit, spring), pressure) in limits.iter().zip(&mut all).zip(&mut pressures) {
            let room = xs[limit.right] - xs[limit.left] - limit.distance;
            let slack = f64::max(room - *pressure - ATTRACTION, 0.0);
            *pressure += slack - room;
            spring.distance = limit.distance + slack + *pressure;
        }
        for (column, ends) in attached.iter().enumerate().filter(|(_, ends)| !ends.is_empty()) {
            let wishes = ends.iter().map(|&(spring, other, sign)| xs[other] + sign * all[spring].distance);
            xs[column] = wishes.sum::<f64>() / ends.len() as f64;
        }
    }
}

fn assign_heights(layout: &mut Layout) {
    let mut top = 0.0;
    for layer in &layout.layers {
        let nodes = || layer.iter().map(|&node| &layout.nodes[node]);
        let own_height = |node: &Node| match node.part {
            Part::Agent(_) => AGENT_HEIGHT,
            Part::Free(_) => LABEL_HEIGHT,
            Part::Passage | Part::Turn => 0.0,
        };
        let height = nodes().map(own_height).fold(0.0, f64::max);
        // Wires that travel far sideways need more room to stay apart.
        let links = nodes().flat_map(|node| &node.below).map(|&link| layout.links[link]);
        let travel =
            links.map(|link| (layout.x_of(link.upper) - layout.x_of(link.lower)).abs()).reduce(f64::max);
        let gap = travel.map_or(if height > 0.0 { BESIDE_WIRE } else { 0.0 }, |travel| {
            (BETWEEN_LAYERS * 0.6 + travel * 0.3).clamp(BETWEEN_LAYERS, 3.0 * BETWEEN_LAYERS).round()
        });
        for &node in layer {
            layout.nodes[node].y = top + height / 2.0;
            layout.nodes[node].height = height;
        }
        if !layer.is_empty() {
            layout.height = top + height;
        }
        top += height + gap;
    }
}
