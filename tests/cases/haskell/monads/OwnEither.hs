-- Its names are the Prelude's and the search's own. Unlawful: a failure is run twice, and the second one is kept.
module OwnEither where

import Control.Monad (ap, liftM)
import Control.Monad.Fix (MonadFix (..))
import Prelude hiding (Either (..), either, fail, head)

data Either a = Left [Int] | Right !Int a

fail, left :: [Int] -> Either a
fail = Left
left = Left
head, x :: Either [Int]
head = Right 1 []
x = head

instance Functor Either where fmap = liftM
instance Applicative Either where { pure = Right 0; (<*>) = ap }

instance Monad Either where
  Left e >>= _ = Left e
  Right n a >>= k = case k a of { Left e -> Left e; Right m b -> Right (n + m) b }

instance MonadFix Either where
  mfix f = case result of { Left e -> Left (e ++ e); _ -> result }
    where result = f (case result of Right _ a -> a)
