let length = fix len. fn l. case l of (Nil -> Z, Cons(x, y) -> S(len y)) in
length Cons(True, Cons(False, Nil))
