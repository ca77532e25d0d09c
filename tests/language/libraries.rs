//! Libraries across modules and crates, and the standard ones.

use fastrand::Rng;
use inet::inet;
use inet::library::Nat;
use shapes::Shape;

use crate::result;

#[test]
fn a_library_of_another_crate_shares_its_types_with_that_crate() {
    inet! {
        system Floor;
        use shapes::tiling::rows;

        net row(more: u64) -> (shape: Shape, area: u32) { ToNat(Row(3, Dup(shape, Area(area)))) ~ more }
    }
    let (shape, area) = result(|| row(1));
    assert_eq!((&shape, area), (&Shape::Both(Shape::Square(3).into(), Shape::Square(3).into()), 18));
    assert_eq!(shapes::half_area(shape).run().unwrap(), 9);
}

#[test]
fn a_library_reached_by_several_paths_is_taken_once() {
    use shapes::geometry as renamed;
    inet! {
        system Diamond;
        use shapes::geometry;
        use shapes::tiling::rows;
        use renamed;
        use inet::library::unary;

        net area(more: Nat) -> (r: u32) { Row(2, Area(r)) ~ more }
    }
    assert_eq!(result(|| area(Nat::S(Nat::Z.into()))), 8);
}

#[test]
fn a_blocks_own_name_hides_a_librarys_without_changing_the_library() {
    inet! {
        system Hiding;
        use inet::library::unary;

        agent Add(y: u64, r: out u64) on u64;
        Add(y, r) >< x => r ~ x + y;

        net affine(n: u64) -> (r: u64) { ToNat(Mul(S(S(Z)), FromNat(Add(1, r)))) ~ n }
    }
    assert_eq!(result(|| affine(5)), 11);
}

#[test]
fn a_user_may_add_rules_to_a_library_in_the_same_function() {
    inet! {
        library cases;

        data Coin { Heads, Tails }

        #[partial]
        agent Score(r: out u8) on Coin;
        Score(r) >< Heads => r ~ 1;
    }
    inet! {
        system Completed;
        use cases;

        Score(r) >< Tails => r ~ 2;

        net score(coin: Coin) -> (r: u8) { Score(r) ~ coin }
    }
    assert_eq!((result(|| score(Coin::Heads)), result(|| score(Coin::Tails))), (1, 2));
}

inet! {
    system Standard;
    use inet::library::lists;
    use inet::library::unary;

    net append(xs: List<i32>, ys: List<i32>) -> (r: List<i32>) { Append(ys, r) ~ xs }
    net reverse(xs: List<i32>) -> (r: List<i32>) { Reverse(r) ~ xs }
    net length(xs: List<i32>) -> (r: u64) { Length(r) ~ xs }
    net sum(xs: List<i32>) -> (r: i32) { Sum(r) ~ xs }
    net zip(xs: List<i32>, ys: List<i32>) -> (r: List<(i32, i32)>) { Zip(ys, r) ~ xs }
    net take(n: u64, xs: List<i32>) -> (r: List<i32>) { Take(n, r) ~ xs }
    net merge(xs: List<i32>, ys: List<i32>) -> (r: List<i32>) { Merge(ys, r) ~ xs }
    net merge_floats(xs: List<f64>, ys: List<f64>) -> (r: List<f64>) { Merge(ys, r) ~ xs }

    net nested(xs: List<List<u8>>, names: List<String>) -> (pairs: List<(List<u8>, String)>, count: u64) {
        Dup(Reverse(Take(2, Zip(names, pairs))), Length(count)) ~ xs
    }

    agent Count(r: out List<u64>) on u64;
    Count(r) >< n => r ~ [n | t], Count(t) ~ n + 1;
    net first_pairs() -> (r: List<(u64, u64)>) { Count(Merge([2], Zip(tens, Take(3, r)))) ~ 1, Count(tens) ~ 10 }

    net arithmetic(x: u64, y: u64) -> (sum: u64, product: u64) {
        ToNat(Dup(a, b)) ~ y, ToNat(Dup(Add(a, FromNat(sum)), Mul(b, FromNat(product)))) ~ x
    }
}

#[test]
fn the_list_agents_agree_with_rusts_iterators() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..60 {
        let [xs, ys] = [(); 2].map(|()| (0..rng.usize(..7)).map(|_| rng.i32(-9..9)).collect::<Vec<_>>());
        let n = rng.usize(..8);
        assert_eq!(result(|| append(xs.clone(), ys.clone())), [&xs[..], &ys].concat());
        assert_eq!(result(|| reverse(xs.clone())), Vec::from_iter(xs.iter().copied().rev()));
        assert_eq!(result(|| length(xs.clone())), xs.len() as u64);
        assert_eq!(result(|| sum(xs.clone())), xs.iter().sum::<i32>());
        assert_eq!(
            result(|| zip(xs.clone(), ys.clone())),
            Vec::from_iter(xs.iter().copied().zip(ys.clone()))
        );
        assert_eq!(result(|| take(n as u64, xs.clone())), xs[..n.min(xs.len())]);
        let [both, xs, ys] = [[&xs[..], &ys].concat(), xs, ys].map(|mut list| {
            list.sort_unstable();
            list
        });
        assert_eq!(result(|| merge(xs.clone(), ys.clone())), both);
    }
}

#[test]
fn merging_puts_its_own_item_before_an_equal_one() {
    let merged = result(|| merge_floats([-1.0, 0.0], [-1.0, -0.0]));
    assert_eq!(format!("{merged:?}"), "[-1.0, -1.0, 0.0, -0.0]");
}

#[test]
fn the_list_agents_serve_net_types_and_endless_lists() {
    let names = || ["a", "b", "c"].map(String::from);
    let pairs = vec![(vec![3], "a".to_owned()), (vec![], "b".to_owned())];
    assert_eq!(result(|| nested([vec![1, 2], vec![], vec![3]], names())), (pairs, 3));
    assert_eq!(first_pairs().until_ready().run().unwrap(), [(1, 10), (2, 11), (2, 12)]);
}

#[test]
fn unary_numbers_add_and_multiply() {
    for (x, y) in [(0, 0), (0, 3), (3, 0), (1, 1), (7, 12)] {
        assert_eq!(result(|| arithmetic(x, y)), (x + y, x * y));
    }
}
