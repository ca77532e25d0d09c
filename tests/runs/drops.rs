//! Every value is dropped exactly once, whatever its layout and however the run ends.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Mutex;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};
use std::time::Duration;

use inet::{Cancel, Job};

use crate::{THREADS, assert_fails};

#[derive(Clone, Debug)]
enum Fault {
    Error,
    Panic,
    PanicInClone,
    PanicInDrop,
    Cancel(Cancel),
}

/// Counts the live values of one type, and sets off a fault when a fuse has burnt down.
struct Ledger {
    live: AtomicI64,
    fuse: AtomicI64,
    fault: Mutex<Option<Fault>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Rule,
    Clone,
    Drop,
}

impl Ledger {
    const fn new() -> Self {
        Self { live: AtomicI64::new(0), fuse: AtomicI64::new(0), fault: Mutex::new(None) }
    }

    fn pass(&self, place: Place) -> Result<(), &'static str> {
        if self.fuse.fetch_sub(1, Relaxed) > 0 {
            return Ok(());
        }
        let fault = self.fault.lock().unwrap().take_if(|fault| match fault {
            Fault::PanicInClone => place == Place::Clone,
            Fault::PanicInDrop => place == Place::Drop,
            _ => place == Place::Rule,
        });
        match fault {
            None => {}
            Some(Fault::Error) => return Err("the fuse burnt down"),
            Some(Fault::Cancel(cancel)) => cancel.cancel(),
            // This skips the panic hook, which would print.
            Some(panic) => resume_unwind(Box::new(panic)),
        }
        Ok(())
    }

    #[track_caller]
    fn assert_balanced(&self, after: &str) {
        assert_eq!(self.live.load(Relaxed), 0, "values are leaked (above 0) or dropped twice after {after}");
    }

    /// Ends `work` in each way, at `points` moments spread over its run.
    fn interrupt<T: Send + 'static>(&self, work: impl Fn() -> Job<T>, points: u64) {
        self.fuse.store(i64::MAX, Relaxed);
        let interactions = work().run_with_stats().unwrap().1.interactions();
        let passes = i64::MAX - self.fuse.load(Relaxed);
        self.assert_balanced("success");
        for point in 0..points {
            let limit = interactions * point / points;
            assert_fails!(work().max_interactions(limit).run(), InteractionLimit);
            self.assert_balanced(&format!("a limit of {limit} interactions"));

            let (cancel, fuse) = (Cancel::new(), passes * point as i64 / points as i64);
            let faults = [Fault::Error, Fault::Panic, Fault::PanicInClone, Fault::PanicInDrop];
            for fault in faults.into_iter().chain([Fault::Cancel(cancel.clone())]) {
                let job = work().cancel_on(&cancel);
                self.fuse.store(fuse, Relaxed);
                *self.fault.lock().unwrap() = Some(fault.clone());
                let outcome = catch_unwind(AssertUnwindSafe(|| job.run().map(drop)));
                let went_off = self.fault.lock().unwrap().take().is_none();
                match outcome {
                    Ok(Ok(())) => {
                        assert!(!went_off || matches!(fault, Fault::Cancel(_)), "{fault:?} was lost")
                    }
                    Ok(Err(error)) => assert!(matches!(fault, Fault::Error | Fault::Cancel(_)), "{error}"),
                    Err(payload) => assert!(payload.is::<Fault>(), "another panic followed {fault:?}"),
                }
                self.assert_balanced(&format!("{fault:?} at pass {fuse}"));
            }
        }
    }
}

macro_rules! layouts {
    ($($name:ident: $payload:ty = $value:expr;)*) => {$(
        mod $name {
            use super::*;

            static LEDGER: Ledger = Ledger::new();

            #[derive(Debug)]
            struct Token($payload);

            impl Token {
                fn new() -> Self {
                    LEDGER.live.fetch_add(1, Relaxed);
                    Self($value)
                }

                fn checked(self) -> Result<Self, &'static str> {
                    LEDGER.pass(Place::Rule).map(|()| self)
                }
            }

            impl Clone for Token {
                fn clone(&self) -> Self {
                    LEDGER.pass(Place::Clone).unwrap();
                    Self::new()
                }
            }

            impl Drop for Token {
                fn drop(&mut self) {
                    assert!((&raw const *self).is_aligned() && self.0 == $value, "a value is damaged");
                    LEDGER.live.fetch_sub(1, Relaxed);
                    LEDGER.pass(Place::Drop).unwrap();
                }
            }

            // Tokens sit in attributes, cells, wires, locals, nested patterns and waiting equations.
            inet::inet! {
                system Drops;

                data Tree { Leaf(Token), Fork(Tree, Token, Tree) }

                agent Grow(seed: Token, r: out Tree) on u32;
                Grow(seed, r) >< 0 => r ~ Leaf(seed.checked()?);
                Grow(seed, r) >< n => {
                    let spare = seed.clone();
                    r ~ Fork(a, seed.clone(), b);
                    Grow(seed.checked()?, a) ~ n - 1;
                    Grow(spare.checked()?, b) ~ n - 1
                }

                agent Flatten(rest: List<Token>, r: out List<Token>) on Tree;
                Flatten(rest, r) >< Leaf(t) if LEDGER.pass(Place::Rule)? == () => r ~ [t | rest];
                Flatten(rest, r) >< Leaf(_)       => r ~ rest;
                Flatten(rest, r) >< Fork(a, t, b) => Flatten([t | w], r) ~ a, Flatten(rest, w) ~ b;

                #[partial]
                agent Thin(r: out List<Token>) on List<Token>;
                Thin(r) >< []            => r ~ [];
                Thin(r) >< [x, _ | rest] => r ~ [x.checked()? | t], Thin(t) ~ rest;

                agent Pick(r: out Token) on Tree;
                Pick(r) >< Leaf(t)       => r ~ t;
                Pick(r) >< Fork(a, t, b) => {
                    let local = t.clone();
                    Pick(x) ~ a, Pick(y) ~ b;
                    r ~ (x.checked()?, y, t, local).1
                }

                agent Replant(r: out Tree) on List<Token>;
                Replant(r) >< _ => r ~ Leaf(Token::new());

                agent Fountain(r: out List<Token>) on Token;
                Fountain(r) >< t => r ~ [t.clone() | more], Fountain(more) ~ t;

                agent Holding(token: Token, other);
                agent Stranger;

                net work(seed: Token, depth: u32, extra: List<Token>) -> (list: List<Token>, one: Token, tree: Tree) {
                    Grow(seed, Dup(Flatten(extra, Thin(list)), Dup(Pick(one), Dup(tree, Erase)))) ~ depth
                }
                net stuck(t: Token) -> (r: List<Token>) { Dup(r, Thin(w)) ~ [t | w] }
                net circle(t: Token) { Flatten([t], Replant(w)) ~ w }
                net untyped_circle(t: Token) { Holding(t.clone(), a) ~ b, Holding(t, b) ~ a }
                net untyped_copy(t: Token) -> (r: Term) { Dup(r, Erase) ~ Holding(t, Stranger) }
                net untyped_pair(t: Token, x: Term) { Holding(t, Stranger) ~ x }
                net fountain(t: Token) -> (r: List<Token>) { Fountain(r) ~ t }
                net beside_a_fountain(t: Token) -> (r: Token) { Fountain(Thin(Erase)) ~ t.clone(), Grow(t, Pick(r)) ~ 6 }
            }

            #[test]
            fn values_are_dropped_once_on_every_way_out() {
                let job = |depth, extra| work(Token::new(), depth, vec![Token::new(); extra]);
                LEDGER.interrupt(|| job(2, 1), 150);
                for threads in THREADS {
                    LEDGER.interrupt(|| job(11, 1).threads(threads), 4);
                    let ways: [(&str, &dyn Fn()); _] = [
                        ("a job that never ran", &|| drop(job(3, 1))),
                        ("no rule", &|| drop(assert_fails!(job(10, 2).threads(threads).run(), NoRule))),
                        ("a deadlock", &|| drop(assert_fails!(stuck(Token::new()).run(), Deadlock))),
                        ("a circle", &|| circle(Token::new()).run().unwrap()),
                        ("an untyped circle", &|| untyped_circle(Token::new()).run().unwrap()),
                        ("an untyped copy", &|| drop(untyped_copy(Token::new()).run().unwrap())),
                        ("an untyped pair without a rule", &|| {
                            assert_fails!(untyped_pair(Token::new(), "Stranger".parse().unwrap()).run(), NoRule);
                        }),
                        ("a bad term", &|| {
                            assert_fails!(untyped_pair(Token::new(), "Nobody".parse().unwrap()).run(), BadTerm);
                        }),
                        ("the memory limit", &|| {
                            assert_fails!(job(40, 1).threads(threads).max_memory(2 << 20).run(), MemoryLimit);
                        }),
                        ("a timeout", &|| {
                            assert_fails!(job(40, 1).threads(threads).timeout(Duration::from_millis(10)).run(), TimedOut);
                        }),
                        ("a dropped stream", &|| {
                            assert!(fountain(Token::new()).threads(threads).stream().take(5_000).all(|t| t.is_ok()));
                        }),
                        ("an unread stream", &|| drop(fountain(Token::new()).threads(threads).stream())),
                        ("an early end", &|| drop(beside_a_fountain(Token::new()).threads(threads).until_ready().run().unwrap())),
                        ("a panic in the input", &|| {
                            let input = (0..9).map(|i| if i < 5 { Token::new() } else { resume_unwind(Box::new(())) });
                            assert!(catch_unwind(|| work(Token::new(), 1, input).run().is_ok()).is_err());
                        }),
                    ];
                    for (way, run) in ways {
                        run();
                        LEDGER.assert_balanced(way);
                    }
                }
            }
        }
    )*};
}

#[derive(Debug, PartialEq)]
#[repr(align(128))]
struct Aligned(u8);

layouts! {
    zero_sized: [u8; 0] = [0; 0];
    small: u8 = 0xa5;
    word: u64 = u64::MAX - 1;
    string: String = String::from("on the heap");
    wide: [u64; 40] = [7; 40];
    over_aligned: Aligned = Aligned(3);
}
