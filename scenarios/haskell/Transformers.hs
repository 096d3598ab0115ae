-- No monad of its own: `type` chooses one of the library's.
import Control.Monad.State.Lazy
