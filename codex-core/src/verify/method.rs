//! Decides by what means a block is tested.

use crate::book::BookBlock;
use crate::code::{files_in, is_error_output, is_session, is_transcript};
use crate::{Language, TestCommand};

#[derive(Clone, Copy)]
pub(super) enum Method<'b> {
    Skip(&'static str),
    Own(&'b TestCommand),
    Recipe {
        language: Language,
        /// Nobody has named the language.
        is_guess: bool,
    },
}

impl<'b> Method<'b> {
    /// `in_project` is the language of the file that has the block word for word. It beats a guess.
    pub fn of(block: BookBlock<'b>, in_project: Option<Language>) -> Self {
        let (manuscript, block) = (block.manuscript(), block.block());
        let config = manuscript.extractor().map(crate::Extractor::config);
        let commands = config
            .filter(|_| !manuscript.chose_config())
            .into_iter()
            .flat_map(crate::Config::test_commands);
        let own = commands
            .filter(|command| block.file_name().ends_with(command.extension()))
            .max_by_key(|command| command.extension().len());
        let python = is_session(block.code()).then_some(Language::PYTHON);
        let is_guess = python.is_none()
            && config.is_some_and(crate::Config::auto_language)
            && block.label().and_then(Language::of_file).is_none();
        let in_project = in_project.filter(|_| is_guess);
        let is_guess = is_guess && in_project.is_none();
        match (own, python.or(in_project).or_else(|| language_of(block, config?))) {
            _ if is_transcript(block.code()) => Self::Skip("transcript"),
            _ if is_error_output(block.code()) => Self::Skip("output"),
            (Some(command), _) => Self::Own(command),
            (_, Some(language)) => Self::Recipe { language, is_guess },
            (_, None) => Self::Skip("text"),
        }
    }

    pub fn language(self) -> Option<Language> {
        match self {
            Self::Recipe { language, .. } => Some(language),
            _ => None,
        }
    }
}

/// A label or an extension mark can say that a block is data. A mark that means nothing to us, such
/// as `.func`, leaves it in the language of the other blocks.
fn language_of(block: &crate::Block, config: &crate::Config) -> Option<Language> {
    let is_data = |name: &str| {
        Language::of_file(name).is_none()
            && !name.ends_with(".h")
            && files_in(name).next().is_some()
    };
    let is_marked = ![config.extension(), config.snippet_extension()]
        .iter()
        .any(|own| block.file_name().ends_with(own));
    if block.label().is_some_and(is_data) || (is_marked && is_data(block.file_name())) {
        return None;
    }
    block
        .label()
        .and_then(Language::of_file)
        .or(block.language())
        .or_else(|| Language::of_file(config.extension()))
}
