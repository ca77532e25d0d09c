//! Nets built at run time.

use crate::{counted, result, term};
use inet::builder::{Builder, List, Source, Value};
use inet::library::Nat;
use inet::{Error, Job, Term, inet};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq)]
struct Label(String);

/// Not `Clone`.
#[derive(Debug, PartialEq)]
struct Token(Arc<()>);

type Byte = u8;

inet! {
    system Parts;
    use inet::library::lists;
    use inet::library::unary;

    #[derive(Debug, PartialEq)]
    data Tree<T> { Leaf, Node(Tree<T>, T, Tree<T>) }
    #[derive(Debug, PartialEq)]
    data Later { Later(in u64, Label) }
    data Open { Open(out List<u64>, List<u64>) }

    agent Plus(b: in u64, r: out u64) on u64;
    Plus(b, r) >< a => r ~ a + b;

    agent Split(pivot: u64, lo: out List<u64>, count: out u64, hi: out List<u64>) on List<u64>;
    Split(_, lo, n, hi) >< []                => lo ~ [], n ~ 0, hi ~ [];
    Split(p, lo, n, hi) >< [x | xs] if x < p => lo ~ [x | t], n ~ m + 1, Split(p, t, m, hi) ~ xs;
    Split(p, lo, n, hi) >< [x | xs]          => hi ~ [x | t], Split(p, lo, n, t) ~ xs;

    agent From(r: out List<u64>) on u64;
    From(r) >< n => r ~ [n | t], From(t) ~ n + 1;

    agent Spin on u64;
    Spin >< n => Spin ~ n;

    agent Close(r: out List<u64>) on Open;
    Close(r) >< Open(hole, list) => hole ~ [0], r ~ list;

    agent Hold(token: Token, r: out Token) on Label;
    Hold(token, r) >< _ => r ~ token;

    agent Narrow(r: out Byte) on u64;
    Narrow(r) >< n => r ~ n as u8;
    agent Widen(r: out u64) on u8;
    Widen(r) >< n => r ~ u64::from(n);

    net _numbers(xs: List<u64>, ys: List<u64>) -> (r: List<u64>) { Append(ys, Take(3, r)) ~ xs }
    net _nats(xs: List<Nat>, ys: List<Nat>) -> (r: List<Nat>) { Append(ys, r) ~ xs }
    net _trees(a: Tree<u64>, b: Tree<Nat>) -> (r: (Tree<u64>, bool, Tree<Nat>)) { r ~ (a, true, b) }
}

inet! {
    system Untyped;

    agent Lam(x, body);
    agent App(argument, r);
    agent Tag(n: u8, inner);
    Lam(x, body) >< App(x, body);

    agent Quote(r: out Term) on u8;
    Quote(r) >< n => r ~ Tag(n, []);

    agent Untag(r: out u8) on Term;
    Untag(r) >< Tag(n, _) => r ~ n;
}

fn nat(n: usize) -> Nat {
    (0..n).fold(Nat::Z, |nat, _| Nat::S(nat.into()))
}

/// Like [`result`], and the reference machine must agree.
#[track_caller]
fn built<T: PartialEq + std::fmt::Debug + Send + 'static>(job: impl Fn() -> Job<T>) -> T {
    let outcome = counted(&job);
    #[cfg(feature = "inspect")]
    {
        let (output, stats) = job().inspect().unwrap().finish_with_stats().unwrap();
        assert_eq!((&output, stats.interactions(), stats.leftover()), (&outcome.0, outcome.1, 0));
    }
    outcome.0
}

#[test]
fn a_built_net_counts_as_the_same_net_in_a_block() {
    inet! {
        system Twice;
        use inet::library::unary;
        net square(x: Nat) -> (r: u64) { Dup(Mul(y, FromNat(r)), y) ~ x }
    }
    let built = || {
        Twice::build(|net| {
            let (x, y) = net.dup(net.put::<Nat>(nat(5)));
            net.output(net.FromNat(net.Mul(x, y)))
        })
    };
    assert_eq!(counted(built), counted(|| square(nat(5))));
}

#[test]
fn arguments_and_results_follow_the_fields() {
    let job = || Parts::build(|net| net.output(net.Split(net.put(vec![5, 1, 9, 2]), 4)));
    assert_eq!(built(job), (vec![1, 2], 2, vec![5, 9]));

    let label = || Label("sum".into());
    let job = || Parts::build(|net| net.output(net.Later(net.Plus(net.value(1), net.value(2)), label())));
    assert_eq!(built(job), Later::Later(3, label()));
}

#[test]
fn instances_are_chosen_by_type() {
    let job = || {
        Parts::build(|net| {
            let numbers = net.Append(net.list([1_u64, 2]), net.cons(3_u64, net.list([])));
            let nats = net.Append(net.list([net.Z()]), net.list([net.ToNat(net.value(2))]));
            let (values, nets) =
                (net.Node(net.Leaf(), 7_u64, net.Leaf()), net.Node(net.Leaf(), net.Z(), net.Leaf()));
            net.output((numbers, nats, net.tuple((values, false, nets))))
        })
    };
    fn single<T>(item: T) -> Tree<T> {
        Tree::Node(Tree::Leaf.into(), item, Tree::Leaf.into())
    }
    assert_eq!(built(job), (vec![1, 2, 3], vec![nat(0), nat(2)], (single(7), false, single(nat(0)))));
}

#[test]
fn types_that_no_rule_copies_or_erases_can_be() {
    let job = || {
        Parts::build(|net| {
            let (a, b) = net.dup(net.Later(net.value(1), Label("a".into())));
            let (c, d) = net.dup(net.value(Label("b".into())));
            net.erase(net.Hold(d, Token(Arc::default())));
            net.output((a, b, c))
        })
    };
    let later = || Later::Later(1, Label("a".into()));
    assert_eq!(built(job), (later(), later(), Label("b".into())));
    assert!(!Untyped::LL0.contains("rule Dup Value"), "the listing holds only what the block uses");
}

#[test]
fn a_wire_is_used_before_it_is_fed() {
    let job = || {
        Parts::build(|net| {
            let (sink, source) = net.wire();
            let (output, again) = net.dup(net.cons(1_u64, net.cons(2_u64, source)));
            net.link(net.Take(again, 5), sink);
            net.output(output)
        })
    };
    assert_eq!(built(job), [1, 2, 1, 2, 1, 2, 1]);
}

#[test]
fn an_out_field_of_a_constructor_is_returned() {
    let job = || {
        Parts::build(|net| {
            let (sink, source) = net.wire();
            let (open, hole) = net.Open(net.cons(1_u64, source));
            net.link(hole, sink);
            net.output(net.Close(open))
        })
    };
    assert_eq!(built(job), [1, 0]);
}

#[test]
fn two_spellings_of_a_type_are_joined() {
    assert_eq!(built(|| Parts::build(|net| net.output(net.Widen(net.Narrow(net.value(257)))))), 1);
}

#[test]
fn outputs_nest_and_may_be_of_any_type() {
    built(|| Parts::build(|net| net.output(())));
    let job = || {
        Parts::build(|net| {
            let rows = (0..3).map(|row| Vec::from_iter((0..row).map(|n| net.ToNat(net.value(n)))));
            let foreign = net.put::<List<Value<char>>>(vec!['a']);
            net.output((Vec::from_iter(rows), [(foreign, net.value(1.5))], ()))
        })
    };
    let rows = vec![vec![], vec![nat(0)], vec![nat(0), nat(1)]];
    assert_eq!(built(job), (rows, vec![(vec!['a'], 1.5)], ()));
}

fn identity<'n>(net: &Builder<'n, Untyped>) -> Source<'n, Term> {
    let (x, body) = net.term_wire();
    net.Lam(x, body)
}

#[test]
fn untyped_nets_have_the_same_builder() {
    let job = || {
        Untyped::build(|net| {
            let ((function, argument), (r, applied)) = (net.dup(identity(net)), net.term_wire());
            net.link(function, net.App(argument, r));
            net.erase(identity(net));
            let tagged = net.Quote(net.value(7));
            let list = net.list([net.put::<Term>(term("Tag(1, 2)")), tagged]);
            net.output((net.tuple((applied, list)), net.Untag(net.Tag(9, identity(net)))))
        })
    };
    assert_eq!(built(job), (term("(Lam(x, x), [Tag(1, 2), Tag(7, [])])"), 9));
}

/// The message of a job that fails, on either machine.
#[track_caller]
fn failure<T: std::fmt::Debug>(job: impl Fn() -> Job<T>) -> String {
    let message = job().run().unwrap_err().to_string();
    assert_eq!(job().until_ready().run().unwrap_err().to_string(), message);
    #[cfg(feature = "inspect")]
    assert_eq!(job().inspect().and_then(|inspector| inspector.finish()).unwrap_err().to_string(), message);
    message
}

#[test]
fn a_forgotten_end_is_named_with_its_line() {
    let line = line!() + 3;
    let job = || {
        Parts::build(|net| {
            let (lo, count, hi) = net.Split(net.put(vec![1]), 1);
            #[allow(clippy::forget_non_drop, reason = "no destructor is relied on")]
            std::mem::forget(count);
            net.output([lo, hi])
        })
    };
    assert_eq!(
        failure(job),
        format!("port `count` of `Split`, made at {}:{line}:39, is not connected", file!())
    );
    assert!(matches!(job().stream().collect::<Vec<_>>()[..], [Err(Error::LooseEnd { .. })]));

    let message = failure(|| Parts::build(|net| net.output(net.wire::<Nat>().1)));
    assert!(message.starts_with("a wire's sink, made at tests"), "{message}");
    let message = failure(|| Parts::build(|net| net.output(net.dup(net.Z()).0)));
    assert!(message.starts_with("port `b` of `Dup`, made at tests"), "{message}");
    let job = || {
        Parts::build(|net| {
            let _unreturned = net.output(net.Z());
            net.output(())
        })
    };
    assert!(failure(job).starts_with("the principal port of `Z`"));
}

#[test]
fn faults_are_those_of_any_net() {
    let circle = || {
        Parts::build(|net| {
            let (sink, source) = net.wire();
            let (sum, again) = net.dup(net.Plus(source, net.value(1)));
            net.link(again, sink);
            net.output(sum)
        })
    };
    assert_eq!(
        failure(circle),
        "deadlock: an output waits for `Dup`, which waits for `Plus`, which waits for that `Dup` again"
    );
    let bad = || Untyped::build(|net| net.output(net.Untag(net.put(term("Lam(1)")))));
    assert_eq!(failure(bad), "bad term: `Lam` has 2 fields, not 1");
}

#[test]
fn values_are_dropped_once_on_every_way_out() {
    let count = Arc::new(());
    let job = |is_whole: bool| {
        Parts::build(|net| {
            let held = net.Hold(net.value(Label(String::new())), Token(Arc::clone(&count)));
            net.Spin(net.value(0));
            let put = net.value(Token(Arc::clone(&count)));
            net.output(if is_whole { vec![held, put] } else { vec![held] })
        })
    };
    drop(job(true));
    assert!(matches!(job(false).run(), Err(Error::LooseEnd { .. })));
    assert!(matches!(job(true).max_interactions(100).run(), Err(Error::InteractionLimit { .. })));
    assert_eq!(job(true).until_ready().run().unwrap().len(), 2);
    assert_eq!(Arc::strong_count(&count), 1);
}

#[test]
fn an_endless_list_and_a_row_of_outputs_are_streamed() {
    let endless = Parts::build(|net| net.output(net.From(net.value(5))));
    let stream = std::thread::spawn(|| endless.stream().take(3).collect::<Result<Vec<_>, _>>());
    assert_eq!(stream.join().unwrap().unwrap(), [5, 6, 7]);

    let row = Parts::build(|net| {
        net.Spin(net.value(0));
        net.output(Vec::from_iter((0..100).map(|n| net.Plus(net.value(n), net.value(n)))))
    });
    assert!(row.stream().map(Result::unwrap).eq((0..100).map(|n| 2 * n)));
}

#[test]
fn a_long_chain_needs_no_stack() {
    const LENGTH: u64 = 100_000;
    let job = || {
        Parts::build(|net| net.output((0..LENGTH).fold(net.value(0), |sum, _| net.Plus(net.value(1), sum))))
    };
    assert_eq!(result(job), LENGTH);
}

#[cfg(feature = "inspect")]
#[test]
fn a_built_net_prints_as_equations() {
    let job = Parts::build(|net| net.output((net.Add(net.S(net.Z()), net.Z()), net.Z())));
    assert_eq!(job.inspect().unwrap().to_string(), "result1 ~ Z,\nAdd(Z, result0) ~ S(Z)");
}
