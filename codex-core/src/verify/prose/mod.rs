//! The rules on what a book says of its listings. They need no compiler.

mod references;

use crate::book::Book;
use crate::finding::Finding;
use references::Listings;

/// Those that are in the prose, in its order.
pub(super) fn findings(book: &Book) -> Vec<Finding> {
    let (listings, mut findings) = (Listings::of(book), Vec::new());
    for manuscript in book.manuscripts() {
        for passage in manuscript.prose() {
            let references = listings.references(&passage.text);
            findings.extend(listings.missing(manuscript, passage, &references));
        }
    }
    findings
}
