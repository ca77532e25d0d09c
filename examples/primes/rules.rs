inet::inet! {
    pub system Primes;

    // Counts for ever. The reader of the stream decides how far it gets.
    agent From(r: out List<u64>) on u64;
    From(r) >< n => r ~ [n | t], From(t) ~ n + 1;

    // Each prime adds a filter to the pipeline.
    agent Sieve(r: out List<u64>) on List<u64>;
    Sieve(r) >< []       => r ~ [];
    Sieve(r) >< [p | ns] => r ~ [p | t], Strike(p, Sieve(t)) ~ ns;

    agent Strike(prime: u64, r: out List<u64>) on List<u64>;
    Strike(_, r) >< []                              => r ~ [];
    Strike(p, r) >< [n | ns] if n.is_multiple_of(p) => Strike(p, r) ~ ns;
    Strike(p, r) >< [n | ns]                        => r ~ [n | t], Strike(p, t) ~ ns;

    pub net primes() -> (r: List<u64>) { From(Sieve(r)) ~ 2 }
}
