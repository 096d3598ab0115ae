//! The table of settings, from which `:set`, its completion and its help all come.

use std::path::Path;

use itertools::Itertools;

use super::messages::{Done, say, usage};
use super::paint;
use super::preferences::Preferences;
use super::state::Repl;
use crate::base::{Error, Fault, clipped, did_you_mean, grouped};
use crate::effect::Effects;
use crate::engine::Variant;
use crate::explore::{Bottoms, ViewOptions};
use crate::lang::Language;
use crate::lang::ml::Polymorphism;
use crate::lang::scheme::InternalDefinitions;
use crate::program::{Options, StepView, parse_choice, parse_count, parse_seconds};
use crate::report::style::Stylize;

pub(super) struct Setting {
    pub name: &'static str,
    help: &'static str,
    /// The values to offer.
    pub values: fn() -> Vec<&'static str>,
    /// It changes what a program means, so the current one is loaded again.
    restarts: bool,
    get: fn(&Repl) -> String,
    set: fn(&mut Options, &mut Preferences, &str) -> Done,
}

fn valid<T>(parsed: Result<T, String>) -> Result<T, Error> {
    parsed.map_err(|message| Fault::Usage.error(message))
}

fn switch_name(is_on: bool) -> &'static str {
    if is_on { "on" } else { "off" }
}

fn switch(text: &str) -> Result<bool, Error> {
    valid(parse_choice(text, &[true, false], switch_name))
}

fn positive(text: &str) -> Result<u64, Error> {
    Some(valid(parse_count(text))?)
        .filter(|&count| count > 0)
        .ok_or(Fault::Usage.error("this setting must be at least 1"))
}

pub(super) const SETTINGS: &[Setting] = &[
    Setting {
        name: "recursion",
        help: "what Mfix means, by name or by rule file",
        values: || Variant::known_names().collect(),
        restarts: true,
        get: |repl| repl.options.recursion.clone().unwrap_or(repl.language().default_recursion()).request().to_owned(),
        set: |options, _, text| {
            options.recursion = Some(Variant::find(text, Path::new(""))?);
            options.calculus().map(drop)
        },
    },
    Setting {
        name: "effects",
        help: "modules or rule files, with commas between",
        values: || ["all", "none"].into_iter().chain(Effects::shipped_names()).collect(),
        restarts: true,
        get: |repl| match &repl.options.effects {
            None => "all".to_owned(),
            Some(effects) if effects.files.is_empty() => "none".to_owned(),
            Some(effects) => effects.files.iter().map(|file| &file.request).join(","),
        },
        set: |options, _, text| {
            options.effects = (text != "all").then(|| Effects::find(text.split(','), Path::new(""))).transpose()?;
            options.calculus().map(drop)
        },
    },
    Setting {
        name: "language",
        help: "the language of typed text",
        values: || Language::ALL.map(Language::name).into(),
        restarts: false,
        get: |repl| repl.language().name().to_owned(),
        set: |options, _, text| {
            valid(parse_choice(text, &Language::ALL, Language::name)).map(|it| options.language = Some(it))
        },
    },
    Setting {
        name: "polymorphism",
        help: "how ML generalises a let",
        values: || Polymorphism::ALL.map(Polymorphism::name).into(),
        restarts: true,
        get: |repl| repl.options.polymorphism.unwrap_or_default().name().to_owned(),
        set: |options, _, text| {
            valid(parse_choice(text, &Polymorphism::ALL, Polymorphism::name)).map(|it| options.polymorphism = Some(it))
        },
    },
    Setting {
        name: "internal-definitions",
        help: "what the definitions in a Scheme body mean",
        values: || InternalDefinitions::ALL.map(InternalDefinitions::name).into(),
        restarts: true,
        get: |repl| repl.options.internal_definitions.map_or("default", InternalDefinitions::name).to_owned(),
        set: |options, _, text| {
            let meaning = parse_choice(text, &InternalDefinitions::ALL, InternalDefinitions::name);
            valid(meaning).map(|it| options.internal_definitions = Some(it))
        },
    },
    Setting {
        name: "view",
        help: "whose steps a translated program shows",
        values: || StepView::ALL.map(StepView::name).into(),
        restarts: false,
        get: |repl| repl.preferences.view.name().to_owned(),
        set: |_, preferences, text| {
            valid(parse_choice(text, &StepView::ALL, StepView::name)).map(|it| preferences.view = it)
        },
    },
    Setting {
        name: "untyped",
        help: "skip the type checker",
        values: || vec!["on", "off"],
        restarts: true,
        get: |repl| switch_name(repl.options.untyped).to_owned(),
        set: |options, _, text| switch(text).map(|is_on| options.untyped = is_on),
    },
    Setting {
        name: "simplify",
        help: "show simplification steps too",
        values: || vec!["on", "off"],
        restarts: false,
        get: |repl| switch_name(repl.preferences.simplify).to_owned(),
        set: |_, preferences, text| switch(text).map(|is_on| preferences.simplify = is_on),
    },
    Setting {
        name: "size",
        help: "about how many nodes of a term to show",
        values: Vec::new,
        restarts: false,
        get: |repl| grouped(repl.preferences.size as u64),
        set: |_, preferences, text| {
            positive(text).map(|size| preferences.size = size.min(ViewOptions::WHOLE.size as u64) as usize)
        },
    },
    Setting {
        name: "run-length",
        help: "the steps after which :continue pauses",
        values: Vec::new,
        restarts: false,
        get: |repl| grouped(repl.preferences.run_length as u64),
        set: |_, preferences, text| {
            positive(text).map(|steps| preferences.run_length = usize::try_from(steps).unwrap_or(usize::MAX))
        },
    },
    Setting {
        name: "max-steps",
        help: "the limit on the steps of one command",
        values: Vec::new,
        restarts: false,
        get: |repl| grouped(repl.options.limits.for_run().steps),
        set: |options, _, text| positive(text).map(|steps| options.limits.steps = Some(steps)),
    },
    Setting {
        name: "max-states",
        help: "the limit on the configurations that a search stores",
        values: Vec::new,
        restarts: false,
        get: |repl| grouped(repl.options.limits.for_run().states),
        set: |options, _, text| positive(text).map(|states| options.limits.states = Some(states)),
    },
    Setting {
        name: "max-memory",
        help: "the limit on memory, in MB",
        values: Vec::new,
        restarts: false,
        get: |repl| grouped(repl.options.limits.for_run().megabytes),
        set: |options, _, text| positive(text).map(|megabytes| options.limits.megabytes = Some(megabytes)),
    },
    Setting {
        name: "timeout",
        help: "the limit on the time of a search, in seconds",
        values: Vec::new,
        restarts: false,
        get: |repl| repl.options.limits.for_run().time.map_or("none".to_owned(), |time| time.as_secs_f64().to_string()),
        set: |options, _, text| valid(parse_seconds(text)).map(|time| *options = options.clone().timeout(time)),
    },
    Setting {
        name: "bottoms",
        help: "whether a law tells err, diverge and trap apart",
        values: || Bottoms::ALL.map(Bottoms::name).into(),
        restarts: false,
        get: |repl| repl.options.bottoms.name().to_owned(),
        set: |options, _, text| valid(parse_choice(text, &Bottoms::ALL, Bottoms::name)).map(|it| options.bottoms = it),
    },
    Setting {
        name: "seed",
        help: "the seed of :refute and :prove",
        values: Vec::new,
        restarts: false,
        get: |repl| repl.options.seed.to_string(),
        set: |options, _, text| valid(parse_count(text)).map(|seed| options.seed = seed),
    },
    Setting {
        name: "tests",
        help: "how many tests :refute and :prove try",
        values: Vec::new,
        restarts: false,
        get: |repl| repl.options.tests.map_or("default".to_owned(), grouped),
        set: |options, _, text| positive(text).map(|tests| options.tests = Some(tests)),
    },
];

impl Repl {
    pub fn print_settings<'a>(&self, settings: impl IntoIterator<Item = &'a Setting>) {
        paint::print_pairs(settings.into_iter().map(|setting| {
            let values = Some((setting.values)().join(", ")).filter(|values| !values.is_empty());
            let values = values.map(|values| format!(": {values}")).unwrap_or_default();
            (format!("{} {}", setting.name, (setting.get)(self)), format!("{}{values}", setting.help))
        }));
    }

    pub fn set(&mut self, argument: &str) -> Done {
        if argument.is_empty() {
            self.print_settings(SETTINGS);
            return Ok(());
        }
        let (name, value) = argument.split_once(|c: char| c.is_whitespace() || c == '=').unwrap_or((argument, ""));
        let (name, value) = (name.trim_start_matches("--"), value.trim().trim_start_matches('=').trim());
        let setting = SETTINGS.iter().find(|setting| setting.name == name).ok_or_else(|| {
            let help = did_you_mean(name, SETTINGS.iter().map(|setting| setting.name));
            usage(format!("there is no setting `{}`", clipped(name, 40)), help.unwrap_or("`:set` lists them".into()))
        })?;
        if value.is_empty() {
            self.print_settings([setting]);
            return Ok(());
        }
        let (mut options, mut preferences, before) =
            (self.options.clone(), self.preferences.clone(), (setting.get)(self));
        (setting.set)(&mut options, &mut preferences, value)?;
        (self.options, self.preferences) = (options, preferences);
        let after = (setting.get)(self);
        say(format!("{name} is {after}"));
        let Some(current) = &mut self.current else { return Ok(()) };
        current.program.options.limits = self.options.limits;
        let had_steps = current.run.steps() > 0;
        if current.use_view(self.preferences.step_view()) && had_steps {
            say("The run starts again, since its steps are others in this view.");
        }
        if setting.restarts && (after != before || current.run.steps() == 0) {
            match current.under(&self.options) {
                Ok(current) => self.make_current(current),
                Err(error) => {
                    say(format!("{} the current program keeps its old settings: {}", "note:".yellow(), error.message()))
                }
            }
        }
        Ok(())
    }
}
