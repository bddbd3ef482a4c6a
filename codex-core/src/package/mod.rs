//! Zip members in and out, within the limits.

mod archive;
mod members;
mod source;

pub(crate) use archive::Archive;
pub(crate) use members::Members;
pub(crate) use source::Source;

/// The inflated bytes of one member, or of a flat file.
pub(crate) type PartReader = Box<dyn std::io::Read + Send>;
