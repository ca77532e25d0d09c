//! The four sorts in plain Rust, on boxed list cells that are reused in place.

use std::mem;

use super::sorts::{bound_for, digest, item};

pub type List = Option<Box<Cell>>;

pub struct Cell {
    value: i64,
    next: List,
}

/// Makes the input of this length, sorts it, and consumes the result.
pub fn digest_after(sort: fn(List) -> List, length: u64) -> u64 {
    let bound = bound_for(length);
    let mut input = None;
    let mut end = &mut input;
    for position in (1..=length).rev() {
        end = push(end, Box::new(Cell { value: item(position, bound), next: None }));
    }
    let (mut sorted, mut hash) = (sort(input), 0);
    while let Some(cell) = sorted {
        hash = digest(hash, cell.value);
        sorted = cell.next;
    }
    hash
}

/// Puts `cell` at the empty `end` of a list, and returns the new end.
#[inline]
fn push(end: &mut List, cell: Box<Cell>) -> &mut List {
    // `end` holds nothing, so there is nothing to drop, and no need to test for that.
    mem::forget(end.replace(cell));
    &mut end.as_mut().expect("just filled").next
}

pub fn bubble(mut list: List) -> List {
    let length = std::iter::successors(list.as_deref(), |cell| cell.next.as_deref()).count();
    let Some(first) = list.as_deref_mut() else { return list };
    for steps in (1..length).rev() {
        let mut cell = &mut *first;
        let mut largest = cell.value;
        for _ in 0..steps {
            let next = cell.next.as_deref_mut().expect("the list is longer than the pass");
            cell.value = largest.min(next.value);
            largest = largest.max(next.value);
            cell = next;
        }
        cell.value = largest;
    }
    list
}

pub fn insertion(mut list: List) -> List {
    // The last item is inserted first, as in the recursive definition.
    let mut reversed = None;
    while let Some(mut cell) = list {
        list = mem::replace(&mut cell.next, reversed);
        reversed = Some(cell);
    }
    let mut sorted: List = None;
    while let Some(mut cell) = reversed {
        let mut place = &mut sorted;
        while place.as_ref().is_some_and(|other| other.value < cell.value) {
            place = &mut place.as_mut().expect("just tested").next;
        }
        reversed = mem::replace(&mut cell.next, place.take());
        push(place, cell);
    }
    sorted
}

pub fn quick(list: List) -> List {
    let mut pivot = list?;
    let (mut low, mut high) = (None, None);
    let (mut low_end, mut high_end) = (&mut low, &mut high);
    let mut rest = pivot.next.take();
    while let Some(mut cell) = rest {
        rest = cell.next.take();
        if cell.value < pivot.value {
            low_end = push(low_end, cell);
        } else {
            high_end = push(high_end, cell);
        }
    }
    let mut front = quick(low);
    pivot.next = quick(high);
    let mut end = &mut front;
    while let Some(cell) = end {
        end = &mut cell.next;
    }
    *end = Some(pivot);
    front
}

pub fn merge(mut list: List) -> List {
    if list.as_ref().is_none_or(|cell| cell.next.is_none()) {
        return list;
    }
    let (mut left, mut right) = (None, None);
    let (mut this_end, mut other_end) = (&mut left, &mut right);
    while let Some(mut cell) = list {
        list = cell.next.take();
        (this_end, other_end) = (other_end, push(this_end, cell));
    }
    merge_sorted(merge(left), merge(right))
}

fn merge_sorted(left: List, mut other: List) -> List {
    let Some(mut held) = left else { return other };
    let mut merged = None;
    let mut end = &mut merged;
    while let Some(mut cell) = other {
        if cell.value > held.value {
            mem::swap(&mut cell, &mut held);
        }
        other = cell.next.take();
        end = push(end, cell);
    }
    push(end, held);
    merged
}
