{-# LANGUAGE RecursiveDo, GeneralizedNewtypeDeriving, FlexibleContexts #-}
-- Value recursion through a stack of transformers, and in ST.
import Control.Monad.Except
import Control.Monad.Reader
import Control.Monad.ST
import Control.Monad.State
import qualified Control.Monad.State.Strict as Strict
import Control.Monad.Trans.Maybe
import Control.Monad.Writer
import Data.STRef

newtype App a = App (ReaderT Int (StateT Int (ExceptT String (WriterT [String] IO))) a)
  deriving (Functor, Applicative, Monad, MonadFix, MonadIO, MonadReader Int, MonadState Int, MonadError String, MonadWriter [String])

fresh :: MonadState Int m => m Int
fresh = state (\n -> (n, n + 1))

app :: App [Int]
app = mdo
  tell ["last is " ++ show final]
  step <- local (* 2) ask
  numbers <- replicateM 3 ((* step) <$> fresh)
  final <- get
  throwError "oops" `catchError` (liftIO . putStrLn)
  return numbers

data Node s = Node Int (STRef s (Node s))

ring :: Int -> [Int]
ring count = runST $ do
  rec first <- Node 1 <$> newSTRef second
      second <- Node 2 <$> newSTRef first
  total <- newSTRef 0
  let walk 0 _ = return []
      walk n (Node label next) = modifySTRef' total (+ label) >> (label :) <$> (readSTRef next >>= walk (n - 1))
  labels <- walk count first
  (: labels) <$> readSTRef total

main :: IO ()
main = do
  let App stack = app
  runWriterT (runExceptT (runStateT (runReaderT stack 5) 1)) >>= print
  print (take 3 (evalState (mapM (const fresh) [1 ..]) 7), Strict.execState (mapM_ (modify' . (+)) [1 .. 100]) 0)
  print (take 2 (execWriter (forever (tell [1]))), runWriter (censor reverse (listen (tell "ab"))), runReader (asks (+ 1)) 1)
  runMaybeT (mfix (\xs -> lift (putStrLn "once") >> return (1 : take 2 xs)) <* guard True) >>= print
  print (runExcept (mfix (\xs -> when False (throwError ()) >> return (take 2 ('a' : xs)))), ring 5)
