//! Nets that the builder makes.

#[path = "../../../examples/lambda/evaluator/mod.rs"]
#[allow(dead_code, reason = "the job is compared, not its text")]
mod lambda;
#[path = "../../../examples/sorting_network/rules.rs"]
mod sorting_network;

use crate::compare::compare;
use crate::values::{Live, Token, tokens};
use fastrand::Rng;
use inet::builder::{Builder, List, Source, Value};
use inet::{Job, Term, inet};

tokens!();

inet! {
    system Mixed;
    use inet::library::lists;

    agent Plus(b: in u64, r: out u64) on u64;
    Plus(b, r) >< a => r ~ a.wrapping_add(b);

    agent Fill(item: Token, r: out List<Token>) on u64;
    Fill(item, r) >< n if n % 4 == 0 => r ~ [item];
    Fill(item, r) >< n               => r ~ [item.clone() | t], Fill(item, t) ~ n - 1;

    net _instances(xs: List<Token>, ys: List<Token>) -> (r: u64) { Append(ys, Length(r)) ~ xs }
}

inet! {
    system Combinators;

    agent Gamma(a, b);
    Gamma(a, b) >< Gamma(b, a);
}

/// The ends that are still to be connected. Any that is asked for and missing is put in.
struct Pool<'a, 'n> {
    net: &'a Builder<'n, Mixed>,
    random: Rng,
    numbers: Vec<Source<'n, Value<u64>>>,
    lists: Vec<Source<'n, List<Value<Token>>>>,
}

fn pick<T>(random: &mut Rng, from: &mut Vec<T>) -> Option<T> {
    (!from.is_empty()).then(|| from.swap_remove(random.usize(..from.len())))
}

impl<'n> Pool<'_, 'n> {
    fn number(&mut self) -> Source<'n, Value<u64>> {
        pick(&mut self.random, &mut self.numbers).unwrap_or_else(|| self.net.value(self.random.u64(..9)))
    }

    fn list(&mut self) -> Source<'n, List<Value<Token>>> {
        pick(&mut self.random, &mut self.lists).unwrap_or_else(|| self.net.put(vec![token(1), token(2)]))
    }

    fn add_agent(&mut self) {
        let (net, mut numbers, mut lists) = (self.net, Vec::new(), Vec::new());
        match self.random.u8(..9) {
            0 => numbers.push(net.Plus(self.number(), self.number())),
            1 => numbers.push(net.Length(self.list())),
            2 => numbers.extend(<[_; 2]>::from(net.dup(self.number()))),
            3 => lists.push(net.Fill(self.number(), token(3))),
            4 => lists.push(net.Append(self.list(), self.list())),
            5 => lists.push(net.cons(token(4), self.list())),
            6 => lists.extend(<[_; 2]>::from(net.dup(self.list()))),
            7 => net.erase(self.list()),
            _ => net.erase(self.number()),
        }
        self.numbers.extend(numbers);
        self.lists.extend(lists);
    }
}

/// Its one wire is fed last, so it may close a circle.
fn typed(seed: u64) -> Job<(Vec<u64>, Vec<Vec<Token>>)> {
    Mixed::build(|net| {
        let (sink, source) = net.wire();
        let mut pool = Pool { net, random: Rng::with_seed(seed), numbers: vec![source], lists: Vec::new() };
        (0..30).for_each(|_| pool.add_agent());
        net.link(pool.number(), sink);
        net.output((pool.numbers, pool.lists))
    })
}

fn untyped(seed: u64) -> Job<Term> {
    Combinators::build(|net| {
        let (mut random, mut ends) = (Rng::with_seed(seed), Vec::new());
        for _ in 0..12 {
            while ends.len() < 3 {
                ends.extend(<[_; 2]>::from(net.term_wire()));
            }
            let [a, b] = [(); 2].map(|()| pick(&mut random, &mut ends).unwrap());
            match random.u8(..6) {
                0 => net.link(a, b),
                1 => ends.extend(<[_; 2]>::from(net.dup(a)).into_iter().chain([b])),
                2 => {
                    net.erase(a);
                    ends.push(b);
                }
                _ => ends.push(net.Gamma(a, b)),
            }
        }
        net.output::<Source<Term>>(net.list(ends))
    })
}

#[test]
fn random_typed_nets() {
    let with_result = (0..60).filter(|&seed| compare(&format!("typed net {seed}"), || typed(seed))).count();
    assert!((15..60).contains(&with_result), "{with_result} have a result, and the others deadlock");
    assert_eq!(LIVE.count(), 0, "a value leaked or was dropped twice");
}

#[test]
fn random_untyped_nets() {
    let with_result =
        (0..60).filter(|&seed| compare(&format!("untyped net {seed}"), || untyped(seed))).count();
    assert!(with_result > 30, "only {with_result} have a result");
}

#[test]
fn examples() {
    assert!(compare("sorting network", || sorting_network::sort(&[5, -3, 8, 1, 0, 2, 2, 9, -7])));
    assert!(compare("lambda", || lambda::compile(include_str!(
        "../../../examples/lambda/programs/sort.fun"
    ))
    .unwrap()));
}
