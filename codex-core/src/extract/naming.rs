//! Gives blocks their file names. No block ever takes another's.

use foldhash::HashMap;

use super::block::{Block, Body, Listing, Snippet};
use super::scanner::Scanned;
use super::steering::is_safe_path;
use super::{
    Chapter, Extractor, Found, Scan, Warning, WarningKind, header::header, numbering::Numbering,
};
use crate::code::{Includes, Naming};
use crate::{Config, Language, error::excerpt, paragraph::is_direction_control, suits_windows};

/// The blocks of one document, in order, and its warnings.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Extraction {
    blocks: Vec<Block>,
    warnings: Vec<Warning>,
    notes: Vec<Warning>,
    pub(crate) has_snippets: bool,
    /// Empty unless it was asked for.
    pub(crate) prose: super::Prose,
}

impl Extraction {
    /// The listings and snippets. Skipped ones are not among them.
    pub fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    /// What the author should look at.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Advice that leaves the files right, which `--strict` ignores.
    pub fn notes(&self) -> &[Warning] {
        &self.notes
    }

    /// Makes a note of the warning that there is no code.
    pub(crate) fn excuse_lack_of_code(&mut self) {
        self.notes
            .extend(self.warnings.extract_if(.., |warning| warning.kind() == WarningKind::NoCode));
    }

    /// Gives the block with this index other code, or other output.
    pub(crate) fn replace(&mut self, index: usize, is_output: bool, text: &str) {
        let Ok(at) = self.blocks.binary_search_by_key(&index, |block| block.body().index) else {
            return;
        };
        let (Block::Listing(Listing { body, .. }) | Block::Snippet(Snippet { body })) =
            &mut self.blocks[at];
        match is_output {
            true => body.details.get_or_insert_default().output = Some(text.to_owned()),
            false => text.clone_into(&mut body.code),
        }
    }

    /// Takes the blocks out.
    pub fn into_blocks(self) -> Vec<Block> {
        self.blocks
    }
}

impl IntoIterator for Extraction {
    type Item = Block;
    type IntoIter = std::vec::IntoIter<Block>;

    fn into_iter(self) -> Self::IntoIter {
        self.blocks.into_iter()
    }
}

impl<'e> IntoIterator for &'e Extraction {
    type Item = &'e Block;
    type IntoIter = std::slice::Iter<'e, Block>;

    fn into_iter(self) -> Self::IntoIter {
        self.blocks.iter()
    }
}

/// Names the blocks of a book. Documents of one chapter share a snippet counter, and no two
/// blocks get the same name, even on a file system that ignores case.
///
/// ```
/// use codex_core::{Config, Extractor, Namer, Paragraph, Style};
///
/// let extractor = Extractor::new(Config::builtin("default")?)?;
/// let mut namer = Namer::new();
/// for expected in ["snip01.txt", "snip02.txt"] {
///     let scan = extractor.scan_paragraphs([Paragraph::new(Style::new("Code"), "x;")])?;
///     assert_eq!(namer.name(scan).blocks()[0].file_name(), expected);
/// }
/// # Ok::<(), codex_core::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct Namer {
    snippets: HashMap<Option<String>, u64>,
    /// Each name in lower case, with the last suffix that it was given.
    taken: HashMap<String, u64>,
    /// Those of the whole book, if that is known.
    includes: Option<Includes>,
}

/// The bytes of a path before its extension.
fn stem_length(path: &str) -> usize {
    path.rfind('.').filter(|&dot| !path[dot..].contains('/')).unwrap_or(path.len())
}

/// Numbers have at least two digits; letters stay as they are.
fn padded(part: &str) -> String {
    if part.starts_with(|first: char| first.is_ascii_digit()) {
        format!("{part:0>2}")
    } else {
        part.to_owned()
    }
}

impl Namer {
    /// A namer that has given no names.
    pub fn new() -> Self {
        Self::default()
    }

    pub(crate) fn for_book(includes: Includes) -> Self {
        Self { includes: Some(includes), ..Self::default() }
    }

    /// Names the next document's blocks. In a [layout](Config::layout), `{document}` is `document`; a
    /// [`Book`](crate::book::Book) knows the real name.
    pub fn name(&mut self, scan: Scan) -> Extraction {
        self.name_in(scan, "document")
    }

    pub(crate) fn name_in(&mut self, scan: Scan, document: &str) -> Extraction {
        let own_includes = self.includes.is_none().then(|| Includes::of(scan.codes_for_layout()));
        let Scan { extractor, scanned: Scanned { blocks: found, warnings, notes, prose, .. } } =
            scan;
        let mut by_language = HashMap::default();
        let first_chapter = found
            .iter()
            .find_map(Found::number)
            .and_then(|number| number.chapter())
            .map(str::to_owned);
        let chapter = extractor
            .chapter
            .as_ref()
            .and_then(|Chapter(chapter)| chapter.clone().or(first_chapter.clone()));
        let mut extraction = Extraction {
            blocks: Vec::with_capacity(found.len()),
            warnings,
            notes,
            has_snippets: extractor.snippets,
            prose,
        };
        let mut numbering = Numbering::default();
        self.taken.reserve(found.len());
        for (index, mut found) in found.into_iter().enumerate() {
            let number = found.number().filter(|_| extractor.numbering_checks);
            let mut warnings: Vec<_> = number
                .and_then(|number| numbering.check(number, chapter.as_deref()))
                .into_iter()
                .collect();
            let includes = self.includes.as_ref().or(own_includes.as_ref());
            let printed = includes
                .filter(|_| extractor.layout.is_some())
                .and_then(|includes| printed_name(&found, &extractor.config, includes));
            // The header must be a comment in the language of the file that the book names.
            let named = printed
                .as_deref()
                .and_then(Language::of_file)
                .filter(|_| extractor.config.sets_language());
            let config = match named.or(found.language) {
                Some(language) => by_language
                    .entry(language)
                    .or_insert_with(|| extractor.config.for_language(language)),
                None => &*extractor.config,
            };
            let (mut stem, mut extension) = self.wanted_name(config, &found, &chapter);
            if let Some(layout) = &extractor.layout {
                let own = found.number().and_then(|number| number.chapter());
                let chapter = own.or(chapter.as_deref()).or(first_chapter.as_deref()).map(padded);
                let number = found.number().map_or_else(|| stem.clone(), |number| number.text());
                let name = printed.clone().unwrap_or(stem + &extension);
                stem =
                    layout.path([&name, chapter.as_deref().unwrap_or(document), &number, document]);
                extension = stem.split_off(stem_length(&stem));
            }
            if printed.is_some() {
                found.details.get_or_insert_default().own_name = printed;
            }
            let [stem, extension] = [stem, extension].map(|mut part| {
                part.retain(|character| !is_direction_control(character));
                part
            });
            let is_written = found.is_written(extractor.snippets);
            let file_name = is_written.then(|| self.claim(&stem, &extension, &mut warnings));
            warnings.extend(own_warnings(&mut found));
            if !warnings.is_empty() {
                let place = found.place(file_name.as_deref().unwrap_or("a snippet"));
                extraction
                    .warnings
                    .extend(warnings.into_iter().map(|warning| warning.at(&place, index)));
            }
            extraction
                .blocks
                .extend(file_name.map(|file_name| block(config, found, index, file_name)));
        }
        extraction
    }

    fn wanted_name(
        &mut self,
        config: &Config,
        found: &Found,
        chapter: &Option<String>,
    ) -> (String, String) {
        let (stem, extension) = match found.number() {
            Some(number) => (
                number
                    .parts
                    .iter()
                    .fold(config.prefix().to_owned(), |stem, part| stem + &padded(part)),
                config.extension(),
            ),
            None => {
                let count = self.snippets.entry(chapter.clone()).or_default();
                *count += 1;
                let chapter = chapter.as_deref().map(padded).unwrap_or_default();
                (
                    format!("{}{chapter}{count:02}", config.snippet_prefix()),
                    config.snippet_extension(),
                )
            }
        };
        let Some(steering) = &found.steering else { return (stem, extension.to_owned()) };
        match &steering.file {
            Some(file) => {
                let (stem, extension) = file.split_at(stem_length(file));
                (stem.to_owned(), extension.to_owned())
            }
            None => (stem, steering.extension().unwrap_or(extension).to_owned()),
        }
    }

    fn claim(&mut self, stem: &str, extension: &str, warnings: &mut Vec<Warning>) -> String {
        let wanted = [stem, extension].concat();
        let key = wanted.to_lowercase();
        let Some(&last) = self.taken.get(&key) else {
            self.taken.insert(key, 1);
            return wanted;
        };
        let with_suffix = |suffix: u64| format!("{stem}-{suffix}{extension}");
        let suffix = (last + 1..)
            .find(|&suffix| !self.taken.contains_key(&with_suffix(suffix).to_lowercase()))
            .unwrap_or(last);
        let name = with_suffix(suffix);
        self.taken.extend([(key, suffix), (name.to_lowercase(), 1)]);
        let message = format!("another block has the name {wanted}, so this one is {name}");
        warnings.push(Warning::new(
            WarningKind::NameTaken,
            message,
            "give each block a number or a name of its own",
        ));
        name
    }
}

/// The book's name for a block, unless that could leave the folder or is one that Windows cannot hold.
fn printed_name(found: &Found, config: &Config, includes: &Includes) -> Option<String> {
    let own = found.steering.as_ref().and_then(|steering| steering.file.as_deref());
    let naming = Naming {
        own,
        label: found.details.as_ref().and_then(|details| details.label.as_deref()),
        caption: found.caption.as_ref().map(|caption| caption.text.as_str()),
        code: &found.code,
        language: found.language.or(config.language()).or(Language::of_file(config.extension())),
    };
    let is_fit = |name: &String| {
        is_safe_path(name) && suits_windows(name) && name.len() < 200 && !name.contains(' ')
    };
    naming.name(includes).filter(|name| own.is_some() || is_fit(name))
}

fn own_warnings(found: &mut Found) -> impl Iterator<Item = Warning> + use<> {
    let unnumbered =
        found.caption.as_ref().filter(|caption| caption.number.is_none()).map(|caption| {
            let message = format!(
                "the caption \"{}\" has no number, so its block is a snippet",
                excerpt(&caption.text)
            );
            Warning::new(WarningKind::UnnumberedCaption, message, "start it like \"Listing 3-2\"")
        });
    let steering = found.steering.take().into_iter().flat_map(|steering| steering.warnings);
    unnumbered.into_iter().chain(steering).chain(std::mem::take(&mut found.warnings))
}

fn block(config: &Config, found: Found, index: usize, file_name: String) -> Block {
    let listing = found.caption.and_then(|caption| Some((caption.number?.text(), caption.text)));
    let header = header(config, &file_name, listing.as_ref().map(|(_, caption)| caption.as_str()));
    let body = Body {
        language: Language::of_file(&file_name).or(config.language()),
        page: super::block::Page(found.page),
        details: found.details,
        printed_lines: found.printed_lines,
        file_name,
        header,
        code: found.code,
        heading: found.heading,
        index,
        context: found.context,
        style: found.style,
        is_by_look: found.is_by_look,
    };
    match listing {
        Some((number, caption)) => Block::Listing(Listing { body, number, caption }),
        None => Block::Snippet(Snippet { body }),
    }
}

pub(super) fn looks_generated(extractor: &Extractor, file_name: &str) -> bool {
    let config = &extractor.config;
    let matches = |prefix: &str, extension: &str| {
        let mut own = Language::all().filter(|_| config.auto_language()).map(Language::extension);
        let extension = own.find(|own| file_name.ends_with(own)).unwrap_or(extension);
        let Some(middle) =
            file_name.strip_prefix(prefix).and_then(|rest| rest.strip_suffix(extension))
        else {
            return false;
        };
        let (number, suffix) = middle.split_once('-').unwrap_or((middle, "2"));
        let digits = number.trim_start_matches(|letter: char| letter.is_ascii_uppercase());
        digits.len() >= 2
            && !suffix.is_empty()
            && digits.bytes().chain(suffix.bytes()).all(|byte| byte.is_ascii_digit())
    };
    matches(config.prefix(), config.extension())
        || (extractor.snippets && matches(config.snippet_prefix(), config.snippet_extension()))
}
