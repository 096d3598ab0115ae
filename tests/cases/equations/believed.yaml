# Equations about private state that are model-labelled as true, most after the test suite of Hobbit. Some need an
# invariant.
scenarios:
- name: cell-kept-twice
  law: do y <- new 0; ret (\z. (do set y z; ret ()), get y) = do a <- new 0; b <- new 0; p <- new true; ret (\z. (do q <- get p; set p (not q); set a z; set b z; ret ()), do q <- get p; if q then get a else get b)
  effects: [state]
  expect: unrefuted
- name: count-up-or-down
  law: do c <- new 0; ret ((do n <- get c; set c (n + 1); ret ()), get c) = do c <- new 0; ret ((do n <- get c; set c (n - 1); ret ()), do n <- get c; ret (0 - n))
  effects: [state]
  expect: unrefuted
- name: unused-cell
  law: do l <- new 0; ret 5 = ret 5
  effects: [state]
  expect: unrefuted
- name: flag-reset-then-set
  law: 'do c <- new 0; ret (\(f : M ()). do set c 0; f; set c 1; f; get c) = ret (\(f : M ()). do f; f; ret 1)'
  effects: [state]
  expect: unrefuted
- name: recursion-through-the-store
  law: 'do x <- new (\(z : Int). ret z); set x (\y. do g <- get x; f g y); get x = ret (fix g. \y. f g y)'
  effects: [state]
  expect: unrefuted
- name: allocation-order
  law: 'do x <- new 0; y <- new 0; (q : R Int -> R Int -> M ()) x y = do x <- new 0; y <- new 0; q y x'
  effects: [state]
  expect: unrefuted
- name: unread-counter
  law: 'do x <- new 0; (p : M () -> M ()) (do n <- get x; set x (n + 1); ret ()) = do x <- new 0; p (do n <- get x; set x (n + 2); ret ())'
  effects: [state]
  expect: unrefuted
- name: tickets-stay-valid
  law: do c <- new 0; ret (do n <- get c; set c (n + 1); ret (do m <- get c; ret (n + 1 <= m))) = ret (ret (ret true))
  effects: [state]
  expect: unrefuted
- name: private-cell-unchanged-then-loop
  law: 'do x <- new 0; (p : M ()); n <- get x; if n == 0 then (fix z. z) else ret () = do p; fix z. z'
  effects: [state]
  expect: unrefuted
- name: cell-of-functions-kept-twice
  law: 'do y <- new (\(x : Int). ret (x + 1)); ret (\z. (do set y z; ret ()), get y) = do a <- new (\x. ret (x + 1)); b <- new (\x. ret (x + 1)); p <- new true; ret (\z. (do q <- get p; set p (not q); set a z; set b z; ret ()), do q <- get p; if q then get a else get b)'
  effects: [state]
  expect: unrefuted
