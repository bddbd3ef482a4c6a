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
        let xml = format!(
            "{}<manifest:manifest xmlns:manifest=\"{}\" manifest:version=\"1.3\"/>",
            crate::edit::package::skeleton::DECLARATION,
            Ns::Manifest.uri()
        );
        let mut manifest = Self::parse(xml.as_bytes(), Limits::default())?;
        check_text(media_type)?;
        manifest.list("/", media_type);
        manifest.tree.set_attribute(manifest.entries["/"], "manifest:version", "1.3");
        for name in names.filter(|name| *name != "mimetype" && !name.ends_with('/')) {
            check_text(name)?;
            manifest.list(name, media_type_of_name(name));
        }
        Ok(manifest)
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
        let tree = &mut self.tree;
        let entry = *self.entries.entry(name.to_owned()).or_insert_with(|| {
            let entry = element("manifest:file-entry").with("manifest:full-path", name);
            tree.insert(&entry, Spot::LastIn(tree.root()))
        });
        tree.set_attribute(entry, "manifest:media-type", media_type);
        tree.remove_attribute(entry, "manifest:size");
        tree.remove_children(entry, |tree, child| tree.is(child, "manifest:encryption-data"));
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
