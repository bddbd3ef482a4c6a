//! A finding for programs.

use std::io;

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::Finding;
use crate::terminal::write_json_line;

impl Finding {
    /// Writes it as one line of JSON.
    ///
    /// # Errors
    /// If `output` fails.
    pub fn write_json(&self, mut output: impl io::Write) -> io::Result<()> {
        write_json_line(&mut output, self)
    }
}

impl Serialize for Finding {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (mut map, place) = (serializer.serialize_map(None)?, &self.place);
        map.serialize_entry("rule", &self.rule)?;
        map.serialize_entry("severity", &self.severity)?;
        map.serialize_entry("message", &self.message)?;
        map.serialize_entry("document", &place.document)?;
        map.serialize_entry("file", &place.file)?;
        map.serialize_entry("number", &place.number)?;
        map.serialize_entry("page", &place.page)?;
        map.serialize_entry("heading", &place.heading)?;
        map.serialize_entry("line", &place.line)?;
        map.serialize_entry("printed_line", &place.printed_line)?;
        map.serialize_entry("fix", &self.fix)?;
        map.end()
    }
}

/// Adds the fields by which a line of `--json` names the gravest of its block's findings.
pub(crate) fn serialize_gravest<M: SerializeMap>(
    findings: &[Finding],
    map: &mut M,
) -> Result<(), M::Error> {
    let gravest = Finding::gravest(findings);
    map.serialize_entry("rule", &gravest.map(Finding::rule))?;
    map.serialize_entry("severity", &gravest.map(Finding::severity))
}
