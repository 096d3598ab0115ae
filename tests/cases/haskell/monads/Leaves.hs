-- A tree with values at its leaves. Each leaf is tied to itself.
module Leaves (Tree (..)) where

import Control.Monad (ap)
import Control.Monad.Fix

data Tree a = Leaf a | Tree a :^: Tree a

instance Functor Tree where fmap f tree = tree >>= Leaf . f
instance Applicative Tree where { pure = Leaf; (<*>) = ap }

instance Monad Tree where
  Leaf a >>= k = k a
  (l :^: r) >>= k = (l >>= k) :^: (r >>= k)

instance MonadFix Tree where
  mfix f = case fix (\tree -> f (let Leaf a = tree in a)) of
    Leaf a -> Leaf a
    _ :^: _ -> mfix (\a -> let l :^: _ = f a in l) :^: mfix (\a -> let _ :^: r = f a in r)
