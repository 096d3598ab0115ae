//! The table of commands, from which dispatch, completion and help all come.

use itertools::Itertools;

use super::messages::{Done, say, usage};
use super::paint;
use super::settings::SETTINGS;
use super::state::Repl;
use crate::base::{Error, clipped, did_you_mean};
use crate::report::style::Stylize;

/// What follows a command's name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Argument {
    Nothing,
    Count,
    Choice,
    All,
    Rules,
    Outcome,
    AnyOutcome,
    Variable,
    Term,
    Name,
    Law,
    Program,
    Path,
    Setting,
    Command,
}

impl Argument {
    fn synopsis(self) -> &'static str {
        match self {
            Argument::Nothing => "",
            Argument::Count => " [N]",
            Argument::Choice => " N",
            Argument::All => " [all]",
            Argument::Rules => " [RULE]",
            Argument::Outcome => " OUTCOME",
            Argument::AnyOutcome => " [OUTCOME]",
            Argument::Variable => " [VARIABLE]",
            Argument::Term => " [TERM]",
            Argument::Name => " [NAME]",
            Argument::Law => " [LAW]",
            Argument::Program | Argument::Path => " FILE",
            Argument::Setting => " [NAME [VALUE]]",
            Argument::Command => " [COMMAND]",
        }
    }
}

pub(super) struct Command {
    pub name: &'static str,
    pub argument: Argument,
    run: fn(&mut Repl, &str) -> Done,
    help: &'static str,
    example: &'static str,
}

const fn command(
    name: &'static str,
    argument: Argument,
    run: fn(&mut Repl, &str) -> Done,
    help: &'static str,
    example: &'static str,
) -> Command {
    Command { name, argument, run, help, example }
}

/// By heading. A command may be cut short, and then means the first that starts so.
#[rustfmt::skip]
const GROUPS: &[(&str, &[Command])] = {
    use Argument::*;
    &[
        ("Stepping", &[
            command("step", Count, Repl::step, "take one rule, or N; an empty line repeats it", "3"),
            command("pick", Choice, Repl::pick, "take one of the listed moves; the number alone does too", "2"),
            command("back", Count, Repl::back, "undo one step, or N", "3"),
            command("continue", Nothing, Repl::proceed, "run to the end or to a breakpoint", ""),
            command("break", Rules, Repl::add_breakpoints, "make :continue stop after a rule", "M.2"),
            command("unbreak", Rules, Repl::remove_breakpoints, "remove a breakpoint, or all of them", "M.2"),
            command("goto", Outcome, Repl::goto, "walk a shortest way to an outcome", "done 1"),
            command("why", Variable, Repl::why, "explain the present state, or a recursion variable", "x"),
            command("show", All, Repl::show, "show the position again; with `all`, leave nothing out", "all"),
        ]),
        ("Programs", &[
            command("load", Program, Repl::load, "load a file or a shipped example", "left-shrinking"),
            command("reload", Nothing, Repl::reload, "read the file and the rule files again", ""),
            command("restart", Nothing, Repl::restart, "go back to the start of the run", ""),
            command("examples", Nothing, Repl::examples, "list the shipped examples", ""),
            command("list", Name, Repl::list, "show the text of the program, or of a definition", "main"),
            command("defs", Nothing, Repl::definitions, "list the definitions and their types", ""),
            command("save", Path, |repl, path| repl.save(path, false), "save the program as a scenario", "a.yaml"),
            command("save!", Path, |repl, path| repl.save(path, true), "the same, replacing the file", "a.yaml"),
        ]),
        ("Questions", &[
            command("outcomes", Term, Repl::outcomes, "every outcome of the program, or of a term", "ret 1 or fail"),
            command("type", Term, Repl::show_type, "the inferred type", "\\f. Mfix x. f x"),
            command("trace", AnyOutcome, Repl::trace, "the run so far, or a shortest run to an outcome", "err"),
            command("compare", Term, Repl::compare, "the outcomes under each meaning of Mfix", "Mfix x. do x; ret 1"),
            command("rules", Rules, Repl::rules, "what the rules say", "throw"),
            command("effects", Nothing, Repl::effects, "list the effects in use, and their operations", ""),
            command("prove", Law, Repl::prove, "prove a law, or else search for a counterexample", "left-shrinking"),
            command("refute", Law, Repl::refute, "search for a counterexample to a law", "left-shrinking"),
            command("left", Nothing, |repl, _| repl.side(0), "step the left side of the counterexample", ""),
            command("right", Nothing, |repl, _| repl.side(1), "step its right side", ""),
        ]),
        ("Other", &[
            command("set", Setting, Repl::set, "show the settings, or change one", "recursion letrec"),
            command("help", Command, help, "this list, or one command with an example", "goto"),
            command("quit", Nothing, quit, "leave; so does Ctrl-D", ""),
        ]),
    ]
};

const EXAMPLE_INPUTS: [(&str, &str); 6] = [
    ("Mfix x. spawn x (ret 1)", "run a term, and make it the current program"),
    (":goto err", "walk to one of its outcomes"),
    (":why", "have that explained"),
    ("def twice m = do m; m", "add a definition"),
    (":load left-shrinking", "load the example of Moggi and Sabry's section 5.2"),
    (":{ ... :}", "enter several lines as one text; unfinished text goes on by itself"),
];

/// What other tools call some of the commands.
const SYNONYMS: [(&str, &str); 13] = [
    ("?", "help"),
    ("undo", "back"),
    ("prev", "back"),
    ("previous", "back"),
    ("next", "step"),
    ("run", "continue"),
    ("reset", "restart"),
    ("open", "load"),
    ("browse", "defs"),
    ("explain", "why"),
    ("exit", "quit"),
    ("bye", "quit"),
    ("q", "quit"),
];

/// The command that a whole word names, here or in other tools.
pub(super) fn meant_by(word: &str) -> Option<&'static str> {
    let mut names = all().map(|command| (command.name, command.name)).chain(SYNONYMS);
    names.find(|(name, _)| name.eq_ignore_ascii_case(word)).map(|(_, command)| command)
}

pub(super) fn all() -> impl Iterator<Item = &'static Command> {
    GROUPS.iter().flat_map(|(_, commands)| *commands)
}

pub(super) fn find(name: &str) -> Result<&'static Command, Error> {
    let name = if matches!(name, "?" | "") { "help" } else { name };
    let found = all().find(|command| command.name == name).or(all().find(|command| command.name.starts_with(name)));
    found.ok_or_else(|| {
        let names = all().map(|command| format!(":{}", command.name)).collect_vec();
        let help = meant_by(name).map(|name| format!("did you mean `:{name}`?"));
        let help = help.or_else(|| did_you_mean(&format!(":{name}"), names.iter().map(String::as_str)));
        usage(format!("there is no command `:{}`", clipped(name, 40)), help.unwrap_or("`:help` lists them".into()))
    })
}

/// A line may also start with `::`, which goes on with a list.
pub(super) fn is_command(line: &str) -> bool {
    line.trim_start().strip_prefix(':').is_some_and(|rest| !rest.starts_with([':', '=', ' ']))
}

/// The name and the argument of a line that starts with a colon.
pub(super) fn split(line: &str) -> (&str, &str) {
    let line = line.trim_start().trim_start_matches(':');
    line.split_once(char::is_whitespace).unwrap_or((line, ""))
}

pub(super) fn execute(repl: &mut Repl, line: &str) -> Done {
    let (name, argument) = split(line);
    let (command, argument) = (find(name)?, argument.trim());
    if command.argument == Argument::Nothing && !argument.is_empty() {
        return Err(usage(format!("`:{}` takes no argument", command.name), format!("it will {}", command.help)));
    }
    (command.run)(repl, argument)
}

pub(super) fn banner() -> String {
    let title = concat!("mfix ", env!("CARGO_PKG_VERSION")).bold();
    format!("{title}. Type a term, {} or {}. Ctrl-D leaves.\n", ":examples".cyan(), ":help".cyan())
}

fn quit(repl: &mut Repl, _: &str) -> Done {
    repl.has_quit = true;
    Ok(())
}

fn help(repl: &mut Repl, topic: &str) -> Done {
    let pair = |command: &Command| {
        (format!("{:20}", format!(":{}{}", command.name, command.argument.synopsis())), command.help.to_owned())
    };
    if !topic.is_empty() {
        let command = find(topic.trim_start_matches(':'))?;
        paint::print_pairs([pair(command)]);
        say(format!("For example, `{}`.", format!(":{} {}", command.name, command.example).trim_end()));
        if command.argument == Argument::Setting {
            repl.print_settings(SETTINGS);
        }
        return Ok(());
    }
    for (heading, commands) in GROUPS {
        say(heading.bold());
        paint::print_pairs(commands.iter().map(pair));
    }
    say("Examples".bold());
    paint::print_pairs(EXAMPLE_INPUTS.map(|(input, effect)| (input.to_owned(), effect.to_owned())));
    paint::print_prose(
        0,
        "A command may be cut short, as in `:s`. Tab completes. In a configuration, `*` marks what changed, `?x` is \
         an unresolved variable, and `[.]` is the hole of a context.",
    );
    Ok(())
}
