//! Random equations whose right side is the left after a few rewrites, of which some are sound and some are not.
//!
//! All values have one type `t`. The free variables are those that `opponent.mml` defines: `a`, `b : M t`,
//! `f`, `g : M t -> M t`, `k : t -> M t`, `h : t -> t`, `c : M t -> t` and `v : t`.

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

/// Both sides of a rewrite, and the module that it needs. `x` and `z` are recursion variables, `y` and `w` are values,
/// and `r` is a reference. `A[x y]` is a computation that may use `x` and `y`, and `V[y]` is a value. A letter stands
/// for the same term on both sides, though it may be given other variables there.
const REWRITES: [(&str, &str, &str); 22] = [
    ("Mfix x. do y <- A[]; B[x y]", "do y <- A[]; Mfix x. B[x y]", ""),
    ("Mfix x. do y <- A[x]; B[y]", "do y <- Mfix x. A[x]; B[y]", ""),
    ("Mfix x. do y <- A[x]; B[y]; ret y", "do y <- Mfix x. A[x]; B[y]; ret y", ""),
    ("Mfix x. Mfix z. A[x z]", "Mfix x. A[x x]", ""),
    ("Mfix x. Mfix z. A[x z]", "Mfix z. Mfix x. A[x z]", ""),
    ("Mfix x. do y <- A[x]; ret V[y]", "do y <- Mfix z. (let x = do w <- z; ret V[w] in A[x]); ret V[y]", ""),
    ("Mfix x. ret V[x]", "fix x. ret V[x]", ""),
    ("Mfix x. A[]", "A[]", ""),
    ("Mfix x. A[x]", "let z = Mfix x. A[x] in A[z]", ""),
    ("do y <- Mfix x. A[x]; ret V[]", "do y <- Mfix x. (do w <- A[x]; let z = ret V[] in ret w); ret V[]", ""),
    ("do y <- ret V[]; A[y]", "let y = V[] in A[y]", ""),
    ("do y <- A[]; ret y", "A[]", ""),
    ("do w <- (do y <- A[]; B[y]); C[w]", "do y <- A[]; w <- B[y]; C[w]", ""),
    ("do y <- A[]; w <- B[]; C[y w]", "do w <- B[]; y <- A[]; C[y w]", ""),
    ("do r <- new V[]; A[]; get r", "do A[]; ret V[]", "state"),
    ("do r <- new V[]; y <- get r; A[y]", "let y = V[] in A[y]", "state"),
    ("do y <- A[]; r <- new y; let x = get r in B[x]", "do y <- A[]; let x = ret y in B[x]", "state"),
    ("Mfix x. A[x]", "do r <- new (Mfix z. z); y <- (let x = do z <- get r; z in A[x]); set r (ret y); ret y", "state"),
    ("handle (Mfix x. A[x]) B[]", "Mfix x. handle A[x] B[]", "exceptions"),
    ("handle (handle A[] B[]) C[]", "handle A[] (handle B[] C[])", "exceptions"),
    ("Mfix x. A[x] or B[x]", "(Mfix x. B[x]) or (Mfix x. A[x])", "nondeterminism"),
    ("Mfix x. spawn A[] B[x]", "spawn A[] (Mfix x. B[x])", "threads"),
];

/// Constructs that both sides keep.
const SURROUNDINGS: [&str; 5] = ["Mfix x. A[x]", "do y <- A[]; B[y]", "f A[]", "g A[]", "Mfix x. do y <- f x; A[x y]"];

type Sides = [String; 2];

struct Generator<'a> {
    random: Xoshiro256PlusPlus,
    effects: &'a [&'a str],
    binders: usize,
}

pub(super) fn mutated(seed: u64, effects: &[&str]) -> String {
    let mut generator = Generator { random: Xoshiro256PlusPlus::seed_from_u64(seed), effects, binders: 0 };
    loop {
        let [left, right] = generator.computation(2, &[]);
        if left != right {
            return format!("{left} = {right}");
        }
    }
}

impl Generator<'_> {
    /// A variable in scope whose name starts with one of `initials`, if there is one and chance does not prefer `other`.
    fn variable(&mut self, scope: &[String], initials: [char; 2], other: &str) -> String {
        let fitting: Vec<&String> = scope.iter().filter(|name| name.starts_with(initials)).collect();
        let is_wanted = self.random.random_ratio(5, 6);
        fitting.choose(&mut self.random).filter(|_| is_wanted).map_or(other, |name| name).to_owned()
    }

    fn value(&mut self, scope: &[String]) -> String {
        let (value, action) = (self.variable(scope, ['y', 'w'], "v"), self.variable(scope, ['x', 'z'], "a"));
        [format!("(h {value})"), format!("(h {value})"), format!("(c {action})"), value]
            .choose(&mut self.random)
            .unwrap()
            .clone()
    }

    fn leaf(&mut self, scope: &[String]) -> String {
        let [action, other] = ["a", "b"].map(|other| self.variable(scope, ['x', 'z'], other));
        let value = self.value(scope);
        match self.random.random_range(0..9) {
            0..3 => format!("(f {action})"),
            3 => format!("(do g {other}; f {action})"),
            4 => format!("(do k {value}; g {action})"),
            5 => format!("(k {value})"),
            6 => format!("(ret {value})"),
            7 => action,
            _ => "b".to_owned(),
        }
    }

    fn computation(&mut self, depth: u32, scope: &[String]) -> Sides {
        let chance = self.random.random_range(0..12);
        if depth == 0 || (depth == 1 && chance < 9) {
            let leaf = self.leaf(scope);
            return [leaf.clone(), leaf];
        }
        let usable: Vec<_> =
            REWRITES.iter().filter(|rule| rule.2.is_empty() || self.effects.contains(&rule.2)).collect();
        let shapes = match chance % 4 {
            0 => [*SURROUNDINGS.choose(&mut self.random).unwrap(); 2],
            _ => usable.choose(&mut self.random).map(|rule| [rule.0, rule.1]).unwrap(),
        };
        self.fill(shapes, depth, scope)
    }

    /// Numbers the binders of a rewrite, and draws a term for each of its letters.
    fn fill(&mut self, shapes: [&str; 2], depth: u32, scope: &[String]) -> Sides {
        self.binders += 1;
        let number = self.binders;
        let numbered = |shape: &str| {
            let word = |word: &str| match word.trim_end_matches(|c: char| !c.is_alphabetic()) {
                name @ ("x" | "y" | "z" | "w" | "r") => word.replace(name, &format!("{name}_{number}_")),
                _ => word.to_owned(),
            };
            format!("({})", shape.split_inclusive(|c: char| !c.is_alphabetic()).map(word).collect::<String>())
        };
        let mut sides = shapes.map(numbered);
        for letter in ["A[", "B[", "C[", "V["] {
            let use_in = |side: &str| {
                let start = side.find(letter)?;
                let end = start + side[start..].find(']')?;
                Some((start..=end, side[start + 2..end].split_whitespace().map(str::to_owned).collect::<Vec<_>>()))
            };
            let Some((_, own)) = use_in(&sides[0]) else { continue };
            let inner = [scope, &own].concat();
            let terms =
                if letter == "V[" { vec![self.value(&inner); 2] } else { self.computation(depth - 1, &inner).into() };
            for (side, term) in sides.iter_mut().zip(terms) {
                while let Some((place, given)) = use_in(side) {
                    side.replace_range(
                        place,
                        &own.iter().zip(&given).fold(term.clone(), |term, (old, new)| term.replace(old, new)),
                    );
                }
            }
        }
        sides
    }
}
