inet::inet! {
    pub system MergeSort;

    agent Sort<T: Ord>(r: out List<T>) on List<T>;
    Sort(r) >< []            => r ~ [];
    Sort(r) >< [x]           => r ~ [x];
    Sort(r) >< [x, y | rest] => {
        Deal(a, b) ~ rest;
        Sort(left) ~ [x | a];
        Sort(right) ~ [y | b];
        Merge(right, r) ~ left
    }

    // Gives the items to `a` and `b` in turn.
    agent Deal<T>(a: out List<T>, b: out List<T>) on List<T>;
    Deal(a, b) >< []       => a ~ [], b ~ [];
    Deal(a, b) >< [x | xs] => a ~ [x | t], Deal(b, t) ~ xs;

    agent Merge<T: Ord>(ys: List<T>, r: out List<T>) on List<T>;
    Merge(ys, r)       >< []                 => r ~ ys;
    Merge([], r)       >< [x | xs]           => r ~ [x | xs];
    Merge([y | ys], r) >< [x | xs] if x <= y => r ~ [x | t], Merge([y | ys], t) ~ xs;
    Merge([y | ys], r) >< [x | xs]           => r ~ [y | t], Merge(ys, t) ~ [x | xs];

    pub net sort_numbers(xs: List<u32>) -> (r: List<u32>) { Sort(r) ~ xs }
    pub net sort_lines(xs: List<String>) -> (r: List<String>) { Sort(r) ~ xs }
}
