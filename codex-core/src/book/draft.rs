//! A book with new text in some places, before any manuscript has been changed.

use super::Book;
use crate::sync::Target;

impl Book {
    /// The text at a target, if the book has it. A paragraph of prose ends in LF, as code does.
    pub(crate) fn text_at(&self, document: usize, target: Target) -> Option<String> {
        let manuscript = self.manuscripts.get(document)?;
        Some(match target {
            Target::Code(index) => manuscript.block_at(index)?.block().code().to_owned(),
            Target::Output(index) => manuscript.block_at(index)?.block().output()?.to_owned(),
            Target::Passage(index) => format!("{}\n", manuscript.prose().get(index)?.text),
        })
    }

    /// A copy in which some blocks have other code or output, and only those are chosen. Each is given
    /// with the index of its document.
    pub(crate) fn with_texts<'t>(
        &self,
        texts: impl Iterator<Item = (usize, Target, &'t str)>,
    ) -> Self {
        let mut book = self.clone();
        book.manuscripts
            .iter_mut()
            .for_each(|manuscript| manuscript.chosen = Some(Default::default()));
        for (document, target, text) in texts {
            let (Target::Code(index) | Target::Output(index)) = target else { continue };
            let manuscript = &mut book.manuscripts[document];
            manuscript.chosen.get_or_insert_default().insert(index);
            if let Some(extraction) = &mut manuscript.extraction {
                extraction.replace(index, matches!(target, Target::Output(_)), text);
            }
        }
        book
    }
}
