//! Takes labelled lines and blocks from Markdown: what is fenced is code, and the rest is prose.

use std::sync::LazyLock;

use regex::Regex;

use crate::features::{FIRST_KNOWN, LANGUAGES};

#[derive(Default)]
pub struct Samples {
    /// Each with whether it is code.
    pub lines: Vec<(String, bool)>,
    /// Each with the index of its language.
    pub blocks: Vec<(String, usize)>,
}

/// The tags of some languages that codex does not know.
const OTHERS: &str = "asm awk bat batch cmake cobol diff fsharp gradle graphql groovy hcl http latex make makefile nasm nginx ocaml \
    prolog properties proto protobuf solidity tcl terraform tex verilog vhdl vim x86asm";

/// A book's blocks are short, so a longer text is learned in parts of so many lines.
const PART: usize = 12;

fn language_of(tag: &str) -> Option<usize> {
    let name = match tag {
        "js" | "jsx" => "javascript",
        "py" => "python",
        "bash" | "sh" | "console" | "dotnetcli" => "shell",
        "c#" | "cs" => "csharp",
        "c++" => "cpp",
        "vb" | "vba" => "basic",
        "ts" => "typescript",
        "rb" => "ruby",
        "tsql" | "mysql" => "sql",
        "yml" => "yaml",
        "objc" | "objectivec" | "obj-c" => "objective-c",
        "docker" => "dockerfile",
        "octave" => "matlab",
        "output" | "text" | "plaintext" => "",
        _ if OTHERS.split(' ').any(|other| other == tag) => "other",
        "" => return None,
        other => other,
    };
    LANGUAGES.iter().position(|known| *known == name)
}

/// A line of Markdown as a word processor would show it, unless it may be code.
fn as_prose(line: &str) -> Vec<String> {
    static LINK: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"!?\[([^\]]*)\]\([^)]*\)").unwrap());
    static LEAD: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"^ *(#+|>|[-*+]( \[.\])?) ").unwrap());
    let may_be_code = line.starts_with("    ")
        || line.starts_with('\t')
        || line.trim_start().starts_with(['<', '{', '[', ':']);
    let line = LEAD.replace(line, "");
    let cells: Vec<_> =
        if line.starts_with('|') { line.split('|').collect() } else { vec![&*line] };
    let is_prose = |cell: &&str| {
        !may_be_code
            && cell.split('`').step_by(2).any(|outside| outside.contains(char::is_alphabetic))
    };
    cells
        .into_iter()
        .filter(is_prose)
        .map(|cell| LINK.replace_all(cell, "$1").replace(['`', '*'], ""))
        .collect()
}

impl Samples {
    pub fn add(&mut self, markdown: &str) {
        let body = markdown
            .strip_prefix("---")
            .and_then(|rest| rest.split_once("\n---"))
            .map_or(markdown, |(_, body)| body);
        let mut fence: Option<(String, Vec<&str>)> = None;
        for line in body.lines() {
            let tag = line
                .trim_start()
                .strip_prefix("```")
                .or(line.strip_prefix("~~~"))
                .filter(|rest| !rest.starts_with('`'));
            match (&mut fence, tag) {
                (None, Some(tag)) => {
                    let tag = tag
                        .trim_start_matches([' ', '{'])
                        .split([' ', ',', '}'])
                        .next()
                        .unwrap_or_default();
                    fence = Some((tag.to_lowercase(), Vec::new()));
                }
                (None, None) => {
                    self.lines.extend(as_prose(line).into_iter().map(|line| (line, false)))
                }
                (Some((_, lines)), None) => lines.push(line),
                (Some((tag, lines)), Some(_)) => {
                    language_of(tag)
                        .into_iter()
                        .for_each(|language| self.add_block(language, lines));
                    fence = None;
                }
            }
        }
    }

    /// A source file counts only for the model of languages, and only with its first parts.
    pub fn add_source(&mut self, language: &str, text: &str) {
        let lines: Vec<_> = text.lines().collect();
        let parts = lines.chunks(PART).take(10).map(|part| part.join("\n"));
        self.blocks.extend(parts.filter_map(|part| Some((part, language_of(language)?))));
    }

    fn add_block(&mut self, language: usize, lines: &[&str]) {
        // Of a transcript, only the commands are code.
        let commands: Vec<_> = lines
            .iter()
            .filter_map(|line| line.strip_prefix("$ ").or(line.strip_prefix(">>> ")))
            .collect();
        let code = if commands.is_empty() { lines } else { &commands };
        self.blocks.extend(code.chunks(PART).map(|chunk| (chunk.join("\n"), language)));
        if language < FIRST_KNOWN {
            return;
        }
        let mut closer = None;
        for line in code.iter().map(|line| line.trim()).filter(|line| !line.is_empty()) {
            // The inside of a comment, and the text of a web page, is prose that happens to be fenced.
            let is_text = closer.is_some()
                || (matches!(LANGUAGES[language], "html" | "xml")
                    && !line.contains(['<', '=', '{', '}', ';']));
            closer = match closer {
                Some(closer) => Some(closer).filter(|closer| !line.contains(closer)),
                None => [("/*", "*/"), ("\"\"\"", "\"\"\""), ("<!--", "-->")].iter().find_map(
                    |&(opener, closer)| {
                        (!line.split_once(opener)?.1.contains(closer)).then_some(closer)
                    },
                ),
            };
            // Documents have more commands and queries in them than these pages do.
            let copies = if matches!(LANGUAGES[language], "shell" | "sql") { 3 } else { 1 };
            self.lines.extend(std::iter::repeat_n(
                (line.to_owned(), true),
                if is_text { 0 } else { copies },
            ));
        }
        self.lines.extend(
            lines
                .iter()
                .filter(|line| line.starts_with("$ ") || line.starts_with(">>> "))
                .map(|line| (line.to_string(), true)),
        );
    }
}
