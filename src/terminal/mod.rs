//! Standard output and error: colour, width, progress and Ctrl-C.

use std::io::{IsTerminal, Write, stderr, stdout};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::ProgressBar;

use crate::base::{Error, Monitor, counted};
use crate::report::style;

/// Work that ends sooner than this shows no progress.
const PATIENCE: Duration = Duration::from_millis(400);
const REDRAW: Duration = Duration::from_millis(100);
/// A wrapper such as `timeout` passes Ctrl-C on, so one press arrives twice within this time.
const SAME_PRESS: Duration = Duration::from_millis(250);
/// The exit status of a process that was killed by Ctrl-C.
const INTERRUPTED: i32 = 130;
const MIN_WIDTH: usize = 40;

/// `NO_COLOR` comes first, then `CLICOLOR_FORCE`, then `CLICOLOR=0`, as they do for `--help`.
fn wants_colour(stream: &impl IsTerminal) -> bool {
    let is = |name: &str, value: &str| std::env::var_os(name).is_some_and(|found| found == value);
    let is_able = stream.is_terminal() && !is("TERM", "dumb");
    let is_forced = anstyle_query::clicolor_force() && !is("CLICOLOR_FORCE", "0");
    !anstyle_query::no_color() && (is_forced || (is_able && anstyle_query::clicolor() != Some(false)))
}

pub(crate) fn choose_colours() {
    // A Windows console shows escape codes as text until it is asked not to.
    anstyle_query::windows::enable_ansi_colors();
    style::set_enabled(wants_colour(&stdout()));
}

pub(crate) fn width() -> usize {
    let of_terminal = || terminal_size::terminal_size_of(stdout()).map(|(width, _)| usize::from(width.0));
    let of_environment = || std::env::var("COLUMNS").ok()?.parse().ok();
    of_terminal().or_else(of_environment).unwrap_or(120).max(MIN_WIDTH)
}

/// Writes to standard output. If the reader has gone, the rest is dropped and the command ends as it would have.
pub(crate) fn print(text: &str) {
    let mut out = stdout().lock();
    if let Err(cause) = unhindered(|| out.write_all(text.as_bytes()).and_then(|()| out.flush()))
        && cause.kind() != std::io::ErrorKind::BrokenPipe
    {
        note(&format!("cannot write the output: {cause}"));
        std::process::exit(2);
    }
}

pub(crate) fn print_json(document: &serde_json::Value) {
    print(&format!("{document:#}\n"));
}

/// A line on standard error. There is nowhere to report that this failed.
pub(crate) fn note(text: &str) {
    let _ = unhindered(|| writeln!(stderr(), "{text}"));
}

/// A line that is of use only to a person who is watching.
pub(crate) fn aside(text: &str) {
    if stderr().is_terminal() {
        note(&if wants_colour(&stderr()) { format!("\x1b[2m{text}\x1b[0m") } else { text.to_owned() });
    }
}

pub(crate) fn complain(error: &Error) {
    let columns = terminal_size::terminal_size_of(stderr()).map(|(width, _)| usize::from(width.0).max(MIN_WIDTH));
    note(&error.render_within(columns, wants_colour(&stderr())));
}

/// The line of progress, while one is shown.
static PROGRESS: Mutex<Option<ProgressBar>> = Mutex::new(None);

fn progress_line() -> MutexGuard<'static, Option<ProgressBar>> {
    PROGRESS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `write` with the line of progress out of its way.
fn unhindered<T>(write: impl FnOnce() -> T) -> T {
    match &*progress_line() {
        Some(line) => line.suspend(write),
        None => write(),
    }
}

/// The first Ctrl-C asks the work to stop and report; the second ends the process.
static MONITOR: LazyLock<Arc<Monitor>> = LazyLock::new(|| {
    let monitor = Arc::<Monitor>::default();
    let signalled = monitor.clone();
    let mut first_press = Instant::now();
    // Without a handler Ctrl-C still ends the process, only with no report.
    let _ = ctrlc::set_handler(move || {
        if !signalled.interrupted.swap(true, Relaxed) {
            first_press = Instant::now();
        } else if first_press.elapsed() > SAME_PRESS {
            std::process::exit(INTERRUPTED);
        }
    });
    monitor
});

pub(crate) fn monitor() -> Arc<Monitor> {
    MONITOR.clone()
}

/// Does `work`, showing on a terminal what the monitor counts.
pub(crate) fn watched<T>(work: impl FnOnce() -> T) -> T {
    MONITOR.reset();
    if !stderr().is_terminal() {
        return work();
    }
    let (finished, waiting) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let started = Instant::now();
            let mut wait = PATIENCE;
            while waiting.recv_timeout(std::mem::replace(&mut wait, REDRAW)) == Err(RecvTimeoutError::Timeout) {
                let mut line = progress_line();
                let line = line.get_or_insert_with(ProgressBar::new_spinner);
                line.tick();
                line.set_message(format!(
                    "{:.0} s: {} (Ctrl-C stops and reports)",
                    started.elapsed().as_secs_f64(),
                    progress()
                ));
            }
            progress_line().take().inspect(ProgressBar::finish_and_clear);
        });
        let result = work();
        drop(finished);
        result
    })
}

fn progress() -> String {
    if let tests @ 1.. = MONITOR.tests.load(Relaxed) {
        return counted(tests, "test");
    }
    format!("{}, {}", counted(MONITOR.states.load(Relaxed), "state"), counted(MONITOR.steps.load(Relaxed), "step"))
}
