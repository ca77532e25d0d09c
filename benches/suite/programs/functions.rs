//! Programs written as `fn` items, each beside the same algorithm written as rules.

use super::sorts::{self, bound_for, digest, item};
use super::{Program, fib, queens, run};

/// The rules, and the functions.
pub const PAIRS: [[&Program; 2]; 3] = [[&fib::FIB, &FIB], [&sorts::QUICK, &QUICK], [&QUEENS_RULES, &QUEENS]];

pub const FIB: Program =
    Program { name: "fn-fib", net: |n, threads| run(fibonacci(n), threads), inpla: None, ..fib::FIB };

pub const QUICK: Program = Program {
    name: "fn-quicksort",
    net: |n, threads| run(quicksort(n), threads),
    inpla: None,
    ..sorts::QUICK
};

pub const QUEENS: Program = Program {
    name: "fn-queens",
    net: |n, threads| run(count_queens(n), threads),
    plain: None,
    inpla: None,
    ..queens::QUEENS
};

pub const QUEENS_RULES: Program =
    Program { name: "rule-queens", net: |n, threads| run(count_queens_by_rules(n), threads), ..QUEENS };

inet::inet! {
    system Functions;

    pub fn fibonacci(n: u64) -> u64 {
        match n { 0 => 0, 1 => 1, _ => fibonacci(n - 1) + fibonacci(n - 2) }
    }

    fn sort(xs: List<i64>) -> List<i64> {
        match xs {
            [] => [],
            [x | rest] => {
                let (lo, hi) = part(x, rest);
                append(sort(lo), [x | sort(hi)])
            }
        }
    }

    fn part(pivot: i64, xs: List<i64>) -> (List<i64>, List<i64>) {
        match xs {
            [] => ([], []),
            [y | ys] if y < pivot => { let (lo, hi) = part(pivot, ys); ([y | lo], hi) }
            [y | ys] => { let (lo, hi) = part(pivot, ys); (lo, [y | hi]) }
        }
    }

    fn append(front: List<i64>, back: List<i64>) -> List<i64> {
        match front { [] => back, [x | xs] => [x | append(xs, back)] }
    }

    fn random(bound: u64, n: u64) -> List<i64> {
        if n == 0 { [] } else { [item(n, bound) | random(bound, n - 1)] }
    }

    fn digest_all(so_far: u64, xs: List<i64>) -> u64 {
        match xs { [] => so_far, [x | rest] => digest_all(digest(so_far, x), rest) }
    }

    pub fn quicksort(n: u64) -> u64 { digest_all(0, sort(random(bound_for(n), n))) }

    // Counts the ways to finish `board`, with the next queen in `column` or below.
    fn place(size: u64, left: u64, column: u64, board: List<u64>) -> u64 {
        if left == 0 {
            1
        } else if column == 0 {
            0
        } else if safe(1, column, board) {
            place(size, left - 1, size, [column | board]) + place(size, left, column - 1, board)
        } else {
            place(size, left, column - 1, board)
        }
    }

    fn safe(distance: u64, column: u64, board: List<u64>) -> bool {
        match board {
            [] => true,
            [q | _] if q == column || q.abs_diff(column) == distance => false,
            [_ | qs] => safe(distance + 1, column, qs),
        }
    }

    pub fn count_queens(size: u64) -> u64 { place(size, size, size, []) }
}

// The main table's queens hand each board back after reading it. These copy it, as the functions do.
inet::inet! {
    system QueenRules;

    agent Place(size: u64, left: u64, board: List<u64>, r: out u64) on u64;
    Place(_, 0, _, r)           >< _      => r ~ 1;
    Place(_, _, _, r)           >< 0      => r ~ 0;
    Place(size, left, board, r) >< column => {
        Dup(b1, b2) ~ board;
        Safe(1, column, IfSafe(size, left, column, b2, r)) ~ b1
    }

    agent IfSafe(size: u64, left: u64, column: u64, board: List<u64>, r: out u64) on bool;
    IfSafe(size, left, column, board, r) >< false => Place(size, left, board, r) ~ column - 1;
    IfSafe(size, left, column, board, r) >< true  => {
        Dup(b1, b2) ~ board;
        Place(size, left - 1, [column | b1], here) ~ size;
        Place(size, left, b2, elsewhere) ~ column - 1;
        r ~ here + elsewhere
    }

    agent Safe(distance: u64, column: u64, r: out bool) on List<u64>;
    Safe(_, _, r)      >< []                                                => r ~ true;
    Safe(d, column, r) >< [q | _] if q == column || q.abs_diff(column) == d => r ~ false;
    Safe(d, column, r) >< [_ | qs]                                          => Safe(d + 1, column, r) ~ qs;

    net count_queens_by_rules(size: u64) -> (r: u64) { Place(size, size, [], r) ~ size }
}
