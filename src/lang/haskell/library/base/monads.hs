-- Functors, monads and value recursion.

infixl 4 <$>, <$, $>, <*>, <*, *>, <**>, <$!>
infixl 3 <|>
infixl 1 >>=, >>, <&>
infixr 1 =<<, >=>, <=<

class Functor f where
  fmap :: (a -> b) -> f a -> f b
  (<$) :: a -> f b -> f a
  (<$) = fmap . const

class Functor f => Applicative f where
  pure :: a -> f a
  (<*>) :: f (a -> b) -> f a -> f b
  liftA2 :: (a -> b -> c) -> f a -> f b -> f c
  (*>) :: f a -> f b -> f b
  (<*) :: f a -> f b -> f a
  (<*>) = liftA2 id
  liftA2 f a b = fmap f a <*> b
  a *> b = (id <$ a) <*> b
  (<*) = liftA2 const

class Applicative m => Monad m where
  (>>=) :: m a -> (a -> m b) -> m b
  (>>) :: m a -> m b -> m b
  return :: a -> m a
  m >> n = m >>= \_ -> n
  return = pure

class Monad m => MonadFail m where fail :: String -> m a

class Monad m => MonadFix m where mfix :: (a -> m a) -> m a

class Applicative f => Alternative f where
  empty :: f a
  (<|>) :: f a -> f a -> f a
  some, many :: f a -> f [a]
  some a = let more = liftA2 (:) a (more <|> pure []) in more
  many a = let others = liftA2 (:) a others <|> pure [] in others

class (Alternative m, Monad m) => MonadPlus m where
  mzero :: m a
  mplus :: m a -> m a -> m a
  mzero = empty
  mplus = (<|>)

class Monad m => MonadIO m where liftIO :: IO a -> m a

class Bifunctor p where
  bimap :: (a -> b) -> (c -> d) -> p a c -> p b d
  first :: (a -> b) -> p a c -> p b c
  second :: (b -> c) -> p a b -> p a c
  bimap f g = first f . second g
  first f = bimap f id
  second = bimap id

(<$>) :: Functor f => (a -> b) -> f a -> f b
(<$>) = fmap
a <&> f = fmap f a
a $> b = b <$ a
void a = () <$ a
liftA f a = pure f <*> a
liftA3 f a b c = liftA2 f a b <*> c
a <**> f = liftA2 (&) a f
optional a = Just <$> a <|> pure Nothing
guard condition = if condition then pure () else empty
when condition action = if condition then action else pure ()
unless condition action = if condition then pure () else action
forever action = let loop = action *> loop in loop

f =<< m = m >>= f
(f >=> g) a = f a >>= g
g <=< f = f >=> g
f <$!> m = m >>= \a -> return $! f a
join m = m >>= id
liftM f m = do { a <- m; return (f a) }
liftM2 f m n = do { a <- m; b <- n; return (f a b) }
liftM3 f m n o = do { a <- m; b <- n; c <- o; return (f a b c) }
ap m n = liftM2 id m n
mfilter test m = m >>= \a -> if test a then return a else mzero
filterM test = foldrList (\a -> liftA2 (\isKept -> if isKept then (a :) else id) (test a)) (pure [])
foldM f z items = foldr (\a rest b -> f b a >>= rest) return items z
foldM_ f z items = foldM f z items >> return ()
foldlM f = foldM f
foldrM f z items = foldl (\rest a b -> f a b >>= rest) return items z
replicateM n action = sequenceA (replicate n action)
replicateM_ n action = sequenceA_ (replicate n action)
zipWithM f as bs = sequenceA (zipWith f as bs)
zipWithM_ f as bs = sequenceA_ (zipWith f as bs)
mapAndUnzipM f items = unzip <$> traverse f items

instance Applicative Maybe where { pure = Just; (<*>) = ap }
instance Monad Maybe where m >>= k = case m of { Nothing -> Nothing; Just a -> k a }
instance MonadFail Maybe where fail _ = Nothing
instance Alternative Maybe where { empty = Nothing; a <|> b = case a of { Nothing -> b; _ -> a } }
instance MonadPlus Maybe
instance MonadFix Maybe where mfix f = fix (f . fromMaybe (error "mfix Maybe: Nothing"))

instance Functor [] where fmap = map
instance Applicative [] where { pure a = [a]; (<*>) = ap }
instance Monad [] where (>>=) = bindList
instance MonadFail [] where fail _ = []
instance Alternative [] where { empty = []; (<|>) = (++) }
instance MonadPlus []
instance MonadFix [] where mfix f = case fix (f . head) of { [] -> []; a : _ -> a : mfix (tail . f) }

instance Applicative (Either e) where { pure = Right; (<*>) = ap }
instance Monad (Either e) where m >>= k = either Left k m
instance MonadFix (Either e) where mfix f = fix (f . fromRight (error "mfix Either: Left"))
instance Bifunctor Either where bimap f g = either (Left . f) (Right . g)

instance Functor ((->) r) where fmap = (.)
instance Applicative ((->) r) where { pure = const; (f <*> g) r = f r (g r) }
instance Monad ((->) r) where m >>= k = \r -> k (m r) r
instance MonadFix ((->) r) where mfix f = \r -> fix (\a -> f a r)

deriving instance Functor ((,) w)
instance Monoid w => Applicative ((,) w) where { pure a = (mempty, a); (<*>) = ap }
instance Monoid w => Monad ((,) w) where (w, a) >>= k = case k a of (more, b) -> (w <> more, b)
instance Bifunctor (,) where bimap f g ~(a, b) = (f a, g b)

newtype Identity a = Identity { runIdentity :: a } deriving (Eq, Ord, Semigroup, Monoid, Functor, Foldable, Traversable)
instance Show a => Show (Identity a) where showsPrec level (Identity a) = showParen (level > 10) (showString "Identity " . showsPrec 11 a)
instance Applicative Identity where { pure = Identity; (<*>) = ap }
instance Monad Identity where Identity a >>= k = k a
instance MonadFix Identity where mfix f = Identity (fix (runIdentity . f))

newtype Const c a = Const { getConst :: c } deriving (Eq, Ord, Functor)
instance Monoid c => Applicative (Const c) where { pure _ = Const mempty; Const a <*> Const b = Const (a <> b) }

newtype ZipList a = ZipList { getZipList :: [a] } deriving (Eq, Ord, Show, Functor)
instance Applicative ZipList where { pure = ZipList . repeat; liftA2 f (ZipList as) (ZipList bs) = ZipList (zipWith f as bs) }

-- ST passes a heap along, so that runST is pure. The bits of a reference's number are the way to its cell.

newtype ST s a = ST (Heap -> (a, Heap))
newtype STRef s a = STRef Int deriving Eq
data Heap = Heap !Int !Cells
data Cells = NoCells | Cells Content !Cells !Cells
data Content

instance Functor (ST s) where fmap = liftM
instance Applicative (ST s) where { pure a = ST (\heap -> (a, heap)); (<*>) = ap; m *> n = m >>= \_ -> n }
instance Monad (ST s) where ST run >>= k = ST (\heap -> case run heap of (a, next) | ST more <- k a -> more next)
instance MonadFail (ST s) where fail = error
instance MonadFix (ST s) where mfix = fixST

runST :: ST s a -> a
runST (ST run) = fst (run (Heap 0 NoCells))
fixST :: (a -> ST s a) -> ST s a
fixST f = ST (\heap -> fix (\ ~(a, _) -> let ST run = f a in run heap))

newSTRef :: a -> ST s (STRef s a)
newSTRef a = ST (\(Heap count cells) -> let !heap = Heap (count + 1) (written count a cells) in (STRef count, heap))
writeSTRef :: STRef s a -> a -> ST s ()
writeSTRef (STRef n) a = ST (\(Heap count cells) -> let !heap = Heap count (written n a cells) in ((), heap))
readSTRef :: STRef s a -> ST s a
readSTRef (STRef number) = ST (\heap@(Heap _ cells) -> search heap number cells)
  where
    search heap 0 (Cells a _ _) = (unsafeCoerce a, heap)
    search heap n (Cells _ odds evens) = search heap ((n - 1) `quot` 2) (if n `rem` 2 == 1 then odds else evens)
modifySTRef ref f = readSTRef ref >>= writeSTRef ref . f
modifySTRef' ref f = readSTRef ref >>= \a -> writeSTRef ref $! f a

written :: Int -> a -> Cells -> Cells
written _ a NoCells = Cells (unsafeCoerce a) NoCells NoCells
written n a (Cells own odds evens)
  | n == 0 = Cells (unsafeCoerce a) odds evens
  | n `rem` 2 == 1 = Cells own (written ((n - 1) `quot` 2) a odds) evens
  | otherwise = Cells own odds (written ((n - 1) `quot` 2) a evens)
