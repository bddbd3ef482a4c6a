//! Man pages and completions, made from the same definitions as the options and the configuration.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};
use codex_core::{Config, Language};

use crate::args::{Args, EXAMPLES, Generated, SYNOPSIS};

pub fn generate(what: Generated, out: &mut impl Write) -> io::Result<()> {
    let shell = match what {
        Generated::Man => return command_page(out),
        Generated::Man5 => return configuration_page(out),
        Generated::Bash => Shell::Bash,
        Generated::Zsh => Shell::Zsh,
        Generated::Fish => Shell::Fish,
        Generated::Elvish => Shell::Elvish,
        Generated::Powershell => Shell::PowerShell,
    };
    // Completion offers the languages; parsing also takes their other names.
    let languages = clap::builder::PossibleValuesParser::new(
        Language::all().map(Language::name).chain(["auto"]),
    );
    let mut command =
        Args::command().mut_arg("language", |argument| argument.value_parser(languages));
    // `generate` panics if its writer fails.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "codex", &mut script);
    out.write_all(&script)
}

fn section(page: &mut Roff, title: &str, paragraphs: &[&str]) {
    page.control("SH", [title]);
    for paragraph in paragraphs {
        page.control("PP", []).text([roman(*paragraph)]);
    }
}

fn terms<'t>(page: &mut Roff, terms: impl IntoIterator<Item = (&'t str, &'t str)>) {
    for (term, meaning) in terms {
        page.control("TP", []).text([bold(term)]).text([roman(meaning)]);
    }
}

fn command_page(out: &mut impl Write) -> io::Result<()> {
    let man = Man::new(Args::command());
    man.render_title(out)?;
    man.render_name_section(out)?;
    let mut page = Roff::new();
    section(&mut page, "SYNOPSIS", &[SYNOPSIS]);
    let description = [
        "codex writes each block of code in a manuscript to a file of its own, exactly as printed. A block is a run of paragraphs of \
         code. One with a numbered caption is a listing: Listing 3-2 becomes list0302.txt. Any other is a snippet.",
        "With --test it checks each block, and shows each slip at its place in the manuscript. Nothing from a manuscript \
         runs without --run, and --sandbox confines what does. With --project it finds each block in the folder that the code \
         came from, and shows where the two differ; --pull then updates the manuscript. With --sync it puts edited files back.",
        "An option beats a document property, which beats the configuration file. Long options may be abbreviated, and of two \
         opposite options the last wins. A bad document is reported and writes nothing; the others go on.",
    ];
    section(&mut page, "DESCRIPTION", &description);
    page.to_writer(out)?;
    man.render_options_section(out)?;

    let mut page = Roff::new();
    section(&mut page, "EXIT STATUS", &[]);
    terms(
        &mut page,
        [
            ("0", "Done."),
            (
                "1",
                "A test or a check failed, a block differs from the project or was left alone by --pull, or a conflict was found.",
            ),
            ("2", "Any other failure, and a test in which nothing could be tested."),
        ],
    );
    section(&mut page, "ENVIRONMENT", &[]);
    terms(
        &mut page,
        [
            (
                "CC, CXX, RUSTC, JAVAC, PYTHON, NODE, CSC, GO, TSC, PHP, RUBY, CODEX_SHELL",
                "The compilers of --test, with any flags.",
            ),
            (
                "GITHUB_ACTIONS",
                "If true, each failure and each difference is also printed as an annotation.",
            ),
            ("NO_COLOR", "Turns colour off."),
            ("XDG_CACHE_HOME", "Its codex directory holds the cache of --test."),
            ("XDG_CONFIG_HOME", "Its codex directory is searched for configurations."),
        ],
    );
    section(&mut page, "FILES", &[]);
    let record = "In the output directory: what --sync last saw. Commit it with the code. Where it exists, an edited file is never overwritten unasked.";
    terms(
        &mut page,
        [
            (".codex-sync.json", record),
            (
                ".codex-known.json",
                "In the output directory: the failures that --accept has recorded. Commit it too.",
            ),
            (
                ".codex-links.json",
                "In the output directory: the links to the project that --accept has stored. Commit it too.",
            ),
            (
                "DOCUMENT.bak",
                "The manuscript as it was before --sync or --pull last changed it. Earlier ones are in .codex-backups.",
            ),
        ],
    );
    section(&mut page, "EXAMPLES", &[]);
    terms(&mut page, EXAMPLES);
    section(&mut page, "SEE ALSO", &["codex(5)"]);
    page.to_writer(out)
}

fn configuration_page(out: &mut impl Write) -> io::Result<()> {
    let mut page = Roff::new();
    page.control("TH", ["codex", "5", " ", concat!("codex ", env!("CARGO_PKG_VERSION"))]);
    page.control("SH", ["NAME"])
        .text([roman("codex - configuration files, document properties and comments")]);
    let lookup = "A name is looked up, with or without .xml: as given; beside the document, if the document named it; in \
         $XDG_CONFIG_HOME/codex, or on Windows in %APPDATA%\\codex; in /usr/local/lib/codex; among the built-in ones. The default is default.xml.";
    let format = "A configuration is an XML file whose root is <config version=\"1.0\">. Its children come in any order, and every \
                  character inside one counts. A style is matched by its displayed or its stored name, ignoring case.";
    section(&mut page, "DESCRIPTION", &[format, lookup]);
    section(&mut page, "ELEMENTS", &[]);
    terms(&mut page, Config::elements());
    section(
        &mut page,
        "BUILT-IN CONFIGURATIONS",
        &[
            &Config::builtin_names().collect::<Vec<_>>().join(", "),
            "codex -f NAME --print-config prints one.",
        ],
    );
    section(
        &mut page,
        "LANGUAGES",
        &[&Language::all()
            .map(|language| format!("{language} ({})", language.extension()))
            .collect::<Vec<_>>()
            .join(", ")],
    );
    section(&mut page, "DOCUMENT PROPERTIES", &[]);
    let switches = "Act as -d, -s and -S. An empty value means on; false, no or 0 the opposite.";
    terms(
        &mut page,
        [
            ("codex-configfile", "Acts as -f."),
            ("codex-chapter-number", "Acts as -n."),
            ("codex-doxygen, codex-snippets, codex-nosnippets", switches),
        ],
    );
    section(
        &mut page,
        "COMMENTS",
        &[
            "A word-processor comment on a caption, or on a block's first paragraph, steers that block.",
        ],
    );
    let comments = [
        ("codex: skip", "It is not written, and keeps its number."),
        ("codex: fails", "It is meant not to build: --test wants it to fail."),
        ("codex: source=PATH#REGION", "It stands for all of that file or region of the project."),
        ("codex: extension=.h", "It gets this extension."),
        (
            "codex: file=src/Main.java",
            "It gets this name, which is relative and has no part that starts with a dot.",
        ),
    ];
    terms(&mut page, comments);
    section(&mut page, "EXAMPLE", &[]);
    page.control("nf", []);
    for line in Config::builtin("default")
        .and_then(|config| config.to_xml())
        .map_err(io::Error::other)?
        .lines()
    {
        page.text([roman(line)]);
    }
    page.control("fi", []);
    section(&mut page, "SEE ALSO", &["codex(1)"]);
    page.to_writer(out)
}
