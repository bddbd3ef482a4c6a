//! Word documents, transitional and strict.

mod body;
mod chunks;
mod comments;
mod fields;
mod instruction;
mod numbering;
mod parts;
mod properties;
mod rewrite;
mod ruler;
mod styles;
mod unended_fields;

use std::sync::Arc;

pub(crate) use comments::Comments;
pub(crate) use rewrite::WordDialect;
pub(crate) use ruler::WordRuler;

use crate::format::reading::{Assembler, Reader, Reading};
use crate::format::rewriting::Policy;
use crate::package::Archive;
use crate::xml::{Ns, Step, Stream, Tag};
use crate::{Error, Result};
use parts::Relationships;

/// A Word package whose main part has been found.
#[derive(Clone)]
pub(crate) struct Package {
    pub archive: Arc<Archive>,
    root: Relationships,
    pub main: String,
}

impl Package {
    /// `None` if the archive is no Office Open XML package.
    pub fn open(archive: &Arc<Archive>) -> Result<Option<Self>> {
        let root = Relationships::of(archive, "")?;
        let main = root.target("officeDocument").map(str::to_owned);
        Ok(main.map(|main| Self { archive: Arc::clone(archive), root, main }))
    }

    pub fn is_signed(&self) -> bool {
        let is_signature = |name: &String| {
            name.to_lowercase().starts_with("_xmlsignatures/") && !name.ends_with('/')
        };
        self.root.target("origin").is_some() || self.archive.names().iter().any(is_signature)
    }

    pub fn policy(&self) -> Result<Policy> {
        let mut policy = Policy::default();
        let related = Relationships::of(&self.archive, &self.main)?;
        let Some(settings) = related.stream(&self.archive, "settings")? else { return Ok(policy) };
        settings.each_tag(|tag| {
            match tag.name {
                "trackRevisions" => {
                    policy.records_changes = value(tag).is_none_or(|value| is_on(&value))
                }
                // ECMA-376 part 1, 17.15.1.29. With no `w:edit`, only formatting is restricted.
                "documentProtection"
                    if tag
                        .attribute(Ns::Word, "enforcement")
                        .is_some_and(|value| is_on(&value)) =>
                {
                    let edit = tag.attribute(Ns::Word, "edit").unwrap_or_default();
                    policy.enforces_tracking = edit == "trackedChanges";
                    policy.forbids_edits = matches!(&*edit, "readOnly" | "comments" | "forms");
                }
                _ => {}
            }
            if tag.depth == 1 { Step::Enter } else { Step::Skip }
        })?;
        Ok(policy)
    }

    /// The custom properties, in order.
    pub fn properties(&self) -> Result<Vec<(String, String)>> {
        let part = self.root.target("custom-properties").or(self.root.target("customProperties"));
        let Some(stream) = Stream::of_member(&self.archive, part.unwrap_or("docProps/custom.xml"))?
        else {
            return Ok(Vec::new());
        };
        stream
            .texts(|tag| (tag.name == "property").then(|| tag.string(Ns::None, "name"))?, |_| false)
    }

    pub fn reader(&self, reading: Reading) -> Result<Box<dyn Reader>> {
        self.included_reader(reading, Default::default())
    }

    fn included_reader(
        &self,
        reading: Reading,
        inclusion: chunks::Inclusion,
    ) -> Result<Box<dyn Reader>> {
        let archive = &self.archive;
        let missing = || Error::damaged(format_args!("the package has no {}", self.main));
        let stream = Stream::of_member(archive, &self.main)?.ok_or_else(missing)?.reading_ahead();
        let related = Relationships::of(archive, &self.main)?;
        let styles = styles::read(archive, &related)?;
        let numbering = numbering::Numbering::read(related.stream(archive, "numbering")?)?;
        let assembler = Assembler::new(styles, reading, archive.limits());
        let chunks =
            chunks::Chunks { archive: Arc::clone(archive), related: related.clone(), inclusion };
        let mut body =
            body::Body::new(assembler, numbering, related.stream(archive, "comments")?, chunks);
        for kind in ["footnotes", "endnotes"] {
            if let (Some(name), Some(notes)) =
                (related.target(kind), related.stream(archive, kind)?)
            {
                name.clone_into(&mut body.assembler.part);
                notes.run(&mut body)?;
            }
        }
        body.assembler.part.clone_from(&self.main);
        Ok(Box::new((stream, body)))
    }
}

/// The `w:val` of a property.
fn value(tag: &Tag) -> Option<String> {
    tag.string(Ns::Word, "val")
}

/// Whether an on-off attribute is on.
fn is_on(value: &str) -> bool {
    !matches!(value, "0" | "false" | "off")
}
