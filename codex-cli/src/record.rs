//! The sync record in the output directory.

use std::path::Path;

use codex_core::{Result, sync::Record};

use crate::{args::Args, atomic, disk};

pub fn read(output: &Path) -> Result<Record> {
    disk::new().record(output)
}

/// A run that changes nothing and names its documents can do without a damaged record.
pub fn read_if_needed(args: &Args) -> Result<Record> {
    read(args.output())
        .or_else(|error| if args.documents.is_empty() { Err(error) } else { Ok(Record::new()) })
}

pub fn save(record: &Record, output: &Path) -> Result<()> {
    atomic::save(&output.join(Record::FILE_NAME), record.to_json().as_bytes())
}
