# Haskell's IO. src/engine/runtime_rules.rs has the three rules that are not about an operation.
name: haskell-io
summary: References, threads, exceptions and output, as in GHC
requires: [mvar]
types:
  IORef a: ref
# This type only stands in for SomeException, so that the rules can be checked.
data: ["Exception = Exception"]
operations:
  newIORef: a -> M (IORef a)
  readIORef: IORef a -> M a
  writeIORef: IORef a -> a -> M ()
  swapIORef: IORef a -> (a -> a) -> M a
  fork: M () -> M ()
  readMVar: MVar a -> M a
  tryReadMVar: MVar a -> M [a]
  tryTakeMVar: MVar a -> M [a]
  tryPutMVar: MVar a -> a -> M Bool
  # The second argument is what ends the run if nothing catches the exception.
  throw: Exception -> M () -> M a
  catch: M a -> (Exception -> M () -> M a) -> M a
  uncaught: String -> [Int] -> M ()
  uncaughtEarlyRead: String -> [Int] -> M ()
  # Given the mode of the buffer, the function says what is written at once, and what is left to do.
  write: (Int -> (String, M ())) -> M ()
  setBuffering: Int -> M ()
tables:
  refs: IORef a -> a
registers:
  buffering: {type: Int, initial: 2}
answers: [fail]
rules:
  newIORef:     E[newIORef v]     --> E[ret r]     where fresh r, refs(r) := v
  readIORef:    E[readIORef r]    --> E[ret v]     where v = refs(r)
  writeIORef:   E[writeIORef r v] --> E[ret ()]    where refs(r) := v
  swapIORef:    E[swapIORef r f]  --> E[ret v]     where v = refs(r), refs(r) := f v
  fork:         E[fork child]     --> E[ret ()] | [child]
  readMVar:     E[readMVar m]     --> E[ret v]     where v = mvars(m)
  tryRead.1:    E[tryReadMVar m]  --> E[ret [v]]   where v = mvars(m)
  tryRead.2:    E[tryReadMVar _]  --> E[ret []]    otherwise
  tryTake.1:    E[tryTakeMVar m]  --> E[ret [v]]   where v = mvars(m), delete mvars(m)
  tryTake.2:    E[tryTakeMVar _]  --> E[ret []]    otherwise
  tryPut.1:     E[tryPutMVar m v] --> E[ret true]  where no mvars(m), mvars(m) := v
  tryPut.2:     E[tryPutMVar _ _] --> E[ret false] otherwise
  catch:        E[catch e h]                   --> E[catch [.] h][e]
  catch.return: E[catch [.] _][ret v]          --> E[ret v]
  catch.throw:  E[catch [.] h][throw x ending] --> E[h x ending]
  throw:        E[_][throw x ending]           --> E[throw x ending]
  throw.out:    "[throw _ ending]              --> [do ending; fix x. x]"
  uncaught:     E[uncaught _ _]                --> answer fail
  err:          E[uncaughtEarlyRead _ _]       --> answer err
  write:        E[write f]          --> E[rest]   where mode = buffering, (text, rest) = f mode, output text
  setBuffering: E[setBuffering mode] --> E[ret ()] where buffering := mode
