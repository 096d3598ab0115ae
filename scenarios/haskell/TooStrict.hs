-- A State monad whose mfix matches its own result at once: `\(a, _)` should be `\ ~(a, _)`.
module TooStrict where

import Control.Monad (ap, liftM)
import Control.Monad.Fix

newtype State s a = State { runState :: s -> (a, s) }

instance Functor (State s) where fmap = liftM
instance Applicative (State s) where { pure a = State (\s -> (a, s)); (<*>) = ap }
instance Monad (State s) where m >>= k = State (\s -> case runState m s of (a, next) -> runState (k a) next)
instance MonadFix (State s) where mfix f = State (\s -> fix (\(a, _) -> runState (f a) s))
