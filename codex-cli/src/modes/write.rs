//! Writes the files.

use super::Book;
use crate::console::{Console, counted};

pub fn run(mut book: Book, console: &mut Console) {
    let mut output = book.output_dir();
    let (mut documents, mut listings, mut snippets, mut written, mut unchanged) = (0, 0, 0, 0, 0);
    while let Some(chapter) = book.next(console) {
        let Some(targets) = chapter.targets(&mut output, console) else { continue };
        documents += 1;
        for (block, target) in chapter.extraction.blocks().iter().zip(targets) {
            match target.write(&block.contents()) {
                Ok(is_written) => *if is_written { &mut written } else { &mut unchanged } += 1,
                Err(failure) => {
                    console.error(Some(&chapter.input.name()), &failure);
                    break;
                }
            }
            *if block.as_listing().is_some() { &mut listings } else { &mut snippets } += 1;
        }
    }
    let [listings, snippets, documents, written] =
        [(listings, "listing"), (snippets, "snippet"), (documents, "document"), (written, "file")]
            .map(|(count, noun)| counted(count, noun));
    console.summarize(format!(
        "{listings} and {snippets} from {documents}: {written} written, {unchanged} unchanged"
    ));
}
