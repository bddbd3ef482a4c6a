//! Images, and the pages of presentations and drawings.

pub(super) mod images;
pub(super) mod new_image;
pub(super) mod slides;
