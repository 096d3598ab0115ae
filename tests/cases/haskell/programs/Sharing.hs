-- Each of these takes exponential or quadratic time unless values are shared.
import Data.List (foldl')

fibs :: [Integer]
fibs = 0 : 1 : zipWith (+) fibs (tail fibs)

paths :: Int -> Int
paths = (map count [0 ..] !!)
  where count n = if n < 2 then 1 else (paths (n - 1) + paths (n - 2)) `mod` 1000007

hamming = 1 : merge (map (* 2) hamming) (merge (map (* 3) hamming) (map (* 5) hamming))
  where merge (a : as) (b : bs) | a < b = a : merge as (b : bs) | a > b = b : merge (a : as) bs | otherwise = a : merge as bs

primes = 2 : [n | n <- [3, 5 ..], all ((/= 0) . mod n) (takeWhile (\p -> p * p <= n) primes)]

data Tree = Leaf Int | Fork Tree Tree deriving Show
repmin tree = result
  where
    (result, least) = go tree
    go (Leaf n) = (Leaf least, n)
    go (Fork l r) = let { (a, m) = go l; (b, n) = go r } in (Fork a b, min m n)

doubled :: Int -> Int
doubled 0 = 1
doubled n = let half = doubled (n - 1) in half + half

main = do
  print (fibs !! 90, paths 300, hamming !! 500, primes !! 200, doubled 60)
  print (repmin (Fork (Leaf 3) (Fork (Leaf 1) (Leaf 2))))
  print (foldl' (+) 0 [1 .. 20000], foldr (+) 0 [1 .. 20000], length (show [1 .. 2000]))
