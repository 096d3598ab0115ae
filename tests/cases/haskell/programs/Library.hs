-- The functions of Data.List, Data.Maybe, Data.Char and Control.Monad, with how lazy they are.
import Control.Monad
import Data.Char
import Data.Either
import Data.Function
import Data.Functor.Identity
import Data.List
import Data.Maybe
import Data.Ord

main = do
  print (sortOn negate [2, 3, 1], sortBy (comparing fst) [(2, 'a'), (1, 'b'), (2, 'c')], sortOn Down "bca", insert 2 [1, 3])
  print (group "aabcc", groupBy ((==) `on` even) [2, 4, 1], nub [1, 2, 1], [1, 2, 1] \\ [1], union [1, 1] [2, 2, 1], intersect [1, 2, 2] [2])
  print (inits "ab", tails "ab", subsequences "abc", transpose ["abc", "de", "", "f"], intercalate ", " ["a", "b"], intersperse 0 [1, 2])
  print (isPrefixOf "a" "ab", isSuffixOf "b" "ab", isInfixOf "x" "ab", stripPrefix "a" "ab", dropWhileEnd isSpace "a b  ", uncons [1])
  print (elemIndex 2 [1, 2], findIndices odd [1, 2, 3], find even [1], lookup 1 [(1, 'a')], zip3 [1] "a" [True], unzip3 [(1, 2, 3)])
  print (scanl (+) 0 [1, 2], scanl1 (+) [1, 2], scanr (+) 0 [1, 2], scanr1 (+) [1, 2], foldr1 (-) [1, 2, 3], foldl1' (-) [1, 2, 3])
  print (maximumBy (comparing fst) [(1, 'a'), (1, 'b')], minimumBy (comparing fst) [(1, 'a'), (1, 'b')], unfoldr (\n -> guard (n < 3) >> Just (n, n + 1)) 0)
  print (lines "a\n\nb\n", words " a  b\n", unlines ["a"], unwords ["a", "b\
        \c"], span even [2, 1, 2], splitAt 1 "ab", until (> 9) (* 2) 1, gcd 12 18, lcm 4 6)
  print (take 2 (fst (span even (2 : 4 : undefined))), take 1 (fst (unzip ((1, 2) : undefined))), take 2 (fst (partition odd [1 ..])), zip [] undefined :: [(Int, Int)])
  print (take 2 (head (lines ('a' : 'b' : undefined))), take 3 (nub (cycle [1 .. 4])), foldr (&&) True (False : undefined), take 2 (intersperse 0 (1 : 2 : undefined)))
  print (catMaybes [Just 1, Nothing], mapMaybe (\n -> if n > 1 then Just n else Nothing) [1, 2], fromMaybe 0 Nothing, partitionEithers [Left 1, Right 'a'])
  print (map digitToInt "9fA", intToDigit 11, filter isPunctuation "a,b+c!", filter isAlphaNum "a_1 ", chr 955, Identity 3, runIdentity (mapM return [1, 2]))
  print (replicateM 2 "ab", filterM (const [True, False]) [1, 2], foldM (\a b -> [a + b, a * b]) 1 [2], zipWithM (\a b -> Just (a + b)) [1] [2], join [[1], [2]])
  print (msum [Nothing, Just 1], mfilter odd (Just 2), (Just >=> Just) 1, liftM2 (+) [1] [2, 3], void (Just 1), do { (a : _) <- [[], [1]]; return a })
  zipWithM_ (\n c -> when (odd n) (putChar c)) [1 ..] "abc\n\n"
