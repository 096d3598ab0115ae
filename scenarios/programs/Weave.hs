{-# LANGUAGE RecursiveDo #-}
-- Two lists that are each other's tails. Try `mfix compare` and `mfix segments` on this file.
--
-- GHC closes the knot after `back`, so the print may look at it. As one knot, the block would look too early.
main :: IO ()
main = mdo
  front <- return ('x' : back)
  back <- return ('o' : front)
  putStrLn (take 5 front)
  putStrLn "woven"
