//! Which styles are code and captions, and what the files are to look like.

mod builtin;
mod elements;
mod language;
mod overrides;
mod read;
mod rules;
mod test_command;
mod width;
mod write;

use serde::{Deserialize, Serialize};

use language::Choice;
pub use language::Language;
pub use rules::{OmitRule, Role, StyleRule};
pub use test_command::TestCommand;
pub(crate) use test_command::split_command;
pub use width::Width;

use crate::{CaptionPosition, Error, ErrorKind, Result, finding::Rule};

/// The settings of a configuration file.
///
/// It comes from XML, from the built-in ones, from the `with_` methods, or from any serde format,
/// where the keys are the names of the XML elements.
///
/// ```
/// use codex_core::Config;
///
/// let xml = Config::from_xml(r#"<config version="1.0"><code>Code</code><prefix>ex</prefix></config>"#)?;
/// let json: Config = serde_json::from_str(r#"{"code": ["Code"], "prefix": "ex"}"#).unwrap();
/// assert_eq!(xml, json);
/// assert_eq!(xml, Config::new().with_code_styles(["Code"]).with_prefix("ex"));
/// assert_eq!(Config::builtin("apress-cpp")?.extension(), ".cpp");
/// # Ok::<(), codex_core::Error>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Config {
    caption: Vec<StyleRule>,
    code: Vec<StyleRule>,
    monospace: bool,
    detect: bool,
    label: Vec<StyleRule>,
    output: Vec<StyleRule>,
    tag: Vec<String>,
    omit: Vec<OmitRule>,
    strip: Vec<String>,
    language: Option<Choice>,
    prefix: Option<String>,
    extension: Option<String>,
    snippet_prefix: Option<String>,
    snippet_extension: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    layout: Option<String>,
    comment_start: Option<String>,
    comment_end: Option<String>,
    file_tag: Option<String>,
    doxygen: bool,
    test: Vec<TestCommand>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) ignore: Vec<Rule>,
}

pub(crate) fn config_error(message: impl std::fmt::Display, hint: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Config, message, hint)
}

/// Compiles the pattern of a `<strip>`.
pub(crate) fn compile_strip(pattern: &str) -> Result<regex::Regex> {
    regex::Regex::new(pattern).map_err(|error| {
        let error = error.to_string();
        let why = error.lines().last().unwrap_or_default().trim_start_matches("error: ");
        let message = format!(
            "the strip pattern \"{}\" is no regular expression: {why}",
            crate::error::excerpt(pattern)
        );
        config_error(message, "correct it; a backslash makes a special character literal")
    })
}

impl Config {
    /// A configuration with nothing set. It needs a code style, `monospace` or `detect` to be of use.
    pub fn new() -> Self {
        Self::default()
    }

    pub(crate) fn check_has_code(&self) -> Result<()> {
        if self.code.is_empty() && !self.monospace && !self.detect {
            let hint =
                "add <code>STYLE</code>, or <monospace/> if code is marked by its font alone";
            return Err(config_error("the configuration names no code style", hint));
        }
        Ok(())
    }

    /// The paragraph styles of code.
    pub fn code_styles(&self) -> &[StyleRule] {
        &self.code
    }

    /// The paragraph styles of captions.
    pub fn caption_styles(&self) -> &[StyleRule] {
        &self.caption
    }

    /// Whether a paragraph that is set wholly in a fixed-pitch font is code.
    pub fn monospace(&self) -> bool {
        self.monospace
    }

    /// The words, such as `Listing`, that a listing's caption starts with. None means any.
    pub fn tags(&self) -> &[String] {
        &self.tag
    }

    /// The character styles and fonts whose text is left out of code.
    pub fn omitted(&self) -> &[OmitRule] {
        &self.omit
    }

    /// The regular expressions whose matches are removed from each line.
    pub fn strip_patterns(&self) -> &[String] {
        &self.strip
    }

    /// The language that gives the extension and the comment delimiters where those are not set.
    pub fn language(&self) -> Option<Language> {
        match self.language? {
            Choice::Named(language) => Some(language),
            Choice::Auto => None,
        }
    }

    /// Whether each block gets the extension and the comment delimiters of its own language.
    pub fn auto_language(&self) -> bool {
        self.language == Some(Choice::Auto)
    }

    /// Whether code is also found by its look and its text, whatever its style.
    pub fn detect(&self) -> bool {
        self.detect
    }

    /// The paragraph styles that name the file of the block after them.
    pub fn label_styles(&self) -> &[StyleRule] {
        &self.label
    }

    /// The paragraph styles of what the block before them prints.
    pub fn output_styles(&self) -> &[StyleRule] {
        &self.output
    }

    /// The commands that replace built-in recipes.
    pub fn test_commands(&self) -> &[TestCommand] {
        &self.test
    }

    /// Whether it says anything of the language or the extension of its blocks.
    pub(crate) fn sets_language(&self) -> bool {
        self.language.is_some() || self.extension.is_some() || self.snippet_extension.is_some()
    }

    /// As it holds for a block that has been found to be in `language`.
    pub(crate) fn for_language(&self, language: Language) -> Self {
        Self { language: Some(Choice::Named(language)), ..self.clone() }
    }

    /// The start of a listing's file name: `list` unless set.
    pub fn prefix(&self) -> &str {
        self.prefix.as_deref().unwrap_or("list")
    }

    /// The end of a listing's file name: the language's or `.txt` unless set.
    pub fn extension(&self) -> &str {
        self.extension.as_deref().or(self.language().map(Language::extension)).unwrap_or(".txt")
    }

    /// The start of a snippet's file name: `snip` unless set.
    pub fn snippet_prefix(&self) -> &str {
        self.snippet_prefix.as_deref().unwrap_or("snip")
    }

    /// The end of a snippet's file name: a listing's unless set.
    pub fn snippet_extension(&self) -> &str {
        self.snippet_extension.as_deref().unwrap_or(self.extension())
    }

    /// What opens a comment. If it is empty, files have no header.
    pub fn comment_start(&self) -> &str {
        self.comment_start
            .as_deref()
            .or(self.language().map(Language::comment_start))
            .unwrap_or_default()
    }

    /// What closes a comment.
    pub fn comment_end(&self) -> &str {
        self.comment_end
            .as_deref()
            .or(self.language().map(Language::comment_end))
            .unwrap_or_default()
    }

    /// The template of each file's path, such as `ch{chapter}/{name}`. `{name}` is the name that the book
    /// gives the block, or else its usual one. There are also `{number}` and `{document}`.
    pub fn layout(&self) -> Option<&str> {
        self.layout.as_deref()
    }

    /// The command in the doxygen comment: `@file` unless set.
    pub fn file_tag(&self) -> &str {
        self.file_tag.as_deref().unwrap_or("@file")
    }

    /// Whether every file opens with a doxygen comment that names it.
    pub fn doxygen(&self) -> bool {
        self.doxygen
    }

    /// Replaces [`code_styles`](Self::code_styles).
    #[must_use]
    pub fn with_code_styles(self, styles: impl IntoIterator<Item: Into<StyleRule>>) -> Self {
        Self { code: styles.into_iter().map(Into::into).collect(), ..self }
    }

    /// Replaces [`caption_styles`](Self::caption_styles).
    #[must_use]
    pub fn with_caption_styles(self, styles: impl IntoIterator<Item: Into<StyleRule>>) -> Self {
        Self { caption: styles.into_iter().map(Into::into).collect(), ..self }
    }

    /// Gives all of the present [`caption_styles`](Self::caption_styles) one position.
    #[must_use]
    pub fn with_caption_position(self, position: CaptionPosition) -> Self {
        Self {
            caption: self.caption.into_iter().map(|rule| rule.with_position(position)).collect(),
            ..self
        }
    }

    /// Sets [`monospace`](Self::monospace).
    #[must_use]
    pub fn with_monospace(self, monospace: bool) -> Self {
        Self { monospace, ..self }
    }

    /// Replaces [`tags`](Self::tags).
    #[must_use]
    pub fn with_tags(self, tags: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { tag: tags.into_iter().map(Into::into).collect(), ..self }
    }

    /// Replaces [`omitted`](Self::omitted).
    #[must_use]
    pub fn with_omitted(self, rules: impl IntoIterator<Item: Into<OmitRule>>) -> Self {
        Self { omit: rules.into_iter().map(Into::into).collect(), ..self }
    }

    /// Replaces [`strip_patterns`](Self::strip_patterns), whose syntax is that of the `regex` crate.
    #[must_use]
    pub fn with_strip_patterns(self, patterns: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { strip: patterns.into_iter().map(Into::into).collect(), ..self }
    }

    /// Sets [`language`](Self::language), and drops the extension and the comment delimiters that
    /// were set before.
    #[must_use]
    pub fn with_language(self, language: Language) -> Self {
        Self {
            language: Some(Choice::Named(language)),
            extension: None,
            comment_start: None,
            comment_end: None,
            ..self
        }
    }

    /// Sets [`auto_language`](Self::auto_language), and drops the extensions and the comment
    /// delimiters that were set before.
    #[must_use]
    pub fn with_auto_language(self) -> Self {
        Self {
            language: Some(Choice::Auto),
            extension: None,
            snippet_extension: None,
            comment_start: None,
            comment_end: None,
            ..self
        }
    }

    /// Sets [`detect`](Self::detect).
    #[must_use]
    pub fn with_detect(self, detect: bool) -> Self {
        Self { detect, ..self }
    }

    /// Replaces [`label_styles`](Self::label_styles).
    #[must_use]
    pub fn with_label_styles(self, styles: impl IntoIterator<Item: Into<StyleRule>>) -> Self {
        Self { label: styles.into_iter().map(Into::into).collect(), ..self }
    }

    /// Replaces [`output_styles`](Self::output_styles).
    #[must_use]
    pub fn with_output_styles(self, styles: impl IntoIterator<Item: Into<StyleRule>>) -> Self {
        Self { output: styles.into_iter().map(Into::into).collect(), ..self }
    }

    /// Replaces [`test_commands`](Self::test_commands).
    #[must_use]
    pub fn with_test_commands(self, commands: impl IntoIterator<Item = TestCommand>) -> Self {
        Self { test: commands.into_iter().collect(), ..self }
    }

    /// Sets [`prefix`](Self::prefix).
    #[must_use]
    pub fn with_prefix(self, prefix: impl Into<String>) -> Self {
        Self { prefix: Some(prefix.into()), ..self }
    }

    /// Sets [`extension`](Self::extension), which is used as given, dot or no dot.
    #[must_use]
    pub fn with_extension(self, extension: impl Into<String>) -> Self {
        Self { extension: Some(extension.into()), ..self }
    }

    /// Sets [`snippet_prefix`](Self::snippet_prefix).
    #[must_use]
    pub fn with_snippet_prefix(self, prefix: impl Into<String>) -> Self {
        Self { snippet_prefix: Some(prefix.into()), ..self }
    }

    /// Sets [`snippet_extension`](Self::snippet_extension).
    #[must_use]
    pub fn with_snippet_extension(self, extension: impl Into<String>) -> Self {
        Self { snippet_extension: Some(extension.into()), ..self }
    }

    /// Sets [`comment_start`](Self::comment_start).
    #[must_use]
    pub fn with_comment_start(self, start: impl Into<String>) -> Self {
        Self { comment_start: Some(start.into()), ..self }
    }

    /// Sets [`comment_end`](Self::comment_end).
    #[must_use]
    pub fn with_comment_end(self, end: impl Into<String>) -> Self {
        Self { comment_end: Some(end.into()), ..self }
    }

    /// Sets [`layout`](Self::layout).
    #[must_use]
    pub fn with_layout(self, template: impl Into<String>) -> Self {
        Self { layout: Some(template.into()), ..self }
    }

    /// Sets [`file_tag`](Self::file_tag).
    #[must_use]
    pub fn with_file_tag(self, tag: impl Into<String>) -> Self {
        Self { file_tag: Some(tag.into()), ..self }
    }

    /// Sets [`doxygen`](Self::doxygen).
    #[must_use]
    pub fn with_doxygen(self, doxygen: bool) -> Self {
        Self { doxygen, ..self }
    }
}
