//! Random mixin programs in which only the safety of the graphs is in question.

use std::collections::BTreeSet;

use itertools::Itertools;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::{IndexedRandom, IteratorRandom};
use rand::{RngExt, SeedableRng};

/// The name of a component fixes its type.
const NUMBERS: [&str; 3] = ["a", "e", "x"];
const FUNCTIONS: [&str; 4] = ["f", "g", "h", "k"];
const NESTED: &str = "M";

type Names = BTreeSet<&'static str>;

#[derive(Clone, Default)]
struct Mixin {
    text: String,
    inputs: Names,
    outputs: Names,
}

struct Generator(Xoshiro256PlusPlus);

fn all_names() -> impl Iterator<Item = &'static str> {
    NUMBERS.into_iter().chain(FUNCTIONS).chain([NESTED])
}

impl Generator {
    fn mention(&mut self, names: &[&'static str], mentioned: &mut Names) -> &'static str {
        let name = *names.choose(&mut self.0).unwrap();
        mentioned.insert(name);
        name
    }

    fn number(&mut self, mentioned: &mut Names) -> String {
        match self.0.random_range(0..12) {
            0 | 1 => format!("{} + 1", self.mention(&NUMBERS, mentioned)),
            2 | 3 => format!("{} 2", self.mention(&FUNCTIONS, mentioned)),
            4 => format!("close({}).v", self.mention(&[NESTED], mentioned)),
            _ => self.0.random_range(-3..10).to_string(),
        }
    }

    fn structure(&mut self, outputs: Names) -> Mixin {
        let (mut inputs, mut text) = (outputs.clone(), String::new());
        for &name in &outputs {
            let number = self.number(&mut inputs);
            text += &if name == NESTED {
                format!(" mixin M = mix let v = {number} end")
            } else if NUMBERS.contains(&name) {
                format!(" let {name} = {number}")
            } else if self.0.random_bool(0.1) {
                format!(" let {name} = let m = {number} in {}", self.mention(&FUNCTIONS, &mut inputs))
            } else {
                format!(
                    " let {name} n = if n < 1 then {number} else 1 + {} (n - 1)",
                    self.mention(&FUNCTIONS, &mut inputs)
                )
            };
        }
        let deferred = inputs.difference(&outputs).map(|&name| match name {
            NESTED => " ? mixin M : sig val v : int end".to_owned(),
            _ => format!(" ? val {name} : int{}", if NUMBERS.contains(&name) { "" } else { " -> int" }),
        });
        Mixin { text: format!("mix{}{text} end", deferred.collect::<String>()), inputs, outputs }
    }

    fn sum(left: Mixin, mut right: Mixin) -> Mixin {
        right.text.extend(left.outputs.intersection(&right.outputs).map(|name| format!(" \\ {name}")));
        let (inputs, outputs) = (&left.inputs | &right.inputs, &left.outputs | &right.outputs);
        Mixin { text: format!("({} + {})", left.text, right.text), inputs, outputs }
    }

    fn close(&mut self, mut mixin: Mixin) -> Mixin {
        while !mixin.inputs.is_subset(&mixin.outputs) {
            let missing = self.structure(&mixin.inputs - &mixin.outputs);
            mixin = Generator::sum(mixin, missing);
        }
        Mixin { text: format!("close({})", mixin.text), inputs: Names::new(), ..mixin }
    }

    fn mixin(&mut self, size: u32) -> Mixin {
        if size == 0 {
            let outputs = all_names().filter(|_| self.0.random_bool(0.3)).collect();
            return self.structure(outputs);
        }
        let mut mixin = self.mixin(size - 1);
        let Some(&name) = mixin.outputs.iter().choose(&mut self.0) else { return mixin };
        match self.0.random_range(0..9) {
            0..=2 if mixin.inputs.remove(name) => mixin.text += &format!(" ! {name}"),
            3 if mixin.outputs.remove(name) => mixin.text += &format!(" \\ {name}"),
            4 | 5 if name != NESTED => {
                let kin = if NUMBERS.contains(&name) { &NUMBERS[..] } else { &FUNCTIONS };
                if let Some(new) = kin.iter().find(|new| !(&mixin.inputs | &mixin.outputs).contains(*new)) {
                    mixin.text += &format!("[{name} <- {new}]");
                    for side in [&mut mixin.inputs, &mut mixin.outputs] {
                        *side = side.iter().map(|&old| if old == name { new } else { old }).collect();
                    }
                }
            }
            6 => return self.close(mixin),
            _ => return Generator::sum(mixin, self.mixin(size / 2)),
        }
        mixin
    }
}

pub(super) fn program(seed: u64) -> String {
    let mut generator = Generator(Xoshiro256PlusPlus::seed_from_u64(seed));
    let open = generator.mixin(1 + seed as u32 % 4);
    let closed = generator.close(Mixin { text: "Open".to_owned(), ..open.clone() });
    let uses = closed.outputs.iter().filter(|&&name| name != NESTED);
    let uses = uses.map(|name| format!(" + Closed.{name}{}", if NUMBERS.contains(name) { "" } else { " 3" })).join("");
    format!("mixin Open = {}\nmixin Closed = {}\nlet main = 0{uses}", open.text, closed.text)
}
