# What a Scheme program with `dynamic-wind`, parameters or handlers runs on. dynamic.mml says what the register holds.
name: scheme-dynamic
summary: The dynamic environment, a seed, and a way out
operations:
  get_dynamic: M [Int]
  set_dynamic: "[Int] -> M ()"
  next_seed: M Int
  leave_program: M a
registers:
  dynamic: {type: "[Int]", initial: "[]"}
  seed: {type: Int, initial: 20031}
rules:
  get_dynamic:   E[get_dynamic]     --> E[ret env]  where env = dynamic
  set_dynamic:   E[set_dynamic env] --> E[ret ()]   where dynamic := env
  # The generator of Park and Miller.
  next_seed:     E[next_seed]       --> E[ret n]    where n = seed, seed := n * 48271 % 2147483647
  leave_program: E[leave_program]   --> [ret ()]
