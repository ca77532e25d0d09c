//! All solutions of N queens, as a list of boards that are lists of columns.

use super::{Program, Source, run};

pub const QUEENS: Program = Program {
    name: "queens",
    title: "{} queens",
    size: 12,
    small_size: 7,
    scaling: [12, 13],
    net: |n, threads| run(queens(n), threads),
    plain: Some(plain),
    expected: |n| by_bit_masks(u64::MAX << n, 0, 0),
    inpla: Some(Source::Comparison("nqueen-12")),
};

inet::inet! {
    system Queens;

    // Tries the columns from the one that arrives down to 1, in the next row of `board`.
    agent Place(size: u64, board: List<u64>, r: out List<List<u64>>) on u64;
    Place(_, _, r)        >< 0      => r ~ [];
    Place(size, board, r) >< column => Contains(column, taken, b) ~ board, UnlessTaken(size, column, b, r) ~ taken;

    agent UnlessTaken(size: u64, column: u64, board: List<u64>, r: out List<List<u64>>) on bool;
    UnlessTaken(size, column, board, r) >< true  => Place(size, board, r) ~ column - 1;
    UnlessTaken(size, column, board, r) >< false => {
        Attacks(1, column, attacked, b) ~ board;
        UnlessAttacked(size, column, b, r) ~ attacked
    }

    agent UnlessAttacked(size: u64, column: u64, board: List<u64>, r: out List<List<u64>>) on bool;
    UnlessAttacked(size, column, board, r) >< true  => Place(size, board, r) ~ column - 1;
    UnlessAttacked(size, column, board, r) >< false => Rows(0, rows, b) ~ board, Extend(size, column, b, r) ~ rows;

    agent Extend(size: u64, column: u64, board: List<u64>, r: out List<List<u64>>) on u64;
    Extend(size, column, board, r) >< rows if rows == size - 1 => {
        Dup(b1, b2) ~ board;
        r ~ [[column | b1] | others];
        Place(size, b2, others) ~ column - 1
    }
    Extend(size, column, board, r) >< _ => {
        Dup(b1, b2) ~ board;
        Place(size, [column | b1], these) ~ size;
        Place(size, b2, others) ~ column - 1;
        Append(others, r) ~ these
    }

    // These three read a board and give it back.
    agent Contains(column: u64, r: out bool, same: out List<u64>) on List<u64>;
    Contains(_, r, same)      >< []                      => r ~ false, same ~ [];
    Contains(column, r, same) >< [q | qs] if q == column => r ~ true, same ~ [q | qs];
    Contains(column, r, same) >< [q | qs]                => same ~ [q | t], Contains(column, r, t) ~ qs;

    agent Attacks(distance: u64, column: u64, r: out bool, same: out List<u64>) on List<u64>;
    Attacks(_, _, r, same)      >< []                                  => r ~ false, same ~ [];
    Attacks(d, column, r, same) >< [q | qs] if q.abs_diff(column) == d => r ~ true, same ~ [q | qs];
    Attacks(d, column, r, same) >< [q | qs] => same ~ [q | t], Attacks(d + 1, column, r, t) ~ qs;

    agent Rows(so_far: u64, r: out u64, same: out List<u64>) on List<u64>;
    Rows(so_far, r, same) >< []       => r ~ so_far, same ~ [];
    Rows(so_far, r, same) >< [q | qs] => same ~ [q | t], Rows(so_far + 1, r, t) ~ qs;

    agent Append(back: List<List<u64>>, r: out List<List<u64>>) on List<List<u64>>;
    Append(back, r) >< []       => r ~ back;
    Append(back, r) >< [b | bs] => r ~ [b | t], Append(back, t) ~ bs;

    agent Count(so_far: u64, r: out u64) on List<List<u64>>;
    Count(so_far, r) >< []       => r ~ so_far;
    Count(so_far, r) >< [_ | bs] => Count(so_far + 1, r) ~ bs;

    net queens(size: u64) -> (r: u64) { Place(size, [], Count(0, r)) ~ size }
}

fn plain(size: u64) -> u64 {
    let mut solutions = Vec::new();
    place(size, &mut Vec::new(), &mut solutions);
    std::hint::black_box(solutions).len() as u64
}

fn place(size: u64, board: &mut Vec<u64>, solutions: &mut Vec<Vec<u64>>) {
    for column in (1..size + 1).rev() {
        if board.contains(&column) || board.iter().rev().zip(1..).any(|(q, d)| q.abs_diff(column) == d) {
            continue;
        }
        board.push(column);
        if board.len() as u64 == size {
            solutions.push(board.clone());
        } else {
            place(size, board, solutions);
        }
        board.pop();
    }
}

/// Counts the solutions, given the squares of the next row that are attacked in each direction.
fn by_bit_masks(columns: u64, rising: u64, falling: u64) -> u64 {
    let mut count = u64::from(columns == u64::MAX);
    let mut safe = !(columns | rising | falling);
    while safe != 0 {
        let queen = 1 << safe.trailing_zeros();
        count += by_bit_masks(columns | queen, (rising | queen) << 1, (falling | queen) >> 1);
        safe ^= queen;
    }
    count
}
