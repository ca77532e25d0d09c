//! Long list literals, which are built in other ways than short ones.

use std::sync::atomic::{AtomicU32, Ordering};

use inet::inet;

use crate::{counted, term};

/// Calls `$then` with ten times the items, once for each `x`.
macro_rules! repeated {
    ($then:ident [] $($items:tt)*) => { $then! { $($items)* } };
    ($then:ident [x $($more:tt)*] $($items:tt)*) => {
        repeated! {
            $then [$($more)*]
            $($items)* $($items)* $($items)* $($items)* $($items)* $($items)* $($items)* $($items)* $($items)* $($items)*
        }
    };
}

#[test]
fn ten_thousand_values() {
    macro_rules! block {
        ($($items:tt)*) => { inet! { system Long; net long() -> (r: List<i8>) { r ~ [$($items)*] } } };
    }
    repeated!(block [x x x] 0, 1, 2, 3, 4, -5, 6, 7, 8, 9,);
    assert!(counted(long) == ([0, 1, 2, 3, 4, -5, 6, 7, 8, 9].repeat(1_000), 0));
}

#[test]
fn expressions_keep_their_order_and_their_tail() {
    static CALLS: AtomicU32 = AtomicU32::new(0);
    macro_rules! block {
        ($($items:tt)*) => {
            inet! {
                system Calls;
                net calls() -> (r: List<u32>) { r ~ [$($items)* 7 | t]; let last = CALLS.load(Ordering::Relaxed); t ~ [last] }
            }
        };
    }
    repeated!(block [x x] CALLS.fetch_add(1, Ordering::Relaxed),);
    assert_eq!(calls().run().unwrap(), (0..100).chain([7, 100]).collect::<Vec<_>>());
}

#[test]
fn terms_and_agents() {
    macro_rules! block {
        ($($items:tt)*) => {
            inet! {
                system Terms;
                agent Leaf(n: u8);
                net terms(x: Term) -> (integers: Term, mixed: Term, lists: List<List<u8>>) {
                    integers ~ [$($items),*], mixed ~ [$(Leaf($items),)* x | []], lists ~ [$([$items]),*]
                }
            }
        };
    }
    repeated!(block [x x] 1 2);
    let integers = term(&format!("{:?}", [1, 2].repeat(100)));
    let mixed = term(&format!("[{} 3]", "Leaf(1), Leaf(2), ".repeat(100)));
    let lists = (0..200).map(|index| vec![1 + index % 2]).collect();
    assert!(counted(|| terms(term("3"))) == ((integers, mixed, lists), 0));
}
