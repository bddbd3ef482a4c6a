//! Finds names that need one path as both a file and a folder.

use foldhash::HashSet;

use super::Manuscript;
use crate::Error;

fn folders_of(name: &str) -> impl Iterator<Item = &str> {
    name.match_indices('/').map(|(end, _)| &name[..end])
}

/// Fails each document that has such a name, by itself or with the documents before it.
pub(super) fn fail_files_in_the_way_of_folders(manuscripts: &mut [Manuscript]) {
    if !manuscripts.iter().flat_map(Manuscript::blocks).any(|block| block.file_name().contains('/'))
    {
        return;
    }
    let (mut files, mut folders) = (HashSet::default(), HashSet::default());
    for manuscript in manuscripts {
        let clash = manuscript.blocks().iter().find_map(|block| {
            let name = block.file_name().to_lowercase();
            let clash = folders_of(&name)
                .find(|folder| files.contains(*folder))
                .or(folders.contains(&name).then_some(&name))
                .map(str::to_owned);
            folders.extend(folders_of(&name).map(str::to_owned));
            files.insert(name);
            clash
        });
        if let Some(path) = clash {
            let error = Error::invalid(
                format_args!("{path} would have to be both a file and a folder"),
                "change one of the \"codex: file=\" comments",
            );
            (manuscript.error, manuscript.extraction) = (Some(error), None);
        }
    }
}
