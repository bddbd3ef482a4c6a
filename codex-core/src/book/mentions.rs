//! The prose that still has a name which edits have just taken out of the book's code.

use std::collections::BTreeMap;

use foldhash::HashSet;

use super::{Book, Files, Manuscript, Revision};
use crate::code::{
    Code, Kind, Profile, equal_items, is_common_word, name_parts, words, words_and_signs,
};
use crate::extract::Passage;
use crate::finding::{Finding, Rule};
use crate::sync::Edit;
use crate::{Document, format::reading::Reading};

fn names_in(text: &str, profile: &'static Profile) -> Vec<String> {
    let code = Code::new(text, profile);
    let names = (0..code.tokens.len()).filter(|&index| code.is(index, Kind::Word));
    names.map(|index| code.at(index).to_owned()).collect()
}

/// Each name that an edit takes away somewhere, with the one that takes its place, if one does.
fn replaced(edit: &Edit) -> Vec<(String, Option<String>)> {
    let profile = Profile::of(edit.block().language());
    let [old, new] = [edit.block().code(), edit.code()].map(|code| names_in(code, profile));
    let (mut replaced, mut start) = (Vec::new(), (0, 0));
    for end in equal_items(&old, &new).chain([(old.len(), new.len())]) {
        let (gone, come) = (&old[start.0..end.0], &new[start.1..end.1]);
        let successor = |at: usize| come.get(at).filter(|_| gone.len() == come.len()).cloned();
        replaced.extend(gone.iter().enumerate().map(|(at, name)| (name.clone(), successor(at))));
        start = (end.0 + 1, end.1 + 1);
    }
    replaced
}

impl Book {
    /// A finding for each paragraph that names what no block has once `revisions` are saved.
    pub(crate) fn outdated_mentions(
        &self,
        revisions: &[Revision],
        files: &impl Files,
    ) -> Vec<Finding> {
        let edits = || revisions.iter().flat_map(Revision::edits).filter(|edit| edit.is_to_code());
        let mut gone = BTreeMap::<String, Option<String>>::new();
        for (name, successor) in
            edits().flat_map(replaced).filter(|(name, _)| !is_common_word(name))
        {
            let known = gone.entry(name).or_default();
            *known = known.take().or(successor);
        }
        if !gone.is_empty() {
            let edited: HashSet<_> = edits().map(|edit| edit.block().file_name()).collect();
            let others = self
                .blocks()
                .map(|block| block.block())
                .filter(|block| !edited.contains(block.file_name()));
            let codes = others.map(crate::Block::code).chain(edits().map(Edit::code));
            codes.flat_map(words).for_each(|word| drop(gone.remove(word)));
        }
        let manuscripts = self.manuscripts.iter().filter(|_| !gone.is_empty());
        manuscripts.flat_map(|manuscript| manuscript.mentions_of(&gone, files)).collect()
    }
}

impl Manuscript {
    /// Few runs need the prose, so it is read only now.
    fn read_prose(&self, files: &impl Files) -> Option<Vec<Passage>> {
        let mut extractor = self.extractor().filter(|_| self.identity().is_some())?.clone();
        extractor.reads_prose = true;
        let document =
            self.input.limited(Document::from_bytes(files.read(self.path()).ok()?).ok()?);
        let mut reader = document.read(Reading::everything());
        let mut scanned = extractor.find(&mut reader, false, document.limits).ok()?;
        if !reader.has_all_pages(scanned.fullest_page) {
            scanned.forget_pages();
        }
        Some(scanned.prose.passages)
    }

    fn mentions_of(
        &self,
        gone: &BTreeMap<String, Option<String>>,
        files: &impl Files,
    ) -> Vec<Finding> {
        let mut findings = Vec::new();
        for passage in self.read_prose(files).unwrap_or_default() {
            let mut seen = HashSet::default();
            for range in words_and_signs(&passage.text) {
                let name = &passage.text[range.clone()];
                let Some(successor) = gone.get(name) else { continue };
                // A single word is only a name where it is set as code.
                let is_name = name_parts(name).len() > 1
                    || passage.code.iter().any(|code| code.contains(&range.start));
                if is_name && seen.insert(name) {
                    let message = match successor {
                        Some(new) => {
                            format!("the text still has `{name}`, where the code now has `{new}`")
                        }
                        None => {
                            format!("the text still has `{name}`, which is no longer in the code")
                        }
                    };
                    findings.extend(self.finding_in(
                        &passage,
                        range,
                        Rule::NAME_IN_PROSE,
                        &message,
                    ));
                }
            }
        }
        findings
    }
}
