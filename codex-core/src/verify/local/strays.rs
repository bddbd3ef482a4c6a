//! Ends the processes that a command has left behind outside its process group, as `timeout` and
//! `setsid` do. Only Linux can be asked for them; on Windows none can leave the command's job object.

use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use rustix::process::{Pid, Signal, kill_process};

/// Every command gets this variable, with its temporary folder as the value, and its children inherit it.
pub(super) const MARK: &str = "CODEX_JOB";

/// A process can start others while it is being ended.
const ROUNDS: usize = 20;

pub(super) fn end_all(scratch: &Path) {
    for _ in 0..ROUNDS {
        let processes = fs::read_dir("/proc").into_iter().flatten().flatten();
        let strays = processes.filter_map(|process| {
            let id = process.file_name().to_str()?.parse::<i32>().ok()?;
            let is_stray =
                id.unsigned_abs() != std::process::id() && is_from(&process.path(), scratch);
            Pid::from_raw(id).filter(|_| is_stray)
        });
        if strays.filter(|&stray| kill_process(stray, Signal::KILL).is_ok()).count() == 0 {
            return;
        }
    }
}

/// One that has cleared its variables mostly still prints to the command's files.
fn is_from(process: &Path, scratch: &Path) -> bool {
    let mark = [MARK.as_bytes(), b"=", scratch.as_os_str().as_bytes()].concat();
    let variables = fs::read(process.join("environ")).unwrap_or_default();
    let prints_there =
        |stream| fs::read_link(process.join(stream)).is_ok_and(|file| file.starts_with(scratch));
    variables.split(|byte| *byte == 0).any(|variable| variable == mark)
        || ["fd/1", "fd/2"].into_iter().any(prints_there)
}
