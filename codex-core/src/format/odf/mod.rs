//! OpenDocument and OpenOffice.org 1: packages and flat files.

mod automatic;
mod body;
mod changes;
mod comments;
mod fields;
mod lists;
mod prelude;
mod rewrite;
mod ruler;
mod text;

use std::sync::Arc;

pub(crate) use automatic::{derive_automatic, find_style, fingerprint, office_child};
pub(crate) use comments::{add_comment, comment};
pub(crate) use prelude::{decode_name, encode_name};
pub(crate) use rewrite::{OdfDialect, pass_numbering_on};
pub(crate) use ruler::OdfRuler;
pub(crate) use text::{
    Rewrite, collapse, inline_markup, is_literal, is_silent, is_wrapper, rewrite_run, space_count,
    white_space,
};

use crate::format::reading::{Reader, Reading};
use crate::format::rewriting::Policy;
use crate::package::{Archive, SharedReader};
use crate::xml::{Deferred, Ns, Step, Stream, Tag};
use crate::{Error, Limits, Result};

pub(crate) const CONTENT: &str = "content.xml";

/// Styles are read when they are used, and headers and the details of a change never are.
const DEFERRED: &[Deferred] = &[
    Deferred::ContentOf(3, "style"),
    Deferred::ContentOf(3, "list-style"),
    Deferred::ContentOf(2, "master-styles"),
    Deferred::ContentOf(7, "change-info"),
];

/// Where a document's XML is.
#[derive(Clone)]
pub(crate) enum Storage {
    Package(Arc<Archive>),
    Flat(SharedReader, Limits),
}

impl Storage {
    /// A member of the package, or the flat file, which stands for all of them.
    fn stream(&self, member: &str) -> Result<Option<Stream>> {
        match self {
            Self::Package(archive) => Stream::of_member(archive, member),
            Self::Flat(source, limits) => Stream::of_file(source, *limits).map(Some),
        }
    }

    fn content(&self) -> Result<Stream> {
        self.stream(CONTENT)?.ok_or_else(|| Error::damaged("the package has no content.xml"))
    }

    /// The user-defined properties, in order.
    pub fn properties(&self) -> Result<Vec<(String, String)>> {
        let Some(stream) = self.stream("meta.xml")? else { return Ok(Vec::new()) };
        let name =
            |tag: &Tag| tag.is(Ns::Meta, "user-defined").then(|| tag.string(Ns::Meta, "name"))?;
        stream.texts(name, |tag| tag.is(Ns::Office, "body"))
    }

    pub fn policy(&self) -> Result<Policy> {
        let mut policy = Policy::default();
        self.content()?.deferring(DEFERRED).each_tag(|tag| match (tag.depth, tag.name) {
            (3 | 4, "tracked-changes") => {
                policy.records_changes = !tag.has(Ns::Text, "track-changes", "false");
                policy.enforces_tracking =
                    tag.attribute(Ns::Text, "protection-key").is_some_and(|key| !key.is_empty());
                Step::Stop
            }
            (3 | 4, "p" | "h") => Step::Stop,
            (1, _) | (2, "body") | (3, _) => Step::Enter,
            _ => Step::Skip,
        })?;
        // Writer keeps the password of "Protect Changes" among its settings, which may be damaged.
        let is_key =
            |tag: &Tag| tag.has(Ns::Config, "name", "RedlineProtectionKey").then(String::new);
        if let Ok(Some(settings)) = self.stream("settings.xml") {
            let keys = settings.texts(is_key, |tag| tag.is(Ns::Office, "body")).unwrap_or_default();
            policy.enforces_tracking |= keys.iter().any(|(_, key)| !key.trim().is_empty());
        }
        Ok(policy)
    }

    /// The target of each linked section that is shown, in order, and the one section of it that is meant.
    pub fn links(&self) -> Result<Vec<(String, Option<String>)>> {
        let (mut links, mut linked_depth) = (Vec::new(), None);
        self.content()?.each_tag(|tag| {
            // What follows a link in its section is a stale copy of the chapter.
            linked_depth = linked_depth.filter(|&depth| tag.depth >= depth);
            if linked_depth.is_some()
                || tag.is(Ns::Text, "tracked-changes")
                || (tag.is(Ns::Text, "section") && is_hidden_section(tag))
            {
                return Step::Skip;
            }
            if let Some(link) = section_link(tag) {
                links.push((
                    link,
                    tag.string(Ns::Text, "section-name").filter(|name| !name.is_empty()),
                ));
                linked_depth = Some(tag.depth);
            }
            Step::Enter
        })?;
        Ok(links)
    }

    pub fn reader(
        &self,
        reading: Reading,
        is_master: bool,
        section: Option<&str>,
    ) -> Result<Box<dyn Reader>> {
        let stream = self.content()?.deferring(DEFERRED).reading_ahead();
        let mut body = body::Body::new(reading, stream.limits(), is_master);
        section.into_iter().for_each(|section| body.read_only(section));
        if let Self::Package(archive) = self {
            body.archive = Some(Arc::clone(archive));
            if let Some(styles) = Stream::of_member(archive, "styles.xml")? {
                styles.deferring(DEFERRED).run(&mut body)?;
            }
            body.assembler.part = archive
                .find(CONTENT)
                .map(|index| archive.names()[index].clone())
                .unwrap_or_default();
        }
        Ok(Box::new((stream, body)))
    }
}

fn section_link(tag: &Tag) -> Option<String> {
    tag.is(Ns::Text, "section-source")
        .then(|| tag.string(Ns::Xlink, "href"))?
        .filter(|link| !link.is_empty())
}

/// Whether the manifest says that members are encrypted.
pub(crate) fn is_encrypted(archive: &Archive) -> bool {
    let mut encrypted = archive.find("encrypted-package").is_some();
    if let Ok(Some(manifest)) = Stream::of_member(archive, "META-INF/manifest.xml") {
        // A broken manifest does not keep the text from being read.
        let _ = manifest.each_tag(|tag| {
            encrypted |= tag.is(Ns::Manifest, "encryption-data");
            Step::Enter
        });
    }
    encrypted
}

/// Whether the package carries a signature over its content.
pub(crate) fn is_signed(archive: &Archive) -> bool {
    let signs_content = |name: &String| {
        let name = name.to_lowercase();
        name.starts_with("meta-inf/")
            && name.contains("signatures")
            && !name.contains("macrosignatures")
    };
    archive.names().iter().any(signs_content)
}

fn is_hidden_section(tag: &Tag) -> bool {
    match tag.attribute(Ns::Text, "display").as_deref() {
        Some("condition") => tag.has(Ns::Text, "is-hidden", "true"),
        display => display == Some("none"),
    }
}
