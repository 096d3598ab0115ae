; Insertion sort of 1,500 numbers, which makes over half a million pairs.
(define (scattered count)
  (do ((i 0 (+ i 1)) (made '() (cons (modulo (* i 7919) 1009) made))) ((= i count) made)))
(define (placed x sorted)
  (if (or (null? sorted) (<= x (car sorted)))
      (cons x sorted)
      (cons (car sorted) (placed x (cdr sorted)))))
(define (in-order items) (if (null? items) '() (placed (car items) (in-order (cdr items)))))
(display (apply + (in-order (scattered 1500))))
