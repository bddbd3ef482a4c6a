//! Runs one command within its limits.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use process_wrap::std::{ChildWrapper, CommandWrap};

use crate::test::{Ending, Job, Outcome};

const MOST_BYTES: u64 = 16 << 20;
const PAUSE: Duration = Duration::from_millis(2);

/// Output goes to nameless files: a pipe would keep us waiting for any child that outlives it.
pub(super) fn run(
    job: &Job,
    index: usize,
    folder: &Path,
    interruption: &AtomicBool,
) -> io::Result<Outcome> {
    let scratch = folder.parent().unwrap_or(folder);
    let (stdout, stderr) = (tempfile::tempfile_in(scratch)?, tempfile::tempfile_in(scratch)?);
    let mut command = command(job, index, folder);
    command.stdin(Stdio::null()).stdout(stdout.try_clone()?).stderr(stderr.try_clone()?);
    if !job.stays_outside() {
        command.envs(["TMPDIR", "TMP", "TEMP"].map(|name| (name, scratch)));
    }
    let mut command = CommandWrap::from(command);
    #[cfg(unix)]
    command.wrap(process_wrap::std::ProcessGroup::leader());
    #[cfg(windows)]
    command.wrap(process_wrap::std::JobObject);
    let mut child = match command.spawn() {
        Ok(child) => child,
        Err(error) => return Ok(Outcome::new(index, Ending::NotStarted, "", error.to_string())),
    };
    let ending = watch(&mut *child, job.commands[index].1, [&stdout, &stderr], interruption);
    // Also ends what it has left running. It fails if nothing is left.
    let _ = child.start_kill();
    let _ = child.inner_mut().wait();
    Ok(Outcome::new(index, ending?, read(stdout, folder)?, read(stderr, folder)?))
}

fn command(job: &Job, index: usize, folder: &Path) -> Command {
    let mut words = job.commands[index]
        .0
        .iter()
        .map(|word| word.replace(Job::FOLDER, &folder.to_string_lossy()));
    let mut program = PathBuf::from(words.next().unwrap_or_default());
    // A relative path is to what an earlier command has made, or else from the caller's directory.
    if program.components().count() > 1 {
        let made = Some(folder.join(&program)).filter(|made| index > 0 && made.exists());
        program = made.or_else(|| std::path::absolute(&program).ok()).unwrap_or(program);
    }
    let mut command = Command::new(program);
    command.args(words);
    if !job.stays_outside() {
        command.current_dir(folder);
    }
    // The recipes know the messages in English.
    if job.compiler().is_some() {
        command.env("LC_ALL", "C").env_remove("LANGUAGE");
    }
    command
}

fn watch(
    child: &mut dyn ChildWrapper,
    timeout: Duration,
    outputs: [&File; 2],
    interruption: &AtomicBool,
) -> io::Result<Ending> {
    let start = Instant::now();
    loop {
        let status = child.inner_mut().try_wait()?;
        if outputs
            .iter()
            .any(|file| file.metadata().is_ok_and(|metadata| metadata.len() > MOST_BYTES))
        {
            return Ok(Ending::Flooded);
        }
        if let Some(status) = status {
            return Ok(status.code().map_or(Ending::Crashed, Ending::Status));
        }
        if start.elapsed() > timeout || interruption.load(Ordering::Relaxed) {
            return Ok(Ending::TimedOut);
        }
        std::thread::sleep(PAUSE);
    }
}

fn read(mut file: File, folder: &Path) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.take(MOST_BYTES).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes)
        .replace(&format!("{}{MAIN_SEPARATOR}", folder.display()), "")
        .replace("\r\n", "\n"))
}
