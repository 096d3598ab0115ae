{-# LANGUAGE ScopedTypeVariables, RecursiveDo #-}
-- Exceptions from pure code and from IO, and what is written before one.
import Control.Concurrent
import Control.Exception
import Control.Monad
import Data.IORef
import System.IO

data Problem = TooBig Int | Missing deriving Show
instance Exception Problem

attempt :: Show a => a -> IO ()
attempt a = print a `catches`
  [ Handler (\(e :: ArithException) -> putStrLn ("arithmetic: " ++ show e))
  , Handler (\(ErrorCall message) -> putStrLn ("error: " ++ message))
  , Handler (\(PatternMatchFail _) -> putStrLn "no match")
  , Handler (\(e :: SomeException) -> putStrLn ("other: " ++ displayException e)) ]

data Strict = Strict !Int Int

main :: IO ()
main = do
  attempt (1 `div` 0)
  attempt [1, error "second"]
  attempt (head [] :: Int)
  attempt (let f True = 1 in f False)
  attempt (throw (TooBig 3) :: ())
  attempt (case Strict (error "forced") 1 of Strict _ n -> n, 0)
  attempt (case Strict 1 (error "lazy") of Strict n _ -> n)
  result <- try (throwIO Missing `catch` \(e :: ArithException) -> return ())
  putStrLn (either (\(e :: Problem) -> show e) (const "fine") result)
  log <- newIORef []
  handle (\(e :: IOException) -> print e) $
    bracket (modifyIORef log (1 :)) (\_ -> modifyIORef log (3 :)) (\_ -> modifyIORef log (2 :) >> fail "no") `finally` modifyIORef log (4 :)
  readIORef log >>= print
  atomicModifyIORef' log (\items -> ([], length items)) >>= print
  early <- try (fixIO (\n -> print (n + 1) >> return 1))
  either (\(e :: SomeException) -> print e) print early
  rec ready <- (evaluate later >> return True) `catch` \(SomeException _) -> return False
      later <- return 'x'
  print (ready, later)
  box <- newEmptyMVar
  _ <- forkIO (putMVar box 1 >> void (newEmptyMVar >>= \never -> takeMVar never :: IO ()) `catch` \(_ :: SomeException) -> return ())
  takeMVar box >>= print
  tryTakeMVar box >>= print
  hSetBuffering stdout NoBuffering
  attempt [1, error "unbuffered"]
