//! Finds parts by their relationships, since their names are not fixed.

use percent_encoding::percent_decode_str;

use crate::Result;
use crate::package::Archive;
use crate::xml::{Ns, Step, Stream};

/// The relationships of one part: the last segment of each type, and the member that it leads to.
#[derive(Clone)]
pub(super) struct Relationships(Vec<Relationship>);

#[derive(Clone)]
struct Relationship {
    kind: String,
    member: String,
    id: String,
}

impl Relationships {
    /// Those of `part`, or of the package if that is empty.
    pub fn of(archive: &Archive, part: &str) -> Result<Self> {
        let (folder, _) = part.rsplit_once('/').unwrap_or_default();
        let mut found = Vec::new();
        if let Some(stream) = Stream::of_member(archive, &relationships_name(part))? {
            stream.each_tag(|tag| {
                if let (Some(kind), Some(target)) =
                    (tag.attribute(Ns::None, "Type"), tag.attribute(Ns::None, "Target"))
                {
                    let kind = kind.rsplit('/').next().unwrap_or_default();
                    if !matches!(kind, "image" | "hyperlink")
                        && !tag.has(Ns::None, "TargetMode", "External")
                    {
                        let (member, id) = (
                            member_name(archive, resolve(folder, &target)),
                            tag.string(Ns::None, "Id").unwrap_or_default(),
                        );
                        found.push(Relationship { kind: kind.to_owned(), member, id });
                    }
                }
                Step::Enter
            })?;
        }
        Ok(Self(found))
    }

    pub fn target(&self, kind: &str) -> Option<&str> {
        self.0.iter().find(|found| found.kind == kind).map(|found| found.member.as_str())
    }

    pub fn target_by_id(&self, id: &str) -> Option<&str> {
        self.0.iter().find(|found| found.id == id).map(|found| found.member.as_str())
    }

    pub fn stream(&self, archive: &Archive, kind: &str) -> Result<Option<Stream>> {
        self.target(kind).map_or(Ok(None), |name| Stream::of_member(archive, name))
    }
}

/// The name that the archive has for `path`, which may be percent-encoded or in another case.
fn member_name(archive: &Archive, path: String) -> String {
    let index = archive
        .find(&path)
        .or_else(|| archive.find(&percent_decode_str(&path).decode_utf8_lossy()));
    index.map_or(path, |index| archive.names()[index].clone())
}

fn resolve(folder: &str, target: &str) -> String {
    let folder = if target.starts_with('/') { "" } else { folder };
    let mut segments = Vec::new();
    for segment in folder.split('/').chain(target.split(['/', '\\'])) {
        match segment {
            "" | "." => {}
            ".." => drop(segments.pop()),
            _ => segments.push(segment),
        }
    }
    segments.join("/")
}

/// The member that holds the relationships of `part`.
pub(super) fn relationships_name(part: &str) -> String {
    let (folder, name) = part.rsplit_once('/').unwrap_or(("", part));
    resolve(folder, &format!("_rels/{name}.rels"))
}
