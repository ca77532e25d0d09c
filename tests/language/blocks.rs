//! Where a block may stand, what it sees and what it defines.

use inet::inet;

use crate::result;

inet! {
    system AnyOrder;

    net double(xs: List<u32>) -> (r: List<u32>) { Double(r) ~ xs }
    [x | xs] >< Double(r) => r ~ [x * 2 | t], xs ~ Double(t);
    agent Double(r: out List<u32>) on List<u32>;
    Double(r) >< [] => r ~ [];
}

inet! {
    system SameNames;

    agent Double(r: out String) on String;
    Double(r) >< text => r ~ text.repeat(2);
    net echo(text: String) -> (r: String) { Double(r) ~ text }
}

#[test]
fn items_and_sides_come_in_any_order() {
    assert_eq!(result(|| double([1, 2])), [2, 4]);
}

#[test]
fn blocks_of_one_module_keep_their_agents_apart() {
    assert_eq!(result(|| echo("ab".into())), "abab");
}

#[test]
fn ll0_lists_the_rules_of_its_own_system() {
    assert_eq!(AnyOrder::LL0.lines().filter(|line| line.starts_with("rule Double ")).count(), 2);
    assert_eq!(SameNames::LL0.lines().filter(|line| line.starts_with("rule Double ")).count(), 1);
}

#[deny(missing_docs)]
pub mod outer {
    const SECRET: u8 = 7;

    inet::inet! {
        /// A system.
        pub system Visible;

        /// A type.
        #[derive(Debug, PartialEq, Default)]
        pub(crate) data Light {
            /// A constructor.
            #[default]
            Off,
            On(u8),
        }

        /// A net.
        #[inline]
        pub(in crate::blocks) net switch_on() -> (r: Light) { r ~ On({ SECRET }) }

        #[cfg(any())]
        pub net absent() -> (r: u8) { r ~ 1 }
    }

    pub fn absent() -> u8 {
        2
    }
}

#[test]
fn visibility_and_attributes_pass_through() {
    assert_eq!(result(outer::switch_on), outer::Light::On(7));
    assert_eq!(outer::Light::default(), outer::Light::Off);
    assert_eq!(outer::absent(), 2);
}

#[test]
fn a_block_in_a_function_sees_the_items_of_that_function() {
    #[derive(Debug, PartialEq)]
    struct Metres(u32);
    fn longer(Metres(m): Metres) -> Metres {
        Metres(m + 1)
    }
    inet! {
        system Local;
        agent Grow(r: out Metres) on Metres;
        Grow(r) >< length => r ~ longer(length);
        net grow(length: Metres) -> (r: Metres) { Grow(r) ~ length }
    }
    assert_eq!(result(|| grow(Metres(1))), Metres(2));
}

#[test]
fn declared_names_hide_the_built_in_ones() {
    inet! {
        system Hiding;

        #[derive(Debug, PartialEq)]
        data List { Empty, More(u8, List) }

        agent Dup(r: out List) on u8;
        Dup(r) >< n => r ~ More(n, More(n, Empty));

        agent Erase(r: out u8) on List;
        Erase(r) >< Empty      => r ~ 0;
        Erase(r) >< More(n, _) => r ~ n;

        net twice(n: u8) -> (r: List) { Dup(r) ~ n }
        net first(list: List) -> (r: u8) { Erase(r) ~ list }
    }
    let two = || List::More(4, List::More(4, List::Empty.into()).into());
    assert_eq!(result(|| twice(4)), two());
    assert_eq!(result(|| first(two())), 4);
}

mod shadowed_prelude {
    #![expect(dead_code, reason = "these only stand in the way")]

    struct Option;
    struct Result;
    struct Vec;
    struct Box;
    struct Some;
    struct None;
    struct Ok;
    struct Err;
    trait Clone {}
    trait Send {}
    trait IntoIterator {}
    mod core {}
    mod std {}
    fn drop() {}

    inet::inet! {
        system Hygienic;

        data Pile { Bottom, Plate(u64, Pile) }

        agent Stack(cx: u64, worker: Pile, heap: out u64) on List<u64>;
        Stack(cx, worker, heap) >< []              => Weigh(fuel) ~ worker, heap ~ fuel + cx;
        Stack(cx, worker, heap) >< [node | r#loop] => Stack(cx + 1, Plate(node, worker), heap) ~ r#loop;

        agent Weigh(port: out u64) on Pile;
        Weigh(port) >< Bottom           => port ~ 0;
        Weigh(port) >< Plate(value, rt) => Weigh(wire) ~ rt, port ~ wire + value;

        pub net r#match(job: List<u64>) -> (net: u64) { Dup(input, Erase) ~ job, Stack(0, Bottom, net) ~ input }
    }
}

#[test]
fn generated_code_is_not_disturbed_by_the_users_names() {
    assert_eq!(result(|| shadowed_prelude::r#match([10, 20])), 32);
}

#[test]
fn a_macro_can_write_a_block() {
    macro_rules! folding {
        ($system:ident, $net:ident, $type:ty, $start:expr, $operator:tt) => {
            inet! {
                system $system;
                agent Fold(so_far: $type, r: out $type) on List<$type>;
                Fold(so_far, r) >< []       => r ~ so_far;
                Fold(so_far, r) >< [x | xs] => Fold(so_far $operator x, r) ~ xs;
                net $net(xs: List<$type>) -> (r: $type) { Fold($start, r) ~ xs }
            }
        };
    }
    folding!(Sums, sum, i8, 1 - 1, +);
    folding!(Products, product, f32, 1.0, *);
    assert_eq!(result(|| sum([3, -4])), -1);
    assert_eq!(result(|| product([1.5, 4.0])), 6.0);
}

#[test]
fn outputs_decide_the_type_of_the_result() {
    inet! {
        system Shapes;
        net nothing(xs: List<u8>) { Erase ~ xs }
        net one() -> (r: char) { r ~ 'a' }
        net three(n: u8, xs: List<u8>) -> (a: List<u8>, b: u8, c: bool) { c ~ n > 1, b ~ n, a ~ xs }
    }
    let () = result(|| nothing([1]));
    assert_eq!(result(one), 'a');
    assert_eq!(result(|| three(2, 0..3)), (vec![0, 1, 2], 2, true));
}
