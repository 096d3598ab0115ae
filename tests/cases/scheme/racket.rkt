#lang racket
(provide Ones)
(define Ones (stream-cons 1 Ones))
(define ((adder n) m) (+ n m))
(struct leaf (weight))
(for/list ([k 3]) (stream-ref (stream-map (adder k) Ones) k))
(letrec ([a 1] [b (+ a 1)]) b)
(cond [(leaf? (leaf 1)) (define w (leaf-weight (leaf 2))) (printf "~a ~s\n" w "w")])
(with-handlers ([exn:fail? exn-message]) (error 'f "gave ~a" 3))
'sym
