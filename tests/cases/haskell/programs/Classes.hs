{-# LANGUAGE DeriveTraversable, GeneralizedNewtypeDeriving, FlexibleInstances, FunctionalDependencies, ExistentialQuantification #-}
-- Classes with superclasses, defaults, constrained instances and higher kinds, and derived instances.
import Control.Applicative
import Data.Foldable
import Data.Monoid
import Data.Traversable

class Container f where
  none :: f a
  put :: a -> f a -> f a
  items :: f a -> [a]
  size :: f a -> Int
  size = length . items

newtype Stack a = Stack [a]
data Queue a = Queue [a] [a]
instance Container Stack where { none = Stack []; put a (Stack as) = Stack (a : as); items (Stack as) = as }
instance Container Queue where
  none = Queue [] []
  put a (Queue front back) = Queue front (a : back)
  items (Queue front back) = front ++ reverse back
  size (Queue front back) = length front + length back

class Show a => Pretty a where
  pretty :: a -> String
  pretty a = "<" ++ show a ++ ">"
instance Pretty Int
instance Pretty Bool where pretty b = if b then "yes" else "no"
instance Pretty a => Pretty [a] where pretty = unwords . map pretty
instance (Pretty a, Pretty b) => Pretty (a, b) where pretty (a, b) = pretty a ++ " & " ++ show b

class Collection c e | c -> e where insertInto :: e -> c -> c
instance Collection [a] a where insertInto = (:)

data Tree a = Leaf | Node (Tree a) a (Tree a) deriving (Show, Functor, Foldable, Traversable)
data Nested a = Flat a | Nest (Nested [a])
data Free f a = Pure a | Free (f (Free f a)) deriving Functor
newtype Parser a = Parser { parse :: String -> [(a, String)] } deriving Functor
newtype Metres = Metres Int deriving (Show, Eq, Ord, Num)
data Showable = forall a. Show a => Showable a

data Expr = Literal Integer | Plus Expr Expr | Negated Expr deriving (Show, Eq)
instance Num Expr where { fromInteger = Literal; (+) = Plus; negate = Negated; (*) = undefined; abs = id; signum = id }

instance Applicative Parser where
  pure a = Parser (\s -> [(a, s)])
  Parser f <*> Parser a = Parser (\s -> [(g b, u) | (g, t) <- f s, (b, u) <- a t])
instance Alternative Parser where
  empty = Parser (const [])
  Parser a <|> Parser b = Parser (\s -> take 1 (a s ++ b s))

depth :: Nested a -> Int
depth (Flat _) = 0
depth (Nest inner) = 1 + depth inner

filled xs = foldr put none xs
isZero 0 = True
isZero _ = False
char c = Parser (\s -> [(c, rest) | d : rest <- [s], d == c])

main = do
  print (items (filled "abc" :: Stack Char), items (filled "abc" `asTypeOf` Queue [] []), size (put 1 (Stack [2])))
  putStrLn (pretty [(1 :: Int, True)] ++ pretty [False] ++ insertInto '!' "")
  let tree = Node (Node Leaf 1 Leaf) 2 (Node Leaf 3 Leaf)
  print (fmap (* 2) tree, sum tree, toList tree, length tree, maximum tree, foldl (-) 0 tree, getAll (foldMap (All . (> 0)) tree))
  print (traverse (\n -> if n > 0 then Just n else Nothing) tree, mapAccumL (\s n -> (s + n, s)) 0 tree, mapAccumR (\s n -> (s + n, s)) 0 [1, 2, 3])
  for_ tree print
  print (depth (Nest (Nest (Flat [[1]]))), Metres 2 + 3, 1 - 2 :: Expr, isZero (0 :: Expr), isZero (Metres 1))
  print (parse (many (char 'a') <* optional (char 'b')) "aabc", [show a | Showable a <- [Showable 1, Showable "x"]])
  print (Sum 1 <> Sum 2, mconcat [First Nothing, First (Just 1)], sequence [Right 1, Left "no"], ((+) <$> (* 2) <*> (+ 1)) 5)
  case fmap (+ 1) (Free [Pure 1]) of Free [Pure n] -> print n
