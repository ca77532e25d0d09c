//! `stream` and `until_ready`.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use inet::{Cancel, Error, inet};

use crate::workloads::countdown;
use crate::{PATIENCE, THREADS, assert_fails};

inet! {
    system Streams;

    // Counts for ever, and shows how far it has got.
    agent From(made: Arc<AtomicU64>, r: out List<u64>) on u64;
    From(made, r) >< n => { made.store(n, Relaxed); r ~ [n | t]; From(made, t) ~ n + 1 }
    net naturals(made: Arc<AtomicU64>) -> (r: List<u64>) { From(made, r) ~ 0 }

    agent Multiples(of: u64, r: out List<u64>) on List<u64>;
    Multiples(_, r)  >< []                               => r ~ [];
    Multiples(of, r) >< [n | ns] if n.is_multiple_of(of) => r ~ [n | t], Multiples(of, t) ~ ns;
    Multiples(of, r) >< [_ | ns]                         => Multiples(of, r) ~ ns;
    net multiples(made: Arc<AtomicU64>, of: u64) -> (r: List<u64>) { From(made, Multiples(of, r)) ~ 0 }

    agent Take(left: u64, r: out List<u64>) on List<u64>;
    Take(_, r)    >< []       => r ~ [];
    Take(0, r)    >< [_ | _]  => r ~ [];
    Take(left, r) >< [n | ns] => r ~ [n | t], Take(left - 1, t) ~ ns;
    net first(n: u64) -> (r: List<u64>) { From(Arc::default(), Take(n, r)) ~ 0 }

    agent Spin on u64;
    Spin >< n => Spin ~ n.wrapping_add(1);
    net among_endless_work(n: u64) -> (r: List<u64>) {
        Spin ~ 0, From(Arc::default(), Erase) ~ 0, From(Arc::default(), Take(n, r)) ~ 0, Spin ~ 0
    }

    agent Spread on u32;
    Spread >< 0     => {}
    Spread >< depth => Spread ~ depth - 1, Spread ~ depth - 1;
    net among_forking_work(n: u64) -> (r: List<u64>) { Spread ~ 60, From(Arc::default(), Take(n, r)) ~ 0, Spread ~ 60 }

    agent Litter(r: out List<u64>) on u64;
    Litter(r) >< n => r ~ [n | t], Spin ~ 0, Litter(t) ~ n + 1;
    net litter() -> (r: List<u64>) { Litter(r) ~ 0 }

    // Writes three items, and then spins in the loop that would write the fourth.
    agent Stall(r: out List<u64>) on u64;
    Stall(r) >< n if n < 3 => r ~ [n | t], Stall(t) ~ n + 1;
    Stall(r) >< n          => Stall(r) ~ n;
    net stall() -> (r: List<u64>) { Stall(r) ~ 0 }

    agent Rows(r: out List<List<u64>>) on u64;
    Rows(r) >< n => r ~ [row | t], Rows(t) ~ n + 1, Row(row) ~ n;
    agent Row(r: out List<u64>) on u64;
    Row(r) >< 0 => r ~ [];
    Row(r) >< n => r ~ [n | t], Row(t) ~ n - 1;
    net rows() -> (r: List<List<u64>>) { Rows(r) ~ 0 }
    net two_outputs(n: u64) -> (a: List<u64>, b: List<u64>) { Row(a) ~ 1, Spin ~ 0, Row(b) ~ n }

    agent Parse(r: out List<u8>) on List<&'static str>;
    Parse(r) >< []             => r ~ [];
    Parse(r) >< ["panic" | ws] => { let () = resume_unwind(Box::new(5u8)); Parse(r) ~ ws }
    Parse(r) >< [w | ws]       => r ~ [w.parse()? | t], Parse(t) ~ ws;
    net parse(words: List<&'static str>) -> (r: List<u8>) { Parse(r) ~ words }

    net knotted() -> (r: List<u64>) { r ~ [1 | t], Multiples(1, Dup(t, back)) ~ back }
}

/// The items before the error with which a stream must end.
#[track_caller]
fn until_error<T>(mut stream: impl Iterator<Item = Result<T, Error>>) -> (Vec<T>, Result<(), Error>) {
    let mut items = Vec::new();
    loop {
        match stream.next().expect("an error comes before the end") {
            Ok(item) => items.push(item),
            Err(error) => {
                assert!(stream.next().is_none(), "nothing follows an error");
                return (items, Err(error));
            }
        }
    }
}

#[test]
fn a_finite_stream_gives_every_item_and_ends() {
    for threads in THREADS {
        for length in [0, 1, 100_000] {
            let mut stream = countdown(length).threads(threads).stream();
            assert!(stream.by_ref().map(Result::unwrap).eq((1..=length).rev()));
            assert!(stream.next().is_none());
        }
    }
}

#[test]
fn items_that_are_nets_arrive_whole() {
    for threads in THREADS {
        for (n, row) in (0..500).zip(rows().threads(threads).timeout(PATIENCE).stream()) {
            assert!(row.unwrap().into_iter().eq((1..=n).rev()));
        }
    }
}

#[test]
fn a_producer_stays_near_its_reader() {
    for threads in THREADS {
        for step in [1, 10] {
            let made = Arc::new(AtomicU64::new(0));
            let job = if step == 1 { naturals(made.clone()) } else { multiples(made.clone(), step) };
            let mut stream = job.threads(threads).max_memory(32 << 20).stream();
            for n in (0..1_000_000).step_by(step as usize) {
                assert_eq!(stream.next().unwrap().unwrap(), n);
                if n == 1_000 {
                    std::thread::sleep(Duration::from_millis(100));
                }
                assert!(made.load(Relaxed) < n + 500_000, "the producer ran away on {threads} threads");
            }
        }
    }
}

#[test]
fn dropping_a_stream_stops_and_frees_its_run() {
    for threads in THREADS {
        for read in [0, 1, 50_000] {
            let made = Arc::new(AtomicU64::new(0));
            assert_eq!(multiples(made.clone(), 3).threads(threads).stream().take(read).count(), read);
            assert_eq!(Arc::strong_count(&made), 1);
        }
    }
}

#[test]
fn endless_work_does_not_starve_the_output() {
    for threads in THREADS {
        let job = || among_endless_work(20_000).threads(threads).timeout(PATIENCE);
        assert!(job().until_ready().run().unwrap().into_iter().eq(0..20_000));
        assert!(job().stream().map(Result::unwrap).eq(0..20_000));
    }
}

#[test]
fn work_that_forks_without_end_does_not_crowd_the_output_out() {
    for threads in [1, 2] {
        let job = || among_forking_work(20_000).threads(threads).timeout(PATIENCE);
        assert!(job().until_ready().run().unwrap().into_iter().eq(0..20_000));
        assert!(job().stream().map(Result::unwrap).eq(0..20_000));
    }
}

#[test]
fn a_producer_is_not_starved_by_the_endless_work_that_it_leaves_behind() {
    for threads in THREADS {
        assert!(litter().threads(threads).timeout(PATIENCE).stream().take(50).map(Result::unwrap).eq(0..50));
    }
}

#[test]
fn items_are_not_held_back_by_a_loop_that_never_ends() {
    for threads in THREADS {
        assert!(stall().threads(threads).timeout(PATIENCE).stream().take(3).map(Result::unwrap).eq(0..3));
    }
}

#[test]
fn until_ready_waits_for_the_whole_of_every_output() {
    for threads in THREADS {
        let (a, b) = two_outputs(100_000).threads(threads).timeout(PATIENCE).until_ready().run().unwrap();
        assert!(a == [1] && b.into_iter().eq((1..=100_000).rev()));
    }
}

#[test]
fn only_until_ready_ends_a_net_that_goes_on() {
    assert_eq!(first(3).until_ready().max_interactions(1_000_000).run().unwrap(), [0, 1, 2]);
    assert_fails!(first(3).max_interactions(1_000_000).run(), InteractionLimit);
    assert_fails!(stall().until_ready().max_interactions(1_000_000).run(), InteractionLimit);
    assert_fails!(knotted().until_ready().run(), Deadlock);
}

#[test]
fn limits_end_a_stream_with_their_error() {
    for threads in THREADS {
        let (items, end) =
            until_error(naturals(Arc::default()).threads(threads).max_interactions(50_000).stream());
        assert_fails!(end, InteractionLimit);
        assert!(items.len() < 60_000 && items.iter().copied().eq(0..items.len() as u64));

        assert_fails!(
            until_error(stall().threads(threads).timeout(Duration::from_millis(10)).stream()).1,
            TimedOut
        );

        let cancel = Cancel::new();
        let stream = naturals(Arc::default()).threads(threads).cancel_on(&cancel).stream();
        assert_fails!(until_error(stream.inspect(|_| cancel.cancel())).1, Cancelled);
    }
}

#[test]
fn a_fault_ends_a_stream() {
    let (items, end) = until_error(parse(["1", "2", "x", "4"]).stream());
    assert_fails!(end, Rule);
    assert!([1, 2].starts_with(&items));

    let (items, end) = until_error(knotted().stream());
    assert_fails!(end, Deadlock);
    assert_eq!(items, [1]);

    let payload = catch_unwind(AssertUnwindSafe(|| parse(["1", "panic"]).stream().count())).unwrap_err();
    assert_eq!(payload.downcast_ref(), Some(&5u8));
}

#[test]
fn a_stream_can_move_to_another_thread() {
    let mut stream = naturals(Arc::default()).stream();
    assert_eq!(stream.nth(10_000).unwrap().unwrap(), 10_000);
    assert_eq!(std::thread::spawn(move || stream.nth(50_000)).join().unwrap().unwrap().unwrap(), 60_001);
}
