//! Gives the nodes of the active pair to the new agents that save the most by them.

use super::block::{Draft, End, Slot};
use super::{Attribute, Operand, Side, Symbol, SymbolId};
use crate::ir::Table;
use std::cmp::Reverse;

/// Which of `drafts` each consumed node becomes. A node fits an agent of its own size only.
pub fn choose(
    consumed: &[(Side, SymbolId)],
    symbols: &Table<Symbol>,
    drafts: &[Draft],
    wires: &[(End, End)],
) -> Vec<(Side, usize)> {
    // The sides can want the same draft, so the best two of each are enough to find the best pair.
    let [left, right] = [Side::Left, Side::Right].map(|side| {
        let old = consumed.iter().find(|(consumed, _)| *consumed == side).map(|(_, old)| *old);
        let mut offers = old.map_or_else(Vec::new, |old| offers(side, old, symbols, drafts, wires));
        offers.sort_by_key(|offer| Reverse(offer.saved));
        offers.into_iter().take(2).map(Some).chain([None]).collect::<Vec<_>>()
    });
    let pairs = left.iter().flat_map(|left| right.iter().map(move |right| [*left, *right]));
    let best = pairs
        .filter(|pair| !matches!(pair, [Some(left), Some(right)] if left.node == right.node))
        .min_by_key(|pair| Reverse(pair.iter().flatten().map(|offer| offer.saved).sum::<usize>()));
    best.into_iter().flatten().flatten().map(|offer| (offer.side, offer.node)).collect()
}

#[derive(Clone, Copy)]
struct Offer {
    side: Side,
    node: usize,
    /// Words that need no writing. An allocation and its `free` count as two.
    saved: usize,
}

fn offers(
    side: Side,
    old: SymbolId,
    symbols: &Table<Symbol>,
    drafts: &[Draft],
    wires: &[(End, End)],
) -> Vec<Offer> {
    let mut ports_in_place = vec![0; drafts.len()];
    for wire in wires {
        if let (End::Port(node, field), End::Outside(operand)) = *wire
            && operand == Operand::Field(side, field)
        {
            ports_in_place[node] += 1;
        }
    }
    let fitting = drafts.iter().enumerate().filter(|(_, draft)| draft.slots.len() == symbols[old].size);
    fitting
        .map(|(node, draft)| {
            let attributes_in_place = draft.slots.iter().enumerate().filter(|(field, slot)| {
                matches!(slot, Slot::Attribute { origin, .. } if *origin == Some(Attribute::Field(side, *field)))
            });
            let saved = 2 + usize::from(draft.symbol == old) + ports_in_place[node] + attributes_in_place.count();
            Offer { side, node, saved }
        })
        .collect()
}
