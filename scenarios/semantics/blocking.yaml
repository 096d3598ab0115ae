# The variant in monads/blocking.yaml, where an early reader waits.
scenarios:
  - name: another-thread-waits
    recursion: blocking
    program: Mfix x. spawn (do n <- x; print n) (ret 1)
    expect: [{outcome: done 1, output: "1"}]
  - name: its-own-thread-waits-for-ever
    recursion: blocking
    program: Mfix x. do x; ret 1
    expect: [deadlock]
  - name: a-body-that-fails-leaves-its-readers-waiting
    recursion: blocking
    program: handle (Mfix x. spawn x fail) (ret 2)
    expect: [deadlock]
