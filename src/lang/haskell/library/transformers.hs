-- The monad transformers. Each also has its instances of the classes in mtl.hs, which it imports as `C`.

module Control.Monad.Trans.Class (MonadTrans(lift)) where

class MonadTrans t where lift :: Monad m => m a -> t m a

module Control.Monad.Trans.State.Lazy
  ( StateT(StateT, runStateT), State, state, runState, evalState, execState, evalStateT, execStateT, mapState, mapStateT
  , withState, withStateT, get, put, modify, modify', gets
  ) where
import Control.Monad.Trans.Class
import qualified Mfix.Classes as C

newtype StateT s m a = StateT { runStateT :: s -> m (a, s) }
type State s = StateT s Identity

state f = StateT (return . f)
runState m = runIdentity . runStateT m
evalState m = fst . runState m
execState m = snd . runState m
evalStateT m s = runStateT m s >>= \ ~(a, _) -> return a
execStateT m s = runStateT m s >>= \ ~(_, final) -> return final
mapStateT f m = StateT (f . runStateT m)
mapState f = mapStateT (Identity . f . runIdentity)
withStateT f m = StateT (runStateT m . f)
withState :: (s -> s) -> State s a -> State s a
withState = withStateT
get :: Monad m => StateT s m s
get = gets id
gets f = state (\s -> (f s, s))
put s = modify (const s)
modify f = state (\s -> ((), f s))
modify' f = get >>= \s -> put $! f s

instance Functor m => Functor (StateT s m) where fmap f = mapStateT (fmap (\ ~(a, s) -> (f a, s)))
instance Monad m => Applicative (StateT s m) where { pure a = state (\s -> (a, s)); (<*>) = ap; m *> n = m >>= \_ -> n }
instance Monad m => Monad (StateT s m) where m >>= k = StateT (\s -> runStateT m s >>= \ ~(a, next) -> runStateT (k a) next)
instance MonadFix m => MonadFix (StateT s m) where mfix f = StateT (\s -> mfix (\result -> runStateT (f (fst result)) s))
instance MonadFail m => MonadFail (StateT s m) where fail = StateT . const . fail
instance MonadPlus m => Alternative (StateT s m) where
  empty = StateT (const mzero)
  m <|> n = StateT (\s -> runStateT m s `mplus` runStateT n s)
instance MonadPlus m => MonadPlus (StateT s m)
instance MonadTrans (StateT s) where lift m = StateT (\s -> liftM (\a -> (a, s)) m)
instance MonadIO m => MonadIO (StateT s m) where liftIO = lift . liftIO
instance Monad m => C.MonadState s (StateT s m) where { get = get; put = put; state = state }
instance C.MonadReader r m => C.MonadReader r (StateT s m) where { ask = lift C.ask; local = mapStateT . C.local }
instance C.MonadWriter w m => C.MonadWriter w (StateT s m) where
  tell = lift . C.tell
  listen = mapStateT (liftM (\ ~(result, w) -> (\ ~(a, s) -> ((a, w), s)) result) . C.listen)
  pass = mapStateT (C.pass . liftM (\ ~(result, s) -> (\ ~(a, f) -> ((a, s), f)) result))
instance C.MonadError e m => C.MonadError e (StateT s m) where
  throwError = lift . C.throwError
  catchError m handler = StateT (\s -> runStateT m s `C.catchError` \e -> runStateT (handler e) s)

module Control.Monad.Trans.State (module Control.Monad.Trans.State.Lazy) where
import Control.Monad.Trans.State.Lazy

module Control.Monad.Trans.Writer.Lazy
  ( WriterT(WriterT, runWriterT), Writer, writer, runWriter, execWriter, execWriterT, mapWriter, mapWriterT, tell, listen
  , listens, pass, censor
  ) where
import Control.Monad.Trans.Class
import qualified Mfix.Classes as C

newtype WriterT w m a = WriterT { runWriterT :: m (a, w) }
type Writer w = WriterT w Identity

writer pair = WriterT (return pair)
runWriter m = runIdentity (runWriterT m)
execWriter m = snd (runWriter m)
execWriterT m = runWriterT m >>= \ ~(_, w) -> return w
mapWriterT f m = WriterT (f (runWriterT m))
mapWriter f = mapWriterT (Identity . f . runIdentity)
tell w = writer ((), w)
listen m = listens id m
listens f = mapWriterT (liftM (\ ~(a, w) -> ((a, f w), w)))
pass m = mapWriterT (liftM (\ ~(result, w) -> (\ ~(a, f) -> (a, f w)) result)) m
censor :: Monad m => (w -> w) -> WriterT w m a -> WriterT w m a
censor f = mapWriterT (liftM (\ ~(a, w) -> (a, f w)))

instance Functor m => Functor (WriterT w m) where fmap f = mapWriterT (fmap (\ ~(a, w) -> (f a, w)))
instance (Monoid w, Applicative m) => Applicative (WriterT w m) where
  pure a = WriterT (pure (a, mempty))
  m <*> n = WriterT (liftA2 (\ ~(f, w) ~(a, more) -> (f a, w <> more)) (runWriterT m) (runWriterT n))
instance (Monoid w, Monad m) => Monad (WriterT w m) where
  m >>= k = WriterT (runWriterT m >>= \ ~(a, w) -> runWriterT (k a) >>= \ ~(b, more) -> return (b, w <> more))
instance (Monoid w, MonadFix m) => MonadFix (WriterT w m) where mfix f = WriterT (mfix (runWriterT . f . fst))
instance (Monoid w, MonadFail m) => MonadFail (WriterT w m) where fail = WriterT . fail
instance (Monoid w, Alternative m) => Alternative (WriterT w m) where
  empty = WriterT empty
  m <|> n = WriterT (runWriterT m <|> runWriterT n)
instance (Monoid w, MonadPlus m) => MonadPlus (WriterT w m)
instance Monoid w => MonadTrans (WriterT w) where lift = WriterT . liftM (\a -> (a, mempty))
instance (Monoid w, MonadIO m) => MonadIO (WriterT w m) where liftIO = lift . liftIO
instance (Monoid w, Monad m) => C.MonadWriter w (WriterT w m) where { writer = writer; tell = tell; listen = listen; pass = pass }
instance (Monoid w, C.MonadState s m) => C.MonadState s (WriterT w m) where state = lift . C.state
instance (Monoid w, C.MonadReader r m) => C.MonadReader r (WriterT w m) where { ask = lift C.ask; local = mapWriterT . C.local }
instance (Monoid w, C.MonadError e m) => C.MonadError e (WriterT w m) where
  throwError = lift . C.throwError
  catchError m handler = WriterT (runWriterT m `C.catchError` (runWriterT . handler))

module Control.Monad.Trans.Writer (module Control.Monad.Trans.Writer.Lazy) where
import Control.Monad.Trans.Writer.Lazy

module Control.Monad.Trans.Reader
  (ReaderT(ReaderT, runReaderT), Reader, reader, runReader, mapReader, mapReaderT, withReader, withReaderT, ask, asks, local) where
import Control.Monad.Trans.Class
import qualified Mfix.Classes as C

newtype ReaderT r m a = ReaderT { runReaderT :: r -> m a }
type Reader r = ReaderT r Identity

reader f = ReaderT (return . f)
runReader m = runIdentity . runReaderT m
mapReaderT f m = ReaderT (f . runReaderT m)
mapReader f = mapReaderT (Identity . f . runIdentity)
withReaderT f m = ReaderT (runReaderT m . f)
withReader :: (s -> r) -> Reader r a -> Reader s a
withReader = withReaderT
ask :: Monad m => ReaderT r m r
ask = ReaderT return
asks f = reader f
local :: (r -> r) -> ReaderT r m a -> ReaderT r m a
local = withReaderT

instance Functor m => Functor (ReaderT r m) where fmap = mapReaderT . fmap
instance Applicative m => Applicative (ReaderT r m) where
  pure = ReaderT . const . pure
  m <*> n = ReaderT (\r -> runReaderT m r <*> runReaderT n r)
  m *> n = ReaderT (\r -> runReaderT m r *> runReaderT n r)
instance Monad m => Monad (ReaderT r m) where m >>= k = ReaderT (\r -> runReaderT m r >>= \a -> runReaderT (k a) r)
instance MonadFix m => MonadFix (ReaderT r m) where mfix f = ReaderT (\r -> mfix (\a -> runReaderT (f a) r))
instance MonadFail m => MonadFail (ReaderT r m) where fail = lift . fail
instance Alternative m => Alternative (ReaderT r m) where
  empty = ReaderT (const empty)
  m <|> n = ReaderT (\r -> runReaderT m r <|> runReaderT n r)
instance MonadPlus m => MonadPlus (ReaderT r m)
instance MonadTrans (ReaderT r) where lift = ReaderT . const
instance MonadIO m => MonadIO (ReaderT r m) where liftIO = lift . liftIO
instance Monad m => C.MonadReader r (ReaderT r m) where { ask = ask; local = local }
instance C.MonadState s m => C.MonadState s (ReaderT r m) where state = lift . C.state
instance C.MonadWriter w m => C.MonadWriter w (ReaderT r m) where
  tell = lift . C.tell
  listen = mapReaderT C.listen
  pass = mapReaderT C.pass
instance C.MonadError e m => C.MonadError e (ReaderT r m) where
  throwError = lift . C.throwError
  catchError m handler = ReaderT (\r -> runReaderT m r `C.catchError` \e -> runReaderT (handler e) r)

module Control.Monad.Trans.Except
  ( ExceptT(ExceptT), Except, except, runExcept, runExceptT, mapExceptT, withExcept, withExceptT, throwE, catchE) where
import Control.Monad.Trans.Class
import qualified Mfix.Classes as C

newtype ExceptT e m a = ExceptT (m (Either e a))
type Except e = ExceptT e Identity

except result = ExceptT (return result)
runExceptT (ExceptT m) = m
runExcept m = runIdentity (runExceptT m)
mapExceptT f m = ExceptT (f (runExceptT m))
withExceptT f = mapExceptT (fmap (first f))
withExcept :: (e -> f) -> Except e a -> Except f a
withExcept = withExceptT
throwE e = except (Left e)
catchE m handler = ExceptT (runExceptT m >>= either (runExceptT . handler) (return . Right))

instance Functor m => Functor (ExceptT e m) where fmap = mapExceptT . fmap . fmap
instance Monad m => Applicative (ExceptT e m) where { pure = except . Right; (<*>) = ap; m *> n = m >>= \_ -> n }
instance Monad m => Monad (ExceptT e m) where m >>= k = ExceptT (runExceptT m >>= either (return . Left) (runExceptT . k))
instance MonadFix m => MonadFix (ExceptT e m) where
  mfix f = ExceptT (mfix (runExceptT . f . fromRight (error "mfix (ExceptT): inner computation returned Left value")))
instance MonadFail m => MonadFail (ExceptT e m) where fail = ExceptT . fail
instance (Monad m, Monoid e) => Alternative (ExceptT e m) where
  empty = throwE mempty
  m <|> n = catchE m (\e -> catchE n (throwE . mappend e))
instance (Monad m, Monoid e) => MonadPlus (ExceptT e m)
instance MonadTrans (ExceptT e) where lift = ExceptT . liftM Right
instance MonadIO m => MonadIO (ExceptT e m) where liftIO = lift . liftIO
instance Monad m => C.MonadError e (ExceptT e m) where { throwError = throwE; catchError = catchE }
instance C.MonadState s m => C.MonadState s (ExceptT e m) where state = lift . C.state
instance C.MonadReader r m => C.MonadReader r (ExceptT e m) where { ask = lift C.ask; local = mapExceptT . C.local }
instance C.MonadWriter w m => C.MonadWriter w (ExceptT e m) where
  tell = lift . C.tell
  listen = mapExceptT (liftM (\(result, w) -> fmap (\a -> (a, w)) result) . C.listen)
  pass = mapExceptT (C.pass . liftM (either (\e -> (Left e, id)) (\(a, f) -> (Right a, f))))

module Control.Monad.Trans.Maybe (MaybeT(MaybeT, runMaybeT), mapMaybeT) where
import Control.Monad.Trans.Class
import qualified Mfix.Classes as C

newtype MaybeT m a = MaybeT { runMaybeT :: m (Maybe a) }

mapMaybeT f m = MaybeT (f (runMaybeT m))

instance Functor m => Functor (MaybeT m) where fmap = mapMaybeT . fmap . fmap
instance Monad m => Applicative (MaybeT m) where { pure = MaybeT . return . Just; (<*>) = ap; m *> n = m >>= \_ -> n }
instance Monad m => Monad (MaybeT m) where m >>= k = MaybeT (runMaybeT m >>= maybe (return Nothing) (runMaybeT . k))
instance MonadFix m => MonadFix (MaybeT m) where
  mfix f = MaybeT (mfix (runMaybeT . f . fromMaybe (error "mfix (MaybeT): inner computation returned Nothing")))
instance Monad m => MonadFail (MaybeT m) where fail _ = empty
instance Monad m => Alternative (MaybeT m) where
  empty = MaybeT (return Nothing)
  m <|> n = MaybeT (runMaybeT m >>= maybe (runMaybeT n) (return . Just))
instance Monad m => MonadPlus (MaybeT m)
instance MonadTrans MaybeT where lift = MaybeT . liftM Just
instance MonadIO m => MonadIO (MaybeT m) where liftIO = lift . liftIO
instance C.MonadState s m => C.MonadState s (MaybeT m) where state = lift . C.state
instance C.MonadReader r m => C.MonadReader r (MaybeT m) where { ask = lift C.ask; local = mapMaybeT . C.local }
instance C.MonadWriter w m => C.MonadWriter w (MaybeT m) where
  tell = lift . C.tell
  listen = mapMaybeT (liftM (\(result, w) -> fmap (\a -> (a, w)) result) . C.listen)
  pass = mapMaybeT (C.pass . liftM (maybe (Nothing, id) (\(a, f) -> (Just a, f))))
instance C.MonadError e m => C.MonadError e (MaybeT m) where
  throwError = lift . C.throwError
  catchError m handler = MaybeT (runMaybeT m `C.catchError` (runMaybeT . handler))

module Control.Monad.Trans.Cont (ContT(ContT, runContT), Cont, cont, runCont, evalCont, evalContT, callCC) where
import Control.Monad.Trans.Class

newtype ContT r m a = ContT { runContT :: (a -> m r) -> m r }
type Cont r = ContT r Identity

cont f = ContT (\k -> Identity (f (runIdentity . k)))
runCont m k = runIdentity (runContT m (Identity . k))
evalContT m = runContT m return
evalCont m = runCont m id
callCC f = ContT (\k -> runContT (f (\a -> ContT (const (k a)))) k)

instance Functor (ContT r m) where fmap = liftM
instance Applicative (ContT r m) where { pure a = ContT (\k -> k a); (<*>) = ap }
instance Monad (ContT r m) where m >>= f = ContT (\k -> runContT m (\a -> runContT (f a) k))
instance MonadTrans (ContT r) where lift m = ContT (m >>=)
instance MonadIO m => MonadIO (ContT r m) where liftIO = lift . liftIO
