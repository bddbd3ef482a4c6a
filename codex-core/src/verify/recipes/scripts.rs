//! The recipes for PHP, Ruby and the shell, whose tools check only the syntax.

use super::{NO_QUIRKS, Quirks, Recipe, Replay};
use crate::Language;
use crate::pattern::{NEVER, Pattern};
use crate::verify::complete::{AS_PRINTED, BARE, Completion, Form};
use crate::verify::diagnostic::Fault;
use crate::verify::tool::{Compiler, NO_COMPILER, messages::Format};

const SCRIPT: Completion = Completion { is_script: true, ..AS_PRINTED };

const fn replay(marker: &'static str) -> Option<Replay> {
    Some(Replay { marker, opening: "", closing: "" })
}

pub(super) const PHP: Recipe = Recipe {
    language: Some(Language::PHP),
    completion: Completion {
        start: |_| "<?php".to_owned(),
        dropped: Pattern(r"\A\s*(<\?(?:php)?)\s"),
        forms: &[
            Form { suits: Pattern(r"\A\s*(<[!\w]|0\s+(php\b|=))"), opening: "?>", ..BARE },
            BARE,
            Form {
                suits: NEVER,
                after_error: Pattern(
                    r#"unexpected (token )?["'](public|private|protected|abstract|var)"#,
                ),
                opening: "abstract class Codex {",
                closing: "}",
                is_partial: true,
                ..BARE
            },
            Form {
                suits: NEVER,
                after_error: Pattern(r#"unexpected (token )?["']=>"#),
                opening: "[",
                closing: "];",
                is_partial: true,
                ..BARE
            },
        ],
        ..SCRIPT
    },
    compiler: Compiler {
        variable: "PHP",
        programs: &["php"],
        file: |_| "codex_block.php",
        check: &["{tool}", "-n", "-d", "display_errors=1", "-d", "html_errors=0", "-l", "{file}"],
        run: &[&["{tool}", "-d", "display_errors=stderr", "{file}"]],
        format: Format::Php,
        faults: &[
            (
                Fault::MissingName,
                Pattern(
                    r#"undefined (?:function|constant) "?(\w+)|(?:Class|Interface|Trait) "([^"]+)" not found|on null"#,
                ),
            ),
            (Fault::Package, Pattern(r"Failed opening required '([^']+)")),
            (Fault::Version, Pattern("no longer supported|reserved")),
            (Fault::Redefinition, Pattern("Cannot (?:re)?declare|already in use")),
            (
                Fault::Surroundings,
                Pattern(
                    r"unexpected end of file|not in the 'loop'|class scope|must contain body|very first statement|only be used inside|Codex",
                ),
            ),
            (Fault::Syntax, Pattern("syntax error|Unclosed|Unmatched|Unterminated")),
        ],
        ..NO_COMPILER
    },
    quirks: Quirks {
        foreign: Pattern(r"\{\{|\{%|^\s*@(if|foreach|section|extends)"),
        other_version: Pattern(r"\bconst \w+ \w+|\(set\)|\b(get|set) *(=>|\{)|\|>|=& *new"),
        reads_input: Pattern(r"\b(STDIN|readline|argv|_GET|_POST|_REQUEST|_SERVER)\b"),
        printing: super::printing(r#"echo "{}\n""#, None),
        replay: replay(r#"echo "codex-start\n";"#),
        ..NO_QUIRKS
    },
};

pub(super) const RUBY: Recipe = Recipe {
    language: Some(Language::RUBY),
    completion: SCRIPT,
    compiler: Compiler {
        variable: "RUBY",
        programs: &["ruby"],
        file: |_| "codex_block.rb",
        check: &["{tool}", "--disable-gems", "-W0", "-c", "{file}"],
        run: &[&["{tool}", "{file}"]],
        faults: &[
            (
                Fault::MissingName,
                Pattern(
                    r"undefined local variable or method .(\w+)|uninitialized constant (\w+)|undefined method .(\w+)' for (?:main|nil)",
                ),
            ),
            (Fault::Package, Pattern(r"cannot load such file -- (\S+)")),
            (Fault::Surroundings, Pattern("Invalid (?:break|next|retry|yield|return)")),
            (Fault::Syntax, Pattern("syntax error|unterminated|unexpected")),
        ],
        ..NO_COMPILER
    },
    quirks: Quirks {
        foreign: Pattern(r"^\s*(irb\b|>> |=> )|<%"),
        reads_input: Pattern(r"\b(gets|STDIN|stdin|ARGV|ARGF)\b"),
        printing: super::printing(r#"puts "{}""#, Some("p(({}))")),
        replay: replay("puts 'codex-start'"),
        ..NO_QUIRKS
    },
};

pub(super) const SHELL: Recipe = Recipe {
    language: Some(Language::SHELL),
    completion: SCRIPT,
    compiler: Compiler {
        variable: "CODEX_SHELL",
        programs: &["bash", "sh"],
        version_options: &["-c", "echo $BASH_VERSION"],
        // `-n` does not obey `shopt`.
        options: |tool, bare| {
            if bare.contains("extglob") && !tool.version.trim().is_empty() {
                vec!["-O", "extglob"]
            } else {
                Vec::new()
            }
        },
        file: |_| "codex_block.sh",
        // Its messages are read, also those of a run.
        variables: &[("LANGUAGE", "en")],
        check: &["{tool}", "-n", "{file}"],
        run: &[&["{tool}", "{file}"]],
        faults: &[
            (Fault::Package, Pattern(r"(\S+): (?:command )?not found")),
            (Fault::Syntax, Pattern("(?i)syntax error|unexpected")),
        ],
        ..NO_COMPILER
    },
    quirks: Quirks {
        // What is for Windows, and a place for the reader to fill in.
        foreign: Pattern(
            r"(?i)\b[a-z]:\\|%\w+%|^\s*(@echo|rem|xcopy|copy|del|robocopy) |<[a-z][^<>\n]*>",
        ),
        reads_input: Pattern(r"\b(read|select)\s"),
        replay: replay("echo codex-start"),
        ..NO_QUIRKS
    },
};
