let null = fn l. case l of (Nil -> True, Cons(x, y) -> False) in
Pair(null Nil, null Cons(Z, Nil))
