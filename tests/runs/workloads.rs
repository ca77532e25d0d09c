//! Nets of known shapes, for the other modules.

use std::sync::Arc;

use inet::Job;

/// Called with the depth at each node of a tree; `false` prunes the node.
pub type Visitor = Arc<dyn Fn(u32) -> bool + Send + Sync>;

inet::inet! {
    system Workloads;

    agent Leaves(r: out u64) on u32;
    Leaves(r) >< 0     => r ~ 1;
    Leaves(r) >< depth => Leaves(a) ~ depth - 1, Leaves(b) ~ depth - 1, r ~ a + b;
    /// A tree of independent calls.
    pub net leaves(depth: u32) -> (r: u64) { Leaves(r) ~ depth }

    agent Visit(visitor: Visitor, r: out u64) on u32;
    Visit(visitor, r) >< depth if !visitor(depth) || depth == 0 => r ~ 1;
    Visit(visitor, r) >< depth => Visit(visitor.clone(), a) ~ depth - 1, Visit(visitor, b) ~ depth - 1, r ~ a + b;
    net visit_all(visitor: Visitor, depth: u32) -> (r: u64) { Visit(visitor, r) ~ depth }

    agent Countdown(r: out List<u64>) on u64;
    Countdown(r) >< 0 => r ~ [];
    Countdown(r) >< n => r ~ [n | t], Countdown(t) ~ n - 1;
    pub net countdown(n: u64) -> (r: List<u64>) { Countdown(r) ~ n }

    agent Sum(so_far: u64, r: out u64) on List<u64>;
    Sum(so_far, r) >< []       => r ~ so_far;
    Sum(so_far, r) >< [n | ns] => Sum(so_far.wrapping_add(n), r) ~ ns;
    /// A producer and a consumer.
    pub net triangle(n: u64) -> (r: u64) { Countdown(Sum(0, r)) ~ n }

    agent Sort(r: out List<String>) on List<String>;
    Sort(r) >< []       => r ~ [];
    Sort(r) >< [w | ws] => Sort(Insert(w, r)) ~ ws;

    agent Insert(word: String, r: out List<String>) on List<String>;
    Insert(word, r) >< [w | ws] if w < word => r ~ [w | t], Insert(word, t) ~ ws;
    Insert(word, r) >< [w | ws]             => r ~ [word, w | ws];
    Insert(word, r) >< []                   => r ~ [word];
    /// A pipeline with a stage for each word.
    pub net sort(words: List<String>) -> (r: List<String>) { Sort(r) ~ words }

    agent Idle on ();
    Idle >< () => Idle ~ ();
    net tightest_loop() { Idle ~ () }

    agent Ping on bool;
    agent Pong on bool;
    Ping >< flag => Pong ~ !flag;
    Pong >< flag => Ping ~ flag;
    net mutual_loop() { Ping ~ true, Ping ~ false }

    agent Turn(r: out List<u8>) on List<u8>;
    Turn(r) >< []       => r ~ [];
    Turn(r) >< [x | xs] => r ~ [x | t], Turn(t) ~ xs;
    net carousel() { Turn(w) ~ [1, 2 | w] }

    agent Tick;
    agent Tock;
    Tick >< Tock => Tock ~ Tick;
    net untyped_loop() { Tick ~ Tock }

    net wide_tree() { Leaves(Erase) ~ 63 }

    agent Dive(r: out u64) on u64;
    Dive(r) >< n => Dive(below) ~ n + 1, r ~ below ^ n;
    net recursion() { Dive(Erase) ~ 0 }

    agent Hoard(kept: List<[u64; 32]>) on u64;
    Hoard(kept) >< n => Hoard([{ [n; 32] } | kept]) ~ n + 1;
    net hoard() { Hoard([]) ~ 0 }

    agent Bomb;
    Bomb >< Tock => Bomb ~ Tock, Bomb ~ Tock;
    net bomb() { Bomb ~ Tock }

    agent Wrap(inner);
    agent Swell(kept);
    Swell(kept) >< Tock => Swell(Wrap(kept)) ~ Tock;
    net swell() { Swell(Tick) ~ Tock }
}

/// Nets that never stop, in little memory.
pub const LOOPING: [fn() -> Job<()>; 5] = [tightest_loop, mutual_loop, carousel, untyped_loop, wide_tree];

/// Nets that grow for ever: in waiting calls, in wide values, in active pairs and in untyped agents.
pub const GROWING: [fn() -> Job<()>; 4] = [recursion, hoard, bomb, swell];

pub fn visit(depth: u32, visitor: impl Fn(u32) -> bool + Send + Sync + 'static) -> Job<u64> {
    visit_all(Arc::new(visitor), depth)
}

pub fn words(seed: u64, count: usize) -> Vec<String> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..count).map(|_| random.u32(..).to_string()).collect()
}
