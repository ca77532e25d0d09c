//! Batcher's odd-even merge sort, as a net of comparators.

use inet::Job;
use inet::builder::{Builder, Source, Value};

inet::inet! {
    system Network;

    agent Compare(b: in i64, lo: out i64, hi: out i64) on i64;
    Compare(b, lo, hi) >< a => lo ~ a.min(b), hi ~ a.max(b);
}

type Lanes<'n> = Vec<Source<'n, Value<i64>>>;

/// Wires up the network for this many numbers, and feeds them to it.
pub fn sort(numbers: &[i64]) -> Job<Vec<i64>> {
    Network::build(|net| {
        let lanes = numbers.iter().map(|&number| net.value(number)).collect();
        net.output(sorted(net, lanes))
    })
}

fn sorted<'n>(net: &Builder<'n, Network>, mut lanes: Lanes<'n>) -> Lanes<'n> {
    if lanes.len() < 2 {
        return lanes;
    }
    let half = lanes.split_off(lanes.len() / 2);
    merged(net, sorted(net, lanes), sorted(net, half))
}

/// Merging the even lanes and the odd lanes apart leaves each number at most one place from its own.
fn merged<'n>(net: &Builder<'n, Network>, mut left: Lanes<'n>, mut right: Lanes<'n>) -> Lanes<'n> {
    if left.is_empty() || right.is_empty() {
        left.append(&mut right);
        return left;
    } else if left.len() + right.len() == 2 {
        return compared(net, left, right);
    }
    let ((left_even, left_odd), (right_even, right_odd)) = (dealt(left), dealt(right));
    let mut lanes = merged(net, left_even, right_even);
    let (odd, even) = (merged(net, left_odd, right_odd), lanes.split_off(1));
    lanes.extend(compared(net, odd, even));
    lanes
}

/// A row of comparators, each between one lane of either side. A lane without a partner goes last.
fn compared<'n>(net: &Builder<'n, Network>, one: Lanes<'n>, other: Lanes<'n>) -> Lanes<'n> {
    let (mut lanes, mut other) = (Vec::new(), other.into_iter());
    for a in one {
        match other.next() {
            Some(b) => lanes.extend(<[_; 2]>::from(net.Compare(a, b))),
            None => lanes.push(a),
        }
    }
    lanes.extend(other);
    lanes
}

/// The lanes at even places, and those at odd ones.
fn dealt(lanes: Lanes<'_>) -> (Lanes<'_>, Lanes<'_>) {
    let mut is_even = false;
    lanes.into_iter().partition(|_| {
        is_even = !is_even;
        is_even
    })
}
