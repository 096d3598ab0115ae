-- Lists, and whatever can be folded or traversed like one.

infixl 9 !!
infixr 5 ++
infix 5 \\
infix 4 `elem`, `notElem`

emptyList name = error ("Prelude." ++ name ++ ": empty list")

foldrList f z items = case items of { [] -> z; a : rest -> f a (foldrList f z rest) }
map f items = case items of { [] -> []; a : rest -> f a : map f rest }
filter test items = case items of { [] -> []; a : rest -> if test a then a : filter test rest else filter test rest }
items ++ more = case items of { [] -> more; a : rest -> a : (rest ++ more) }
bindList items f = case items of { [] -> []; a : rest -> f a ++ bindList rest f }

head items = case items of { a : _ -> a; [] -> emptyList "head" }
tail items = case items of { _ : rest -> rest; [] -> emptyList "tail" }
last items = case items of { [a] -> a; _ : rest -> last rest; [] -> emptyList "last" }
init items = case items of { [_] -> []; a : rest -> a : init rest; [] -> emptyList "init" }
uncons items = case items of { [] -> Nothing; a : rest -> Just (a, rest) }
singleton a = [a]

(!!) :: [a] -> Int -> a
items !! n
  | n < 0 = error "Prelude.!!: negative index"
  | otherwise = case drop n items of { a : _ -> a; [] -> error "Prelude.!!: index too large" }

take, drop :: Int -> [a] -> [a]
take n items = if n <= 0 then [] else case items of { [] -> []; a : rest -> a : take (n - 1) rest }
drop n items = if n <= 0 then items else case items of { [] -> []; _ : rest -> drop (n - 1) rest }
splitAt n items = if n <= 0 then ([], items) else items `seq` (take n items, drop n items)
takeWhile test items = case items of { a : rest | test a -> a : takeWhile test rest; _ -> [] }
dropWhile test items = case items of { a : rest | test a -> dropWhile test rest; _ -> items }
dropWhileEnd test = foldrList (\a rest -> if test a && null rest then [] else a : rest) []
span test items = case items of
  a : rest | test a -> let (yes, no) = span test rest in (a : yes, no)
  _ -> ([], items)
break test = span (not . test)
partition test = foldrList (\a ~(yes, no) -> if test a then (a : yes, no) else (yes, a : no)) ([], [])

reverse :: [a] -> [a]
reverse = foldl (flip (:)) []
repeat a = let items = a : items in items
replicate n a = take n (repeat a)
cycle [] = emptyList "cycle"
cycle items = let whole = items ++ whole in whole
iterate f a = a : iterate f (f a)
unfoldr f seed = case f seed of { Nothing -> []; Just (a, next) -> a : unfoldr f next }

scanl f z items = z : case items of { [] -> []; a : rest -> scanl f (f z a) rest }
scanl' f !z items = z : case items of { [] -> []; a : rest -> scanl' f (f z a) rest }
scanl1 f items = case items of { [] -> []; a : rest -> scanl f a rest }
scanr f z items = case items of { [] -> [z]; a : rest -> let later = scanr f z rest in f a (head later) : later }
scanr1 f items = case items of { a : rest@(_ : _) -> let later = scanr1 f rest in f a (head later) : later; _ -> items }

zip as bs = zipWith (,) as bs
zip3 as bs cs = zipWith3 (,,) as bs cs
zipWith f (a : as) (b : bs) = f a b : zipWith f as bs
zipWith _ _ _ = []
zipWith3 f as bs cs = zipWith id (zipWith f as bs) cs
unzip pairs = foldrList (\(a, b) ~(as, bs) -> (a : as, b : bs)) ([], []) pairs
unzip3 triples = foldrList (\(a, b, c) ~(as, bs, cs) -> (a : as, b : bs, c : cs)) ([], [], []) triples

lookup :: Eq a => a -> [(a, b)] -> Maybe b
lookup key pairs = case pairs of { [] -> Nothing; (own, b) : rest -> if key == own then Just b else lookup key rest }
findIndices :: (a -> Bool) -> [a] -> [Int]
findIndices test items = [n | (a, n) <- zip items [0 ..], test a]
findIndex test = listToMaybe . findIndices test
elemIndex a = findIndex (a ==)
elemIndices a = findIndices (a ==)
genericLength items = foldrList (\_ n -> 1 + n) 0 items

intersperse between items = case items of { [] -> []; a : rest -> a : bindList rest (\b -> [between, b]) }
intercalate between lists = concat (intersperse between lists)
transpose [] = []
transpose ([] : rows) = transpose rows
transpose ((a : rest) : rows) = (a : [b | b : _ <- rows]) : transpose (rest : [others | _ : others <- rows])
inits items = [] : case items of { [] -> []; a : rest -> map (a :) (inits rest) }
tails items = items : case items of { [] -> []; _ : rest -> tails rest }
subsequences items = [] : case items of
  [] -> []
  a : rest -> [a] : bindList (tail (subsequences rest)) (\others -> [others, a : others])

stripPrefix [] items = Just items
stripPrefix (a : as) (b : bs) | a == b = stripPrefix as bs
stripPrefix _ _ = Nothing
isPrefixOf start items = isJust (stripPrefix start items)
isSuffixOf end items = reverse end `isPrefixOf` reverse items
isInfixOf part items = any (isPrefixOf part) (tails items)

groupBy same items = case items of { [] -> []; a : rest -> let (own, others) = span (same a) rest in (a : own) : groupBy same others }
group items = groupBy (==) items
nubBy same items = case items of { [] -> []; a : rest -> a : nubBy same (filter (not . same a) rest) }
nub items = nubBy (==) items
deleteBy same a items = case items of { [] -> []; b : rest -> if same a b then rest else b : deleteBy same a rest }
delete a = deleteBy (==) a
(\\), union, intersect :: Eq a => [a] -> [a] -> [a]
items \\ others = foldl (flip delete) items others
union items others = items ++ (nub others \\ items)
intersect items others = filter (`elem` others) items

insertBy order a items = case items of { b : rest | GT <- order a b -> b : insertBy order a rest; _ -> a : items }
insert a = insertBy compare a
sort items = sortBy compare items
sortOn key items = map snd (sortBy (comparing fst) [let k = key a in k `seq` (k, a) | a <- items])
sortBy order items = mergeAll (map (: []) items)
  where
    mergeAll runs = case runs of { [] -> []; [run] -> run; _ -> mergeAll (mergePairs runs) }
    mergePairs runs = case runs of { one : other : rest -> merge one other : mergePairs rest; _ -> runs }
    merge one@(a : as) other@(b : bs) = case order a b of { GT -> b : merge one bs; _ -> a : merge as other }
    merge one other = one ++ other

class Foldable t where
  foldMap :: Monoid m => (a -> m) -> t a -> m
  fold :: Monoid m => t m -> m
  foldr :: (a -> b -> b) -> b -> t a -> b
  foldl, foldl' :: (b -> a -> b) -> b -> t a -> b
  foldr1, foldl1 :: (a -> a -> a) -> t a -> a
  toList :: t a -> [a]
  null :: t a -> Bool
  length :: t a -> Int
  elem :: Eq a => a -> t a -> Bool
  sum, product :: Num a => t a -> a
  maximum, minimum :: Ord a => t a -> a
  foldMap f = foldr (mappend . f) mempty
  fold = foldMap id
  foldr f z items = appEndo (foldMap (Endo . f) items) z
  foldl f z = foldl f z . toList
  foldl' f z = foldl' f z . toList
  foldr1 f = foldr1 f . toList
  foldl1 f = foldl1 f . toList
  toList = foldr (:) []
  null = null . toList
  length = foldl' (\n _ -> n + 1) 0
  elem a = any (a ==)
  sum = foldl' (+) 0
  product = foldl' (*) 1
  maximum items = if null items then emptyList "maximum" else foldl1 max items
  minimum items = if null items then emptyList "minimum" else foldl1 min items

instance Foldable [] where
  foldr = foldrList
  foldl f z items = case items of { [] -> z; a : rest -> foldl f (f z a) rest }
  foldl' f !z items = case items of { [] -> z; a : rest -> foldl' f (f z a) rest }
  foldr1 f items = case items of { [a] -> a; a : rest -> f a (foldr1 f rest); [] -> emptyList "foldr1" }
  foldl1 f items = case items of { a : rest -> foldl f a rest; [] -> emptyList "foldl1" }
  toList items = items
  null items = case items of { [] -> True; _ -> False }

deriving instance Foldable ((,) a)

foldl1' f items = case items of { a : rest -> foldl' f a rest; [] -> emptyList "foldl1'" }
concat lists = foldr (++) [] lists
concatMap f = foldr ((++) . f) []
and truths = foldr (&&) True truths
or truths = foldr (||) False truths
all test = foldr ((&&) . test) True
any test = foldr ((||) . test) False
notElem a = not . elem a
find test = listToMaybe . filter test . toList
maximumBy order = foldl1 (\a b -> case order a b of { GT -> a; _ -> b })
minimumBy order = foldl1 (\a b -> case order a b of { GT -> b; _ -> a })

class (Functor t, Foldable t) => Traversable t where
  traverse :: Applicative f => (a -> f b) -> t a -> f (t b)
  sequenceA :: Applicative f => t (f a) -> f (t a)
  mapM :: Monad m => (a -> m b) -> t a -> m (t b)
  sequence :: Monad m => t (m a) -> m (t a)
  traverse f = sequenceA . fmap f
  sequenceA = traverse id
  mapM = traverse
  sequence = sequenceA

instance Traversable [] where traverse f = foldrList (liftA2 (:) . f) (pure [])
deriving instance Traversable ((,) a)

for items f = traverse f items
forM items f = mapM f items
traverse_ f = foldr ((*>) . f) (pure ())
for_ items f = traverse_ f items
sequenceA_ actions = traverse_ id actions
mapM_ f = foldr ((>>) . f) (return ())
forM_ items f = mapM_ f items
sequence_ actions = mapM_ id actions
asum actions = foldr (<|>) empty actions
msum actions = foldr mplus mzero actions

-- A lazy state, which mapAccumL passes from the left. mapAccumR passes it from the right.
newtype Accumulating s a = Accumulating (s -> (s, a)) deriving Functor
newtype Reversed f a = Reversed (f a) deriving Functor
instance Applicative (Accumulating s) where
  pure a = Accumulating (\s -> (s, a))
  Accumulating f <*> Accumulating a = Accumulating (\s -> let { (t, g) = f s; (u, b) = a t } in (u, g b))
instance Applicative f => Applicative (Reversed f) where
  pure = Reversed . pure
  Reversed f <*> Reversed a = Reversed (a <**> f)

mapAccumL f s items = run s where Accumulating run = traverse (Accumulating . flip f) items
mapAccumR f s items = run s where Reversed (Accumulating run) = traverse (Reversed . Accumulating . flip f) items
