-- What each module of `base` exports. All of it is defined in base/.

module Prelude
  ( Bool(..), Char, String, Int, Integer, Ordering(..), Maybe(..), Either(..), IO, IOError, ShowS
  , Eq(..), Ord(..), Enum(..), Bounded(..), Num(..), Real, Integral(..), Show(..), Semigroup(..), Monoid(..)
  , Functor(..), Applicative(pure, (<*>), (*>), (<*)), Monad(..), MonadFail(..), Traversable(..)
  , Foldable(foldMap, foldr, foldl, foldr1, foldl1, null, length, elem, sum, product, maximum, minimum)
  , (&&), (||), not, otherwise, maybe, either, fst, snd, curry, uncurry, id, const, (.), flip, ($), ($!), seq, until
  , asTypeOf, error, errorWithoutStackTrace, undefined, subtract, even, odd, gcd, lcm, (^), fromIntegral
  , (<$>), (=<<), mapM_, sequence_, map, (++), filter, head, last, tail, init, (!!), reverse, and, or, any, all, concat
  , concatMap, scanl, scanl1, scanr, scanr1, iterate, repeat, replicate, cycle, take, drop, takeWhile, dropWhile, span
  , break, splitAt, notElem, lookup, zip, zip3, zipWith, zipWith3, unzip, unzip3, lines, words, unlines, unwords
  , shows, showChar, showString, showParen, putChar, putStr, putStrLn, print, getLine, getContents, interact
  , ioError, userError
  ) where

module Control.Monad
  ( Functor(..), Monad(..), MonadFail(..), MonadPlus(..), (<$>), (<$!>), (=<<), (>=>), (<=<), mapM, mapM_, forM, forM_
  , sequence, sequence_, forever, void, join, msum, mfilter, filterM, mapAndUnzipM, zipWithM, zipWithM_, foldM, foldM_
  , replicateM, replicateM_, guard, when, unless, liftM, liftM2, liftM3, ap
  ) where

module Control.Monad.Fix (MonadFix(mfix), fix) where

module Control.Monad.Fail (MonadFail(..)) where

module Control.Monad.IO.Class (MonadIO(liftIO)) where

module Control.Applicative
  ( Applicative(..), Alternative(empty, (<|>), some, many), Const(Const, getConst), ZipList(ZipList, getZipList)
  , (<$>), (<$), (<**>), liftA, liftA2, liftA3, optional
  ) where

module Data.List
  ( map, (++), filter, head, last, tail, init, (!!), null, length, reverse, uncons, singleton, intersperse, intercalate
  , transpose, subsequences, foldl, foldl', foldl1, foldl1', foldr, foldr1, concat, concatMap, and, or, any, all, sum
  , product, maximum, minimum, scanl, scanl', scanl1, scanr, scanr1, mapAccumL, mapAccumR, iterate, repeat, replicate
  , cycle, unfoldr, take, drop, splitAt, takeWhile, dropWhile, dropWhileEnd, span, break, stripPrefix, group, groupBy
  , inits, tails, isPrefixOf, isSuffixOf, isInfixOf, elem, notElem, lookup, find, partition, elemIndex, elemIndices
  , findIndex, findIndices, zip, zip3, zipWith, zipWith3, unzip, unzip3, lines, words, unlines, unwords, nub, nubBy
  , delete, deleteBy, (\\), union, intersect, sort, sortBy, sortOn, insert, insertBy, maximumBy, minimumBy, genericLength
  ) where

module Data.Maybe
  (Maybe(..), maybe, isJust, isNothing, fromJust, fromMaybe, listToMaybe, maybeToList, catMaybes, mapMaybe) where

module Data.Either (Either(..), either, lefts, rights, isLeft, isRight, fromLeft, fromRight, partitionEithers) where

module Data.Char
  ( Char, ord, chr, isAscii, isAsciiUpper, isAsciiLower, isControl, isSpace, isDigit, isOctDigit, isHexDigit, isUpper
  , isLower, isAlpha, isLetter, isAlphaNum, isPrint, isSymbol, isPunctuation, toUpper, toLower, digitToInt, intToDigit
  , showLitChar
  ) where

module Data.Bool (Bool(..), (&&), (||), not, otherwise, bool) where

module Data.Tuple (fst, snd, curry, uncurry, swap) where

module Data.Ord (Ord(..), Ordering(..), Down(Down), comparing) where

module Data.Function (id, const, (.), flip, ($), (&), on, fix) where

module Data.Functor (Functor(..), (<$>), (<&>), ($>), void) where

module Data.Functor.Identity (Identity(Identity, runIdentity)) where

module Data.Functor.Const (Const(..)) where

module Data.Bifunctor (Bifunctor(bimap, first, second)) where

module Data.Foldable
  ( Foldable(..), fold, toList, foldrM, foldlM, traverse_, for_, sequenceA_, asum, mapM_, forM_, sequence_, msum, concat
  , concatMap, and, or, any, all, maximumBy, minimumBy, notElem, find
  ) where

module Data.Traversable (Traversable(..), for, forM, mapAccumL, mapAccumR) where

module Data.Monoid
  ( Monoid(..), (<>), Sum(Sum, getSum), Product(Product, getProduct), Any(Any, getAny), All(All, getAll)
  , First(First, getFirst), Last(Last, getLast), Dual(Dual, getDual), Endo(Endo, appEndo)
  ) where

module Data.Semigroup (Semigroup(..), Sum(..), Product(..), Any(..), All(..), Dual(..), Endo(..)) where

module Data.Coerce (coerce) where

module Data.Typeable (Typeable, cast) where

module Data.IORef
  ( IORef, newIORef, readIORef, writeIORef, modifyIORef, modifyIORef', atomicModifyIORef, atomicModifyIORef'
  , atomicWriteIORef
  ) where

module Control.Monad.ST (ST, runST, fixST) where

module Data.STRef (STRef, newSTRef, readSTRef, writeSTRef, modifySTRef, modifySTRef') where

module Control.Concurrent.MVar
  ( MVar, newEmptyMVar, newMVar, takeMVar, putMVar, readMVar, swapMVar, tryTakeMVar, tryPutMVar, tryReadMVar, isEmptyMVar
  , withMVar, modifyMVar, modifyMVar_
  ) where

module Control.Concurrent.Chan (Chan, newChan, readChan, writeChan) where

module Control.Concurrent
  (ThreadId, forkIO, forkFinally, yield, threadDelay, module Control.Concurrent.MVar, module Control.Concurrent.Chan) where
import Control.Concurrent.Chan
import Control.Concurrent.MVar

module Control.Exception
  ( Exception(toException, fromException, displayException), SomeException(..), ErrorCall(..), ArithException(..)
  , PatternMatchFail(..), AssertionFailed(..), IOException, FixIOException(..), Handler(..), throw, throwIO, ioError, catch
  , catches, handle, try, evaluate, assert, bracket, bracket_, finally, onException
  ) where

module Control.Exception.Base (module Control.Exception) where
import Control.Exception

module GHC.IO.Exception (FixIOException(..), IOException) where

module System.IO
  ( IO, fixIO, Handle, BufferMode(NoBuffering, LineBuffering, BlockBuffering), stdin, stdout, stderr, hSetBuffering, hFlush
  , hPutStr, hPutStrLn, hPrint, putChar, putStr, putStrLn, print, getLine, getContents, interact
  ) where

module System.IO.Error (IOError, userError, ioError, catchIOError) where

module System.Environment (getArgs) where

module Debug.Trace (trace, traceShow) where

module GHC.Stack (HasCallStack) where
