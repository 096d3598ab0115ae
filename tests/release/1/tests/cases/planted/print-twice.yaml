# Planted bug: Every value is printed twice.
name: output
summary: Printing, which is part of the outcome
operations:
  print: a -> M ()
rules:
  print: E[print v] --> E[ret ()]  where output v, output v
