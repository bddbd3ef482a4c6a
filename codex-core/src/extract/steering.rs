//! Extension marks and `codex:` comments, by which a manuscript steers one block.

use super::{Warning, WarningKind};
use crate::{Error, Paragraph, error::excerpt, finding::Rule, paragraph::plain};

#[derive(Debug, Clone, Default)]
pub(crate) struct Steering {
    pub skip: bool,
    /// The block is meant not to build.
    pub fails: bool,
    mark: Option<String>,
    extension: Option<String>,
    pub file: Option<String>,
    /// The file or region of the project that the block is from.
    pub source: Option<String>,
    pub ignored: Vec<Rule>,
    pub warnings: Vec<Warning>,
    /// It asks for a name that must not be used, or names no rule.
    pub refusal: Option<Error>,
}

/// Whether a hidden-text field's value looks like `.hpp` or `.generate_id.cp`.
pub(crate) fn is_extension_mark(value: &str) -> bool {
    let is_word = |character: char| character.is_alphanumeric() || character == '_';
    let is_extension = |rest: &str| {
        rest.starts_with(is_word)
            && rest.chars().all(|character| is_word(character) || ".+-".contains(character))
    };
    value.trim().strip_prefix('.').is_some_and(is_extension)
}

/// What follows `codex:` on each line of a comment that starts with it.
pub(crate) fn directives(comment: &str) -> impl Iterator<Item = String> {
    comment.lines().filter_map(|line| {
        let line: String = line.chars().filter_map(plain).collect();
        let (word, rest) = line.split_once(':')?;
        word.trim().eq_ignore_ascii_case("codex").then(|| rest.trim().to_owned())
    })
}

fn is_safe_in_name(part: &str) -> bool {
    !part.is_empty()
        && part.len() <= 200
        && !part.contains(|character: char| character.is_control() || "/\\:".contains(character))
}

impl Steering {
    pub fn of(paragraph: &Paragraph) -> Self {
        let mark = paragraph.hidden_fields().iter().find(|value| is_extension_mark(value));
        let mut steering =
            Self { mark: mark.map(|mark| mark.trim().to_owned()), ..Self::default() };
        paragraph
            .comments()
            .iter()
            .flat_map(|comment| directives(comment))
            .for_each(|directive| steering.obey(&directive));
        steering
    }

    fn obey(&mut self, directive: &str) {
        let (key, value) = directive.split_once('=').unwrap_or((directive, ""));
        let (value, quoted) =
            (value.trim(), format!("the comment \"codex: {}\"", excerpt(directive)));
        let refusal = |hint| {
            Some(Error::invalid(format_args!("{quoted} asks for a name that is not allowed"), hint))
        };
        match key.trim().trim_end_matches('.').to_lowercase().as_str() {
            "skip" if value.is_empty() => self.skip = true,
            "fails" if value.is_empty() => self.fails = true,
            "source" if !value.is_empty() => self.source = Some(value.to_owned()),
            "ignore" if !value.is_empty() => {
                let names =
                    value.trim_end_matches('.').split([',', ' ']).filter(|name| !name.is_empty());
                match names.map(str::parse::<Rule>).collect::<Result<Vec<_>, Error>>() {
                    Ok(rules) => self.ignored.extend(rules),
                    Err(error) => self.refusal = Some(error.within(&quoted)),
                }
            }
            "extension" if is_safe_in_name(value) => self.extension = Some(value.to_owned()),
            "extension" if !value.is_empty() => {
                self.refusal = refusal("give an extension with no slash or colon, such as .h")
            }
            "file" if is_safe_path(value) => self.file = Some(value.replace('\\', "/")),
            "file" if !value.is_empty() => {
                self.refusal = refusal(
                    "give a relative path with / between its parts, none of which starts with a dot",
                );
            }
            _ => {
                let hint = "write codex: skip, codex: fails, codex: extension=.h, codex: file=NAME, codex: ignore=RULE or codex: source=PATH";
                self.warnings.push(Warning::new(
                    WarningKind::Steering,
                    format_args!("{quoted} is not understood"),
                    hint,
                ));
            }
        }
    }

    /// Adds what a caption says, which counts for more than the block's first paragraph.
    pub fn add_caption(&mut self, caption: Self) {
        self.skip |= caption.skip;
        self.fails |= caption.fails;
        self.mark = caption.mark.or(self.mark.take());
        self.extension = caption.extension.or(self.extension.take());
        self.file = caption.file.or(self.file.take());
        self.source = caption.source.or(self.source.take());
        self.refusal = caption.refusal.or(self.refusal.take());
        self.ignored.extend(caption.ignored);
        self.warnings.extend(caption.warnings);
    }

    pub fn extension(&self) -> Option<&str> {
        self.extension.as_deref().or(self.mark.as_deref())
    }
}

/// Whether a path from a document stays in the output directory, and names nothing hidden.
pub(super) fn is_safe_path(path: &str) -> bool {
    path.split(['/', '\\']).all(|part| is_safe_in_name(part) && !part.starts_with('.'))
}
