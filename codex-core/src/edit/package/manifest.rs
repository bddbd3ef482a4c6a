//! `META-INF/manifest.xml`.

use foldhash::HashMap;

use crate::edit::package::media::media_type_of_name;
use crate::xml::{NodeId, Ns, Spot, Tree, check_text, element};
use crate::{Limits, Result};

pub(in crate::edit) const MANIFEST: &str = "META-INF/manifest.xml";

#[derive(Clone)]
pub(in crate::edit) struct Manifest {
    tree: Tree,
    entries: HashMap<String, NodeId>,
}

impl Manifest {
    pub fn parse(bytes: &[u8], limits: Limits) -> Result<Self> {
        let tree = Tree::parse(bytes, MANIFEST, limits)?;
        let entry = |node| Some((tree.string(node, "manifest:full-path")?, node));
        let entries = tree.elements(tree.root()).filter_map(entry).collect();
        Ok(Self { tree, entries })
    }

    /// A new manifest for a package that has these members.
    pub fn listing<'n>(media_type: &str, names: impl Iterator<Item = &'n str>) -> Result<Self> {
        let is_old = crate::document::is_openoffice_1(media_type);
        let xml = format!(
            "{}<manifest:manifest xmlns:manifest=\"{}\"/>",
            crate::edit::package::skeleton::DECLARATION,
            Ns::Manifest.uri_in(is_old)
        );
        let mut manifest = Self::parse(xml.as_bytes(), Limits::default())?;
        check_text(media_type)?;
        manifest.list("/", media_type);
        manifest.set_version(Some("1.3"));
        for name in
            names.filter(|name| *name != "mimetype" && *name != MANIFEST && !name.ends_with('/'))
        {
            check_text(name)?;
            manifest.list(name, media_type_of_name(name));
        }
        Ok(manifest)
    }

    /// Follows the content's version. Before OpenDocument 1.2 a manifest has none.
    pub fn set_version(&mut self, version: Option<&str>) {
        let version = version.filter(|version| {
            !matches!(*version, "1.0" | "1.1")
                && check_text(version).is_ok()
                && !self.tree.is_openoffice1()
        });
        for node in self.entries.get("/").copied().into_iter().chain([self.tree.root()]) {
            match version {
                Some(version) => self.tree.set_attribute(node, "manifest:version", version),
                None => self.tree.remove_attribute(node, "manifest:version"),
            }
        }
    }

    pub fn version(&self) -> Option<String> {
        self.tree.string(*self.entries.get("/")?, "manifest:version")
    }

    /// Each path with its media type, in order.
    pub fn entries(&self) -> Vec<(String, String)> {
        let entry = |node| {
            Some((
                self.tree.string(node, "manifest:full-path")?,
                self.tree.string(node, "manifest:media-type").unwrap_or_default(),
            ))
        };
        self.tree.elements(self.tree.root()).filter_map(entry).collect()
    }

    pub fn is_changed(&self) -> bool {
        self.tree.is_changed()
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        self.tree.to_bytes()
    }

    pub fn media_type(&self, name: &str) -> Option<String> {
        self.tree.string(*self.entries.get(name)?, "manifest:media-type")
    }

    pub fn is_encrypted(&self, name: &str) -> bool {
        let data = |&entry| self.tree.child(entry, "manifest:encryption-data");
        self.entries.get(name).and_then(data).is_some()
    }

    /// Enters a member that has just been written, and so is not encrypted.
    pub fn list(&mut self, name: &str, media_type: &str) {
        let entry = self.set_media_type(name, media_type);
        self.tree.remove_attribute(entry, "manifest:size");
        self.tree.remove_children(entry, |tree, child| tree.is(child, "manifest:encryption-data"));
    }

    pub fn set_media_type(&mut self, name: &str, media_type: &str) -> NodeId {
        let tree = &mut self.tree;
        let entry = *self.entries.entry(name.to_owned()).or_insert_with(|| {
            let entry = element("manifest:file-entry").with("manifest:full-path", name);
            tree.insert(&entry, Spot::LastIn(tree.root()))
        });
        tree.set_attribute(entry, "manifest:media-type", media_type);
        entry
    }

    /// Takes a member out, and each directory above it that `is_in_use` rejects.
    pub fn unlist(&mut self, name: &str, is_in_use: impl Fn(&str) -> bool) {
        let directories = name.match_indices('/').map(|(slash, _)| &name[..=slash]);
        for path in directories.filter(|path| *path != "/").chain([name]) {
            if self.entries.contains_key(path) && (path == name || !is_in_use(path)) {
                self.entries.remove(path).into_iter().for_each(|entry| self.tree.detach(entry));
            }
        }
    }
}
