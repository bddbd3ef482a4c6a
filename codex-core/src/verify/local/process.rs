//! Runs one command within its limits.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use process_wrap::std::{ChildWrapper, CommandWrap};

use super::{environment, sandbox};
use crate::verify::{Ending, Job, Outcome};

const MOST_BYTES: u64 = 16 << 20;
const PAUSE: Duration = Duration::from_millis(2);

/// Where and how a job's commands run.
pub(super) struct Place<'p> {
    pub folder: &'p Path,
    /// In a sandbox, the other folders that they may read.
    pub sandbox: Option<Vec<PathBuf>>,
    /// Where tools keep their own caches, if that is not the job's folder.
    pub tool_cache: Option<PathBuf>,
    pub interruption: &'p AtomicBool,
}

impl Place<'_> {
    fn scratch(&self) -> &Path {
        self.folder.parent().unwrap_or(self.folder)
    }
}

/// Output goes to nameless files: a pipe would keep us waiting for any child that outlives it.
pub(super) fn run(job: &Job, index: usize, place: &Place) -> io::Result<Outcome> {
    let (stdout, stderr) =
        (tempfile::tempfile_in(place.scratch())?, tempfile::tempfile_in(place.scratch())?);
    let mut child = match start(job, index, place, [stdout.try_clone()?, stderr.try_clone()?]) {
        Ok(child) => child,
        Err(error) => return Ok(Outcome::new(index, Ending::NotStarted, "", error.to_string())),
    };
    let ending = watch(&mut *child, job.commands[index].1, [&stdout, &stderr], place.interruption);
    // Also ends what it has left running. It fails if nothing is left.
    let _ = child.start_kill();
    let _ = child.inner_mut().wait();
    // A compiler that has ended by itself leaves nothing behind.
    #[cfg(target_os = "linux")]
    if job.compiler().is_none() || !matches!(ending, Ok(Ending::Status(_))) {
        super::strays::end_all(place.scratch());
    }
    Ok(Outcome::new(index, ending?, read(stdout, place.folder)?, read(stderr, place.folder)?))
}

fn start(
    job: &Job,
    index: usize,
    place: &Place,
    [stdout, stderr]: [File; 2],
) -> io::Result<Box<dyn ChildWrapper>> {
    let mut words = job.commands[index].0.iter().map(|word| filled(word, place));
    let mut program = PathBuf::from(words.next().unwrap_or_default());
    // A relative path is to what an earlier command has made, or else from the caller's directory.
    if program.components().count() > 1 {
        let made = Some(place.folder.join(&program)).filter(|made| index > 0 && made.exists());
        program = made.or_else(|| std::path::absolute(&program).ok()).unwrap_or(program);
    }
    let (mut command, readable) = match &place.sandbox {
        Some(more) => sandbox::command(program.as_os_str(), place.scratch())
            .map(|(command, own)| (command, Some([own, more.clone()].concat())))?,
        None => (Command::new(program), None),
    };
    command
        .args(words)
        .stdin(if readable.is_some() { Stdio::piped() } else { Stdio::null() })
        .stdout(stdout)
        .stderr(stderr);
    set_environment(&mut command, job, place);
    #[cfg(target_os = "linux")]
    command.env(super::strays::MARK, place.scratch());
    let spawn = || {
        let mut command = CommandWrap::from(command);
        #[cfg(unix)]
        command.wrap(process_wrap::std::ProcessGroup::leader());
        #[cfg(windows)]
        command.wrap(process_wrap::std::JobObject);
        command.spawn()
    };
    let Some(readable) = readable else { return spawn() };
    let mut child =
        sandbox::confined(place.scratch(), &readable, spawn).map_err(io::Error::other)??;
    drop(child.stdin().take());
    Ok(child)
}

fn filled(word: &str, place: &Place) -> String {
    word.replace(Job::FOLDER, &place.folder.to_string_lossy())
}

fn set_environment(command: &mut Command, job: &Job, place: &Place) {
    if job.stays_outside() && place.sandbox.is_none() {
        return;
    }
    command
        .current_dir(place.folder)
        .envs(["TMPDIR", "TMP", "TEMP"].map(|name| (name, place.scratch())));
    for (name, value) in environment::search_paths() {
        match value {
            Some(value) => command.env(name, value),
            None => command.env_remove(name),
        };
    }
    // The recipes know the messages in English.
    if job.compiler().is_some() {
        command.env("LC_ALL", "C").env_remove("LANGUAGE");
    }
    for (name, value) in job.variables() {
        match place.tool_cache.as_ref().filter(|_| value == Job::TOOL_CACHE) {
            Some(folder) => command.env(name, folder),
            None => command.env(name, filled(value, place)),
        };
    }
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
