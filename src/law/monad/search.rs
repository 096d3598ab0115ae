//! Tests one law for one monad. The result depends only on the seed and the number of tests.
//!
//! A test draws a term for each of the law's variables, and compares the two sides. One on which they differ is shrunk, by
//! replacing random parts with smaller ones, and is reported only if its program for GHC shows the difference too.

use std::sync::atomic::Ordering::Relaxed;
use std::time::Instant;

use itertools::Itertools;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::catalogue::{Claim, MonadLaw};
use super::draw::Drawer;
use super::observe::{Comparison, Observer, observable};
use super::terms::{Drawn, Form};
use super::witness::{Program, Witness};
use crate::base::{Error, Fault, Limit, counted};
use crate::explore::Bottoms;
use crate::lang::haskell::{Monad, Shape, Specimen};
use crate::law::search::is_too_few;
use crate::program::Options;
use crate::term::Term;

/// Unless the user says otherwise.
pub(crate) const TESTS: u64 = 1_000_000;
pub(crate) const TESTS_IN_TABLE: u64 = 150_000;
const MOST_ROOM: i32 = 9;
const SHRINKING_TRIES: usize = 2500;
/// A difference that does not show again from its text costs a load of the file, so few are tried.
const MOST_UNCONFIRMED: usize = 50;

#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub monad: String,
    pub law: MonadLaw<'static>,
    pub sides: [String; 2],
    /// Each with its type.
    pub variables: Vec<(String, String)>,
    pub bottoms: Bottoms,
    pub seed: u64,
    pub tests: u64,
    pub inconclusive: u64,
    pub stopped: Option<Limit>,
    pub counterexample: Option<Witness>,
    /// Without one: sides that differ only as bottom does from a pair or a function of bottoms.
    pub lifted: Option<Witness>,
    /// If GHC cannot import the file as it is: the name that a program expects it to have.
    pub missing_header: Option<String>,
}

impl Finding {
    pub fn title(&self) -> String {
        self.law.name.map_or_else(|| self.sides.join(" = "), str::to_owned)
    }

    /// Refuses a result that says next to nothing, unless the user interrupted the search.
    pub fn meaningful(self) -> Result<Finding, Error> {
        if self.verdict() != "untested" || self.stopped == Some(Limit::Interrupt) {
            return Ok(self);
        }
        let message = format!(
            "the law could not be tested: {} of {} were inconclusive",
            self.inconclusive,
            counted(self.tests, "test")
        );
        Err(Fault::Usage.error(message).help("a side may go on for ever without repeating itself".to_owned()))
    }

    pub fn verdict(&self) -> &'static str {
        match self.counterexample {
            Some(_) => "refuted",
            None if is_too_few(self.tests, self.inconclusive) => "untested",
            None => "unrefuted",
        }
    }
}

/// The terms for the law's variables, and then an argument for each type of function in its result.
type Test = Vec<Drawn>;

struct Tester<'a> {
    specimen: &'a Specimen,
    claim: Claim,
    drawer: Drawer<'a>,
    observer: Observer<'a>,
}

/// `tests` is the number to run unless the options give one.
pub(crate) fn test_law(monad: &Monad, law: MonadLaw<'_>, options: &Options, tests: u64) -> Result<Finding, Error> {
    let (sides, specimen) = monad.specimen(law.equation, law.name.is_some())?;
    let parts = observable(&specimen, specimen.result);
    if let Some(&effect) = parts.iter().find(|&&ty| *specimen.shape(ty) == Shape::Effect) {
        let message =
            format!("mfix cannot compare values of `{}`, since they hold `{}`", monad.name, specimen.shapes[effect].0);
        return Err(Fault::Unsupported
            .error(message)
            .help("if the monad is a transformer, choose a pure one under it with --type".to_owned()));
    }
    let parameter =
        |&ty: &usize| if let Shape::Function(parameter, _) = *specimen.shape(ty) { Some(parameter) } else { None };
    let types =
        specimen.variables.iter().map(|&(_, ty)| ty).chain(parts.iter().filter_map(parameter).unique()).collect_vec();
    let drawer = Drawer::new(&specimen, Xoshiro256PlusPlus::seed_from_u64(options.seed));
    let mut tester =
        Tester { specimen: &specimen, claim: law.claim, drawer, observer: Observer::new(&specimen, options.bottoms) };
    let mut finding = Finding {
        monad: monad.name.clone(),
        law: MonadLaw { equation: "", ..law },
        sides,
        variables: specimen.variables.iter().map(|(name, ty)| (name.clone(), specimen.shapes[*ty].0.clone())).collect(),
        bottoms: options.bottoms,
        seed: options.seed,
        tests: 0,
        inconclusive: 0,
        stopped: None,
        counterexample: None,
        lifted: None,
        missing_header: (!monad.has_header()).then(|| monad.module.clone()),
    };
    let (started, mut lifted, mut unconfirmed) = (Instant::now(), None, 0);
    while finding.tests < options.tests.unwrap_or(tests) && finding.counterexample.is_none() {
        let timeout = options.limits.time.filter(|&time| started.elapsed() >= time).map(Limit::Time);
        finding.stopped = timeout.or(options.is_interrupted().then_some(Limit::Interrupt));
        if finding.stopped.is_some() {
            break;
        }
        if let Some(monitor) = &options.monitor {
            monitor.tests.fetch_add(1, Relaxed);
        }
        let test = tester.draw(&types);
        let found = tester.run(&test);
        if found.difference.is_some() && unconfirmed < MOST_UNCONFIRMED {
            let small = tester.shrunk(test.clone(), |found| found.difference.is_some());
            finding.counterexample = [small, test].iter().find_map(|test| tester.confirmed(test, monad, &finding));
            unconfirmed += 1;
        } else if found.is_lifted && found.difference.is_none() && !found.is_unknown {
            lifted.get_or_insert(test);
        }
        finding.tests += 1;
        finding.inconclusive +=
            u64::from(finding.counterexample.is_none() && (found.is_unknown || found.difference.is_some()));
    }
    finding.lifted = lifted.filter(|_| finding.counterexample.is_none()).map(|test| {
        let small = tester.shrunk(test, |found| found.is_lifted && found.difference.is_none() && !found.is_unknown);
        tester.witness(&small)
    });
    Ok(finding)
}

impl Tester<'_> {
    fn draw(&mut self, types: &[usize]) -> Test {
        let room = self.drawer.random.random_range(1..=MOST_ROOM);
        (0..types.len()).map(|index| self.draw_one(index, types[index], room)).collect()
    }

    fn draw_one(&mut self, index: usize, ty: usize, room: i32) -> Drawn {
        let name = self.specimen.variables.get(index).map(|(name, _)| name.as_str());
        self.drawer.is_partial = name.is_some();
        let room = self.drawer.random.random_range(room / 2..=room);
        let mut drawn = self.drawer.term(ty, &[], if name.is_some() { room } else { room / 2 });
        // Few drawn functions are strict, so most are made so.
        if let (Claim::EqualIfStrict, Some("h"), Form::Lambda(number)) = (self.claim, name, drawn.form)
            && let Shape::Function(ty, _) = *self.specimen.shape(drawn.ty)
            && let Some(body) = drawn.parts.pop()
        {
            let variable = Drawn { form: Form::Variable(number), ty, parts: Vec::new() };
            drawn.parts.push(Drawn { form: Form::Seq, ty: body.ty, parts: vec![variable, body] });
        }
        drawn
    }

    /// The two sides, and whether the law's condition holds.
    fn sides(&mut self, test: &Test) -> ([Term; 2], bool) {
        let (instance, arguments) = test.split_at(self.specimen.variables.len());
        let terms = self.observer.start(instance, arguments);
        let is_strict = |(&term, (name, ty)): (&Term, &(String, usize))| match *self.specimen.shape(*ty) {
            Shape::Function(_, result) if self.claim == Claim::EqualIfStrict && name == "h" => {
                let arena = &mut self.observer.simplifier.arena;
                let bottom = arena.endless();
                let applied = arena.apply(term, bottom);
                self.observer.is_bottom(applied, result)
            }
            _ => true,
        };
        let holds = terms.iter().zip(&self.specimen.variables).all(is_strict);
        (self.specimen.sides.map(|side| self.observer.simplifier.arena.apply_all(side, terms.iter().copied())), holds)
    }

    fn run(&mut self, test: &Test) -> Comparison {
        let (ty, (sides, holds)) = (self.specimen.result, self.sides(test));
        match self.claim {
            _ if !holds => Comparison { is_unknown: true, ..Comparison::default() },
            Claim::Equal | Claim::EqualIfStrict => self.observer.compare(sides, ty),
            Claim::BottomTogether => match sides.map(|side| self.observer.is_bottom(side, ty)) {
                [false, false] => {
                    // The test counts only if `mfix f` is known not to be bottom, or at least does not take too long.
                    let bottom = self.observer.simplifier.arena.endless();
                    let found = self.observer.compare([sides[1], bottom], ty);
                    Comparison { is_unknown: found.is_unknown && found.difference.is_none(), ..Comparison::default() }
                }
                _ => self.observer.compare(sides, ty),
            },
        }
    }

    /// Replaces random parts by smaller ones, for as long as the test `shows` what it did.
    fn shrunk(&mut self, mut test: Test, shows: fn(&Comparison) -> bool) -> Test {
        let size = |test: &Test| test.iter().map(Drawn::size).sum::<usize>();
        for _ in 0..if test.is_empty() { 0 } else { SHRINKING_TRIES } {
            let (mut changed, index) = (test.clone(), self.drawer.random.random_range(0..test.len() as u32) as usize);
            self.drawer.is_partial = index < self.specimen.variables.len();
            self.change(&mut changed[index], &[]);
            if size(&changed) <= size(&test) && changed != test && shows(&self.run(&changed)) {
                test = changed;
            }
        }
        test
    }

    /// Replaces a part of `drawn` by a part of that, or by a small new term.
    fn change(&mut self, drawn: &mut Drawn, scope: &[(u32, usize)]) {
        let mut pick = |count: usize| self.drawer.random.random_range(0..count as u32) as usize;
        if !drawn.parts.is_empty() && pick(4) > 0 {
            let index = pick(drawn.parts.len());
            let inner = [scope, &drawn.bound_over(index, self.specimen)].concat();
            return self.change(&mut drawn.parts[index], &inner);
        }
        let (mut below, mut next) = (drawn.parts.iter().collect_vec(), 0);
        while let Some(&part) = below.get(next) {
            below.extend(&part.parts);
            next += 1;
        }
        below.retain(|part| part.ty == drawn.ty && part.fits(scope, self.specimen));
        let (chosen, room) = (pick(2 * below.len() + 1), pick(4) as i32);
        *drawn = below.get(chosen).map_or_else(|| self.drawer.term(drawn.ty, scope, room), |&part| part.clone());
    }

    fn witness(&mut self, test: &Test) -> Witness {
        let (specimen, path) =
            (self.specimen, self.run(test).difference.map(|difference| difference.0).unwrap_or_default());
        let values = self
            .sides(test)
            .0
            .map(|side| self.observer.show(side, specimen.result, &path, &test[specimen.variables.len()..]).0);
        let instance =
            specimen.variables.iter().zip(test).map(|((name, _), term)| (name.clone(), term.text(specimen).0));
        Witness { instance: instance.collect(), values, program: None }
    }

    fn confirmed(&mut self, test: &Test, monad: &Monad, finding: &Finding) -> Option<Witness> {
        let (difference, parts) = (self.run(test).difference?, test.split_at(self.specimen.variables.len()));
        let program = Program::confirm(monad, self.specimen, &finding.sides, parts, &difference, finding.bottoms)?;
        Some(Witness { program: Some(program), ..self.witness(test) })
    }
}
