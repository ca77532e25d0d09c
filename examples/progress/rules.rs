inet::inet! {
    pub system Fibonacci;

    agent Fib(r: out u64) on u64;
    Fib(r) >< 0 | 1 => r ~ 1;
    Fib(r) >< n     => Fib(a) ~ n - 1, Fib(b) ~ n - 2, r ~ a + b;

    pub net fib(n: u64) -> (r: u64) { Fib(r) ~ n }
}

/// How many interactions `fib(n)` takes, on any number of threads: one for each call, and one for
/// each operand of a sum.
pub fn interactions(n: u64) -> u64 {
    let (leaves, _) = (0..n).fold((1, 1), |(this, next), _| (next, this + next));
    let sums = leaves - 1;
    leaves + 3 * sums
}
