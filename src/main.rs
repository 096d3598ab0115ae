//! The `mfix` command.

fn main() -> std::process::ExitCode {
    mfix::main()
}
