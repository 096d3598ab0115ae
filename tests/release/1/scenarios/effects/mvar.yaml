scenarios:
  - name: take-waits-for-put
    note: In every interleaving the value arrives.
    program: do m <- newMVar; spawn (putMVar m 1) (takeMVar m)
    expect: [done 1]
  - name: take-from-empty
    note: No rule applies to the only thread.
    program: do m <- newMVar; takeMVar m
    expect: [deadlock]
  - name: put-into-full
    note: A second put waits for a take that never comes.
    program: do m <- newMVar; putMVar m 1; putMVar m 2
    expect: [deadlock]
  - name: blocked-child
    note: The outcome `done` needs every thread to finish, which GHC's main thread does not wait for.
    program: do m <- newMVar; spawn (takeMVar m) (ret 1)
    expect: [deadlock]
  - name: lock-prevents-lost-update
    note: With the counter in an MVar, no increment is lost.
    program: |
      def bump m finished = do n <- takeMVar m; putMVar m (n + 1); putMVar finished ()
      def main =
        do m <- newMVar; finished <- newMVar; putMVar m 0;
           spawn (bump m finished) (spawn (bump m finished) (do takeMVar finished; takeMVar finished; takeMVar m))
    expect: [done 2]
  - name: locks-in-opposite-orders
    note: Only some interleavings deadlock.
    program: |
      def both a b = do takeMVar a; takeMVar b; putMVar b (); putMVar a ()
      def main = do a <- newMVar; b <- newMVar; putMVar a (); putMVar b (); spawn (both a b) (both b a)
    expect: [done (), deadlock]

  - name: early-reader-fails-under-mfix
    note: The child may run x before the parent resolves it.
    program: Mfix x. spawn (do n <- x; print n) (ret 1)
    expect: [{outcome: done 1, output: "1"}, err]
  - name: early-reader-waits-as-in-ghc
    note: >-
      GHC's fixIO keeps the result in an MVar, and a use of the variable reads it. So a thread that comes early waits
      for the value, and the race above has one outcome.
    program: |
      def readMVar m = do v <- takeMVar m; putMVar m v; ret v
      def fixIO f = do m <- newMVar; v <- f (readMVar m); putMVar m v; ret v
      def main = fixIO (\x. spawn (do n <- x; print n) (ret 1))
    expect: [{outcome: done 1, output: "1"}]
  - name: own-early-read-deadlocks-as-in-ghc
    note: If the defining thread itself comes early it waits for ever, where Mfix gives err.
    program: |
      def readMVar m = do v <- takeMVar m; putMVar m v; ret v
      def fixIO f = do m <- newMVar; v <- f (readMVar m); putMVar m v; ret v
      def main = fixIO (\x. do n <- x; ret (n + 1))
    expect: [deadlock]
  - name: resolved-inside-an-mvar
    note: M.2 reaches every table, so a variable that waits in an MVar is resolved there.
    program: do m <- newMVar; Mfix x. (do putMVar m x; ret 5); later <- takeMVar m; later
    expect: [done 5]
