//! Many look-ups in one tree, each of which gets a copy of it: with and without `#[shared]`.

use super::{Program, run};

const DEPTH: u32 = 12;

pub const COPIED: Program = Program {
    name: "lookups-copied",
    title: "{} look-ups in a tree of 4,096 leaves",
    size: 10_000,
    small_size: 20,
    scaling: [1_000, 10_000],
    net: |n, threads| run(copied::look_up(DEPTH, n), threads),
    plain: None,
    expected: |n| (1..=n).map(|key| leaf_at(key, DEPTH)).sum(),
    inpla: None,
};

pub const SHARED: Program =
    Program { name: "lookups-shared", net: |n, threads| run(shared::look_up(DEPTH, n), threads), ..COPIED };

macro_rules! look_ups {
    ($module:ident $(#[$attribute:ident])?) => {
        mod $module {
            inet::inet! {
                system LookUps;

                $(#[$attribute])?
                data Tree { Leaf(u64), Fork(Tree, Tree) }

                agent Grow(path: u64, r: out Tree) on u32;
                Grow(path, r) >< 0     => r ~ Leaf(path);
                Grow(path, r) >< depth => r ~ Fork(a, b), Grow(2 * path, a) ~ depth - 1, Grow(2 * path + 1, b) ~ depth - 1;

                agent Find(key: u64, r: out u64) on Tree;
                Find(_, r)   >< Leaf(value)                => r ~ value;
                Find(key, r) >< Fork(a, _) if key & 1 == 0 => Find(key >> 1, r) ~ a;
                Find(key, r) >< Fork(_, b)                 => Find(key >> 1, r) ~ b;

                // Each look-up waits for the last, so that few copies exist at once.
                agent Each(key: u64, tree: Tree, r: out u64) on u64;
                Each(0, _, r)      >< sum => r ~ sum;
                Each(key, tree, r) >< sum => Dup(Find(key, found), rest) ~ tree, Each(key - 1, rest, r) ~ sum + found;

                pub net look_up(depth: u32, keys: u64) -> (r: u64) { Grow(0, tree) ~ depth, Each(keys, tree, r) ~ 0 }
            }
        }
    };
}
look_ups!(copied);
look_ups!(shared #[shared]);

/// A key is read from its lowest bit, and a path is written from its highest.
fn leaf_at(key: u64, depth: u32) -> u64 {
    key.reverse_bits() >> (u64::BITS - depth)
}
