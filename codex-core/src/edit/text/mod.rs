//! Paragraphs, what is in them, and the lists and sections that hold them.

pub(super) mod asides;
pub(super) mod bibliography;
pub(super) mod bookmarks;
pub(super) mod inline;
pub(super) mod lists;
pub(super) mod paragraphs;
pub(super) mod ranges;
pub(super) mod regions;
pub(super) mod search;
pub(super) mod sections;
pub(super) mod user_fields;
