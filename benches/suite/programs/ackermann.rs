//! Ackermann's function on integers: once waiting for each result, once passing it on as it grows.

use super::{Program, Source, run};

pub const INTEGER: Program = Program {
    name: "ack-integer",
    title: "integer Ackermann (3, {})",
    size: 10,
    small_size: 5,
    scaling: [10, 12],
    net: |n, threads| run(integer(3, n), threads),
    plain: Some(|n| plain(std::hint::black_box(3), n)),
    expected: of_three,
    inpla: Some(Source::IntegerAckermann),
};

pub const STREAMING: Program = Program {
    name: "ack-stream",
    title: "streaming Ackermann (3, {})",
    size: 11,
    small_size: 5,
    scaling: [10, 12],
    net: |n, threads| run(streaming(3, n), threads),
    plain: None,
    expected: of_three,
    inpla: Some(Source::Comparison("ack-stream_3-11")),
};

inet::inet! {
    system Integer;

    agent Ack(n: in u64, r: out u64) on u64;
    Ack(n, r) >< 0 => r ~ n + 1;
    Ack(n, r) >< m => if n == 0 { Ack(1, r) ~ m - 1 } else { Ack(n - 1, w) ~ m; Ack(w, r) ~ m - 1 }

    net integer(m: u64, n: u64) -> (r: u64) { Ack(n, r) ~ m }
}

inet::inet! {
    system Streaming;

    // A number that is known to be positive before it is known.
    data Growing { OneMore(Growing), Exactly(u64) }

    agent Ack(n: Growing, r: out Growing) on u64;
    Ack(n, r) >< 0 => r ~ OneMore(n);
    Ack(n, r) >< m => Descend(m, r) ~ n;

    agent Descend(m: u64, r: out Growing) on Growing;
    Descend(m, r) >< Exactly(0) => Ack(OneMore(Exactly(0)), r) ~ m - 1;
    Descend(m, r) >< Exactly(n) => Ack(Exactly(n - 1), w) ~ m, Ack(w, r) ~ m - 1;
    Descend(m, r) >< OneMore(n) => Ack(n, w) ~ m, Ack(w, r) ~ m - 1;

    agent Total(so_far: u64, r: out u64) on Growing;
    Total(so_far, r) >< OneMore(n) => Total(so_far + 1, r) ~ n;
    Total(so_far, r) >< Exactly(n) => r ~ so_far + n;

    net streaming(m: u64, n: u64) -> (r: u64) { Ack(Exactly(n), Total(0, r)) ~ m }
}

fn plain(m: u64, n: u64) -> u64 {
    match (m, n) {
        (0, _) => n + 1,
        (_, 0) => plain(m - 1, 1),
        _ => plain(m - 1, plain(m, n - 1)),
    }
}

/// The closed form of A(3, n).
pub fn of_three(n: u64) -> u64 {
    (8 << n) - 3
}
