; Vectors, assignment and loops: the number of primes below 100,000.
(define size 100000)
(define crossed (make-vector size #f))
(define count 0)
(do ((n 2 (+ n 1))) ((= n size) (display count))
  (if (not (vector-ref crossed n))
      (begin
        (set! count (+ count 1))
        (do ((m (* n n) (+ m n))) ((>= m size)) (vector-set! crossed m #t)))))
