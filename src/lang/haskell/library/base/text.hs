-- Characters, and showing values. A Char is its code, and a Text is one of the core's strings.

data Text
noText :: Text
append :: Text -> Text -> Text
character :: Char -> Text
decimal :: a -> Text
codes :: Text -> String

ord :: Char -> Int
ord = unsafeCoerce
chr :: Int -> Char
chr n = if n < 0 || n > 1114111 then error "Prelude.chr: bad argument" else unsafeCoerce n

isAscii c = c < '\128'
isDigit c = '0' <= c && c <= '9'
isOctDigit c = '0' <= c && c <= '7'
isHexDigit c = isDigit c || ('a' <= c && c <= 'f') || ('A' <= c && c <= 'F')
isAsciiUpper c = 'A' <= c && c <= 'Z'
isAsciiLower c = 'a' <= c && c <= 'z'
isControl c = c < ' ' || ('\DEL' <= c && c < '\160')
isSpace c = c == ' ' || ('\t' <= c && c <= '\r') || (not (isAscii c) && (c `elem` "\160\5760\8239\8287\12288" || ('\8192' <= c && c <= '\8202')))

-- A wrong answer about the rest of Unicode would be worse than none.
ascii c = if isAscii c then c else error "mfix knows the classes of ASCII characters only"
isUpper c = isAsciiUpper (ascii c)
isLower c = isAsciiLower (ascii c)
isAlpha c = isUpper c || isLower c
isLetter c = isAlpha c
isAlphaNum c = isAlpha c || isDigit c
isPrint c = not (isControl (ascii c))
isSymbol c = ascii c `elem` "$+<=>^`|~"
isPunctuation c = isPrint c && not (isAlphaNum c || isSymbol c || c == ' ')
toUpper c = if isLower c then chr (ord c - 32) else c
toLower c = if isUpper c then chr (ord c + 32) else c

digitToInt c
  | isDigit c = ord c - ord '0'
  | isHexDigit c = ord (toLower c) - ord 'a' + 10
  | otherwise = error ("Char.digitToInt: not a digit " ++ show c)
intToDigit n = if n < 0 || n > 15 then error ("Char.intToDigit: not a digit " ++ show n) else "0123456789abcdef" !! n

lines :: String -> [String]
lines [] = []
lines text = line : lines (drop 1 rest) where (line, rest) = break (== '\n') text
words :: String -> [String]
words text = case dropWhile isSpace text of
  [] -> []
  start -> let (word, rest) = break isSpace start in word : words rest
unlines, unwords :: [String] -> String
unlines texts = bindList texts (++ "\n")
unwords [] = []
unwords (word : rest) = word ++ bindList rest (' ' :)

type ShowS = String -> String

class Show a where
  showsPrec :: Int -> a -> ShowS
  show :: a -> String
  showList :: [a] -> ShowS
  showsPrec _ a rest = show a ++ rest
  show a = shows a ""
  showList items = bracketed '[' (map shows items) ']'

shows a = showsPrec 0 a
showChar :: Char -> ShowS
showChar = (:)
showString :: String -> ShowS
showString = (++)
showParen :: Bool -> ShowS -> ShowS
showParen isNeeded inner = if isNeeded then bracketed '(' [inner] ')' else inner

bracketed :: Char -> [ShowS] -> Char -> ShowS
bracketed open parts close rest = case parts of
  [] -> open : close : rest
  first : others -> open : first (foldrList (\part after -> ',' : part after) (close : rest) others)

-- A character inside quotes. `\&` keeps the next character from being read as a part of an escape.
showLitChar :: Char -> ShowS
showLitChar c rest
  | c > '\DEL' = '\\' : shows (ord c) (apartFrom isDigit)
  | c == '\DEL' = "\\DEL" ++ rest
  | c == '\\' = "\\\\" ++ rest
  | c >= ' ' = c : rest
  | c == '\SO' = "\\SO" ++ apartFrom (== 'H')
  | otherwise = '\\' : words names !! ord c ++ rest
  where
    apartFrom test = case rest of { next : _ | test next -> "\\&" ++ rest; _ -> rest }
    names = "NUL SOH STX ETX EOT ENQ ACK a b t n v f r SO SI DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US"

instance Show Char where
  showsPrec _ c rest = '\'' : if c == '\'' then "\\''" ++ rest else showLitChar c ('\'' : rest)
  showList text rest = '"' : foldrList (\c -> if c == '"' then showString "\\\"" else showLitChar c) ('"' : rest) text

instance Show Int where showsPrec level n = showParen (n < 0 && level > 6) (codes (decimal n) ++)
instance Show Integer where showsPrec level n = showsPrec level (fromInteger n :: Int)
instance Show () where show () = "()"
instance Show a => Show [a] where showsPrec _ = showList
