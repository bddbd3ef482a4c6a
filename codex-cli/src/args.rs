//! The command line, as typed. Help, man page and completions all come from here.
#![allow(rustdoc::broken_intra_doc_links, reason = "the doc comments here are the text of --help")]

use std::ffi::OsString;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{ArgAction, ArgGroup, Parser, ValueEnum, ValueHint, error::ErrorKind};
use codex_core::{Chapter, Language, Width, finding::Rule};

pub const SYNOPSIS: &str = "codex [OPTIONS] DOCUMENTS...";

/// Each command with what it does.
pub const EXAMPLES: [(&str, &str); 8] = [
    (
        "codex --auto --layout 'ch{chapter}/{name}' -o code book/",
        "Get the code out as files, under the names that the book gives them",
    ),
    ("codex --test book/", "Find out whether the code is right; add --fix to correct it"),
    (
        "codex --project src book/",
        "See where the book and its project differ; add --pull to update the book",
    ),
    (
        "codex -o code --sync book/",
        "Get the code as files; run it again to put their corrections back",
    ),
    ("codex --test --report report.html --watch book/", "Keep the result in view in a browser"),
    ("codex -f auto -l auto --list chapter.docx", "See what codex finds"),
    (
        "codex -f auto -l auto --styles --print-config book/ > book.xml",
        "Save that as a configuration",
    ),
    ("codex -f nostarch -l rust -n auto -o code book/", "Only extract, by a publisher's template"),
];

/// How many of the examples a newcomer sees first.
const FIRST_STEPS: usize = 4;

/// What `-h` shows, in a few words each.
const USUAL_OPTIONS: [(&str, &str); 17] = [
    ("-a, --auto", "Work out the styles, the languages and the chapters"),
    ("-f, --configfile NAME", "Go by a configuration: a file, or a publisher's template"),
    ("-l, --language NAME", "Name the language of the code"),
    ("-o, --output-dir DIR", "Where files go"),
    ("    --layout TEMPLATE", "Each file's path there"),
    ("    --list", "Only show the blocks that are found"),
    ("    --test", "Build each block, and say where the book is wrong"),
    ("    --run", "With --test: also run the programs"),
    ("    --fix", "With --test: make the repairs, as tracked changes"),
    ("    --project DIR", "Show where the book differs from its project"),
    ("    --pull", "With --project: update the book"),
    ("    --patch FILE", "With --project: write a patch for the project"),
    ("    --accept", "Record today's findings, so that only new ones count"),
    ("    --report FILE", "Write the findings as one HTML page"),
    ("    --sync", "Put edited files back into the manuscript"),
    ("    --dry-run", "Print the diffs and write nothing"),
    ("    --help", "Print every option"),
];

const ABOUT: &str =
    "Get the code out of Writer and Word manuscripts, test it, and put corrections back";

/// The help that fits on a screen.
fn short_help() -> String {
    let heading = anstyle::Style::new().bold().underline();
    let options: String =
        USUAL_OPTIONS.iter().map(|(option, purpose)| format!("\n  {option:23}{purpose}")).collect();
    let first_steps = examples("To start", &EXAMPLES[..FIRST_STEPS]);
    format!(
        "{ABOUT}\n\n{heading}Usage:{heading:#} {SYNOPSIS}\n\n{first_steps}\n\n{heading}The usual options:{heading:#}{options}\n"
    )
}

fn examples(title: &str, examples: &[(&str, &str)]) -> String {
    let heading = anstyle::Style::new().bold().underline();
    let lines: String =
        examples.iter().map(|(command, purpose)| format!("\n  # {purpose}\n  {command}")).collect();
    format!("{heading}{title}:{heading:#}{lines}")
}

fn after_help() -> String {
    let status = "Exit status: 0 done, 1 a failure, a difference or a conflict was found, 2 any other failure.";
    format!("{status}\n\n{}", examples("Examples", &EXAMPLES[FIRST_STEPS..]))
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("give a number of seconds above 0")
}

fn config_help() -> String {
    let names: Vec<_> = codex_core::Config::builtin_names().collect();
    format!(
        "Configuration: a file, auto to work it out from each document, or one of {}",
        names.join(", ")
    )
}

fn language_help() -> String {
    let names: Vec<_> = Language::all().map(Language::name).collect();
    format!(
        "Set extension and comment style: auto for each block's own, or one of {}",
        names.join(", ")
    )
}

// The hidden aliases keep the abbreviations working that were once unambiguous.
#[derive(Debug, Clone, Parser)]
#[command(
    name = "codex",
    version,
    about = ABOUT,
    override_usage = SYNOPSIS,
    before_help = examples("To start", &EXAMPLES[..FIRST_STEPS]),
    help_template = "{about}\n\n{usage-heading} {usage}\n\n{before-help}{all-args}{after-help}",
    after_help = after_help(),
    max_term_width = 100,
    infer_long_args = true,
    args_override_self = true,
    disable_help_flag = true,
    disable_version_flag = true,
    group = ArgGroup::new("mode").args(["list", "json", "styles", "check", "sync", "exec"]),
    group = ArgGroup::new("review").args(["test", "project"]).multiple(true),
)]
pub struct Args {
    /// Manuscripts (.odt, .fodt, .odm, .sxw, .docx), directories of them, patterns such as *.docx, or - for stdin.
    /// With --sync, --check, --test or --project, none means those of the last --sync into the output directory
    #[arg(required_unless_present_any = ["usage", "generate", "rules", "print_config", "sync", "check", "test", "project"], value_hint = ValueHint::AnyPath)]
    pub documents: Vec<PathBuf>,

    /// Work out the styles, the languages and the chapters: -f auto -l auto -n auto
    #[arg(short, long, help_heading = "Finding code")]
    pub auto: bool,
    #[arg(short = 'f', long, value_name = "NAME", allow_hyphen_values = true, help = config_help(), help_heading = "Finding code", value_hint = ValueHint::FilePath)]
    pub configfile: Option<PathBuf>,
    /// A paragraph style of code; repeatable, and replaces the configuration's
    #[arg(long, value_name = "STYLE", allow_hyphen_values = true, help_heading = "Finding code")]
    pub code_style: Vec<String>,
    /// A paragraph style of captions; repeatable, and replaces the configuration's
    #[arg(long, value_name = "STYLE", allow_hyphen_values = true, help_heading = "Finding code")]
    pub caption_style: Vec<String>,
    /// Captions follow their code
    #[arg(long, help_heading = "Finding code")]
    pub captions_below: bool,
    /// Only captions that start with this word make listings; repeatable
    #[arg(
        long,
        alias = "t",
        value_name = "WORD",
        allow_hyphen_values = true,
        help_heading = "Finding code"
    )]
    pub tag: Vec<String>,
    /// Paragraphs set wholly in a fixed-pitch font are code
    #[arg(long, alias = "m", help_heading = "Finding code")]
    pub monospace: bool,
    /// Extract code that has no caption (default)
    #[arg(short, long, overrides_with = "nosnippets", help_heading = "Finding code")]
    pub snippets: bool,
    /// Extract listings only
    #[arg(short = 'S', long, help_heading = "Finding code")]
    pub nosnippets: bool,

    /// Where files go; created if needed [default: .]
    #[arg(short, long, alias = "o", value_name = "DIR", allow_hyphen_values = true, help_heading = "File names", value_hint = ValueHint::DirPath)]
    pub output_dir: Option<PathBuf>,
    /// Each file's path, such as ch{chapter}/{name}; {name} is the book's name for the block, and there are also {number} and {document}
    #[arg(long, value_name = "TEMPLATE", help_heading = "File names")]
    pub layout: Option<String>,
    /// Start of a listing's name [default: list]
    #[arg(short, long, aliases = ["p", "pr", "pre", "pref"], value_name = "TEXT", allow_hyphen_values = true, help_heading = "File names")]
    pub prefix: Option<String>,
    /// End of a listing's name, used as given [default: .txt]
    #[arg(
        short, long, aliases = ["e", "ex"], value_name = "TEXT", allow_hyphen_values = true, help_heading = "File names" )]
    pub extension: Option<String>,
    /// Start of a snippet's name [default: snip]
    #[arg(
        short = 'r',
        long,
        value_name = "TEXT",
        allow_hyphen_values = true,
        help_heading = "File names"
    )]
    pub snippet_prefix: Option<String>,
    /// End of a snippet's name [default: a listing's]
    #[arg(
        short = 'x',
        long,
        value_name = "TEXT",
        allow_hyphen_values = true,
        help_heading = "File names"
    )]
    pub snippet_extension: Option<String>,
    /// Chapter for snippet names and numbering checks; auto takes the first listing's
    #[arg(
        short = 'n',
        long,
        alias = "ch",
        value_name = "N",
        allow_hyphen_values = true,
        help_heading = "File names"
    )]
    pub chapter_number: Option<Chapter>,

    #[arg(short, long, alias = "la", value_name = "NAME", help = language_help(), help_heading = "File contents")]
    pub language: Option<LanguageChoice>,
    /// What opens a comment, spaces included; empty for no header
    #[arg(
        short,
        long,
        value_name = "TEXT",
        allow_hyphen_values = true,
        help_heading = "File contents"
    )]
    pub comment_start: Option<String>,
    /// What closes a comment, spaces included
    #[arg(
        short = 'C',
        long,
        value_name = "TEXT",
        allow_hyphen_values = true,
        help_heading = "File contents"
    )]
    pub comment_end: Option<String>,
    /// Open each file with a doxygen comment that names it
    #[arg(short, long, alias = "d", overrides_with = "nodoxygen", help_heading = "File contents")]
    pub doxygen: bool,
    /// Write no doxygen comment
    #[arg(short = 'D', long, help_heading = "File contents")]
    pub nodoxygen: bool,
    /// The command in the doxygen comment [default: @file]
    #[arg(
        short = 't',
        long,
        aliases = ["f", "fi"],
        value_name = "TEXT",
        allow_hyphen_values = true,
        help_heading = "File contents"
    )]
    pub file_tag: Option<String>,
    /// Remove its matches from each line; repeatable, and adds to the configuration's
    #[arg(long, value_name = "REGEX", allow_hyphen_values = true, help_heading = "File contents")]
    pub strip: Vec<String>,
    /// Turn curly quotes, dashes and ellipses back into what was typed
    #[arg(long, help_heading = "File contents")]
    pub straighten: bool,
    /// Keep no-break spaces and invisible characters
    #[arg(long, help_heading = "File contents")]
    pub verbatim: bool,

    /// Build each block, and say where the code is wrong; goes with --json, or follows --sync
    #[arg(long, conflicts_with_all = ["list", "styles", "print_config", "check", "exec"], help_heading = "Modes")]
    pub test: bool,
    /// Find each block in the folder that the code came from, and show where the two differ; goes with --test and --json
    #[arg(long, value_name = "DIR", conflicts_with_all = ["list", "styles", "print_config", "check", "exec"], help_heading = "Modes", value_hint = ValueHint::DirPath)]
    pub project: Option<PathBuf>,
    /// With --project: bring its text into each block that differs
    #[arg(long, requires = "project", conflicts_with_all = ["sync", "accept"], help_heading = "Modes")]
    pub pull: bool,
    /// With --project: write the book's side of each difference as a patch for git apply
    #[arg(long, value_name = "FILE", requires = "project", conflicts_with_all = ["pull", "accept", "dry_run"], help_heading = "Modes", value_hint = ValueHint::FilePath)]
    pub patch: Option<PathBuf>,
    /// Print a table of the blocks
    #[arg(long, help_heading = "Modes")]
    pub list: bool,
    /// Print each block as one line of JSON
    #[arg(long, help_heading = "Modes")]
    pub json: bool,
    /// Print the paragraph styles, marking code and captions
    #[arg(long, help_heading = "Modes")]
    pub styles: bool,
    /// With --styles: print the configuration in effect instead, ready to save
    #[arg(long, conflicts_with_all = ["list", "json", "check", "sync"], help_heading = "Modes")]
    pub print_config: bool,
    /// Print a diff and exit 1 if a file is missing or differs
    #[arg(long, help_heading = "Modes")]
    pub check: bool,
    /// Write changed blocks to their files, and edited files back into the manuscript
    #[arg(long, help_heading = "Modes")]
    pub sync: bool,
    /// Run a command on each block's file, which is {}, and exit 1 if any run fails
    #[arg(long, value_name = "COMMAND", conflicts_with = "print_config", help_heading = "Modes", value_hint = ValueHint::CommandString)]
    pub exec: Option<String>,
    /// Do it again whenever a manuscript, a configuration, a code file or the project is saved
    #[arg(long, conflicts_with_all = ["accept", "generate", "usage", "rules"], help_heading = "Modes")]
    pub watch: bool,

    /// Write the result as one HTML page
    #[arg(long, value_name = "FILE", requires = "review", conflicts_with = "dry_run", help_heading = "With --test or --project", value_hint = ValueHint::FilePath)]
    pub report: Option<PathBuf>,
    /// Write a copy of each manuscript that has errors or warnings, with each finding as a comment
    #[arg(long, value_name = "DIR", requires = "review", conflicts_with = "dry_run", help_heading = "With --test or --project", value_hint = ValueHint::DirPath)]
    pub annotate: Option<PathBuf>,
    /// Record today's failures, differences and warnings in the output directory, so that only new ones fail
    #[arg(long, requires = "review", help_heading = "With --test or --project")]
    pub accept: bool,
    /// Deal only with this block: a listing's number or a file's name; repeatable
    #[arg(
        long,
        value_name = "BLOCK",
        requires = "review",
        help_heading = "With --test or --project"
    )]
    pub only: Vec<String>,

    /// Also run the programs, and compare what they print
    #[arg(long, aliases = ["r", "ru"], requires = "test", help_heading = "With --test")]
    pub run: bool,
    /// Make the repairs that codex knows of, as tracked changes, and report what is left
    #[arg(long, requires = "test", conflicts_with_all = ["sync", "pull", "accept"], help_heading = "With --test")]
    pub fix: bool,
    /// Keep compilers and programs from your files, your variables and the network (Linux)
    #[arg(long, requires = "test", help_heading = "With --test")]
    pub sandbox: bool,
    /// How long a program, or the command of --exec, may run [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, help_heading = "With --test")]
    pub timeout: Option<Duration>,

    /// The side that wins a conflict; with --pull, files also changes the blocks that are in doubt
    #[arg(long, value_name = "SIDE", help_heading = "With --sync")]
    pub prefer: Option<Side>,
    /// Join changes to different lines of a block and its file
    #[arg(long, alias = "me", help_heading = "With --sync")]
    pub merge: bool,
    /// Delete the files whose block is gone, unless they have been edited
    #[arg(long, help_heading = "With --sync")]
    pub prune: bool,
    /// Make tracked changes, even if the document does not record changes
    #[arg(long, overrides_with = "no_track", help_heading = "With --sync, --pull or --fix")]
    pub track: bool,
    /// Make plain edits, unless the document enforces tracking; --fix then makes only the sure ones
    #[arg(long, help_heading = "With --sync, --pull or --fix")]
    pub no_track: bool,
    /// The name on tracked changes and comments [default: codex]
    #[arg(
        long,
        aliases = ["au", "aut"],
        value_name = "NAME",
        allow_hyphen_values = true,
        help_heading = "With --sync, --pull or --fix"
    )]
    pub author: Option<String>,
    /// Print the diffs and write nothing
    #[arg(long, help_heading = "With --sync, --pull or --fix")]
    pub dry_run: bool,

    /// Check the numbering of listings (default)
    #[arg(short, long, aliases = ["w", "wa"], overrides_with = "nowarning", help_heading = "Messages")]
    pub warning: bool,
    /// Do not check the numbering
    #[arg(short = 'W', long, help_heading = "Messages")]
    pub nowarning: bool,
    /// Warn of lines of more than N columns; auto takes N from the page
    #[arg(long, value_name = "N", help_heading = "Messages")]
    pub width: Option<Width>,
    /// Drop the findings of a rule; repeatable, and adds to the configuration's
    #[arg(long, value_name = "RULE", value_delimiter = ',', help_heading = "Messages")]
    pub ignore: Vec<Rule>,
    /// Print one line for each finding on stdout, and nothing else
    #[arg(long, value_name = "FORMAT", conflicts_with_all = ["list", "json", "styles", "print_config", "generate", "usage", "rules"], help_heading = "Messages")]
    pub message_format: Option<MessageFormat>,
    /// Exit 1 if there is any warning
    #[arg(long, help_heading = "Messages")]
    pub strict: bool,
    /// Name the documents, and sum nothing up; twice, the files; three times, the captions
    #[arg(short, long, alias = "verb", action = ArgAction::Count, overrides_with = "quiet", help_heading = "Messages")]
    pub verbose: u8,
    /// Print errors only
    #[arg(short, long, visible_alias = "noverbose", help_heading = "Messages")]
    pub quiet: bool,

    /// Print the rules, with their severity and what they find
    #[arg(long, help_heading = "Help")]
    pub rules: bool,
    /// Print a man page or a shell's completions
    #[arg(long, value_name = "WHAT", help_heading = "Help")]
    pub generate: Option<Generated>,
    /// Print the synopsis
    #[arg(long, help_heading = "Help")]
    pub usage: bool,
    /// Print this help; -h prints a short one
    #[arg(short, long, visible_short_alias = '?', action = ArgAction::Help, help_heading = "Help")]
    pub help: Option<bool>,
    /// Print the version
    #[arg(short = 'V', long, action = ArgAction::Version, help_heading = "Help")]
    pub version: Option<bool>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Side {
    Document,
    Files,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum MessageFormat {
    Json,
    Short,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Generated {
    Man,
    Man5,
    Bash,
    Zsh,
    Fish,
    Elvish,
    Powershell,
}

#[derive(Debug, Clone, Copy)]
pub enum LanguageChoice {
    Auto,
    Named(Language),
}

impl std::str::FromStr for LanguageChoice {
    type Err = codex_core::Error;

    fn from_str(name: &str) -> codex_core::Result<Self> {
        if name.eq_ignore_ascii_case("auto") {
            Ok(Self::Auto)
        } else {
            name.parse().map(Self::Named)
        }
    }
}

impl Args {
    /// Reads the command line. It prints any help or error, and then exits.
    pub fn read() -> Self {
        Self::try_parse().unwrap_or_else(|stop| {
            let wants_all =
                |word: OsString| word == "-?" || word.as_encoded_bytes().starts_with(b"--h");
            if stop.kind() == ErrorKind::DisplayHelp && !std::env::args_os().any(wants_all) {
                // A reader that has gone away is no failure.
                let _ = anstream::stdout().write_all(short_help().as_bytes());
                std::process::exit(0);
            }
            stop.exit()
        })
    }

    /// As given; it is empty for the current directory.
    pub fn output(&self) -> &Path {
        self.output_dir.as_deref().unwrap_or("".as_ref())
    }

    /// Whether stdout is for a program to read.
    pub fn has_data(&self) -> bool {
        self.list || self.json || self.styles || self.print_config || self.message_format.is_some()
    }

    /// Whether a mode has stdout to itself.
    pub fn has_mode(&self) -> bool {
        self.has_data()
            || self.check
            || self.sync
            || self.test
            || self.project.is_some()
            || self.exec.is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every released option, with a bar after its shortest abbreviation. Only add to this.
    const RELEASED: &str =
        "con|figfile=x cod|e-style=x caption-|style=x captions|-below t|ag=x m|onospace snippets|
        nos|nippets o|utput-dir=x p|refix=x e|xtension=x snippet-p|refix=x snippet-e|xtension=x
        ch|apter-number=3 la|nguage=c comment-s|tart=x comment-e|nd=x d|oxygen nod|oxygen
        f|ile-tag=x strip|=x stra|ighten verba|tim li|st j|son sty|les pri|nt-config che|ck
        sy|nc prefe|r=files dr|y-run w|arning now|arning stric|t verb|ose q|uiet g|enerate=man
        u|sage h|elp vers|ion nov|erbose te|st exe|c=x r|un ti|meout=1 ac|cept an|notate=x me|rge
        pru|ne tr|ack no-|track au|thor=x pro|ject=x pu|ll re|port=x sa|ndbox wat|ch wi|dth=9";

    fn parsed(option: &str) -> String {
        let needs_test = ["r", "ac", "an", "sa"].iter().any(|start| option.starts_with(start));
        let other = if option.starts_with("pu") { "--project=x" } else { "chapter" };
        let mode = if needs_test { "--test" } else { other };
        match Args::try_parse_from(["codex", &format!("--{option}"), mode, "book"]) {
            Ok(args) => format!("{args:?}"),
            Err(error) => {
                assert!(!error.use_stderr(), "--{option}: {error}");
                error.to_string()
            }
        }
    }

    #[test]
    fn the_short_help_has_only_real_options() {
        let command = <Args as clap::CommandFactory>::command();
        for (option, _) in USUAL_OPTIONS {
            let long = option[6..].split(' ').next();
            assert!(
                command.get_arguments().any(|argument| argument.get_long() == long),
                "{option}"
            );
        }
    }

    #[test]
    fn every_released_abbreviation_keeps_its_meaning() {
        for entry in RELEASED.split_whitespace() {
            let (name, value) = entry.split_at(entry.find('=').unwrap_or(entry.len()));
            let (shortest, full) = (name.find('|').unwrap(), name.replace('|', ""));
            for length in shortest..full.len() {
                assert_eq!(
                    parsed(&format!("{}{value}", &full[..length])),
                    parsed(&format!("{full}{value}"))
                );
            }
        }
    }
}
