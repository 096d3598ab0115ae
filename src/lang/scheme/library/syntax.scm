; The derived syntax that the expander leaves to macros. Each definition starts a line, and is read only if it is used.

(define-syntax let-values
  (syntax-rules ()
    ((_ (binding ...) body ...) (%let-values (binding ...) () (let () body ...)))))
; Every expression runs before any of the names is bound.
(define-syntax %let-values
  (syntax-rules ()
    ((_ () () body) body)
    ((_ () ((formals results) more ...) body) (apply (lambda formals (%let-values () (more ...) body)) results))
    ((_ ((formals expression)) () body) (call-with-values (lambda () expression) (lambda formals body)))
    ((_ ((formals expression) binding ...) (done ...) body)
     (call-with-values (lambda () expression)
       (lambda results (%let-values (binding ...) (done ... (formals results)) body))))))
(define-syntax let*-values
  (syntax-rules ()
    ((_ () body ...) (let () body ...))
    ((_ (first more ...) body ...) (let-values (first) (let*-values (more ...) body ...)))))
(define-syntax letrec-values
  (syntax-rules ()
    ((_ ((formals expression) ...) body ...) (let () (define-values formals expression) ... (let () body ...)))))
(define-syntax receive
  (syntax-rules ()
    ((_ formals expression body ...) (call-with-values (lambda () expression) (lambda formals body ...)))))
(define-syntax define-values
  (syntax-rules ()
    ((_ (name ...) expression) (%define-values (name ...) (name ...) expression))
    ((_ (name ... . rest) expression) (%define-values (name ... . rest) (name ... rest) expression))))
(define-syntax %define-values
  (syntax-rules ()
    ((_ formals (name ...) expression)
     (begin (define results (call-with-values (lambda () expression) (lambda formals (list name ...))))
            (%define-each results name ...)))))
(define-syntax %define-each
  (syntax-rules ()
    ((_ results) (begin))
    ((_ results name more ...) (begin (define name (car results)) (%define-each (cdr results) more ...)))))

(define-syntax parameterize
  (syntax-rules ()
    ((_ ((parameter value) ...) body ...) (%parameterize (list (cons parameter value) ...) (lambda () body ...)))))
(define-syntax fluid-let
  (syntax-rules ()
    ((_ () body ...) (let () body ...))
    ((_ ((name value) more ...) body ...)
     (let* ((other value) (swap (lambda () (let ((own name)) (set! name other) (set! other own)))))
       (dynamic-wind swap (lambda () (fluid-let (more ...) body ...)) swap)))))

; The clauses run where the `guard` is. If none fits, the object is raised again where it was first raised.
(define-syntax guard
  (syntax-rules (else)
    ((_ (name clause ... (else result ...)) body ...)
     (%guard (lambda () body ...) (lambda (name pass-on) (cond clause ... (else result ...)))))
    ((_ (name clause ...) body ...)
     (%guard (lambda () body ...) (lambda (name pass-on) (cond clause ... (else (pass-on))))))))

(define-syntax delay-force (syntax-rules () ((_ expression) (%chained (delay expression)))))
(define-syntax lazy (syntax-rules () ((_ expression) (delay-force expression))))
(define-syntax cons-stream (syntax-rules () ((_ head tail) (cons head (delay tail)))))
; As in Racket and SRFI 41, the head is delayed too.
(define-syntax stream-cons (syntax-rules () ((_ head tail) (cons (%later (delay head)) (delay tail)))))

(define-syntax λ (syntax-rules () ((_ formals body ...) (lambda formals body ...))))
(define-syntax named-lambda (syntax-rules () ((_ (name . formals) body ...) (lambda formals body ...))))
(define-syntax define-integrable (syntax-rules () ((_ part ...) (define part ...))))
(define-syntax define-syntax-rule
  (syntax-rules ()
    ((_ (name . pattern) template) (define-syntax name (syntax-rules () ((_ . pattern) template))))))
(define-syntax let/cc (syntax-rules () ((_ name body ...) (call/cc (lambda (name) body ...)))))
(define-syntax let/ec (syntax-rules () ((_ name body ...) (let/cc name body ...))))
(define-syntax begin0 (syntax-rules () ((_ first more ...) (let ((value first)) more ... value))))
(define-syntax cond-expand
  (syntax-rules (else r7rs and or not)
    ((_) (begin))
    ((_ (else body ...)) (begin body ...))
    ((_ (r7rs body ...) more ...) (begin body ...))
    ((_ ((and) body ...) more ...) (begin body ...))
    ((_ ((and first other ...) body ...) more ...)
     (cond-expand (first (cond-expand ((and other ...) body ...) more ...)) more ...))
    ((_ ((or feature ...) body ...) more ...) (cond-expand (feature body ...) ... more ...))
    ((_ ((not feature) body ...) more ...) (cond-expand (feature (cond-expand more ...)) (else body ...)))
    ((_ other more ...) (cond-expand more ...))))

; At the top level of `#lang sicp` and `#lang racket`, the values of each expression are printed.
(define-syntax %print-values
  (syntax-rules ()
    ((_ expression) (call-with-values (lambda () expression) %print-results))))
