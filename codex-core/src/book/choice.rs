//! Limits the work on a book to some of its blocks.

use super::{Book, BookBlock, Manuscript};
use crate::paragraph::caption;
use crate::{Block, Error, ErrorKind, Result, error::excerpt};

/// Whether a name is a listing's number, however it is punctuated, or that of the block's file.
fn is_called(block: &Block, name: &str) -> bool {
    let file = name.replace('\\', "/");
    let is_file = |own: &str| {
        own.eq_ignore_ascii_case(&file)
            || own.ends_with(&format!("/{file}"))
            || file.ends_with(&format!("/{own}"))
    };
    let number = caption::parse(name, &[]).filter(|number| {
        name.ends_with(char::is_numeric)
            && (number.tag.is_empty() || caption::is_listing_word(&number.tag))
    });
    let has_number =
        block.as_listing().zip(number).is_some_and(|(own, number)| own.number() == number.text());
    has_number || is_file(block.file_name()) || block.label().is_some_and(is_file)
}

impl Book {
    /// Limits tests, comparisons, pulls, fixes, patches and what is accepted to some blocks, as
    /// `--only` does. Each name is a listing's number or a file's name. The other blocks still say what
    /// these are built with and where they are looked for, but have no findings and are never changed.
    ///
    /// # Errors
    /// If no block has one of the names.
    pub fn with_only(mut self, names: impl IntoIterator<Item: AsRef<str>>) -> Result<Self> {
        let names: Vec<_> = names.into_iter().map(|name| name.as_ref().trim().to_owned()).collect();
        if let Some(name) =
            names.iter().find(|name| !self.blocks().any(|block| is_called(block.block(), name)))
        {
            return Err(Error::new(
                ErrorKind::NotFound,
                format_args!("no block has the number or the name \"{}\"", excerpt(name)),
                "--list shows the numbers and the names",
            ));
        }
        for manuscript in self.manuscripts.iter_mut().filter(|_| !names.is_empty()) {
            let chosen = manuscript
                .blocks()
                .iter()
                .filter(|block| names.iter().any(|name| is_called(block, name)));
            manuscript.chosen = Some(chosen.map(|block| block.body().index).collect());
        }
        Ok(self)
    }
}

impl Manuscript {
    /// Whether the work is on all of it, and not only on some blocks.
    pub(crate) fn is_wholly_chosen(&self) -> bool {
        self.chosen.is_none()
    }
}

impl BookBlock<'_> {
    pub(crate) fn is_chosen(self) -> bool {
        self.manuscript()
            .chosen
            .as_ref()
            .is_none_or(|chosen| chosen.contains(&self.block().body().index))
    }
}
