//! What the rest of the book says about a block.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::OnceLock;
use std::time::Duration;

use foldhash::{HashMap, HashSet};

use super::{Runner, printed_files::PrintedFiles};
use crate::book::BookBlock;
use crate::code::{Code, Definition, Elision, Profile, definitions, words};
use crate::extract::Passage;
use crate::{Block, Language};

/// The most definitions of earlier blocks that one block is built with.
const MOST_DEFINITIONS: usize = 60;

/// All blocks of a book, with indexes that are made when first asked for.
pub(super) struct Context<'b> {
    pub blocks: Vec<BookBlock<'b>>,
    pub languages: Vec<Option<Language>>,
    pub files: PrintedFiles<'b>,
    documents: Vec<(Range<usize>, OnceLock<Document>)>,
    /// For each word, how many blocks have it.
    mentions: OnceLock<HashMap<String, usize>>,
    /// For each list of standard headers, how many blocks start with it.
    headers: OnceLock<HashMap<String, usize>>,
    /// Whether `print` is seldom a statement, as it was in Python 2.
    pub calls_print: OnceLock<bool>,
    /// Whether many of its whole programs are printed with no import at all.
    pub omits_imports: OnceLock<bool>,
}

/// By language and name, in the order of the blocks.
type ByName<T> = HashMap<(Language, String), Vec<(usize, T)>>;

#[derive(Default)]
struct Document {
    usual_language: Option<Language>,
    declarations: ByName<()>,
    /// An import of a whole module is under the empty name.
    definitions: ByName<Definition>,
    declared: HashSet<String>,
    teaches_by_errors: OnceLock<bool>,
}

/// One block under test.
#[derive(Clone, Copy)]
pub(super) struct Subject<'s> {
    pub context: &'s Context<'s>,
    pub index: usize,
    pub runner: &'s dyn Runner,
    pub timeout: Duration,
    pub runs: bool,
    /// The project has the block, with the partners of its brackets around it.
    pub is_cut_out: bool,
}

impl<'b> Context<'b> {
    pub fn new(blocks: Vec<BookBlock<'b>>, languages: Vec<Option<Language>>) -> Self {
        let mut end = 0;
        let documents = blocks
            .chunk_by(|one, next| std::ptr::eq(one.manuscript(), next.manuscript()))
            .map(|document| {
                end += document.len();
                (end - document.len()..end, OnceLock::new())
            });
        Self {
            documents: documents.collect(),
            files: PrintedFiles::new(blocks.iter().map(|block| block.block()).collect()),
            mentions: OnceLock::new(),
            headers: OnceLock::new(),
            calls_print: OnceLock::new(),
            omits_imports: OnceLock::new(),
            blocks,
            languages,
        }
    }

    /// Which document a block is in, from 0.
    pub fn document_of(&self, index: usize) -> usize {
        self.documents.partition_point(|(blocks, _)| blocks.end <= index)
    }

    fn document(&self, number: usize) -> &Document {
        let (blocks, document) = &self.documents[number];
        document.get_or_init(|| {
            let (mut document, mut counts) = (Document::default(), HashMap::<_, usize>::default());
            for (index, language) in
                blocks.clone().filter_map(|index| Some((index, self.languages[index]?)))
            {
                *counts.entry(language).or_default() += 1;
                document.add(
                    index,
                    language,
                    &Code::new(self.blocks[index].block().code(), Profile::of_language(language)),
                );
            }
            let most = counts.into_iter().max_by_key(|(language, count)| (*count, language.name()));
            Document {
                usual_language: most.filter(|(_, count)| *count >= 3).map(|(language, _)| language),
                ..document
            }
        })
    }
}

fn leading_headers(code: &str) -> String {
    let lines =
        code.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with("//"));
    let names = lines.map_while(|line| {
        line.strip_prefix("#include")?.trim_start().strip_prefix('<')?.strip_suffix('>')
    });
    let standard =
        names.take_while(|name| name.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'_'));
    standard
        .collect::<BTreeSet<_>>()
        .into_iter()
        .flat_map(|name| ["#include <", name, ">\n"])
        .collect()
}

impl Document {
    fn add(&mut self, index: usize, language: Language, code: &Code) {
        for name in code.declared_names() {
            self.declared.insert(name.to_owned());
            self.declarations.entry((language, name.to_owned())).or_default().push((index, ()));
        }
        let is_whole = |definition: &Definition| {
            let code = Code::new(definition.text.as_str(), code.profile);
            (1..=code.line_count()).all(|line| Elision::on(&code, line).is_none())
        };
        let has_braces = !code.profile.is_indented && !code.profile.has_bare_text;
        for definition in
            has_braces.then(|| definitions(code)).into_iter().flatten().filter(is_whole)
        {
            for name in definition
                .names
                .iter()
                .cloned()
                .chain(definition.names.is_empty().then(String::new))
            {
                self.definitions
                    .entry((language, name))
                    .or_default()
                    .push((index, definition.clone()));
            }
        }
    }
}

impl<'s> Subject<'s> {
    pub fn block(&self) -> &'s Block {
        self.context.blocks[self.index].block()
    }

    /// The paragraphs between it and the block before it, and those up to the next block.
    pub fn prose_around(&self) -> (&'s [Passage], &'s [Passage]) {
        self.context.blocks[self.index].prose_around()
    }

    fn document(&self) -> &'s Document {
        self.context.document(self.context.document_of(self.index))
    }

    /// The block that is so many further on in the same document.
    pub fn neighbour(&self, offset: isize) -> Option<&'s Block> {
        let (blocks, _) = &self.context.documents[self.context.document_of(self.index)];
        let index = self.index.checked_add_signed(offset).filter(|index| blocks.contains(index))?;
        Some(self.context.blocks[index].block())
    }

    /// Whether the prose of its document speaks of errors again and again. `announces` tells such a paragraph.
    pub fn teaches_by_errors(&self, announces: fn(&str) -> bool) -> bool {
        let prose = self.context.blocks[self.index].manuscript().prose();
        *self.document().teaches_by_errors.get_or_init(|| {
            prose.iter().filter(|passage| announces(&passage.text)).nth(1).is_some()
        })
    }

    /// The one that most blocks of its document are in.
    pub fn usual_language(&self) -> Option<Language> {
        self.document().usual_language
    }

    /// Whether any other block of the book has this word.
    pub fn is_mentioned_elsewhere(&self, word: &str) -> bool {
        let count = || {
            let mut mentions = HashMap::default();
            for block in &self.context.blocks {
                let distinct: HashSet<_> = words(block.block().code()).collect();
                distinct
                    .into_iter()
                    .for_each(|word| *mentions.entry(word.to_owned()).or_default() += 1);
            }
            mentions
        };
        self.context.mentions.get_or_init(count).get(word).is_some_and(|blocks| *blocks > 1)
    }

    /// Whether the text before or after it has this word.
    pub fn is_mentioned_in_prose(&self, word: &str) -> bool {
        let (before, after) = self.prose_around();
        before.iter().chain(after).any(|passage| words(&passage.text).any(|own| own == word))
    }

    /// The standard headers that it starts with, if enough blocks do to be worth precompiling them.
    /// Failing that, the costliest that nearly all programs have.
    pub fn shared_headers(&self) -> Option<String> {
        let count = || {
            let mut counts = HashMap::default();
            for block in &self.context.blocks {
                *counts.entry(leading_headers(block.block().code())).or_default() += 1;
            }
            counts
        };
        let own = leading_headers(self.block().code());
        match self.context.headers.get_or_init(count).get(&own) {
            Some(5..) if !own.is_empty() => Some(own),
            _ => own.contains("<iostream>").then(|| "#include <iostream>\n".to_owned()),
        }
    }

    pub fn is_declared_in_book(&self, name: &str) -> bool {
        (0..self.context.documents.len())
            .any(|number| self.context.document(number).declared.contains(name))
    }

    pub fn is_declared_in_document(&self, name: &str) -> bool {
        self.document().declared.contains(name)
    }

    /// Whether a block of its document defines a name, and does not just import it.
    pub fn is_defined_in_document(&self, name: &str, language: Language) -> bool {
        let definitions = self.document().definitions.get(&(language, name.to_owned()));
        definitions.into_iter().flatten().any(|(_, definition)| !definition.is_import)
    }

    /// Whether another block of its document imports a name.
    pub fn imports_elsewhere(&self, name: &str, language: Language) -> bool {
        let definitions = self.document().definitions.get(&(language, name.to_owned()));
        definitions.into_iter().flatten().any(|(index, _)| *index != self.index)
    }

    /// The latest block before this one that declares a name.
    pub fn declarer_of(&self, name: &str, language: Language) -> Option<usize> {
        let blocks = self.document().declarations.get(&(language, name.to_owned()))?;
        blocks[..blocks.partition_point(|(index, ())| *index < self.index)]
            .last()
            .map(|(index, ())| *index)
    }

    /// Whether an earlier block of its document defines or calls a function or a class of this name.
    pub fn is_called_earlier(&self, name: &str) -> bool {
        let (call, class) = (format!("{name}("), format!("class {name}"));
        let mut earlier = (1..).map_while(|distance| self.neighbour(-distance));
        earlier.any(|block| block.code().contains(&call) || block.code().contains(&class))
    }

    /// What the earlier blocks of its document declare, in no order.
    pub fn earlier_names(&self, language: Language) -> impl Iterator<Item = &'s str> {
        let index = self.index;
        let declarations = self.document().declarations.iter();
        declarations
            .filter(move |((other, _), blocks)| *other == language && blocks[0].0 < index)
            .map(|((_, name), _)| name.as_str())
    }

    /// What `code` needs for the `missing` names: the latest definitions before it, what those need
    /// in turn, and the imports of its whole document. Imports come first, and then the book's order.
    pub fn definitions_for(
        &self,
        code: &Code,
        language: Language,
        missing: &[&str],
    ) -> Vec<&'s Definition> {
        let own = definitions(code);
        let mut taken: HashSet<&str> =
            own.iter().flat_map(|definition| &definition.keys).map(String::as_str).collect();
        let own_names = own.iter().flat_map(|definition| &definition.names).map(String::as_str);
        let mut wanted: Vec<&str> = own_names.chain(missing.iter().copied()).chain([""]).collect();
        let (mut found, mut seen) = (Vec::new(), HashSet::default());
        while let Some(name) = wanted.pop().filter(|_| found.len() < MOST_DEFINITIONS) {
            let all = self
                .document()
                .definitions
                .get(&(language, name.to_owned()))
                .filter(|_| seen.insert(name));
            for (index, definition) in all.into_iter().flatten().rev() {
                let is_shown =
                    *index < self.index || (definition.is_import && *index != self.index);
                if is_shown && !definition.keys.iter().any(|key| taken.contains(key.as_str())) {
                    taken.extend(definition.keys.iter().map(String::as_str));
                    wanted.extend(words(&definition.text).filter(|_| !definition.is_import));
                    let place = self.context.blocks[*index].block().code().find(&definition.text);
                    found.push(((!definition.is_import, *index, place), definition));
                }
            }
        }
        found.sort_by_key(|(order, _)| *order);
        found.into_iter().map(|(_, definition)| definition).collect()
    }
}
