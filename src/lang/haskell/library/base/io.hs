-- IO, on the rules of ../../io.yaml.

data IO a
ret :: a -> IO a
bindIO :: IO a -> (a -> IO b) -> IO b
thenIO :: IO a -> IO b -> IO b
fixIO :: (a -> IO a) -> IO a

instance Functor IO where fmap f m = do { a <- m; ret (f a) }
instance Applicative IO where
  pure = ret
  m <*> n = liftA2 id m n
  liftA2 f m n = do { a <- m; b <- n; ret (f a b) }
  (*>) = thenIO
instance Monad IO where { (>>=) = bindIO; (>>) = thenIO; return = ret }
instance MonadFail IO where fail = ioError . userError
instance MonadFix IO where mfix = fixIO
instance MonadIO IO where liftIO = id
instance Alternative IO where { empty = fail "mzero"; m <|> n = catchIOError m (const n) }
instance MonadPlus IO
instance Semigroup a => Semigroup (IO a) where (<>) = liftA2 (<>)
instance Monoid a => Monoid (IO a) where mempty = ret mempty

-- Exceptions

class Typeable a
isSameType :: (Typeable a, Typeable b) => a -> b -> Bool

cast :: (Typeable a, Typeable b) => a -> Maybe b
cast a = (\b -> if isSameType a b then Just b else Nothing) (unsafeCoerce a)

data SomeException = forall e. Exception e => SomeException e

class (Typeable e, Show e) => Exception e where
  toException :: e -> SomeException
  fromException :: SomeException -> Maybe e
  displayException :: e -> String
  toException = SomeException
  fromException (SomeException e) = cast e
  displayException = show

instance Show SomeException where showsPrec level (SomeException e) = showsPrec level e
instance Exception SomeException where
  toException = id
  fromException = Just
  displayException (SomeException e) = displayException e

newtype ErrorCall = ErrorCall String deriving (Eq, Ord, Exception)
newtype PatternMatchFail = PatternMatchFail String deriving Exception
newtype AssertionFailed = AssertionFailed String deriving Exception
newtype IOException = IOError String deriving (Eq, Exception)
data ArithException = Overflow | Underflow | DivideByZero deriving (Eq, Ord, Exception)
data FixIOException = FixIOException deriving Exception
type IOError = IOException

instance Show ErrorCall where show (ErrorCall message) = message
instance Show PatternMatchFail where show (PatternMatchFail message) = message
instance Show AssertionFailed where show (AssertionFailed message) = message
instance Show IOException where show (IOError message) = message
instance Show FixIOException where show _ = "cyclic evaluation in fixIO"
instance Show ArithException where
  show Overflow = "arithmetic overflow"
  show Underflow = "arithmetic underflow"
  show DivideByZero = "divide by zero"

abort :: () -> SomeException -> a
throw' :: SomeException -> IO () -> IO a
catch' :: IO a -> (SomeException -> IO () -> IO a) -> IO a
uncaught, uncaughtEarlyRead :: Text -> [Int] -> IO ()

-- The engine calls this when pure code raises an exception, with the places that were waiting.
raise :: SomeException -> [Int] -> IO a
raise e places = throw' e (ending e places)
earlyRead :: SomeException
earlyRead = toException FixIOException

ending :: SomeException -> [Int] -> IO ()
ending e places = case fromException e of
  Just FixIOException -> uncaughtEarlyRead noText places
  Nothing -> let message = foldl' append noText (map character (take 400 (show e))) in message `seq` uncaught message places

throw :: Exception e => e -> a
throw e = abort () (toException e)
error, errorWithoutStackTrace, noMatch :: String -> a
error message = throw (ErrorCall message)
errorWithoutStackTrace = error
noMatch message = throw (PatternMatchFail (message ++ "\n"))
undefined, missingField :: a
undefined = error "Prelude.undefined"
missingField = error "Missing field in record construction"
assert condition a = if condition then a else throw (AssertionFailed "Assertion failed")

throwIO :: Exception e => e -> IO a
throwIO e = raise (toException e) []
evaluate :: a -> IO a
evaluate !a = ret a
catch :: Exception e => IO a -> (e -> IO a) -> IO a
catch action handler = catch' action (\e end -> maybe (throw' e end) handler (fromException e))
handle handler action = catch action handler
try action = catch (fmap Right action) (ret . Left)
onException :: IO a -> IO b -> IO a
onException action cleanup = catch' action (\e end -> cleanup >> throw' e end)
finally action cleanup = onException action cleanup <* cleanup
bracket acquire release use = acquire >>= \a -> use a `finally` release a
bracket_ before after action = before >> finally action after

data Handler a = forall e. Exception e => Handler (e -> IO a)
catches :: IO a -> [Handler a] -> IO a
catches action handlers = catch' action (\e end -> foldrList (tried e) (throw' e end) handlers)
  where tried e (Handler handler) next = maybe next handler (fromException e)

userError message = IOError ("user error (" ++ message ++ ")")
ioError :: IOError -> IO a
ioError = throwIO
catchIOError :: IO a -> (IOError -> IO a) -> IO a
catchIOError = catch

-- References and threads

data IORef a
instance Eq (IORef a) where (==) = equal
newIORef :: a -> IO (IORef a)
readIORef :: IORef a -> IO a
writeIORef :: IORef a -> a -> IO ()
swapIORef :: IORef a -> (a -> a) -> IO a

modifyIORef ref f = readIORef ref >>= \a -> writeIORef ref (f a)
modifyIORef' ref f = readIORef ref >>= \a -> writeIORef ref $! f a
atomicWriteIORef ref = writeIORef ref
atomicModifyIORef ref f = swapIORef ref (fst . f) >>= \old -> case f old of (_, b) -> ret b
atomicModifyIORef' ref f = swapIORef ref (fst . f) >>= \old -> case f old of (!_, !b) -> ret b

data ThreadId = ThreadId
fork :: IO () -> IO ()

-- GHC reports an exception that ends a child on standard error, and goes on.
forkIO :: IO () -> IO ThreadId
forkIO action = fork (catch' action (\_ _ -> ret ())) >> ret ThreadId
forkFinally :: IO a -> (Either SomeException a -> IO ()) -> IO ThreadId
forkFinally action andThen = forkIO (try action >>= andThen)

-- Every order of the threads is explored, so waiting changes nothing.
yield :: IO ()
yield = ret ()
threadDelay :: Int -> IO ()
threadDelay !_ = ret ()

data MVar a
instance Eq (MVar a) where (==) = equal
newMVar' :: IO (MVar a)
takeMVar, readMVar :: MVar a -> IO a
putMVar :: MVar a -> a -> IO ()
tryTakeMVar', tryReadMVar' :: MVar a -> IO [a]
tryPutMVar :: MVar a -> a -> IO Bool

newEmptyMVar :: IO (MVar a)
newEmptyMVar = newMVar'
newMVar a = do { box <- newEmptyMVar; putMVar box a; ret box }
tryTakeMVar box = listToMaybe <$> tryTakeMVar' box
tryReadMVar box = listToMaybe <$> tryReadMVar' box
isEmptyMVar box = null <$> tryReadMVar' box
swapMVar box a = takeMVar box <* putMVar box a
withMVar box = bracket (takeMVar box) (putMVar box)
modifyMVar box f = do { a <- takeMVar box; (next, b) <- (f a >>= evaluate) `onException` putMVar box a; putMVar box next; ret b }
modifyMVar_ box f = modifyMVar box (\a -> fmap (\next -> (next, ())) (f a))

-- The two ends of a list whose links are filled in one by one.
data Chan a = Chan (MVar (MVar (Link a))) (MVar (MVar (Link a))) deriving Eq
data Link a = Link a (MVar (Link a))
newChan :: IO (Chan a)
newChan = newEmptyMVar >>= \hole -> liftA2 Chan (newMVar hole) (newMVar hole)
writeChan (Chan _ end) a = do { hole <- newEmptyMVar; old <- takeMVar end; putMVar old (Link a hole); putMVar end hole }
readChan (Chan start _) = do { Link a next <- takeMVar start >>= readMVar; putMVar start next; ret a }

-- Input and output. Standard input is empty, standard output is a pipe, and standard error is dropped.

data Handle = Stdin | Stdout | Stderr deriving Eq
data BufferMode = NoBuffering | LineBuffering | BlockBuffering (Maybe Int) deriving (Eq, Ord, Show)
write :: (Int -> (Text, IO ())) -> IO ()
setBuffering :: Int -> IO ()

stdin = Stdin
stdout = Stdout
stderr = Stderr
hSetBuffering handle mode = when (handle == Stdout) (setBuffering (case mode of { NoBuffering -> 0; LineBuffering -> 1; _ -> 2 }))
hFlush :: Handle -> IO ()
hFlush _ = ret ()

putStr, putStrLn :: String -> IO ()
putStr text = write (buffered text)
putStrLn text = write (bufferedLine text)
putChar c = putStr [c]
print :: Show a => a -> IO ()
print a = putStrLn (show a)
hPutStr handle text = if handle == Stdout then putStr text else void (evaluate (foldrList seq () text))
hPutStrLn handle text = hPutStr handle (text ++ "\n")
hPrint handle a = hPutStrLn handle (show a)

-- GHC writes a character, a line or a full buffer at a time, and loses one that an exception interrupts. The text is
-- joined in short pieces, since each `append` copies.
buffered :: String -> Int -> (Text, IO ())
buffered text mode = go noText noText 1 text
  where
    go :: Text -> Text -> Int -> String -> (Text, IO ())
    go !done !piece _ [] = (append done piece, ret ())
    go done piece n (c : rest)
      | mode == 0 || (mode == 1 && c == '\n') || n == 2047 = (append done longer, putStr rest)
      | remainder n 32 == 0 = go (append done longer) noText (n + 1) rest
      | otherwise = go done longer (n + 1) rest
      where longer = append piece (character c)
bufferedLine text mode = buffered (text ++ "\n") mode

getLine, getContents :: IO String
getLine = ioError (IOError "<stdin>: hGetLine: end of file")
getContents = ret ""
interact f = putStr (f "")
getArgs :: IO [String]
getArgs = ret []

trace :: String -> a -> a
trace message a = foldrList seq a message
traceShow a = trace (show a)
