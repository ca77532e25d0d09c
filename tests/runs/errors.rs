//! What errors say, and how `?` and panics leave a run.

use std::error::Error as _;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::OnceLock;
use std::time::Duration;
use std::{fmt, thread};

use inet::{Error, inet};

use crate::workloads::{leaves, visit};
use crate::{PATIENCE, THREADS, assert_fails};

#[derive(Debug, PartialEq)]
struct Refused(u32);

impl fmt::Display for Refused {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "refused at place {}", self.0)
    }
}

impl std::error::Error for Refused {}

fn allow(place: u32, refused: u32) -> Result<u32, Refused> {
    if place == refused { Err(Refused(place)) } else { Ok(place) }
}

inet! {
    system Errors;

    data Parcel { Letter, Crate(Parcel), Barrel }

    #[partial]
    agent Unbox(r: out u8) on Parcel;
    Unbox(r) >< Letter               => r ~ 0;
    Unbox(r) >< Crate(Crate(Letter)) => r ~ 2;
    net unbox(parcel: Parcel) -> (r: u8) { Unbox(r) ~ parcel }

    #[partial]
    agent First<T>(r: out T) on List<T>;
    First(r) >< [x | _] => r ~ x;
    net first(xs: List<String>) -> (r: String) { First(r) ~ xs }

    agent Cat;
    agent Dog(bone);
    net meet() { Cat ~ Dog(Cat) }

    agent Hen(egg: out u8) on u8;
    Hen(egg) >< n => egg ~ n;
    agent Egg(hen: out u8) on u8;
    Egg(hen) >< n => hen ~ n;
    net which_first() -> (r: u8) { Hen(egg) ~ hen, Egg(Dup(hen, r)) ~ egg }
    net unseen_circle() -> (r: u8) { Hen(egg) ~ hen, Egg(hen) ~ egg, r ~ 1 }
    net half_a_list() -> (r: List<u8>) { r ~ [1, n + 1], Hen(Dup(n, again)) ~ again }

    agent Peek(other: Parcel, r: out Parcel) on Parcel;
    Peek(Letter, r) >< Letter => r ~ Letter;
    Peek(Barrel, r) >< Letter => r ~ Barrel;
    Peek(Crate(p), r) >< Letter => r ~ p;
    Peek(_, r)      >< parcel => r ~ parcel;
    net nested_wait() -> (r: Parcel) { Peek(w, Dup(w, r)) ~ Letter }

    // A `?` in each place where Rust code can stand.
    agent Ask(r: out u32) on u32;
    Ask(r) >< n if allow(1, n)? > n => r ~ 0;
    Ask(r) >< n => {
        let two = allow(2, n)?;
        Reply(allow(3, n)?, late) ~ allow(4, n)?;
        match allow(5, n)? {
            0 => r ~ late,
            _ => if allow(6, n)? > 0 { r ~ late + two + allow(7, n)? } else { r ~ late },
        }
    }
    agent Reply(a: u32, r: out u32) on u32;
    Reply(a, r) >< b => r ~ a + b;
    net ask(n: u32) -> (r: u32) { Ask(r) ~ n }
    net ask_at_once(n: u32) -> (r: u32) { r ~ allow(1, n)? }

    // This `?` belongs to the closure.
    net halve(text: String) -> (r: Option<u32>) { r ~ Some(text).and_then(|text| Some(text.parse::<u32>().ok()? / 2)) }

    agent Search(needle: u32, r: out u32) on (u32, u32);
    Search(needle, r) >< (from, to) if to - from == 1 => r ~ allow(from, needle)? & 1;
    Search(needle, r) >< (from, to) => {
        let middle = from.midpoint(to);
        Search(needle, a) ~ (from, middle), Search(needle, b) ~ (middle, to), r ~ a + b
    }
    net search(needle: u32, to: u32) -> (r: u32) { Search(needle, r) ~ (0, to) }
}

/// The message has these names, and none that the compiler made up.
#[track_caller]
fn assert_names(message: &str, names: &[&str]) {
    assert!(names.iter().all(|name| message.contains(name)), "{message}");
    let words = message.split(|c: char| !c.is_alphanumeric() && !"_$#".contains(c));
    let mut decorated = words.filter(|word| names.iter().any(|name| word.contains(name) && word != name));
    assert_eq!(decorated.next(), None, "{message}");
}

#[test]
fn no_rule_shows_the_pair() {
    let boxed = |parcel: Parcel| Parcel::Crate(parcel.into());
    assert_eq!(unbox(boxed(boxed(Parcel::Letter))).run().unwrap(), 2);
    for parcel in [Parcel::Barrel, boxed(Parcel::Barrel), boxed(boxed(Parcel::Barrel))] {
        assert_names(&assert_fails!(unbox(parcel).run(), NoRule), &["Unbox", "Barrel"]);
    }
    assert_names(&assert_fails!(first([]).run(), NoRule), &["First", "[]"]);
    assert_names(&assert_fails!(meet().run(), NoRule), &["Cat", "Dog"]);
}

#[test]
fn a_deadlock_shows_who_waits() {
    assert_names(&assert_fails!(which_first().run(), Deadlock), &["Hen", "Egg", "Dup"]);
    assert_names(&assert_fails!(half_a_list().run(), Deadlock), &["Hen"]);
    assert_names(&assert_fails!(nested_wait().run(), Deadlock), &["Peek", "Dup"]);
}

#[test]
fn a_circle_that_no_output_needs_is_only_counted() {
    let (result, stats) = unseen_circle().run_with_stats().unwrap();
    assert_eq!((result, stats.leftover()), (1, 2));
}

#[test]
fn a_question_mark_works_wherever_rust_does() {
    assert_eq!(ask(8).run().unwrap(), 16);
    for place in 1..=7 {
        let error = ask(place).run().unwrap_err();
        assert!(matches!(error, Error::Rule { .. }), "{error}");
        assert_eq!(error.source().unwrap().downcast_ref(), Some(&Refused(place)));
    }
    assert_fails!(ask_at_once(1).run(), Rule);
    assert_eq!(["8", "x"].map(|text| halve(text.into()).run().unwrap()), [Some(4), None]);
}

#[test]
fn a_question_mark_on_any_worker_ends_the_run() {
    const SIZE: u32 = 1 << 16;
    for threads in THREADS {
        for needle in [0, SIZE / 3, SIZE / 2, SIZE - 1] {
            let error = search(needle, SIZE).threads(threads).run().unwrap_err();
            assert_eq!(error.source().unwrap().downcast_ref(), Some(&Refused(needle)));
        }
        assert_eq!(search(SIZE, SIZE).threads(threads).run().unwrap(), SIZE / 2);
    }
}

#[test]
fn errors_can_be_boxed_and_sent() {
    let error: Box<dyn std::error::Error + Send + Sync> =
        leaves(3).max_interactions(7).run().unwrap_err().into();
    assert!(thread::spawn(move || error.to_string()).join().unwrap().contains('7'));
}

fn payload_of<T>(run: impl FnOnce() -> T) -> Refused {
    *catch_unwind(AssertUnwindSafe(run)).err().expect("it panics").downcast().expect("with the same payload")
}

#[test]
fn a_panic_on_another_worker_stops_the_rest_and_resumes_on_the_caller() {
    for threads in [2, 8] {
        let first = OnceLock::new();
        let job = visit(60, move |_| {
            let me = thread::current().id();
            *first.get_or_init(|| me) == me || resume_unwind(Box::new(Refused(1)))
        });
        assert_eq!(payload_of(|| job.threads(threads).timeout(PATIENCE).run()), Refused(1));
        assert_eq!(leaves(15).threads(threads).run().unwrap(), 1 << 15);
    }
}

#[test]
fn a_panic_in_the_progress_callback_resumes_on_the_caller() {
    for threads in THREADS {
        let job = leaves(63).threads(threads).timeout(PATIENCE);
        let job = job.on_progress(Duration::from_millis(5), |_| resume_unwind(Box::new(Refused(2))));
        assert_eq!(payload_of(|| job.run()), Refused(2));
    }
}
