//! Direct access to the manifest.

use super::{Package, check_name, manifest::Manifest};
use crate::{Error, ErrorKind, Result, xml::check_text};

/// # Manifest entries
impl Package {
    /// Each path in the manifest with its media type. `/` is the document itself.
    #[doc(alias = "getEntry")]
    pub fn manifest_entries(&self) -> Vec<(String, String)> {
        self.listed().map(Manifest::entries).unwrap_or_default()
    }

    /// Sets the media type of a member, of the document (`/`), or of a directory such as `Object 1/`.
    ///
    /// # Errors
    /// If `path` is none of those, or the package has no manifest or a broken one.
    #[doc(alias("setEntry", "setMainEntry"))]
    pub fn set_manifest_entry(&mut self, path: &str, media_type: &str) -> Result<()> {
        if path == "/" {
            return self.write("mimetype", media_type);
        }
        let path = self.full_name(path);
        check_text(media_type).and(check_name(path.strip_suffix('/').unwrap_or(path)))?;
        if path == "mimetype" || !(path.ends_with('/') || self.contains(path)) {
            return Err(Error::new(
                ErrorKind::NotFound,
                format_args!("the package has no member \"{path}\" to list"),
                "write it first, or end a directory's path with /",
            ));
        }
        self.required_manifest(path)?.set_media_type(path, media_type);
        Ok(())
    }

    /// Takes out the entry of a directory, or of a member that is gone.
    ///
    /// # Errors
    /// If it is the document's or a member's, which must be listed, or the package has no manifest.
    #[doc(alias = "removeEntry")]
    pub fn remove_manifest_entry(&mut self, path: &str) -> Result<()> {
        if path == "/" || (!path.ends_with('/') && self.contains(path)) {
            return Err(Error::new(
                ErrorKind::Refused,
                format_args!("\"{path}\" must be in the manifest"),
                "remove the member, and its entry goes too",
            ));
        }
        self.required_manifest(path)?.unlist(path, |_| true);
        Ok(())
    }

    fn required_manifest(&mut self, path: &str) -> Result<&mut Manifest> {
        let none = || {
            Error::new(
                ErrorKind::NotFound,
                "the package has no manifest",
                "write its `mimetype` first",
            )
        };
        self.manifest_for(path)?.ok_or_else(none)
    }
}
