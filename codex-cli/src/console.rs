//! All that codex prints, and the exit status that follows from it.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};
use std::process::ExitCode;

use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};

use codex_core::finding::{Finding, Severity};
use codex_core::{Error, book::Manuscript, inert, test::Known};

use crate::args::{Args, MessageFormat};
use crate::{github::Github, repeats::Repeats, seen};

pub const BOLD: Style = Style::new().bold();
pub const RED: Style = AnsiColor::Red.on_default();
pub const GREEN: Style = AnsiColor::Green.on_default();
pub const CYAN: Style = AnsiColor::Cyan.on_default();

/// `1 file`, `2 files`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// It tells `--watch` what has been printed.
pub struct Stdout(StdoutLock<'static>);

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes).inspect(|&count| seen::note_printed(0, &bytes[..count]))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

pub struct Console {
    stdout: BufWriter<Stdout>,
    /// Why stdout takes no more.
    stdout_error: Option<io::Error>,
    stdout_colours: bool,
    stderr_colours: bool,
    is_quiet: bool,
    is_strict: bool,
    has_mode: bool,
    is_json: bool,
    /// Stdout is for a program to read.
    has_data: bool,
    is_testing: bool,
    is_accepting: bool,
    format: Option<MessageFormat>,
    github: Option<Github>,
    known: Known,
    has_announced: bool,
    verbosity: u8,
    summary: Option<String>,
    repeats: Repeats,
    warnings: usize,
    failed_checks: usize,
    errors: usize,
}

impl Console {
    pub fn new(args: &Args) -> Self {
        Self {
            stdout: BufWriter::with_capacity(64 << 10, Stdout(io::stdout().lock())),
            stdout_error: None,
            stdout_colours: AutoStream::auto(io::stdout()).current_choice()
                == ColorChoice::AlwaysAnsi,
            stderr_colours: AutoStream::auto(io::stderr()).current_choice()
                == ColorChoice::AlwaysAnsi,
            is_quiet: args.quiet,
            is_strict: args.strict,
            has_mode: args.has_mode(),
            is_json: args.json,
            has_data: args.has_data(),
            is_testing: args.test,
            is_accepting: args.accept,
            format: args.message_format,
            github: Github::new(),
            known: Known::new(),
            has_announced: false,
            verbosity: args.verbose,
            summary: None,
            repeats: Repeats::default(),
            warnings: 0,
            failed_checks: 0,
            errors: 0,
        }
    }

    /// Gives `write` stdout, unless that has failed. The run goes on if it does.
    pub fn write(&mut self, write: impl FnOnce(&mut BufWriter<Stdout>) -> io::Result<()>) {
        if self.stdout_error.is_none() {
            self.stdout_error = write(&mut self.stdout).err();
        }
    }

    /// Prints a line of a mode's output: on stderr, if stdout is for findings alone.
    pub fn print(&mut self, style: Style, line: &str) {
        if self.format.is_some() {
            return self.pass_on_errors(line);
        }
        let style = if self.stdout_colours { style } else { Style::new() };
        self.write(|stdout| writeln!(stdout, "{style}{}{style:#}", inert(line)));
    }

    /// Prints a line that says what is being done, unless quiet.
    pub fn tell(&mut self, line: &str) {
        if !self.is_quiet {
            self.print(Style::new(), line);
        }
    }

    /// Prints a line if `-v` was given `level` times.
    pub fn verbose(&mut self, level: u8, line: impl Display) {
        match self.verbosity >= level {
            true if self.has_mode => self.stderr(&inert(&line.to_string())),
            true => self.tell(&line.to_string()),
            false => {}
        }
    }

    fn stderr(&mut self, text: &str) {
        // Where both go to one place, they keep their order.
        self.write(Write::flush);
        // There is nowhere left to report a failure of stderr.
        let line = format!("{text}\n");
        let _ = io::stderr().write_all(line.as_bytes());
        seen::note_printed(1, line.as_bytes());
    }

    /// Prints a line about the run as a whole.
    fn diagnose(&mut self, label: &str, colour: Style, message: &str, hint: &str) {
        let [colour, cyan] = [colour.bold(), CYAN]
            .map(|style| if self.stderr_colours { style } else { Style::new() });
        let hint = match hint {
            "" => String::new(),
            _ if io::stderr().is_terminal() => format!("\n  {cyan}help:{cyan:#} {}", inert(hint)),
            _ => format!("; {}", inert(hint)),
        };
        self.stderr(&format!("{colour}{label}:{colour:#} {}{hint}", inert(message)));
    }

    /// Whether a message is worth printing. At a terminal, only the first `most` of each kind are.
    fn is_news(&mut self, kind: &str, message: &str, most: usize) -> bool {
        !self.is_quiet
            && (self.verbosity > 0
                || !io::stderr().is_terminal()
                || self.repeats.admits(kind, message, most))
    }

    /// Whether lines about single files give way to a summary.
    pub fn sums_up(&self) -> bool {
        self.verbosity == 0 && self.is_interactive()
    }

    /// Leaves out the warnings that have been accepted, from now on.
    pub fn pass_over(&mut self, known: Known) {
        self.known = known;
    }

    /// Counts each finding, and gives it to every outlet.
    pub fn report(&mut self, findings: impl IntoIterator<Item = Finding>) {
        for finding in findings {
            match finding.severity() {
                _ if finding.rule().is_failure() => self.errors += 1,
                Severity::Error => self.failed_checks += 1,
                Severity::Warning if self.is_accepting || self.known.has(&finding) => continue,
                Severity::Warning => self.warnings += 1,
                _ => {}
            }
            if self.is_quiet && finding.severity() != Severity::Error {
                continue;
            }
            self.show(&finding);
            match self.github.as_mut().map(|github| github.add(&finding)) {
                Some(command) if self.has_data => self.stderr(&command),
                Some(command) => self.write(|stdout| writeln!(stdout, "{command}")),
                None => {}
            }
        }
    }

    fn show(&mut self, finding: &Finding) {
        let most = match finding.severity() {
            Severity::Note => Some(1),
            Severity::Warning => Some(3),
            _ => None,
        };
        let format = self.format;
        match format {
            Some(MessageFormat::Json) => self.write(|stdout| finding.write_json(stdout)),
            Some(MessageFormat::Short) => self.write(|stdout| writeln!(stdout, "{finding}")),
            None if most.is_some_and(|most| {
                !self.is_news(finding.rule().name(), finding.message(), most)
            }) => {}
            None if !finding.shows_code() => self.stderr(&finding.draw(self.stderr_colours)),
            // Its block's line of JSON has it.
            None if self.is_json && finding.severity() == Severity::Error => {}
            None if self.is_json => self.stderr(&finding.draw(self.stderr_colours)),
            None => {
                let drawing = finding.draw(self.stdout_colours);
                self.write(|stdout| writeln!(stdout, "{drawing}\n"));
            }
        }
    }

    /// Prints what is to be said of a document, whatever the mode.
    pub fn announce(&mut self, manuscript: &Manuscript) {
        let name = manuscript.name();
        // Reading finds no error but the document's own, and a large book can have thousands of warnings.
        if self.has_announced || (self.is_quiet && !self.is_strict) {
            return self.report(manuscript.error().map(|error| Finding::of_error(name, error)));
        }
        self.verbose(1, name);
        for reminder in manuscript.reminders() {
            let property = reminder.split(':').next().unwrap_or_default();
            if !self.has_mode && (!self.sums_up() || self.is_news(property, reminder, 1)) {
                self.tell(&format!("{name}: {reminder}"));
            }
        }
        let is_testing = self.is_testing;
        self.report(manuscript.findings().filter(|finding| !(is_testing && finding.awaits_test())));
        for block in manuscript.blocks() {
            self.verbose(2, format_args!("  {}", block.file_name()));
            if let Some(listing) = block.as_listing() {
                self.verbose(3, format_args!("    {}", listing.caption()));
            }
        }
    }

    /// Says on stderr what has been done, unless quiet.
    pub fn mention(&mut self, line: &str) {
        if !self.is_quiet {
            self.pass_on_errors(line);
        }
    }

    /// Prints a line on stderr as it is, but for its controls.
    pub fn pass_on_errors(&mut self, line: &str) {
        self.stderr(&inert(line));
    }

    /// Reports why the run as a whole has failed.
    pub fn error(&mut self, failure: &Error) {
        self.errors += 1;
        self.diagnose("error", RED, failure.message(), failure.hint());
    }

    /// Sets the line that ends a run at a terminal.
    pub fn summarize(&mut self, summary: String) {
        self.summary = Some(summary);
    }

    /// Prints that line now, since another mode follows.
    pub fn close_step(&mut self) {
        if let Some(summary) = self.summary.take().filter(|_| self.is_interactive()) {
            self.stderr(&inert(&summary));
        }
    }

    /// Whether the exit status will be 0, as things stand.
    pub fn is_well(&self) -> bool {
        self.errors + self.failed_checks == 0
    }

    /// Takes a second reading of the documents for no news.
    pub fn skip_announcements(&mut self) {
        self.has_announced = true;
    }

    /// Does `work`, with `bar` shown if this is a terminal.
    pub fn with_progress<R>(&self, bar: &indicatif::ProgressBar, work: impl FnOnce() -> R) -> R {
        if self.is_interactive() { crate::progress::showing(bar, work) } else { work() }
    }

    pub fn is_interactive(&self) -> bool {
        !self.is_quiet && io::stdout().is_terminal() && io::stderr().is_terminal()
    }

    pub fn finish(mut self) -> ExitCode {
        self.write(Write::flush);
        if let Some(error) =
            self.stdout_error.as_ref().filter(|error| error.kind() != io::ErrorKind::BrokenPipe)
        {
            self.error(&Error::io("write to", "stdout".as_ref(), error));
        }
        if let Some(Err(error)) = self.github.take().map(Github::write_summary) {
            // The log has it all, so the run's result stands.
            self.diagnose("note", CYAN, error.message(), error.hint());
        }
        if self.is_strict && self.warnings > 0 {
            let hint = if self.is_quiet { "run without -q to see why" } else { "" };
            self.failed_checks += 1;
            self.diagnose(
                "error",
                RED,
                &format!("--strict: {}", counted(self.warnings, "warning")),
                hint,
            );
        }
        if let held_back @ 1.. = self.repeats.held_back() {
            self.diagnose(
                "note",
                CYAN,
                &format!("-v shows {} like those above", counted(held_back, "more message")),
                "",
            );
        }
        if let Some(summary) = self.summary.take().filter(|_| self.is_interactive()) {
            let counts = [(self.warnings, "warning"), (self.errors, "error")]
                .into_iter()
                .filter(|(count, _)| *count > 0);
            let counts: String =
                counts.map(|(count, noun)| format!(", {}", counted(count, noun))).collect();
            self.stderr(&format!("{}{counts}", inert(&summary)));
        }
        ExitCode::from(if self.errors > 0 { 2 } else { u8::from(self.failed_checks > 0) })
    }
}
