//! The files that a book prints under a name, for the blocks after them to build with.

use crate::Block;
use crate::code::{Includes, words};
use crate::pattern::Pattern;

pub(super) struct PrintedFiles<'b> {
    blocks: Vec<&'b Block>,
    /// Each printed name, with the index of its block.
    named: Vec<(usize, String)>,
}

pub(super) fn base_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

pub(super) fn stem(path: &str) -> &str {
    base_name(path).split('.').next().unwrap_or(path)
}

/// Whether a job's folder can take a file of this name, with no effect on which programs start.
pub(super) fn is_harmless(path: &str) -> bool {
    let is_plain = |part: &str| {
        let lower = part.to_lowercase();
        !part.is_empty()
            && part.len() < 200
            && !part.starts_with(['.', '-', '@'])
            && !lower.starts_with("codex_")
            && !lower.starts_with("rust-toolchain")
            && !crate::portable::is_device(part)
            && part.chars().all(|sign| sign.is_alphanumeric() || "._-+".contains(sign))
    };
    path.split('/').all(is_plain)
}

/// Whether some tool reads a file of this name without being told to, and does what it says.
pub(super) fn can_steer(path: &str) -> bool {
    const STEERING: Pattern = Pattern(
        r"(?i)\A((conftest|sitecustomize|usercustomize|setup|noxfile|__main__)\.py|build\.rs|(module|package)-info\.java|.*\.(config|conf)\.\w+|(package|tsconfig|jsconfig|composer|global|deno)\.json|(Cargo|pyproject|rustfmt|clippy)\.toml|(gulp|grunt|rake)file.*|Directory\..*)\z",
    );
    STEERING.matches(base_name(path))
}

impl<'b> PrintedFiles<'b> {
    pub fn new(blocks: Vec<&'b Block>) -> Self {
        let includes = Includes::of(blocks.iter().map(|block| block.code()));
        let named = blocks.iter().enumerate().filter_map(|(index, block)| {
            Some((index, block.printed_name(&includes).filter(|name| is_harmless(name))?))
        });
        Self { named: named.collect(), blocks }
    }

    /// The latest versions of the earlier files that a block mentions, or that those mention. Each
    /// is at its path as seen from the block's own folder, and under its name alone.
    pub fn files_for(&self, index: usize) -> Vec<(String, String)> {
        let (earlier, later) =
            self.named.split_at(self.named.partition_point(|(earlier, _)| *earlier < index));
        let own = later.first().filter(|(own, _)| *own == index).map(|(_, name)| name.as_str());
        let mut unused: Vec<_> =
            earlier.iter().map(|(index, name)| (*index, name.as_str())).collect();
        unused.retain(|(_, name)| own.is_none_or(|own| own != *name));
        let folder = own.map_or("", |own| &own[..own.len() - base_name(own).len()]);
        let (mut files, mut unread) =
            (Vec::<(String, String)>::new(), vec![self.blocks[index].code()]);
        while let Some(code) = unread.pop() {
            let is_mentioned = |(_, name): &(usize, &str)| {
                let is_module = stem(name) == "mod"
                    && name.split('/').rev().nth(1).is_some_and(|module| code.contains(module));
                // C names a header in full, and the other languages name a module.
                let is_by_stem = stem(name) != "main" && !name.contains(".h");
                is_module
                    || code.contains(base_name(name))
                    || (is_by_stem && words(code).any(|word| word == stem(name)))
            };
            let mentioned;
            (mentioned, unused) = unused.into_iter().partition::<Vec<_>, _>(is_mentioned);
            for (earlier, name) in mentioned.into_iter().rev() {
                let (count, code) = (files.len(), self.blocks[earlier].code());
                for path in [name.strip_prefix(folder).unwrap_or(name), base_name(name)] {
                    if !files.iter().any(|(other, _)| collides(other, path)) {
                        files.push((path.to_owned(), code.to_owned()));
                    }
                }
                unread.extend((files.len() > count).then_some(code));
            }
        }
        files
    }
}

/// Whether one folder cannot hold both paths.
pub(super) fn collides(one: &str, other: &str) -> bool {
    one.split('/').zip(other.split('/')).all(|(one, other)| one.eq_ignore_ascii_case(other))
}
