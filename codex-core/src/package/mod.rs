//! Zip members in and out, within the limits.

mod archive;
mod members;
mod shared_reader;

pub(crate) use archive::Archive;
pub(crate) use members::Members;
pub(crate) use shared_reader::SharedReader;

/// The inflated bytes of one member, or of a flat file.
pub(crate) type PartReader = Box<dyn std::io::Read + Send>;
