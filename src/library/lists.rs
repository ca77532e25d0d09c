crate::inet! {
    /// Agents that consume a `List<T>`.
    ///
    /// | agent | sends to `r` | needs |
    /// | --- | --- | --- |
    /// | `Append(ys, r)` | the list, then `ys` | |
    /// | `Reverse(r)` | the list backwards | |
    /// | `Length(r)` | how many items it has, as a `u64` | |
    /// | `Sum(r)` | the sum of its items | `T: Add + Default` |
    /// | `Zip(ys, r)` | its items paired with those of `ys`, until either list ends | |
    /// | `Take(n, r)` | its first `n` items, or all if it has fewer | |
    /// | `Merge(ys, r)` | it and `ys`, both sorted, as one sorted list; of equal items its own come first | `T: PartialOrd` |
    ///
    /// `Append`, `Zip`, `Take` and `Merge` send each item as soon as they have it, so they also serve endless lists.
    ///
    /// Its functions take closures:
    ///
    /// | function | gives |
    /// | --- | --- |
    /// | `map(f, xs)` | `f(x)` for each item, in order; the calls may run in parallel |
    /// | `filter(keep, xs)` | the items for which `keep(x)` is true |
    /// | `fold(f, start, xs)` | `f(f(start, x0), x1)`, and so on to the last item |
    pub library lists;

    agent Append<T>(ys: List<T>, r: out List<T>) on List<T>;
    Append(ys, r) >< []       => r ~ ys;
    Append(ys, r) >< [x | xs] => r ~ [x | t], Append(ys, t) ~ xs;

    agent Reverse<T>(r: out List<T>) on List<T>;
    Reverse(r) >< []       => r ~ [];
    Reverse(r) >< [x | xs] => ReverseOnto([x], r) ~ xs;

    agent ReverseOnto<T>(done: List<T>, r: out List<T>) on List<T>;
    ReverseOnto(done, r) >< []       => r ~ done;
    ReverseOnto(done, r) >< [x | xs] => ReverseOnto([x | done], r) ~ xs;

    agent Length<T>(r: out u64) on List<T>;
    Length(r) >< []       => r ~ 0;
    Length(r) >< [_ | xs] => LengthFrom(1, r) ~ xs;

    agent LengthFrom<T>(n: u64, r: out u64) on List<T>;
    LengthFrom(n, r) >< []       => r ~ n;
    LengthFrom(n, r) >< [_ | xs] => LengthFrom(n + 1, r) ~ xs;

    agent Sum<T: ::core::ops::Add<Output = T> + ::core::default::Default>(r: out T) on List<T>;
    Sum(r) >< []       => r ~ ::core::default::Default::default();
    Sum(r) >< [x | xs] => SumFrom(x, r) ~ xs;

    agent SumFrom<T: ::core::ops::Add<Output = T> + ::core::default::Default>(total: T, r: out T) on List<T>;
    SumFrom(total, r) >< []       => r ~ total;
    SumFrom(total, r) >< [x | xs] => SumFrom(total + x, r) ~ xs;

    agent Zip<A, B>(ys: List<B>, r: out List<(A, B)>) on List<A>;
    Zip(_, r)        >< []       => r ~ [];
    Zip([], r)       >< [_ | _]  => r ~ [];
    Zip([y | ys], r) >< [x | xs] => r ~ [(x, y) | t], Zip(ys, t) ~ xs;

    agent Take<T>(n: u64, r: out List<T>) on List<T>;
    Take(_, r) >< []       => r ~ [];
    Take(0, r) >< [_ | _]  => r ~ [];
    Take(1, r) >< [x | _]  => r ~ [x];
    Take(n, r) >< [x | xs] => r ~ [x | t], Take(n - 1, t) ~ xs;

    agent Merge<T: ::core::cmp::PartialOrd>(ys: List<T>, r: out List<T>) on List<T>;
    Merge(ys, r)       >< []                => r ~ ys;
    Merge([], r)       >< [x | xs]          => r ~ [x | xs];
    Merge([y | ys], r) >< [x | xs] if y < x => r ~ [y | t], Merge(ys, t) ~ [x | xs];
    Merge([y | ys], r) >< [x | xs]          => r ~ [x | t], Merge([y | ys], t) ~ xs;

    fn map<A, B>(f: Fn(A) -> B, xs: List<A>) -> List<B> {
        match xs { [] => [], [x | rest] => [f(x) | map(f, rest)] }
    }

    fn filter<T>(keep: Fn(T) -> bool, xs: List<T>) -> List<T> {
        match xs {
            [] => [],
            [x | rest] if keep(x) => [x | filter(keep, rest)],
            [_ | rest] => filter(keep, rest),
        }
    }

    fn fold<A, T>(f: Fn(A, T) -> A, start: A, xs: List<T>) -> A {
        match xs { [] => start, [x | rest] => fold(f, f(start, x), rest) }
    }
}
