//! Any name works, and a correct block gives no warning. The crate in `other-crate` does the same on edition 2021.
#![deny(warnings, missing_docs, rust_2018_idioms, unreachable_pub, unused_qualifications, clippy::pedantic)]

use inet::inet;

use crate::{result, term};

inet! {
    system Everything;
    use inet::library::lists;

    #[shared]
    #[derive(Debug, PartialEq)]
    data Tree<T> { Leaf, Node(Tree<T>, T, Tree<T>) }
    data Open { Hole(List<u8>, out List<u8>) }

    agent Size<T>(r: out u64) on Tree<T>;
    Size(r) >< Leaf          => r ~ 0;
    Size(r) >< Node(a, _, b) => Size(x) ~ a, Size(y) ~ b, r ~ x + y + 1;

    #[partial]
    agent Pick(limit: in u8, r: out String) on (bool, u8);
    Pick(_, r)     >< (true, _)               => r ~ String::new();
    Pick(limit, r) >< (false, n) if n < limit => r ~ format!("{n}<{limit}");
    Pick(0, _r)    >< (false, _)              => unreachable!();

    agent Never(r: out u8) on u8;
    Never(r) >< _ => todo!();

    agent Close(r: out List<u8>) on Open;
    Close(r) >< Hole(head, hole) => r ~ head, hole ~ [];

    agent Wrap(x);
    agent Peel(r);
    Peel(x) >< Wrap(x);

    net sizes(tree: Tree<char>) -> (size: u64, same: Tree<char>) { Dup(Size(size), same) ~ tree }
    net pick(n: u8) -> (r: String) { Pick(9, r) ~ (false, n) }
    net closed() -> (r: u8) { Close(Sum(r)) ~ Hole([1, 2 | t], t) }
    net peel(x: Term) -> (r: Term) { Dup(Peel(r), Erase) ~ x }
}

#[test]
fn a_block_that_uses_everything_has_no_warning() {
    let tree = || Tree::Node(Tree::Leaf.into(), 'a', Tree::Leaf.into());
    assert_eq!(sizes(tree()).run().unwrap(), (1, tree()));
    assert_eq!(result(|| pick(3)), "3<9");
    assert_eq!(result(closed), 3);
    assert_eq!(result(|| peel(term("Wrap(7)"))), term("7"));
}

#[test]
fn any_identifier_names_a_wire_or_an_agent() {
    inet! {
        system Größen;

        #[derive(Debug, PartialEq)]
        data 数 { 零, 次(数) }

        agent r#fn(r#in: 数, r#type: out 数) on 数;
        r#fn(données, r#type) >< 零      => r#type ~ données;
        r#fn(data, Out)       >< 次(int) => Out ~ 次(W), r#fn(data, W) ~ r#int;

        agent net(on: out u8) on u8;
        net(agent) >< system => agent ~ system + 1;

        net r#loop(out: u8) -> (library: u8, r#use: 数) { net(net(library)) ~ out, r#fn(次(零), r#use) ~ 次(零) }
    }
    assert_eq!(result(|| r#loop(1)), (3, 数::次(数::次(数::零.into()).into())));
}

#[test]
fn a_type_may_be_configured_out() {
    inet! {
        system Configured;

        #[cfg(false)]
        data Absent { Nothing }

        net one() -> (r: u8) { r ~ 1 }
    }
    assert_eq!(result(one), 1);
}

#[test]
fn commas_may_trail() {
    inet! {
        system Trailing;

        data Pair<A, B,> { Both(A, B,), }

        agent First<A, B,>(r: out A,) on Pair<A, B,>;
        First(r,) >< Both(a, _,) => r ~ a,;

        net first(x: u8,) -> (r: (List<u8>, u8,),) {
            First(w,) ~ Both([x, 2,], 'b',),
            match w { [] => r ~ ([], 0,), xs => r ~ (xs, 1,), }
        }
    }
    assert_eq!(result(|| first(1)), (vec![1, 2], 1));
}

#[test]
fn a_macro_may_pass_any_fragment() {
    macro_rules! scaler {
        ($(#[$doc:meta])* $vis:vis $name:ident, $library:path, $ty:ty, $skip:pat, $factor:expr, $last:literal) => {
            inet! {
                system Scaler;
                use $library;

                agent Scale(r: out List<$ty>) on List<$ty>;
                Scale(r) >< []           => r ~ [$last];
                Scale(r) >< [$skip | xs] => Scale(r) ~ xs;
                Scale(r) >< [x | xs]     => { let y = x * $factor; r ~ [y, $factor * x | t], Scale(t) ~ xs }

                $(#[$doc])*
                $vis net $name(xs: List<$ty>) -> (r: List<$ty>) { Scale(Reverse(r)) ~ xs }
            }
        };
    }
    scaler!(
        #[doc = "Scales."]
        scale,
        inet::library::lists,
        i32,
        0 | 1,
        1 + 2,
        -1
    );
    assert_eq!(result(|| scale([0, 5, 1])), [-1, 15, 15]);
}
