-- A value whose early read has thrown throws again, even after its mfix has returned.
import Control.Exception
import System.IO

main :: IO ()
main = do
  items <- fixIO $ \self -> do
    seen <- try (evaluate self)
    putStrLn (either (\e -> show (e :: SomeException)) (const "fine") seen)
    return (1 : self :: [Int])
  print (take 1 items)
  print (take 2 items)
