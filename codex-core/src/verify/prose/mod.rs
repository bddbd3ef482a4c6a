//! The rules on what a book says of its listings. They need no compiler.

mod excerpts;
mod names;
mod references;

use crate::book::Book;
use crate::finding::Finding;
use names::Names;
use references::Listings;

/// Those that are in the prose, in its order.
pub(super) fn findings(book: &Book) -> Vec<Finding> {
    let mut findings = Vec::new();
    if book.manuscripts().iter().all(|manuscript| manuscript.prose().is_empty()) {
        return findings;
    }
    let (listings, names) = (Listings::of(book), Names::of(book));
    for manuscript in book.manuscripts().iter().filter(|own| own.is_wholly_chosen()) {
        let chapter = names.in_chapter(manuscript);
        for passage in manuscript.prose() {
            let references = listings.references(&passage.text);
            findings.extend(listings.missing(manuscript, passage, &references));
            findings.extend(chapter.slips(passage, &references));
        }
    }
    findings
}

/// Those that are in blocks, each with the index of its block in the book.
pub(super) fn findings_in_blocks(book: &Book) -> Vec<(usize, Finding)> {
    excerpts::findings(book, &Listings::of(book))
}
