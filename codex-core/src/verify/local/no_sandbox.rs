//! Stands in for `sandbox` on the systems that have none.

use std::ffi::OsStr;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

pub(super) fn command(_: &OsStr, _: &Path) -> io::Result<(Command, Vec<PathBuf>)> {
    Err(io::ErrorKind::Unsupported.into())
}

pub(super) fn confined<R: Send>(
    _: &Path,
    _: &[PathBuf],
    _: impl FnOnce() -> R + Send,
) -> Result<R, String> {
    Err("it is not Linux".to_owned())
}
