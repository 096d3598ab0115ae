-- The basic types and classes. A signature with no binding is a primitive: see ../../library.mml.

infixr 9 .
infixr 8 ^
infixl 7 *, `quot`, `rem`, `div`, `mod`
infixl 6 +, -
infixr 6 <>
infix 4 ==, /=, <, <=, >=, >
infixr 3 &&
infixr 2 ||
infixl 1 &
infixl 0 `on`
infixr 0 $, $!, `seq`

add, minus, times, quotient, remainder :: a -> a -> a
equal, unequal, less, atMost, greater, atLeast :: a -> a -> Bool
unsafeCoerce :: a -> b

data Int
data Integer
data Char
data Bool = False | True deriving (Eq, Ord, Show, Enum, Bounded)
data Ordering = LT | EQ | GT deriving (Eq, Ord, Show, Enum, Bounded)
data Maybe a = Nothing | Just a deriving (Eq, Ord, Show, Functor, Foldable, Traversable)
data Either a b = Left a | Right b deriving (Eq, Ord, Show, Functor, Foldable, Traversable)
type String = [Char]

class HasCallStack
instance HasCallStack

-- Functions

id a = a
const a _ = a
(f . g) a = f (g a)
flip f a b = f b a
f $ a = f a
f $! a = a `seq` f a
a & f = f a
seq !_ b = b
on combine f a b = combine (f a) (f b)
fix f = let result = f result in result
until done f a = if done a then a else until done f (f a)
asTypeOf :: a -> a -> a
asTypeOf = const
coerce :: a -> b
coerce = unsafeCoerce

otherwise = True
not a = if a then False else True
a && b = if a then b else False
a || b = if a then True else b
bool no yes condition = if condition then yes else no

fst (a, _) = a
snd (_, b) = b
swap (a, b) = (b, a)
curry f a b = f (a, b)
uncurry f pair = f (fst pair) (snd pair)

maybe nothing just option = case option of { Nothing -> nothing; Just a -> just a }
isJust option = maybe False (const True) option
isNothing option = not (isJust option)
fromJust option = fromMaybe (error "Maybe.fromJust: Nothing") option
fromMaybe nothing = maybe nothing id
maybeToList option = maybe [] (: []) option
listToMaybe items = case items of { [] -> Nothing; a : _ -> Just a }
catMaybes options = [a | Just a <- options]
mapMaybe f items = catMaybes (map f items)

either left right choice = case choice of { Left a -> left a; Right b -> right b }
isLeft choice = either (const True) (const False) choice
isRight choice = not (isLeft choice)
fromLeft other = either id (const other)
fromRight other = either (const other) id
lefts choices = [a | Left a <- choices]
rights choices = [b | Right b <- choices]
partitionEithers choices = foldrList (either (\a ~(as, bs) -> (a : as, bs)) (\b ~(as, bs) -> (as, b : bs))) ([], []) choices

-- Equality and order

class Eq a where
  (==), (/=) :: a -> a -> Bool
  a == b = not (a /= b)
  a /= b = not (a == b)

class Eq a => Ord a where
  compare :: a -> a -> Ordering
  (<), (<=), (>), (>=) :: a -> a -> Bool
  max, min :: a -> a -> a
  compare a b = if a == b then EQ else if a <= b then LT else GT
  a < b = case compare a b of { LT -> True; _ -> False }
  a <= b = case compare a b of { GT -> False; _ -> True }
  a > b = case compare a b of { GT -> True; _ -> False }
  a >= b = case compare a b of { LT -> False; _ -> True }
  max a b = if a <= b then b else a
  min a b = if a <= b then a else b

comparePrimitive a b = if less a b then LT else if equal a b then EQ else GT
comparing f a b = compare (f a) (f b)

newtype Down a = Down a deriving Eq
instance Ord a => Ord (Down a) where compare (Down a) (Down b) = compare b a

instance Eq Char where { (==) = equal; (/=) = unequal }
instance Ord Char where { (<) = less; (<=) = atMost; (>) = greater; (>=) = atLeast; compare = comparePrimitive }
deriving instance Eq ()
deriving instance Ord ()
deriving instance Eq a => Eq [a]
deriving instance Ord a => Ord [a]

-- Enumerations

class Bounded a where minBound, maxBound :: a

class Enum a where
  succ, pred :: a -> a
  toEnum :: Int -> a
  fromEnum :: a -> Int
  enumFrom :: a -> [a]
  enumFromThen, enumFromTo :: a -> a -> [a]
  enumFromThenTo :: a -> a -> a -> [a]
  succ a = toEnum (fromEnum a + 1)
  pred a = toEnum (fromEnum a - 1)
  enumFrom a = map toEnum [fromEnum a ..]
  enumFromThen a b = map toEnum [fromEnum a, fromEnum b ..]
  enumFromTo a b = map toEnum [fromEnum a .. fromEnum b]
  enumFromThenTo a b c = map toEnum [fromEnum a, fromEnum b .. fromEnum c]

-- For a derived instance, with all the constructors.
toEnumeration :: [a] -> Int -> a
toEnumeration values n = if n < 0 || n >= length values then error "toEnum: bad argument" else values !! n

countFrom !n step = n : countFrom (add n step) step
countUp n step limit = if greater n limit then [] else n : countUp (add n step) step limit
countDown n step limit = if less n limit then [] else n : countDown (add n step) step limit

instance Bounded Int where { minBound = -9223372036854775807 - 1; maxBound = 9223372036854775807 }
instance Bounded Char where { minBound = '\0'; maxBound = '\1114111' }
instance Enum Char where { toEnum = chr; fromEnum = ord; enumFrom c = [c .. maxBound] }
deriving instance Bounded ()
deriving instance Enum ()
deriving instance (Bounded a, Bounded b) => Bounded (a, b)

-- Numbers. Int and Integer are both the core's integers.

class Num a where
  (+), (-), (*) :: a -> a -> a
  negate, abs, signum :: a -> a
  fromInteger :: Integer -> a
  a - b = a + negate b
  negate a = 0 - a

class (Num a, Ord a) => Real a

class (Real a, Enum a) => Integral a where
  quot, rem, div, mod :: a -> a -> a
  quotRem, divMod :: a -> a -> (a, a)
  toInteger :: a -> Integer
  quot a b = fst (quotRem a b)
  rem a b = snd (quotRem a b)
  div a b = fst (divMod a b)
  mod a b = snd (divMod a b)
  quotRem a b = (quot a b, rem a b)
  divMod a b = let (q, r) = quotRem a b in if signum r == negate (signum b) then (q - 1, r + b) else (q, r)

instance Eq Int where { (==) = equal; (/=) = unequal }
instance Ord Int where { (<) = less; (<=) = atMost; (>) = greater; (>=) = atLeast; compare = comparePrimitive }
instance Num Int where
  (+) = add
  (-) = minus
  (*) = times
  abs n = if n < 0 then negate n else n
  signum n = if n < 0 then -1 else if n == 0 then 0 else 1
  fromInteger = unsafeCoerce
instance Real Int
instance Integral Int where
  quot = quotInt
  rem = remInt
  div = divInt
  mod = modInt
  toInteger = unsafeCoerce
instance Enum Int where
  toEnum = unsafeCoerce
  fromEnum = unsafeCoerce
  enumFrom n = countFrom n 1
  enumFromThen n next = countFrom n (next - n)
  enumFromTo n limit = countUp n 1 limit
  enumFromThenTo n next limit = if next >= n then countUp n (next - n) limit else countDown n (next - n) limit

instance Eq Integer where { (==) = equal; (/=) = unequal }
instance Ord Integer where { (<) = less; (<=) = atMost; (>) = greater; (>=) = atLeast; compare = comparePrimitive }
instance Num Integer where
  (+) = add
  (-) = minus
  (*) = times
  abs n = if n < 0 then negate n else n
  signum n = if n < 0 then -1 else if n == 0 then 0 else 1
  fromInteger = unsafeCoerce
instance Real Integer
instance Integral Integer where
  quot = unsafeCoerce quotInt
  rem = unsafeCoerce remInt
  div = unsafeCoerce divInt
  mod = unsafeCoerce modInt
  toInteger = unsafeCoerce
instance Enum Integer where
  toEnum = unsafeCoerce
  fromEnum = unsafeCoerce
  enumFrom n = countFrom n 1
  enumFromThen n next = countFrom n (next - n)
  enumFromTo n limit = countUp n 1 limit
  enumFromThenTo n next limit = if next >= n then countUp n (next - n) limit else countDown n (next - n) limit

quotInt, remInt, divInt, modInt :: Int -> Int -> Int
quotInt a b = if b == 0 then throw DivideByZero else quotient a b
remInt a b = if b == 0 then throw DivideByZero else remainder a b
divInt a b = if remInt a b /= 0 && (a < 0) /= (b < 0) then quotient a b - 1 else quotient a b
modInt a b = let r = remInt a b in if r /= 0 && (r < 0) /= (b < 0) then r + b else r

fromIntegral :: (Integral a, Num b) => a -> b
fromIntegral n = fromInteger (toInteger n)
subtract a b = b - a
even, odd :: Integral a => a -> Bool
even n = n `rem` 2 == 0
odd n = not (even n)
gcd, lcm :: Integral a => a -> a -> a
gcd a b = if b == 0 then abs a else gcd b (a `rem` b)
lcm a b = if a == 0 || b == 0 then 0 else abs (a `quot` gcd a b * b)

(^) :: (Num a, Integral b) => a -> b -> a
a ^ n
  | n < 0 = error "Negative exponent"
  | n == 0 = 1
  | n == 1 = a
  | even n = (a * a) ^ (n `quot` 2)
  | otherwise = (a * a) ^ (n `quot` 2) * a

-- Monoids

class Semigroup a where (<>) :: a -> a -> a

class Semigroup a => Monoid a where
  mempty :: a
  mappend :: a -> a -> a
  mconcat :: [a] -> a
  mappend = (<>)
  mconcat = foldrList mappend mempty

newtype Sum a = Sum { getSum :: a } deriving (Eq, Ord, Show, Num, Functor)
newtype Product a = Product { getProduct :: a } deriving (Eq, Ord, Show, Num, Functor)
newtype Any = Any { getAny :: Bool } deriving (Eq, Ord, Show)
newtype All = All { getAll :: Bool } deriving (Eq, Ord, Show)
newtype First a = First { getFirst :: Maybe a } deriving (Eq, Ord, Show)
newtype Last a = Last { getLast :: Maybe a } deriving (Eq, Ord, Show)
newtype Dual a = Dual { getDual :: a } deriving (Eq, Ord, Show)
newtype Endo a = Endo { appEndo :: a -> a }

instance Semigroup [a] where (<>) = (++)
instance Monoid [a] where mempty = []
instance Semigroup () where _ <> _ = ()
instance Monoid () where mempty = ()
instance Semigroup Ordering where a <> b = case a of { EQ -> b; _ -> a }
instance Monoid Ordering where mempty = EQ
instance Semigroup a => Semigroup (Maybe a) where { Nothing <> b = b; a <> Nothing = a; Just a <> Just b = Just (a <> b) }
instance Semigroup a => Monoid (Maybe a) where mempty = Nothing
instance Semigroup b => Semigroup (a -> b) where f <> g = \a -> f a <> g a
instance Monoid b => Monoid (a -> b) where mempty _ = mempty
instance (Semigroup a, Semigroup b) => Semigroup (a, b) where (a, b) <> (c, d) = (a <> c, b <> d)
instance (Monoid a, Monoid b) => Monoid (a, b) where mempty = (mempty, mempty)
instance (Semigroup a, Semigroup b, Semigroup c) => Semigroup (a, b, c) where (a, b, c) <> (d, e, f) = (a <> d, b <> e, c <> f)
instance (Monoid a, Monoid b, Monoid c) => Monoid (a, b, c) where mempty = (mempty, mempty, mempty)
instance Num a => Semigroup (Sum a) where Sum a <> Sum b = Sum (a + b)
instance Num a => Monoid (Sum a) where mempty = Sum 0
instance Num a => Semigroup (Product a) where Product a <> Product b = Product (a * b)
instance Num a => Monoid (Product a) where mempty = Product 1
instance Semigroup Any where Any a <> Any b = Any (a || b)
instance Monoid Any where mempty = Any False
instance Semigroup All where All a <> All b = All (a && b)
instance Monoid All where mempty = All True
instance Semigroup (First a) where First a <> First b = First (a <|> b)
instance Monoid (First a) where mempty = First Nothing
instance Semigroup (Last a) where Last a <> Last b = Last (b <|> a)
instance Monoid (Last a) where mempty = Last Nothing
instance Semigroup a => Semigroup (Dual a) where Dual a <> Dual b = Dual (b <> a)
instance Monoid a => Monoid (Dual a) where mempty = Dual mempty
instance Semigroup (Endo a) where Endo f <> Endo g = Endo (f . g)
instance Monoid (Endo a) where mempty = Endo id
