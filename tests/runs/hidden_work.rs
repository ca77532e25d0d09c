//! Work and code that are easy to overlook: on the way back from a recursion, in reading an output,
//! in a macro, and in a destructor.

use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Barrier, Mutex};

use crate::assert_fails;

#[test]
fn a_limit_stops_a_recursion_on_the_way_down_and_on_the_way_back() {
    static CALLS: AtomicU64 = AtomicU64::new(0);
    fn counted(n: u64) -> u64 {
        CALLS.fetch_add(1, Relaxed);
        n
    }
    inet::inet! {
        system Recursions;
        agent Down(r: out u64) on u64;
        Down(r) >< 0 => r ~ 0;
        Down(r) >< n => Down(a) ~ counted(n) - 1, r ~ a + 1;
        agent Up(r: out u64) on u64;
        Up(r) >< 0 => r ~ 0;
        Up(r) >< n => Up(a) ~ n - 1, r ~ counted(a) + 1;
        net down(n: u64) -> (r: u64) { Down(r) ~ n }
        net up(n: u64) -> (r: u64) { Up(r) ~ n }
    }
    for job in [down(500).max_interactions(10), up(500).max_interactions(510)] {
        assert_fails!(job.threads(1).run(), InteractionLimit);
        assert!(CALLS.swap(0, Relaxed) <= 15);
    }
}

#[test]
fn limits_apply_while_shared_data_unfolds_into_rust() {
    inet::inet! {
        system Doubling;
        #[shared]
        #[derive(Debug)]
        data Tree { Leaf, Fork(Tree, Tree) }
        agent Double(tree: Tree, r: out Tree) on u32;
        Double(tree, r) >< 0 => r ~ tree;
        Double(tree, r) >< n => Dup(a, b) ~ tree, Double(Fork(a, b), r) ~ n - 1;
        net doubled(n: u32) -> (r: Tree) { Double(Leaf, r) ~ n }
        net listed(n: u32) -> (r: List<Tree>) { Double(Leaf, tree) ~ n, r ~ [tree] }
    }
    assert_fails!(doubled(60).threads(1).max_memory(1 << 20).run(), MemoryLimit);
    assert_fails!(listed(60).threads(1).max_memory(1 << 20).stream().next().unwrap(), MemoryLimit);
}

#[test]
fn a_stream_gives_terms_that_share_a_wire() {
    inet::inet! {
        system Tied;
        agent A(x);
        net tied() -> (r: List<Term>) { r ~ [A(x), A(x)] }
    }
    assert_eq!(tied().stream().collect::<Result<Vec<_>, _>>().unwrap(), tied().run().unwrap());
}

#[test]
fn a_macro_may_hide_a_static_or_a_question_mark() {
    macro_rules! next_id {
        () => {{
            static NEXT: AtomicU64 = AtomicU64::new(0);
            NEXT.fetch_add(1, Relaxed)
        }};
    }
    macro_rules! number {
        ($text:expr) => {
            $text.parse::<u64>()?
        };
    }
    inet::inet! {
        system Macros;
        agent P(r: out List<u64>) on u64;
        agent Q(r: out List<u64>) on u64;
        P(r) >< 0 => r ~ [];
        P(r) >< n => r ~ [next_id!() | t], Q(t) ~ n - 1;
        Q(r) >< n => P(r) ~ n;
        net ids() -> (a: List<u64>, b: List<u64>) { P(a) ~ 2, Q(b) ~ 2 }
        net parse(text: &'static str) -> (r: u64) { r ~ number!(text) }
    }
    let (a, b) = ids().run().unwrap();
    let mut all = [a, b].concat();
    all.sort_unstable();
    assert_eq!(all, [0, 1, 2, 3]);
    assert_fails!(parse("x").run(), Rule);
}

#[test]
fn a_rule_releases_its_locks_before_its_agents_fire() {
    inet::inet! {
        system Logging;
        agent Visit(log: Arc<Mutex<u32>>, r: out u32) on u32;
        Visit(_, r) >< 0 => r ~ 0;
        Visit(log, r) >< n => {
            let mut visits = log.try_lock().expect("no earlier rule holds it");
            *visits += 1;
            Visit(Arc::clone(&log), a) ~ n - 1;
            r ~ a + 1
        }
        net visit(log: Arc<Mutex<u32>>) -> (r: u32) { Visit(log, r) ~ 5 }
    }
    let log = Arc::new(Mutex::new(0));
    assert_eq!((visit(Arc::clone(&log)).run().unwrap(), *log.lock().unwrap()), (5, 5));
}

#[derive(Debug)]
struct Grenade;

impl fmt::Display for Grenade {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("grenade")
    }
}

impl std::error::Error for Grenade {}

impl Drop for Grenade {
    fn drop(&mut self) {
        assert!(std::thread::panicking(), "a grenade was dropped");
    }
}

#[test]
fn an_error_that_panics_when_dropped_does_so_on_the_caller() {
    fn fail_together(barrier: &Barrier) -> Result<(), Grenade> {
        barrier.wait();
        Err(Grenade)
    }
    static THREADS: Mutex<Vec<std::thread::ThreadId>> = Mutex::new(Vec::new());
    /// Whether two threads have been seen at work.
    fn is_parallel() -> bool {
        let (mut seen, this) = (THREADS.lock().unwrap(), std::thread::current().id());
        if !seen.contains(&this) {
            seen.push(this);
        }
        seen.len() > 1
    }
    inet::inet! {
        system Failing;
        agent Fail on Arc<Barrier>;
        Fail >< barrier if is_parallel() => { fail_together(&barrier)?; }
        Fail >< barrier => Fail ~ barrier;
        net both(barrier: Arc<Barrier>) { Fail ~ Arc::clone(&barrier), Fail ~ barrier }
    }
    let job = both(Arc::new(Barrier::new(2))).threads(2).suspend_randomly(1);
    let payload = catch_unwind(AssertUnwindSafe(|| job.run())).unwrap_err();
    assert_eq!(payload.downcast_ref(), Some(&"a grenade was dropped"));
}
