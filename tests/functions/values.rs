//! Rust values are moved where they can be, and cloned where they must be.

use crate::result;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Cannot be cloned.
#[derive(Debug, PartialEq)]
struct Ticket(u8);

/// Counts its clones.
#[derive(Default)]
struct Tally(Arc<AtomicUsize>);

impl Clone for Tally {
    fn clone(&self) -> Self {
        self.0.fetch_add(1, Relaxed);
        Self(self.0.clone())
    }
}

#[derive(Debug, PartialEq)]
struct Person {
    name: String,
    age: u8,
}

fn shout(text: String) -> String {
    text.to_uppercase()
}

inet::inet! {
    system Values;
    use inet::library::lists;

    fn same<T>(x: T) -> T { x }

    pub fn valid(tickets: List<Ticket>) -> List<Ticket> {
        match tickets {
            [] => [],
            [ticket | rest] if ticket.0 > 0 => [same(ticket) | valid(rest)],
            [_ | rest] => valid(rest),
        }
    }
    pub fn better(a: Ticket, b: Ticket) -> Ticket { let best = if a.0 > b.0 { a } else { b }; same(best) }

    pub fn thrice(tally: Tally) -> u64 { Length([tally, same(tally), same(same(tally))]) }

    pub fn reuses(text: String) -> List<String> {
        [shout(text), text + &same(text), format!("{text}{}", same(text).len()), text]
    }

    pub fn birthday(person: Person) -> Person {
        let name = shout(person.name);
        Person { name, age: same::<u8>(person.age) + 1 }
    }

    pub fn in_rust(k: u64, items: Vec<u64>) -> (u64, bool, Vec<u64>) {
        let total = items.iter().map(|item| item * k).sum::<u64>();
        let bits = [k, 1][0] | items[(k | 1) as usize % 2];
        (total + bits, matches!(items.first(), Some(&k) if k > 1), vec![same(k); 2])
    }

    fn zero<T: Default>() -> T { T::default() }
    fn apply<F: Fn(u8) -> u8>(f: F, x: u8) -> u8 { f(x) }
    pub fn defaults() -> (String, u8) { (zero(), apply::<fn(u8) -> u8>(|x| x + 1, zero::<u8>())) }
}

#[test]
fn a_value_that_is_used_once_need_not_be_clone() {
    assert_eq!(result(|| valid([Ticket(1), Ticket(0), Ticket(2)])), [Ticket(1), Ticket(2)]);
    assert_eq!(result(|| better(Ticket(1), Ticket(2))), Ticket(2));
}

#[test]
fn a_value_is_cloned_for_each_use_but_the_last() {
    let tally = Tally::default();
    let clones = tally.0.clone();
    assert_eq!(thrice(tally).run().unwrap(), 3);
    assert_eq!((clones.load(Relaxed), Arc::strong_count(&clones)), (2, 1));
}

#[test]
fn a_variable_may_be_moved_many_times() {
    assert_eq!(result(|| reuses("ab".into())), ["AB", "abab", "ab2", "ab"]);
}

#[test]
fn fields_and_struct_expressions_are_rusts() {
    let older = result(|| birthday(Person { name: "ada".into(), age: 36 }));
    assert_eq!(older, Person { name: "ADA".into(), age: 37 });
}

#[test]
fn closures_arrays_and_macros_inside_rust_are_rusts() {
    assert_eq!(result(|| in_rust(2, vec![1, 4])), (16, false, vec![2, 2]));
}

#[test]
fn a_parameter_with_a_bound_is_a_rust_type() {
    assert_eq!(result(defaults), (String::new(), 1));
}
