//! Damaged blocks must give errors or a well-formed system, and never a panic.

use fastrand::Rng;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

/// Between them they use the whole language.
const BLOCKS: [&str; 11] = [
    "system Unary;
    #[derive(Debug)] pub data Nat { Z, S(Nat) }
    agent Ack(n: Nat, r: out Nat) on Nat;
    Ack(n, r) >< Z => r ~ S(n);
    Ack(Z, r) >< S(m) => Ack(S(Z), r) ~ m;
    Ack(S(n), r) >< S(m) => match m { Z => Ack(n, r) ~ Z, k => { Dup(Ack(w, r), Ack(n, w)) ~ k } }
    pub net ack(m: Nat, n: Nat) -> (r: Nat) { Ack(n, r) ~ m }",
    "system Values;
    agent Fib(k: in u64, r: out u64) on u64;
    Fib(_, r) >< 0 | 1 => r ~ 1;
    Fib(0, r) >< n if n > 9 => Fib(c, a) ~ n - 1, Fib(a, b) ~ n - 2, c ~ 3, r ~ a + b;
    Fib(k, r) >< n => { Fib(k, a) ~ n; let n = a * k; if n == 0 { r ~ a } else { r ~ f(n)? } }
    net all(x: u64) -> (p: u64, q: (u64, List<u64>)) { Fib(0, a) ~ x; Fib(1, b) ~ x; p ~ a + b; q ~ (a, [b, x]) }",
    "system Untyped;
    agent Z; agent S(x); agent Plus(y, r); agent Part(pivot: i64, lo);
    Plus(y, y) >< Z;
    Plus(y, S(w)) >< S(Plus(y, w));
    S(a) >< S(b) => a ~ b;
    Part(x, a) >< [int y | ys] if y < x => a ~ [y, (Z, 2) | ys];
    Part(_, a) >< [int _ | ys] => Dup(a, Erase) ~ ys;
    Part(_, a) >< other => a ~ other;
    net plus(x, y: Term) -> (r) { Plus(y, r) ~ x }",
    "system Generic;
    #[shared] data Tree<T> { Leaf, Node(Tree<T>, T, Tree<T>) }
    agent Flat<T>(r: out List<(T, u8)>, rest: List<(T, u8)>) on Tree<T>;
    Flat(r, rest) >< Leaf => r ~ rest;
    Flat(r, rest) >< Node(lo, x, hi) => Flat(r, [(x, 1) | t]) ~ lo, Flat(t, rest) ~ hi;
    net flat(a: Tree<char>, b: Tree<List<u8>>) { Flat(Erase, []) ~ a, Flat(Dup(Erase, Erase), []) ~ b }",
    "system Bounded;
    #[partial] agent Max<T: Ord + Default>(best: T, r: out Option<T>) on List<T>;
    Max(b, r) >< [x] => r ~ Some(b.max(x));
    Max(b, r) >< [x, y | ys] => { let z: T = T::default(); match x.cmp(&b) { Less => Max(z, r) ~ ys, _ => panic!(\"{y}\") } }
    net max(xs: List<u8>) -> (r: Option<u8>) { Max(0, r) ~ xs }",
    "system Holes;
    data Diff { Open(List<u8>, out List<u8>), Late(in u8) }
    agent Close(r: out List<u8>) on Diff;
    Close(r) >< Open(head, hole) => r ~ head, hole ~ [];
    Close(r) >< Late(n) => r ~ [n];
    Erase >< Open(_, hole) => hole ~ [1];
    net close() -> (r: List<u8>) { Close(r) ~ Open([1 | t], t), Erase ~ Late(2) }",
    "system Pairs;
    agent Swap<A, B>(r: out (B, A)) on (A, B);
    Swap(r) >< (a, b) => r ~ (b, a);
    agent Count(r: out Size) on Term;
    Count(r) >< [] => r ~ 0;
    Count(r) >< _ => r ~ 1;
    net swap(t: Term) -> (r: (usize, u8), s: (Term, u8)) { Count(n) ~ [], Swap(r) ~ (1, n), Swap(s) ~ (2, t) }",
    "@{ id () { pub library base; pub data Bit { O, I } agent Not(r: out Bit) on Bit; Not(r) >< O => r ~ I; Not(r) >< I => r ~ O; } }
    system User;
    use path::base;
    net not(b: Bit) -> (r: Bit) { Not(w) ~ b; match w { O => r ~ I, other => r ~ other } }",
    "system Closures;
    fn map<A, B>(f: Fn(A) -> B, l: List<A>) -> List<B> { match l { [] => [], [x | t] => [f(x) | map(f, t)] } }
    fn twice<A>(f: Fn(A) -> A) -> Fn(A) -> A { |x| f(f(x)) }
    pub fn scale(k: i64, xs: List<i64>) -> (List<i64>, List<(i64, List<i64>)>) {
        let more = |f: Fn(i64) -> i64| twice(twice(f));
        (map(more(|x| k * x), xs), map(|x| (x, xs), xs))
    }",
    "system Cases;
    data Nat { Z, S(Nat) }
    data Pair { Both(Nat, u8) }
    fn even(n: Nat) -> bool { match n { Z | S(S(Z)) => true, S(m) => !even(m) && even(S(m)) } }
    pub fn pick(p: Pair, l: List<Option<u8>>) -> Nat {
        let Both(n, k) = p;
        if k == 0 { return n; }
        match (n, l) { (all @ S(_), [Some(j), _]) if even(all) || j > k => all, (Z, [None | _]) => panic!(), _ => n }
    }",
    "system Mixed;
    agent Halve(lo: out List<u8>, size: out usize) on List<u8>;
    Halve(lo, size) >< l => Dup(a, b) ~ l, lo ~ a, size ~ 1 + count(b, 0);
    fn count<T>(l: List<T>, n: usize) -> usize { if let [_ | t] = l { count(t, count([1], n)) } else { n } }
    pub fn show(l: List<u8>, mut s: String) -> (String, List<u8>) {
        fn one() -> usize { 1 }
        let (lo, size) = Halve(l);
        if size > one() { s += &format!(\"{size}{}\", count(lo, 0)); }
        let extra = if s.is_empty() { lo } else { [] };
        (s, extra)
    }
    net both(l: List<u8>) -> (r: (String, List<u8>)) { r ~ show(l, String::new()) }",
];

fn flatten(tokens: TokenStream, all: &mut Vec<TokenTree>) {
    for token in tokens {
        if let TokenTree::Group(group) = &token {
            flatten(group.stream(), all);
        }
        all.push(token);
    }
}

/// Changes the token that `countdown` reaches. Half the changes keep its kind, so as to get past the parser.
fn mutate(rng: &mut Rng, tokens: TokenStream, pool: &[TokenTree], countdown: &mut usize) -> TokenStream {
    let mut result: Vec<TokenTree> = Vec::new();
    for mut token in tokens {
        if let TokenTree::Group(group) = &token {
            token = Group::new(group.delimiter(), mutate(rng, group.stream(), pool, countdown)).into();
        }
        *countdown = countdown.wrapping_sub(1);
        if *countdown != 0 {
            result.push(token);
            continue;
        }
        let alike: Vec<_> = pool
            .iter()
            .filter(|other| std::mem::discriminant(*other) == std::mem::discriminant(&token))
            .collect();
        match (rng.u8(..12), token) {
            (0, _) => {}
            (1, token) => result.extend([token.clone(), token]),
            (2, token) => result.insert(result.len().saturating_sub(1), token),
            (3, token) => result.extend([pool[rng.usize(..pool.len())].clone(), token]),
            (4, TokenTree::Group(group)) => result.extend(group.stream()),
            (4 | 5, token) => {
                let delimiters =
                    [Delimiter::Parenthesis, Delimiter::Bracket, Delimiter::Brace, Delimiter::None];
                result.push(Group::new(delimiters[rng.usize(..4)], token.into()).into());
            }
            _ => result.extend(rng.choice(alike).cloned()),
        }
    }
    result.into_iter().collect()
}

#[test]
fn ten_thousand_mutations_never_panic() {
    for block in BLOCKS {
        super::lowered(block);
    }
    let (mut rng, mut accepted) = (Rng::with_seed(7), 0);
    for round in 0..10_000 {
        let (mut tokens, mut pool): (TokenStream, _) =
            (BLOCKS[round % BLOCKS.len()].parse().unwrap(), Vec::new());
        flatten(tokens.clone(), &mut pool);
        for _ in 0..rng.choice([1, 1, 1, 2, 4]).unwrap() {
            let mut countdown = rng.usize(1..=pool.len());
            tokens = mutate(&mut rng, tokens, &pool, &mut countdown);
        }
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            let (system, errors) = super::analyse(tokens.clone());
            crate::emit::emit(&system, true);
            errors.is_empty()
        }));
        accepted += usize::from(outcome.unwrap_or_else(|_| panic!("the macro panics on: {tokens}")));
    }
    // Enough of them get through every stage for the later stages to be tested too.
    assert!((500..5_000).contains(&accepted), "{accepted}");
}
