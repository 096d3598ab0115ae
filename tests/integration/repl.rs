//! The stepper, over a pipe and through a pseudo-terminal.
//!
//! A `repl` block in notes/ is a transcript. Lines that start with `mfix> ` are typed; the others are what
//! is printed, where a line `...` matches any lines. The blocks of one page are one conversation.

use std::fs;

use crate::common::{Finished, Folder, repository};

const RACE: &str = "Mfix x. spawn x (ret 1)";
/// It never ends, and never repeats a configuration.
const COUNTER: &str = "def count n = do ret (); count (n + 1)";
const BOXES: &str = "\
name: boxes
types: {Box a: box}
operations: {box: M (Box a), put: Box a -> a -> M (), take: Box a -> M a, when: Bool -> M ()}
tables: {contents: Box a -> a}
rules:
  box: E[box] --> E[ret b] where fresh b
  put: E[put b v] --> E[ret ()] where no contents(b), contents(b) := v
  take: E[take b] --> E[ret v] where v = contents(b), delete contents(b)
  when.1: E[when true] --> E[ret ()]
  when.2: '[when _] --> [ret ()]'
";

fn piped_in(folder: &Folder, arguments: &[&str], lines: &[&str]) -> Finished {
    let mut command = folder.command();
    command.env("HOME", folder.path()).env("XDG_STATE_HOME", folder.path()).timeout(std::time::Duration::from_secs(60));
    let run = Finished::of(command.args(arguments).write_stdin(lines.join("\n") + "\n"));
    // Over a pipe, standard error holds nothing but errors.
    let status = if run.stderr.is_empty() { 0 } else { 2 };
    run.exits(status)
}

fn piped(lines: &[&str]) -> Finished {
    piped_in(&Folder::empty(), &[], lines)
}

fn matches(expected: &[&str], found: &[&str]) -> bool {
    match expected.split_first() {
        None => found.is_empty(),
        Some((&"...", rest)) => (0..=found.len()).any(|skipped| matches(rest, &found[skipped..])),
        Some((line, rest)) => found.first() == Some(line) && matches(rest, &found[1..]),
    }
}

#[test]
fn the_transcripts_in_the_manual_replay() {
    for page in ["tutorial.md", "stepper.md"] {
        let text = fs::read_to_string(repository().join("notes").join(page)).unwrap();
        let blocks = text.split("```repl\n").skip(1).map(|rest| rest.split("```").next().unwrap());
        let (mut typed, mut expected) = (Vec::new(), Vec::new());
        for line in blocks.flat_map(str::lines) {
            match line.strip_prefix("mfix>") {
                Some(input) => typed.push(input.trim()),
                None => expected.push(line),
            }
        }
        let run = piped(&typed);
        assert!(typed.len() > 3 && run.stderr.is_empty(), "{page}: {}", run.stderr);
        assert!(matches(&expected, &Vec::from_iter(run.stdout.lines())), "{page} now prints:\n{}", run.stdout);
    }
}

#[test]
fn a_pipe_gets_plain_output_and_leaves_no_history() {
    let folder = Folder::empty();
    let run = piped_in(&folder, &["repl"], &["1 + 2", "-- a comment", "", r#"print "a""#, ":quit", "ret 4"]);
    assert_eq!((run.stdout.as_str(), run.stderr.as_str()), ("done 3\ndone (), output \"a\"\n", ""));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
    piped_in(&folder, &["repl", "--untyped"], &["1 + 2", "ret (1 + true)"]).prints(&["done 3", "wrong"]);
}

#[test]
fn errors_keep_the_definitions_and_the_position() {
    let mistakes =
        ["def one = 1 + true", "ret )", ":stpe", ":step x", ":load nowhere.mml", ":goto fail", ":set size 0"];
    let lines = [&["def one = 1", "do ret 0; ret one", ":step"][..], &mistakes, &[":step", "one"]].concat();
    piped(&lines).prints(&["one : Int", "step 1  A.1", "step 2  A.2", "done 1"]).complains(&[
        "<input 3>:1:15",
        "syntax error",
        "did you mean `:step`?",
        "not a whole number",
        "cannot read nowhere.mml",
        "no run of this program ends in `fail`",
        "at least 1",
    ]);
    let folder = Folder::empty();
    let run = Finished::of(folder.command().write_stdin(&b":step\n\xff\nret 1\n:{\nret"[..])).exits(2);
    run.prints(&["done 1"]).complains(&["no program yet", "not UTF-8", "ended inside"]);
    for input in [&b"\xff\nret 1\n"[..], b":{\nret 1\n", b"ret (\n\xff\n", b"oops\n:quit\n"] {
        Finished::of(folder.command().write_stdin(input)).exits(2);
    }
    folder.mfix(&["repl", "nowhere.mml"]).exits(2);
}

#[test]
fn a_command_by_another_name_gets_a_pointer() {
    for language in ["mml", "scm", "ml"] {
        let lines = [":undo", ":exit", "help", "quit", "step 3"];
        let pointers = ["`:back`?", "`:quit`?", "`:help`?", "`:quit`?", "`:step`?"];
        piped_in(&Folder::empty(), &["repl", "--language", language], &lines).complains(&pointers);
    }
    let run = piped(&["set 1 2", "def help = 1", "help", "help 2"]).prints(&["done 1"]).complains(&["type error"]);
    assert!(!run.stderr.contains("colon"));
}

#[test]
fn the_words_of_a_message_mean_nothing_in_a_program() {
    piped(&[r#"print "raise it with --max-steps""#]).prints(&["raise it with --max-steps"]);
    let scheme = ["(+ 1", "2)", "#| a", "b |# 4", "(string-length \"a", "b\")"];
    piped_in(&Folder::empty(), &["repl", "--language", "scm"], &scheme).prints(&["done 3", "done 4", "done 3"]);
}

#[test]
fn why_quotes_the_binder_within_the_width() {
    let filler = "print \"漢字\"; ".repeat(12);
    let input = format!("do {filler}y <- (Mfix me. me); {filler}ret 1\n:c\n:why\n");
    let run = Finished::of(Folder::empty().command().env("COLUMNS", "60").write_stdin(input)).exits(0);
    let lines: Vec<&str> = run.stdout.lines().skip_while(|line| !line.contains("--> <input")).collect();
    let width = unicode_width::UnicodeWidthStr::width;
    assert!(width(lines[1]) <= 60, "{}", lines[1]);
    assert_eq!(lines[2].find('^'), lines[1].split_once("Mfix").map(|(before, _)| width(before)));

    for (language, text) in [("ml", "let rec x = 1 + x in x"), ("scm", "(letrec ((x (+ 1 x))) x)")] {
        piped_in(&Folder::empty(), &["repl", "--language", language], &[text, ":c", ":why"])
            .prints(&["for the recursive definition here"]);
    }
}

#[test]
fn a_redefinition_replaces_and_reaches_its_users() {
    piped(&["def f = 1", "def g = f + 1", "def f = 10", "g", "def f = true", "f", "g"])
        .prints(&["done 11", "`g` must be defined again", "done true"])
        .complains(&["<input 2>:1:9"]);
    piped(&["data T = A | B", "data T = A Int", "A 1", "B"]).prints(&["done A 1"]).complains(&["`B`"]);
}

#[test]
fn unfinished_text_goes_on() {
    let even = "def even n = n == 0 || odd (n - 1)";
    let odd = "def odd n = n != 0 && even (n - 1)";
    piped(&["do x <- ret 1; -- more", "ret (x", ":: [])", ":{", even, "", odd, ":}", "even 4", "ret (", ":type 1"])
        .prints(&["done [1]", "odd : Int -> Bool", "done true", "Int"])
        .complains(&["the end of the text"]);
}

#[test]
fn a_loaded_file_lends_its_definitions_and_its_places() {
    let text = "def early = Mfix me. me\ndef main = ret 2\n";
    let folder = Folder::with(&[("my file.mml", text), ("library.mml", "def three = 3")]);
    let twice = "do a <- main; b <- main; ret (a + b)";
    piped_in(&folder, &["repl", "my file.mml"], &[twice, "early", ":c", ":why", ":load library.mml", "three", "early"])
        .prints(&[
            "done 2",
            "done 4",
            "my file.mml:1:13",
            "def early = Mfix me. me",
            "needs me to compute me",
            "done 3",
        ])
        .complains(&["unknown name `early`"]);
}

#[test]
fn every_example_is_listed_and_loads() {
    let listed = piped(&[":examples"]).stdout;
    let names = fs::read_dir(repository().join("scenarios/programs")).unwrap().map(|file| file.unwrap().file_name());
    for name in names.map(|name| name.into_string().unwrap()).filter(|name| name.ends_with(".mml")) {
        assert!(listed.contains(&name), "{name}");
        assert_eq!(piped(&[&format!(":load {name}")]).prints(&["loaded"]).stderr, "");
    }
}

#[test]
fn help_needs_no_program() {
    let run = piped(&[":help", ":help goto", ":rules throw", ":effects", ":set"]);
    let run = run.prints(&[":step [N]", "Examples", "`:goto done 1`", "E[throw k e]", "M (R a)", "recursion mfix"]);
    assert_eq!(run.stderr, "");
}

#[test]
fn another_language_is_stepped_and_explained() {
    let folder = Folder::with(&[("a.ml", "1 + 1")]);
    let general = "let f = (fun x -> x) (fun x -> x) in (f 1, f true)";
    let lines =
        [":load a.ml", "let rec x = (1 +", "x) in x", ":c", ":why", general, ":set polymorphism by-name", general];
    piped_in(&folder, &[], &[&lines[..], &[":set language mml", "ret 5"]].concat())
        .prints(&["now read as ml", "done 2", "=> err", "<input 1>:1:1", "done (1, true)", "done 5"])
        .complains(&["type error"]);
}

#[test]
fn the_user_picks_and_undoes() {
    piped(&[RACE, ":step 9", "3", "2", ":back", "1", "", ":back 100"])
        .prints(&["step 2", "2 moves", "step 3  err @2", "step 2", "step 3  M.2 @1", "step 4  A.0 @1", "start"])
        .complains(&["from 1 to 2"]);
    piped(&["ret 1 or ret 2", ":pick 2", ":goto done 1"]).prints(&["or.2", "starts again", "or.1", "=> done 1"]);
}

#[test]
fn simplification_steps_can_be_shown() {
    piped(&[":set simplify on", r"(\x. ret (x + 1)) 2", ":step", "", "", ":goto done", ":trace"]).prints(&[
        "step 1  beta",
        "ret (2 + 1)",
        "step 2  A.0",
        "step 3  +",
        "=> done 3",
        "1 beta",
        "after 4 steps",
    ]);
}

#[test]
fn only_unresolved_occurrences_are_marked() {
    let text = "Mfix x. do y <- Mfix x. ret 1; ret (\\x. x, 2)";
    piped(&[text, ":step 4"]).prints(&["Mfix ?x.", "?x, ?x'", r"ret (\x. x, 2)", "resolves x'", "?x, x'"]);
}

#[test]
fn large_terms_are_elided_until_asked_for() {
    let list = format!("ret {:?}", Vec::from_iter(0..500));
    let brief = piped(&[&list, ":show"]).prints(&["start", "...", ":show all"]);
    assert!(!brief.stdout.split("start").nth(1).unwrap().contains("499"));
    piped(&[&list, ":show all"]).prints(&["start", "499]"]);
}

#[test]
fn continue_stops_at_breakpoints_loops_and_limits() {
    piped(&["handle (do fail; ret 1) (ret 2)", ":break F", ":break H.9", ":c", ":unbreak", ":c"])
        .prints(&["F.do", "stopped at the breakpoint F", "=> done 2"])
        .complains(&["no rule `H.9`"]);
    piped(&["fix x. do ret 1; x", ":c", ":why", ":step"]).prints(&[
        "diverge: this run loops",
        "step 0 again",
        "step 3",
    ]);
    piped(&[
        ":set max-steps 5000",
        ":set run-length 100",
        COUNTER,
        "count 0",
        ":c",
        "",
        ":set max-steps 50",
        ":c",
        ":b",
    ])
    .prints(&["incomplete", "step 100 ", "paused", "step 200 ", "limit of 50 steps", ":set max-steps", "step 2"]);
}

#[test]
fn why_tells_what_became_of_the_frame() {
    piped(&[RACE, ":goto err", ":why"]).prints(&["Thread 2 needs x", "<input 1>:1:1", "thread 1 still holds"]);
    let escape = "do r <- new (ret 0); handle (Mfix x. do set r x; fail) (do y <- get r; y)";
    for recursion in ["mfix", "letrec", "lazy"] {
        piped(&[&format!(":set recursion {recursion}"), escape, ":c", ":why"]).prints(&[
            "made at step 5 (M.1)",
            "<input 1>:1:30",
            "At step 9, by rule F.Mfix, control left its frame",
        ]);
    }
    piped(&[":load left-shrinking", ":step 8", ":why x"]).prints(&["step 8, by rule throw", "saved in k2"]);
}

#[test]
fn why_names_the_trap() {
    let traps =
        [("1 / 0", "by zero"), ("9223372036854775807 + 1", "overflows"), ("let [a] = [] in a + 1", "no pattern")];
    for (term, reason) in traps {
        piped(&[term, ":c", ":why"]).prints(&["The run ended in trap", reason]);
    }
}

#[test]
fn why_says_which_rules_a_blocked_thread_tried() {
    let folder = Folder::with(&[("boxes.yaml", BOXES)]);
    let blocked = "do b <- box; c <- box; put b 1; spawn (put b 2) (spawn (do when false; ret 1) (take c))";
    piped_in(&folder, &["repl", "--effects", "boxes.yaml,threads"], &[blocked, ":goto deadlock", ":why"]).prints(&[
        "This is a deadlock",
        "E[take b] --> E[ret v]",
        "contents(b2) has no entry",
        "contents(b1) already holds `1`",
        "the arguments do not match",
        "the context does not have the form",
    ]);
}

#[test]
fn a_setting_restarts_the_run_only_if_it_changes_the_meaning() {
    piped(&["Mfix x. do x; ret 1", ":s", ":set timeout 5", ":s", ":set recursion lazy", ":s"]).prints(&[
        "err",
        "step 1",
        "step 2",
        "recursion is lazy",
        "done 1",
        "step 1",
    ]);
    piped(&["new 1", ":s", ":set effects none", ":s", "new 1"])
        .prints(&["old settings", "step 2"])
        .complains(&["state"]);
}

#[test]
fn a_saved_scenario_passes_and_is_not_replaced_silently() {
    let folder = Folder::empty();
    let lines = [":set recursion lazy", "def x = 7", "do print x; ret 1 or fail", ":save a.yaml", "2", ":save a.yaml"];
    piped_in(&folder, &[], &lines).prints(&["with 2 outcomes"]).complains(&["exists already", ":save!"]);
    let saved = || fs::read_to_string(folder.path().join("a.yaml")).unwrap();
    assert!(saved().contains("lazy") && saved().contains("def x = 7"));
    folder.mfix(&["check", "a.yaml"]).exits(0);
    piped_in(&folder, &[], &["5", ":save! a.yaml", ":set max-steps 100", COUNTER, "count 0", ":save! a.yaml"])
        .complains(&["incomplete"]);
    assert!(saved().contains("done 5"));
}

#[test]
fn either_side_of_a_counterexample_can_be_stepped() {
    let run = piped(&[":left", ":refute ret 1 or a = a", ":left", ":step", ":right", ":step"]);
    run.prints(&["refuted", "`:left` and `:right`", "start", "or.1", "start"]).complains(&["no counterexample yet"]);
}

#[cfg(unix)]
mod terminal {
    use std::os::unix::fs::PermissionsExt;

    use rexpect::process::WaitStatus;
    use rexpect::session::{PtySession, spawn_command};

    use super::{COUNTER, Folder, RACE, fs};

    struct Terminal(PtySession);

    impl Terminal {
        fn open(folder: &Folder, has_colour: bool) -> Terminal {
            Terminal::with(folder, ("NO_COLOR", if has_colour { "" } else { "1" }))
        }

        fn with(folder: &Folder, (variable, value): (&str, &str)) -> Terminal {
            let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_mfix"));
            command.current_dir(folder.path()).env("HOME", folder.path()).env("TERM", "xterm");
            command
                .env("XDG_STATE_HOME", folder.path().join("state"))
                .env_remove("NO_COLOR")
                .env_remove("CLICOLOR")
                .env_remove("CLICOLOR_FORCE")
                .env(variable, value);
            Terminal(spawn_command(command, Some(60_000)).unwrap())
        }

        #[track_caller]
        fn sees(&mut self, text: &str) -> &mut Terminal {
            self.0.exp_string(text).unwrap();
            self
        }

        fn presses(&mut self, keys: &str) -> &mut Terminal {
            self.0.send(keys).unwrap();
            self.0.flush().unwrap();
            self
        }

        /// Waits until the editor asks for bracketed paste, which it does once it is ready for a new line.
        #[track_caller]
        fn types(&mut self, keys: &str) -> &mut Terminal {
            self.sees("\x1b[?2004h").presses(keys)
        }

        fn leaves(&mut self) {
            self.types("\x04").0.exp_eof().unwrap();
            assert!(matches!(self.0.process().wait().unwrap(), WaitStatus::Exited(_, 0)));
        }
    }

    #[test]
    fn lines_typed_ahead_are_kept() {
        let folder = Folder::empty();
        let mut terminal = Terminal::open(&folder, false);
        terminal.types("ret (40 + 1)\rret (40 + 2)\r").sees("done 41").sees("done 42").leaves();
    }

    #[test]
    fn steps_are_in_colour() {
        let folder = Folder::empty();
        let mut terminal = Terminal::open(&folder, true);
        terminal.types(&format!("{RACE}\r")).sees("\x1b[1;34mMfix").sees("done 1");
        terminal.types(":step\r").sees("M.1").sees("\x1b[1;35m?x");
        terminal.types("\r").sees("2 moves").types("2\r").sees("\x1b[31merr").leaves();
    }

    #[test]
    fn clicolor_turns_colour_off() {
        let folder = Folder::empty();
        Terminal::with(&folder, ("CLICOLOR", "0")).types(&format!("{RACE}\r")).sees("done 1\r\nerr\r\n").leaves();
    }

    #[test]
    fn an_interrupted_step_says_so_and_errors_leave_the_status_alone() {
        let folder = Folder::empty();
        let mut terminal = Terminal::open(&folder, false);
        terminal.types("oops\r").sees("unknown name").types(":set max-steps 100\r");
        terminal.types("do ret 0; (fix f. \\n. f (n + 1)) 0\r").sees("incomplete").types(":set max-steps 1e12\r");
        // Both steps are taken, and the search for the next one is what does not end.
        terminal.types(":step 2\r").sees("Ctrl-C stops").presses("\x03").sees("interrupted").leaves();
    }

    #[test]
    fn commands_names_and_paths_are_completed() {
        let folder = Folder::with(&[("some folder/unusual.mml", "def fortytwo = 42")]);
        let mut terminal = Terminal::open(&folder, false);
        terminal.types(":lo\tsom\tunu\t\r").sees("loaded some folder/unusual.mml");
        terminal.types("forty\t + 1\r").sees("done 43");
        terminal.types(":se\trecu\tletr\t\r").sees("recursion is letrec");
        folder.write("some folder/unusual.mml", "def fortytwo = 0");
        terminal.types(":rel\t\r").sees("done 1").leaves();
    }

    #[test]
    fn history_keeps_whole_entries_for_the_next_time() {
        let folder = Folder::empty();
        Terminal::open(&folder, false).types("ret (6 *\r").types("7)\r").sees("done 42").leaves();
        assert!(fs::read_to_string(folder.path().join("state/mfix/history")).unwrap().contains("6 *"));
        for made in ["state", "state/mfix"] {
            assert_eq!(fs::metadata(folder.path().join(made)).unwrap().permissions().mode() & 0o777, 0o700);
        }
        Terminal::open(&folder, false).types("\x1b[A\r").sees("done 42").leaves();
    }

    #[test]
    fn control_c_loses_nothing() {
        let folder = Folder::empty();
        let mut terminal = Terminal::open(&folder, false);
        terminal.types(&format!("{COUNTER}\r")).types(":set timeout 600\r").types(":set run-length 1e9\r");
        terminal.types("count 0\r").sees("Ctrl-C stops").presses("\x03").sees("interrupted");
        terminal.types(":step 2\r").sees("step 2").types("ret (\r").types("\x03").types("\x03");
        terminal.types(":step\r").sees("step 3");
        terminal.types(":continue\r").sees("Ctrl-C stops").presses("\x03").sees("interrupted");
        terminal.types(":back\r").sees("count").types(":type count\r").sees("Int -> M a").leaves();
    }
}

#[test]
fn a_law_sees_the_definitions_in_scope() {
    let lines =
        ["def twice m = do m; m", ":set effects state", ":prove twice (ret v) = ret v", ":prove twice a = a", ":left"];
    piped(&lines).prints(&["is proved", "for all v : a", "is refuted", "def twice m"]);
}
