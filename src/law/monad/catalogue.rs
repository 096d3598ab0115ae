//! The named laws for a Haskell monad. The first five are those that `base` asks for.

use itertools::Itertools;

use crate::base::{Error, Fault, Source, Span, did_you_mean};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Claim {
    Equal,
    /// Equal for every strict `h`.
    EqualIfStrict,
    /// One side is bottom exactly when the other is.
    BottomTogether,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct MonadLaw<'a> {
    pub name: Option<&'static str>,
    pub equation: &'a str,
    pub claim: Claim,
    pub is_optional: bool,
}

const SLIDING: &str = "mfix (fmap h . f) = fmap h (mfix (f . h))";
const RIGHT_SHRINKING: &str =
    r"mfix (\ ~(x, _) -> f x >>= \z -> g z >>= \w -> return (z, w)) = mfix f >>= \z -> g z >>= \w -> return (z, w)";

const fn named(name: &'static str, equation: &'static str) -> MonadLaw<'static> {
    MonadLaw { name: Some(name), equation, claim: Claim::Equal, is_optional: false }
}

pub(crate) const NAMED: [MonadLaw<'static>; 10] = [
    MonadLaw { claim: Claim::BottomTogether, ..named("strictness", "f undefined = mfix f") },
    named("purity", "mfix (return . h) = return (fix h)"),
    named("left-shrinking", r"mfix (\x -> a >>= \y -> f x y) = a >>= \y -> mfix (\x -> f x y)"),
    named("nesting", r"mfix (\x -> mfix (\y -> f x y)) = mfix (\x -> f x x)"),
    MonadLaw { claim: Claim::EqualIfStrict, ..named("strict-sliding", SLIDING) },
    MonadLaw { is_optional: true, ..named("strong-sliding", SLIDING) },
    MonadLaw { is_optional: true, ..named("right-shrinking", RIGHT_SHRINKING) },
    named("left-unit", "return a >>= f = f a"),
    named("right-unit", "a >>= return = a"),
    named("associativity", r"(a >>= f) >>= g = a >>= \x -> f x >>= g"),
];

/// The laws that only the metalanguage's table has.
const OTHERS: [MonadLaw<'static>; 2] =
    [MonadLaw { is_optional: true, ..named("sliding", SLIDING) }, named("constant", r"mfix (\_ -> a) = a")];

impl MonadLaw<'_> {
    /// `text` is a name or an equation.
    pub fn find(text: &str) -> Result<MonadLaw<'_>, Error> {
        if let Some(&law) = NAMED.iter().chain(&OTHERS).find(|law| law.name == Some(text.trim())) {
            return Ok(law);
        } else if text.contains('=') {
            return Ok(MonadLaw { name: None, equation: text, claim: Claim::Equal, is_optional: false });
        }
        let names = || NAMED.iter().filter_map(|law| law.name);
        let help = did_you_mean(text.trim(), names())
            .unwrap_or_else(|| format!("give an equation in Haskell, or one of {}", names().join(", ")));
        let fault = Fault::Usage.at(Span::new(0, text.len()), "this is neither a law for a monad nor an equation");
        Err(Source::new("<law>", text).locate(fault.help(help)))
    }

    /// What it claims of these sides, in a line each.
    pub fn statement(&self, [left, right]: &[String; 2]) -> [String; 2] {
        match self.claim {
            Claim::Equal => [left.clone(), format!("= {right}")],
            Claim::EqualIfStrict => [left.clone(), format!("= {right}, where h is strict")],
            Claim::BottomTogether => [format!("{left} is ⊥"), format!("exactly when {right} is")],
        }
    }
}
