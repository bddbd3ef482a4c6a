//! Who owns a file and who may use it, so that its replacement can have the same.

use std::fs::{File, Metadata};
use std::io;
use std::path::Path;

/// A file's owner, group, mode and extended attributes, among which is its access list.
pub struct Access {
    metadata: Metadata,
    #[cfg(unix)]
    attributes: Vec<(std::ffi::OsString, Vec<u8>)>,
}

#[cfg(unix)]
const ACCESS_LIST: &str = "system.posix_acl_access";

#[cfg(unix)]
impl Access {
    pub fn of(path: &Path) -> io::Result<Self> {
        // Not every file system has attributes.
        let names = xattr::list_deref(path).into_iter().flatten();
        let read = |name| Some((xattr::get_deref(path, &name).ok()??, name));
        let attributes = names.filter_map(read).map(|(value, name)| (name, value)).collect();
        Ok(Self { metadata: path.metadata()?, attributes })
    }

    /// Whether some users may not read it.
    pub fn is_private(&self) -> bool {
        std::os::unix::fs::MetadataExt::mode(&self.metadata) & 0o044 != 0o044
    }

    /// Why a new file could not stand in for this one, and the remedy.
    pub fn obstacle(&self) -> Option<(&'static str, &'static str)> {
        use rustix::process::{getegid, geteuid, getgroups};
        use std::os::unix::fs::MetadataExt;
        let is_in_group = || {
            let mut groups = getgroups().into_iter().flatten().chain([getegid()]);
            groups.any(|group| group.as_raw() == self.metadata.gid())
        };
        let can_own =
            geteuid().is_root() || (geteuid().as_raw() == self.metadata.uid() && is_in_group());
        if self.metadata.nlink() > 1 {
            return Some((
                "has hard links, which would keep the old text",
                "make the other names symbolic links, or copies",
            ));
        }
        (!can_own).then_some((
            "would lose its owner or its group",
            "let its owner run codex, or work on a copy of your own",
        ))
    }

    /// Gives `file` all of it.
    pub fn give_to(&self, file: &File) -> io::Result<()> {
        use std::os::unix::fs::{MetadataExt, fchown};
        use xattr::FileExt;
        let (own, wanted) = (file.metadata()?, (self.metadata.uid(), self.metadata.gid()));
        if (own.uid(), own.gid()) != wanted {
            fchown(file, Some(wanted.0), Some(wanted.1))?;
        }
        // The folder may have handed a list down.
        let _ = file.remove_xattr(ACCESS_LIST);
        for (name, value) in &self.attributes {
            let result = file.set_xattr(name, value);
            // The others are the system's own, or say nothing about access.
            if name.to_string_lossy().starts_with("system.") {
                result?;
            }
        }
        file.set_permissions(self.metadata.permissions())
    }

    /// Gives `file` all of it, or else a mode that lets no one in who was kept out.
    pub fn lend_to(&self, file: &File) -> io::Result<()> {
        use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
        self.give_to(file).or_else(|_| {
            let has_list = self.attributes.iter().any(|(name, _)| name == ACCESS_LIST);
            let has_group = fchown(file, None, Some(self.metadata.gid())).is_ok() && !has_list;
            let mode = self.metadata.mode() & if has_group { 0o777 } else { 0o707 };
            file.set_permissions(PermissionsExt::from_mode(mode | 0o600))
        })
    }
}

/// A new file takes its access list from its folder.
#[cfg(not(unix))]
impl Access {
    pub fn of(path: &Path) -> io::Result<Self> {
        Ok(Self { metadata: path.metadata()? })
    }

    pub fn is_private(&self) -> bool {
        false
    }

    pub fn obstacle(&self) -> Option<(&'static str, &'static str)> {
        None
    }

    pub fn give_to(&self, file: &File) -> io::Result<()> {
        file.set_permissions(self.metadata.permissions())
    }

    pub fn lend_to(&self, file: &File) -> io::Result<()> {
        self.give_to(file)
    }
}
