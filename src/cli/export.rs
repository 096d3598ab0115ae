//! Writing a report to the file that an option names.

use std::path::{Path, PathBuf};

use crate::base::{Error, Fault};
use crate::lang::Language;
use crate::terminal;

fn cannot_write(path: &Path, cause: impl std::fmt::Display) -> Error {
    Fault::Input.error(format!("cannot write {}: {cause}", path.display()))
}

/// Refuses, before the work is done, a path that cannot take a report. `others` are the command's other files.
pub(super) fn check(path: Option<&Path>, others: &[PathBuf]) -> Result<(), Error> {
    let Some(path) = path else { return Ok(()) };
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let resolved = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
    // `--junit a.yaml b.yaml` is a forgotten file name, and must not cost the user a.yaml.
    let mut source_extensions = Language::ALL.into_iter().map(Language::name).chain(["yaml", "yml"]);
    let is_source = path.is_file() && source_extensions.any(|name| path.extension() == Some(name.as_ref()));
    if path == Path::new("-") {
        Err(Fault::Usage.error("this report needs a file, and `-` is not one"))
    } else if path.is_dir() {
        Err(cannot_write(path, "it is a folder"))
    } else if !folder.is_dir() {
        Err(cannot_write(path, format!("there is no folder {}", folder.display())))
    } else if is_source || others.iter().any(|other| resolved(other) == resolved(path)) {
        let message = format!("the report would replace {}, which holds a program or scenarios", path.display());
        Err(Fault::Usage.error(message).help("give the report a file of its own".to_owned()))
    } else {
        Ok(())
    }
}

/// Makes and writes a report, if a file was named for it.
pub(super) fn write<T: AsRef<[u8]>>(path: Option<&Path>, report: impl FnOnce() -> T) -> Result<(), Error> {
    let Some(path) = path else { return Ok(()) };
    std::fs::write(path, report()).map_err(|cause| cannot_write(path, cause))?;
    terminal::note(&format!("wrote {}", path.display()));
    Ok(())
}
