//! Generic agents, which each random system specialises in its own way.

inet::inet! {
    pub library generic;

    #[derive(Debug, Clone, PartialEq)]
    pub data Tree<T> { Leaf, Node(Tree<T>, T, Tree<T>) }

    agent Append<T>(ys: List<T>, r: out List<T>) on List<T>;
    Append(ys, r) >< []       => r ~ ys;
    Append(ys, r) >< [x | xs] => r ~ [x | t], Append(ys, t) ~ xs;

    agent Reverse<T>(done: List<T>, r: out List<T>) on List<T>;
    Reverse(done, r) >< []       => r ~ done;
    Reverse(done, r) >< [x | xs] => Reverse([x | done], r) ~ xs;

    agent Length<T>(r: out u64) on List<T>;
    Length(r) >< []       => r ~ 0;
    Length(r) >< [_ | xs] => Length(n) ~ xs, r ~ n + 1;

    agent Flatten<T>(r: out List<T>, rest: List<T>) on Tree<T>;
    Flatten(r, rest) >< Leaf                 => r ~ rest;
    Flatten(r, rest) >< Node(left, x, right) => Flatten(r, [x | t]) ~ left, Flatten(t, rest) ~ right;

    agent Insert<T: Ord>(x: T, r: out Tree<T>) on Tree<T>;
    Insert(x, r) >< Leaf                          => r ~ Node(Leaf, x, Leaf);
    Insert(x, r) >< Node(left, y, right) if x < y => r ~ Node(t, y, right), Insert(x, t) ~ left;
    Insert(x, r) >< Node(left, y, right)          => r ~ Node(left, y, t), Insert(x, t) ~ right;
}
