//! What a name or a term means, where only its type can tell.

use inet::inet;

use crate::{result, term};

#[test]
fn rust_constructors_and_constants_are_told_from_agents() {
    const LIMIT: u8 = 9;
    const START: i64 = -4;
    fn double(n: u8) -> u8 {
        n * 2
    }
    inet! {
        system Mixed;

        #[derive(Debug, PartialEq)]
        data Maybe { Some(u8), None }

        agent Lift(f: fn(u8) -> u8, r: out Maybe) on Option<u8>;
        Lift(_, r) >< Some(LIMIT) | None => r ~ None;
        Lift(f, r) >< Some(n)            => r ~ Some(f(n));

        net lifted() -> (a: Maybe, b: Maybe, c: Option<char>, d: [u8; 2], e: Term) {
            Lift(double, a) ~ Some(2), Some(LIMIT) ~ Lift(double, b), c ~ None, d ~ [1, LIMIT], e ~ [START, START + 1]
        }
    }
    assert_eq!(result(lifted), (Maybe::Some(4), Maybe::None, None, [1, 9], term("[-4, -3]")));
}

#[test]
fn an_alias_is_the_type_that_it_names() {
    type Metres = u32;
    type Point = (Metres, u32);
    inet! {
        system Aliases;
        use inet::library::lists;

        net joined(xs: List<Metres>, ys: List<u32>) -> (r: List<std::primitive::u32>) { Append(ys, r) ~ xs }
        net points(xs: List<u32>, ys: List<Metres>) -> (r: List<Point>) { Zip(ys, r) ~ xs }
    }
    assert_eq!(result(|| joined([1], [2])), [1, 2]);
    assert_eq!(result(|| points([1], [2])), [(1, 2)]);
}

#[test]
fn rust_code_may_name_a_type_parameter() {
    inet! {
        system Parsing;

        agent Parse<T: std::str::FromStr + Default>(r: out (T, usize)) on &'static str;
        Parse(r) >< text => { let value: T = text.parse::<T>().unwrap_or_else(|_| T::default()); r ~ (value, size_of::<T>()) }

        net parsed() -> (a: (u16, usize), b: (bool, usize)) { Parse(a) ~ "12", Parse(b) ~ "12" }
    }
    assert_eq!(result(parsed), ((12, 2), (false, 1)));
}

#[test]
fn a_value_type_may_hold_a_parameter() {
    inet! {
        system Optional;

        #[derive(Debug, PartialEq)]
        data Slot<T: Copy> { Held(Option<T>, [T; 2]) }

        agent Empty<T: Copy>(r: out Slot<T>) on Slot<T>;
        Empty(r) >< Held(_, pair) => r ~ Held(None, pair);

        net empty(slot: Slot<u8>) -> (r: Slot<u8>) { Empty(r) ~ slot }
    }
    assert_eq!(result(|| empty(Slot::Held(Some(1), [2, 3]))), Slot::Held(None, [2, 3]));
}

#[test]
fn a_value_on_a_wire_becomes_a_terms_integer() {
    inet! {
        system Numbers;

        agent Square(r: out i64) on i64;
        Square(r) >< n => r ~ n * n;

        net squares() -> (r: Term) { r ~ (a, [b]), Square(a) ~ 3, Square(b) ~ a }
    }
    assert_eq!(result(squares), term("(9, [81])"));
}

#[test]
fn a_closures_parameter_is_not_the_wire_of_that_name() {
    inet! {
        system Scopes;

        net scoped(xs: List<u8>) -> (r: List<u8>) { r ~ [[1, 2].iter().map(|xs| xs + 1).sum() | xs] }
    }
    assert_eq!(result(|| scoped([7])), [5, 7]);
}
