//! The sync record in the output directory.

use std::{fs, path::Path};

use codex_core::{Error, Result, sync::Record};

use crate::atomic;

pub fn read(output: &Path) -> Result<Record> {
    let path = output.join(Record::FILE_NAME);
    match fs::read(&path) {
        Ok(bytes) => Record::from_json(bytes).map_err(|error| error.within(path.display())),
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => Ok(Record::new()),
        Err(error) => Err(Error::io("read", &path, &error)),
    }
}

pub fn save(record: &Record, output: &Path) -> Result<()> {
    atomic::save(&output.join(Record::FILE_NAME), record.to_json().as_bytes())
}
