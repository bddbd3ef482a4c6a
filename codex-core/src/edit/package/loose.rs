//! A package from loose members, as in an unpacked template.

use super::manifest::{MANIFEST, Manifest};
use super::{MIMETYPE, Package};
use crate::Result;
use crate::edit::Editor;

impl Package {
    /// A package of these names and bytes, such as the files of an unpacked template.
    ///
    /// A manifest among them gives the media types, and is otherwise made anew. Without a
    /// `mimetype`, the manifest or the content says what the document is.
    ///
    /// # Errors
    /// As [`write`](Self::write), and if the manifest is malformed.
    pub fn from_members(
        members: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<[u8]>)>,
    ) -> Result<Self> {
        let (mut package, mut entries) = (Self::new(), Vec::new());
        for (name, bytes) in members {
            // A folder that was listed on Windows has backslashes, and an editor may have ended the line.
            match name.as_ref().replace('\\', "/").trim_start_matches("./") {
                MANIFEST => entries = Manifest::parse(bytes.as_ref(), package.limits)?.entries(),
                MIMETYPE => package.write(MIMETYPE, bytes.as_ref().trim_ascii())?,
                name => package.write(name, bytes)?,
            }
        }
        if !package.contains(MIMETYPE) {
            let listed = entries
                .iter()
                .find(|(path, _)| path == "/")
                .map(|(_, media_type)| media_type.as_str());
            let by_content = || {
                let editor = Editor::from_package(package.clone()).ok()?;
                Some(if editor.is_openoffice1() {
                    editor.kind().openoffice1_media_type()
                } else {
                    editor.kind().media_type()
                })
            };
            if let Some(media_type) = listed.or_else(by_content) {
                package.write(MIMETYPE, media_type)?;
            }
        }
        for (path, media_type) in
            entries.iter().filter(|(path, _)| !["/", MIMETYPE, MANIFEST].contains(&path.as_str()))
        {
            if package
                .names()
                .any(|name| name == path || (path.ends_with('/') && name.starts_with(path)))
            {
                package.set_manifest_entry(path, media_type)?;
            }
        }
        Ok(package)
    }
}
