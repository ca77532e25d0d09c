//! Workers that link the ends of shared wires, in real heaps.

use crate::heap::Pool;
use crate::net::built_in::reduce;
use crate::net::port::{Port, tag};
use crate::net::system::System;
use crate::schedule::{Limits, Run, Worker};
use loom::cell::UnsafeCell;
use loom::thread;
use std::sync::Arc;

static SYSTEM: System = System { sites: &[], symbols: &[], reduce };

/// One side of an equation.
#[derive(Clone, Copy)]
enum End {
    Agent(u16),
    Wire(usize),
}
use End::{Agent, Wire};

/// Stands for the fields of each agent. Loom fails if they are read without being published.
struct Fields([UnsafeCell<bool>; 2]);

// SAFETY: loom checks each access.
unsafe impl Sync for Fields {}

fn solve(worker: &mut Worker, wires: &[Port], fields: &Fields, equation: (End, End)) {
    let [one, other] = <[End; 2]>::from(equation).map(|end| match end {
        Agent(number) => {
            // SAFETY: loom checks the access.
            fields.0[usize::from(number)].with_mut(|written| unsafe { *written = true });
            Port::bare(tag::DECLARED + number)
        }
        Wire(number) => wires[number],
    });
    // SAFETY: each wire occurs twice among the equations.
    unsafe { if one.is_wire() { worker.link(one, other) } else { worker.attach(one, other) } }
    for agent in worker.tasks.stack.iter().flat_map(|(one, other)| [one, other]) {
        // SAFETY: loom checks the access.
        assert!(fields.0[usize::from(agent.tag() - tag::DECLARED)].with(|written| unsafe { *written }));
    }
}

/// Solves each equation on a thread of its own, and then looks at the pairs made and the wires left.
fn check(wire_count: usize, equations: &'static [(End, End)], judge: fn(&[(Port, Port)], isize)) {
    loom::model(move || {
        let (run, pool) = (Arc::new(Run::new(Limits::default())), Arc::new(Pool::new()));
        let worker = || {
            let mut worker = Box::new(Worker::new(&SYSTEM, Arc::clone(&run)));
            (worker.alone, worker.heap.pool) = (false, Some(Arc::clone(&pool)));
            worker
        };
        let mut first = worker();
        let wires: Arc<[_]> = (0..wire_count).map(|_| first.wire()).collect();
        let fields = Arc::new(Fields(Default::default()));
        let spawn = |equation: &'static _| {
            let (mut worker, wires, fields) = (worker(), Arc::clone(&wires), Arc::clone(&fields));
            thread::spawn(move || {
                solve(&mut worker, &wires, &fields, *equation);
                worker
            })
        };
        let threads: Vec<_> = equations[1..].iter().map(spawn).collect();
        solve(&mut first, &wires, &fields, equations[0]);

        let mut workers: Vec<_> =
            threads.into_iter().map(|thread| thread.join().unwrap()).chain([first]).collect();
        let pairs: Vec<_> = workers.iter_mut().flat_map(|worker| worker.tasks.take_at_hand()).collect();
        judge(&pairs, workers.iter_mut().flat_map(|worker| worker.heap.live()).map(|(_, cells)| cells).sum());
    });
}

fn the_agents_meet_once(pairs: &[(Port, Port)], wires_left: isize) {
    assert!(matches!(pairs, [(one, other)] if one.tag().abs_diff(other.tag()) == 1), "{pairs:?}");
    assert_eq!(wires_left, 0);
}

#[test]
fn two_agents_race_for_one_wire() {
    check(1, &[(Agent(0), Wire(0)), (Wire(0), Agent(1))], the_agents_meet_once);
}

#[test]
fn two_wires_are_joined_while_agents_arrive_on_both() {
    check(2, &[(Agent(0), Wire(0)), (Wire(0), Wire(1)), (Agent(1), Wire(1))], the_agents_meet_once);
}

#[test]
fn a_chain_of_wires_is_joined_from_both_sides() {
    let equations = &[(Agent(0), Wire(0)), (Wire(1), Wire(0)), (Wire(1), Wire(2)), (Agent(1), Wire(2))];
    check(3, equations, the_agents_meet_once);
}

/// If each wire is left in the other, nothing leads to them, and they stay until the run ends.
#[test]
fn closing_a_loop_of_wires_ends_and_frees_nothing_twice() {
    check(2, &[(Wire(0), Wire(1)), (Wire(1), Wire(0))], |pairs, wires_left| {
        assert!(pairs.is_empty() && matches!(wires_left, 0 | 2), "{pairs:?} {wires_left}");
    });
}
