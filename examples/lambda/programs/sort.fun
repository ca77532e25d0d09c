# Insertion sort, as a fold.
letrec less = fn m. fn n. case Pair(m, n) of (
    Pair(_, Z)       -> False,
    Pair(Z, _)       -> True,
    Pair(S(a), S(b)) -> less a b
) in
letrec insert = fn x. fn l. case l of (
    Nil         -> Cons(x, Nil),
    Cons(y, ys) -> case less y x of (True -> Cons(y, insert x ys), False -> Cons(x, l))
) in
letrec fold = fn f. fn end. fn l. case l of (Nil -> end, Cons(x, xs) -> f x (fold f end xs)) in
fold insert Nil Cons(S(S(Z)), Cons(Z, Cons(S(Z), Nil)))
