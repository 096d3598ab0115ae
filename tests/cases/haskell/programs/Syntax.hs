{-# LANGUAGE BangPatterns, LambdaCase, TupleSections, MultiWayIf, NamedFieldPuns, ScopedTypeVariables, CPP #-}
-- Layout, operators, patterns, guards, records and literals.
module Main (main) where

import qualified Data.List as L
import Data.Char (toUpper, ord)
import Prelude hiding (lookup)

#if __GLASGOW_HASKELL__ >= 800 && !MIN_VERSION_base(5,0,0)
version = "new"
#else
version = "old"
#endif

infixr 5 +++, :+:
infix 4 `near`
data Chain = End | Int :+: Chain | Chain `Beside` Chain deriving (Eq, Ord, Show)
data Shape = Circle { radius :: Int } | Box { width, height :: !Int, (%%) :: Maybe Int } deriving (Show, Eq, Ord)
data Colour = Red | Green | Blue deriving (Show, Eq, Ord, Enum, Bounded)
newtype Age = Age { years :: Int } deriving (Show, Eq, Ord)
type Table k = [(k, String)]

(+++) :: [a] -> [a] -> [a]
[] +++ ys = ys
(x : xs) +++ ys = x : xs +++ ys
a `near` b = abs (a - b) <= 1
(f <.> g) x = f (g x)

lookup :: forall k. Eq k => k -> Table k -> String
lookup key table = go table
  where
  go :: Table k -> String
  go [] = "none"
  go ((k, v) : rest) | k == key, not (null v) = v
                     | let n = length rest, n > 5 = "far"
                     | otherwise = go rest

sign (-1) = "minus one"
sign 0 = "zero"
sign n | n < 0 = "negative" | Just m <- half n, m > 2 = "big even"
sign _ = "positive"
half n = if even n then Just (n `div` 2) else Nothing

greet "hi" = 1
greet ('h' : _) = 2
greet all@[_, _, _] = length all
greet _ = 0

area Circle {radius = r} = 3 * r * r
area Box {width, height} = width * height

total = go 0 where { go !acc [] = acc; go !acc (x : xs) = go (acc + x) xs }
(small, large) = L.partition (< 3) [1 .. 5 :: Int]
isEven 0 = True
isEven n = isOdd (n - 1)
isOdd 0 = False
isOdd n = isEven (n - 1)

main :: IO ()
main = do
  putStrLn version
  print (1 :+: (-2) :+: End `Beside` End, [1] +++ [2] +++ [3], 3 `near` 1 + 1, (negate <.> (* 2)) 4)
  print (Box 1 2 (Just (-3)), Just (Circle { radius = -1 }), (Box 1 2 Nothing) { height = 5 }, Age 3)
  print (map area [Circle 1, Box 2 3 Nothing], Circle 9 < Box 0 0 Nothing, compare End (1 :+: End), years (Age 4))
  print ([minBound .. maxBound :: Colour], succ Red, [Blue, Green ..], fromEnum Blue, toEnum 1 :: Colour)
  print (map sign [-1, 0, -5, 8, 3], map greet ["hi", "ho", "abc", ""], lookup 2 [(1, "a"), (2, ""), (2, "b")])
  print ([1, 3 .. 9], [5, 4 .. 1], take 3 [10 ..], ['a' .. 'e'], [3 .. 1], [(x, y) | x <- [1 .. 3], odd x, Just y <- [Just 'a', Nothing]])
  print (map (subtract 1) [1], map (`div` 2) [7, -7], map (2 ^) [0, 10], (- 3) `mod` 2, - 3 `mod` 2, (-7) `quotRem` 2, (-7) `divMod` 2)
  print ("tab\t\"q\" \1234\&5 \SOH \SO\&H \DEL", '\'', '"', '\n', 0xFF, 0o17, ord '\^A', map toUpper "shout")
  let a = 1; b = 2
      (c, d) | a > b = (a, b)
             | otherwise = (b, a)
      twice :: (x -> x) -> x -> x
      twice f = f . f
      pair x = (x, x)
  print (c, d, twice (+ 1) 0, twice ('x' :) "", pair 'p', pair True, total [1 .. 100], small, large, isEven 10)
  if a > b
  then print 0
  else do print $ map (, True) "x"
          print $ (\case { Nothing -> 0; Just n | n > 0 -> n | otherwise -> -n }) (Just (-4))
  print (if | a > b -> 'a' | b > 5 -> 'b' | otherwise -> 'c')
  let ~(p, q) = undefined :: (Int, Int) in print (const 1 p, (\ ~(_, _) -> 2) undefined, (\(Age _) -> 3) undefined)
  case L.sortBy (flip compare) [2, 3, 1] of
    x : _ | x < 0 -> return ()
    xs -> print ys
      where ys = xs ++ xs
  do { print 1
  ; print 2 }
