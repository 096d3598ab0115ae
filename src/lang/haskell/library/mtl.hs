-- The classes of mtl, and its modules. As in mtl 2.2, each of those also exports Control.Monad and Control.Monad.Fix.

module Mfix.Classes where

class Monad m => MonadState s m | m -> s where
  get :: m s
  put :: s -> m ()
  state :: (s -> (a, s)) -> m a
  get = state (\s -> (s, s))
  put s = state (const ((), s))
  state f = do { s <- get; let { (a, next) = f s }; put next; return a }

class Monad m => MonadReader r m | m -> r where
  ask :: m r
  local :: (r -> r) -> m a -> m a
  reader :: (r -> a) -> m a
  ask = reader id
  reader f = liftM f ask

class (Monoid w, Monad m) => MonadWriter w m | m -> w where
  writer :: (a, w) -> m a
  tell :: w -> m ()
  listen :: m a -> m (a, w)
  pass :: m (a, w -> w) -> m a
  writer ~(a, w) = tell w >> return a
  tell w = writer ((), w)

class Monad m => MonadError e m | m -> e where
  throwError :: e -> m a
  catchError :: m a -> (e -> m a) -> m a

modify, modify' :: MonadState s m => (s -> s) -> m ()
modify f = state (\s -> ((), f s))
modify' f = get >>= \s -> put $! f s
gets f = liftM f get
asks f = reader f
listens f m = liftM (\ ~(a, w) -> (a, f w)) (listen m)
censor f m = pass (liftM (\a -> (a, f)) m)
liftEither result = either throwError return result

instance MonadReader r ((->) r) where { ask = id; local f m = m . f }
instance MonadError e (Either e) where { throwError = Left; catchError m handler = either handler Right m }
instance MonadError IOException IO where { throwError = ioError; catchError = catch }

module Control.Monad.State.Class (MonadState(..), modify, modify', gets) where
import Mfix.Classes

module Control.Monad.Reader.Class (MonadReader(..), asks) where
import Mfix.Classes

module Control.Monad.Writer.Class (MonadWriter(..), listens, censor) where
import Mfix.Classes

module Control.Monad.Error.Class (MonadError(throwError, catchError), liftEither) where
import Mfix.Classes

module Control.Monad.Trans (MonadTrans(..), MonadIO(..)) where
import Control.Monad.Trans.Class

module Control.Monad.State.Lazy (module M) where
import Control.Monad as M
import Control.Monad.Fix as M
import Control.Monad.State.Class as M
import Control.Monad.Trans as M
import Control.Monad.Trans.State.Lazy as M hiding (state, get, put, modify, modify', gets)

module Control.Monad.State (module Control.Monad.State.Lazy) where
import Control.Monad.State.Lazy

module Control.Monad.Writer.Lazy (module M) where
import Control.Monad as M
import Control.Monad.Fix as M
import Control.Monad.Writer.Class as M
import Control.Monad.Trans as M
import Control.Monad.Trans.Writer.Lazy as M hiding (writer, tell, listen, listens, pass, censor)
import Data.Monoid as M

module Control.Monad.Writer (module Control.Monad.Writer.Lazy) where
import Control.Monad.Writer.Lazy

module Control.Monad.Reader (module M) where
import Control.Monad as M
import Control.Monad.Fix as M
import Control.Monad.Reader.Class as M
import Control.Monad.Trans as M
import Control.Monad.Trans.Reader as M hiding (reader, ask, asks, local)

module Control.Monad.Except (module M) where
import Control.Monad as M
import Control.Monad.Fix as M
import Control.Monad.Error.Class as M
import Control.Monad.Trans as M
import Control.Monad.Trans.Except as M hiding (except, throwE, catchE)

module Control.Monad.Identity (module M) where
import Control.Monad as M
import Control.Monad.Fix as M
import Data.Functor.Identity as M

module Control.Monad.Cont (module M) where
import Control.Monad as M
import Control.Monad.Trans as M
import Control.Monad.Trans.Cont as M
