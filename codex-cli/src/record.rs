//! The sync record, the known failures and the links in the output directory.

use std::{fs, path::Path};

use codex_core::{Error, ErrorKind, Result, project::Links, sync::Record, test::Known};

use crate::{args::Args, atomic, disk::Disk, watch::seen};

pub fn read_stored<T: Default>(path: &Path, parse: impl Fn(Vec<u8>) -> Result<T>) -> Result<T> {
    seen::note_file(path);
    // Opening a pipe would wait for ever.
    if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
        let message = format!("{} is no ordinary file", path.display());
        return Err(Error::new(ErrorKind::Record, message, "delete it"));
    }
    match fs::read(path) {
        Ok(bytes) => parse(bytes).map_err(|error| error.within(path.display())),
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => Ok(T::default()),
        Err(error) => Err(Error::io("read", path, &error)),
    }
}

pub fn read(output: &Path) -> Result<Record> {
    read_stored(&output.join(Record::FILE_NAME), Record::from_json)
}

/// A run that changes nothing and names its documents can do without a damaged record.
pub fn read_if_needed(args: &Args) -> Result<Record> {
    read(args.output())
        .or_else(|error| if args.documents.is_empty() { Err(error) } else { Ok(Record::new()) })
}

pub fn read_known(output: &Path) -> Result<Known> {
    read_stored(&output.join(Known::FILE_NAME), Known::from_json)
        .map(|known| known.in_folder(output, &Disk::new()))
}

pub fn read_links(output: &Path) -> Result<Links> {
    read_stored(&output.join(Links::FILE_NAME), Links::from_json)
        .map(|links| links.in_folder(output, &Disk::new()))
}

pub fn save(record: &Record, output: &Path) -> Result<()> {
    atomic::save(&output.join(Record::FILE_NAME), record.to_json().as_bytes())
}
