//! Groups paragraphs into blocks and gives them their captions, labels and output.

use std::sync::Arc;

use super::found::{Caption, Found};
use super::prose::{Passage, Prose};
use super::{
    Extractor, WarningKind, advice::Omitted, fidelity, pairing::Pairing, roles::Roles,
    steering::Steering, typography,
};
use crate::paragraph::caption::{self, fold_tag, is_listing_word};
use crate::paragraph::{Detected, is_monospace};
use crate::{
    CaptionPosition, Error, Flow, Language, Paragraph, Result, Role, Warning, digest::digest,
    error::excerpt,
};
use crate::{
    code::{file_named_by, leading_number},
    detect,
};

/// A heading is repeated for each of its blocks, so a huge one would multiply.
const HEADING_CHARACTERS: usize = 500;

/// All that one reading of a document gives.
#[derive(Debug, Clone, Default)]
pub(crate) struct Scanned {
    pub blocks: Vec<Found>,
    /// Those that are about no block.
    pub(super) warnings: Vec<Warning>,
    pub(super) notes: Vec<Warning>,
    /// Only if it was asked for.
    pub prose: Prose,
    /// The paragraph of each passage, if paragraphs were asked for too.
    pub prose_paragraphs: Vec<Paragraph>,
    /// The same for output, each with the index of its block.
    pub output_paragraphs: Vec<(usize, Paragraph)>,
    /// The most lines that lie between two stored page breaks.
    pub fullest_page: usize,
}

impl Scanned {
    pub fn forget_pages(&mut self) {
        self.blocks.iter_mut().for_each(|found| found.page = None);
        self.prose.passages.iter_mut().for_each(|passage| passage.page = None);
    }
}

/// The body, or a frame or note that is open within it.
#[derive(Default)]
struct Level {
    flow: Flow,
    block: Option<usize>,
    /// The block's last line is code by its font, and these blank paragraphs have followed it.
    gap: Option<Vec<Paragraph>>,
    margins: fidelity::Margins,
    /// How many lines the block has up to an offset, and the page of the last.
    lines: (usize, usize),
    page: u32,
}

pub(super) struct Scanner<'e> {
    extractor: &'e Extractor,
    keep_paragraphs: bool,
    most_blocks: usize,
    roles: Roles,
    tags: Vec<String>,
    levels: Vec<Level>,
    /// Of the body and of the notes.
    pairings: [Pairing<Caption>; 2],
    heading: Option<Arc<str>>,
    /// A digest of the last paragraph of prose, if the context is wanted.
    lead_in: String,
    /// What has been said of the next block.
    label: Option<String>,
    language: Option<Language>,
    /// The next number of the column that stands beside the code, if one does.
    column_number: Option<u32>,
    /// The page, and how many lines it has had so far.
    page_fill: (u32, usize),
    /// The block that output would belong to.
    printer: Option<usize>,
    is_in_output: bool,
    /// The captions that announce code, less those that an object has taken.
    listings: Vec<String>,
    omitted: Omitted,
    scanned: Scanned,
}

impl<'e> Scanner<'e> {
    pub fn new(extractor: &'e Extractor, keep_paragraphs: bool, most_blocks: usize) -> Self {
        Self {
            extractor,
            keep_paragraphs,
            most_blocks,
            roles: Roles::new(Arc::clone(&extractor.rules)),
            tags: extractor.config.tags().iter().map(|tag| fold_tag(tag)).collect(),
            levels: Vec::new(),
            pairings: [Pairing::new(), Pairing::new()],
            heading: None,
            lead_in: String::new(),
            label: None,
            language: None,
            column_number: None,
            page_fill: (0, 0),
            printer: None,
            is_in_output: false,
            listings: Vec::new(),
            omitted: Omitted::default(),
            scanned: Scanned::default(),
        }
    }

    pub fn feed(&mut self, paragraph: Paragraph) -> Result<()> {
        let flow = paragraph.flow();
        while self
            .levels
            .pop_if(|level| level.flow != flow && level.flow.depth() >= flow.depth())
            .is_some()
        {}
        let mut level = self
            .levels
            .pop_if(|level| level.flow == flow)
            .unwrap_or_else(|| Level { flow, ..Level::default() });
        self.pairing(flow).paragraph(flow.depth());
        let class = self.roles.of(paragraph.style());
        let is_heading = class.is_heading || paragraph.outline_level().is_some();
        let by_font = self.extractor.config.monospace()
            && !is_heading
            && is_monospace(&paragraph, |span| self.extractor.cleaner.omit_rule(span).is_some());
        let role = paragraph.detected.as_deref().map_or(class.role, role_of);
        if self.extractor.advises {
            self.omitted.add(&paragraph, role, is_heading);
        }
        let is_empty = paragraph.is_blank()
            && (!matches!(role, Role::Caption(_)) || paragraph.label().is_none());
        let has_object = paragraph.layout.has_object;
        self.count_lines(&paragraph, role);
        match (role, &mut level.gap) {
            (Role::Code, _) => self.code(&mut level, paragraph, by_font),
            (Role::Prose, _) if by_font => self.code(&mut level, paragraph, by_font),
            // A saved configuration goes on taking these by their font.
            (Role::Label | Role::Output, _) if by_font && !self.extractor.config.detect() => {
                self.code(&mut level, paragraph, by_font)
            }
            (Role::Output, _) if is_empty && self.is_in_output => self.output(&paragraph),
            (_, Some(gap)) if is_empty => gap.push(paragraph),
            _ if is_empty => level.block = None,
            (role, _) => {
                let ended = level.block.take().filter(|&block| {
                    self.scanned.blocks[block].has_text
                        && level.gap.as_ref().is_none_or(Vec::is_empty)
                });
                level.gap = None;
                self.between_blocks(&paragraph, role, is_heading, ended);
            }
        }
        if let Some(block) = level.block.filter(|_| class.role != Role::Code && !is_empty) {
            self.scanned.blocks[block].is_by_look = true;
        }
        if has_object {
            self.object(flow);
        }
        self.levels.push(level);
        if self.scanned.blocks.len() > self.most_blocks {
            return Err(Error::limit(format_args!(
                "the document is past the limit of {} blocks",
                self.most_blocks
            )));
        }
        Ok(())
    }

    /// A table can have many paragraphs side by side, so only its code counts.
    fn count_lines(&mut self, paragraph: &Paragraph, role: Role) {
        let (page, is_in_table) = (paragraph.layout.page, paragraph.layout.cell.is_some());
        let lines = match role {
            Role::Code => memchr::memchr_iter(b'\n', paragraph.text().as_bytes()).count() + 1,
            _ => usize::from(!is_in_table && paragraph.flow().depth() == 0),
        };
        let before = if self.page_fill.0 == page { self.page_fill.1 } else { 0 };
        self.page_fill = (page, before + lines);
        self.scanned.fullest_page = self.scanned.fullest_page.max(before + lines);
    }

    fn between_blocks(
        &mut self,
        paragraph: &Paragraph,
        role: Role,
        is_heading: bool,
        ended: Option<usize>,
    ) {
        if role != Role::Output && std::mem::take(&mut self.is_in_output) {
            self.printer = None;
        }
        match (role, paragraph.detected.as_deref()) {
            (_, Some(Detected::Language(language))) => {
                self.language = language.and_then(Language::named).or(self.language);
                let number = leading_number(paragraph.text()).map(|(number, _)| number);
                self.column_number =
                    if ended.is_some() { number } else { self.column_number.or(number) };
            }
            (Role::Caption(position), _) => self.caption(paragraph, position, ended),
            (Role::Label, _) => {
                let text = self.extractor.cleaner.prose(paragraph.text());
                self.label = Some(file_named_by(&text).map_or_else(|| text.clone(), str::to_owned));
                self.lead_in(paragraph);
            }
            (Role::Output, _) => {
                self.output(paragraph);
                self.prose(paragraph, false);
            }
            _ => self.prose(paragraph, is_heading),
        }
    }

    fn pairing(&mut self, flow: Flow) -> &mut Pairing<Caption> {
        &mut self.pairings[usize::from(flow.is_in_note())]
    }

    fn start_block(&mut self, first: &Paragraph) -> usize {
        let is_steered = !first.hidden_fields().is_empty() || !first.comments().is_empty();
        self.scanned.blocks.push(Found {
            heading: self.heading.clone(),
            steering: is_steered.then(|| Box::new(Steering::of(first))),
            context: self.extractor.context.then(|| self.lead_in.clone()),
            style: excerpt(first.style().name()),
            page: Some(first.layout.page),
            ..Found::default()
        });
        self.scanned.blocks.len() - 1
    }

    fn code(&mut self, level: &mut Level, paragraph: Paragraph, by_font: bool) {
        let mut gap = std::mem::replace(&mut level.gap, by_font.then(Vec::new)).unwrap_or_default();
        let starts_block = matches!(
            paragraph.detected.as_deref(),
            Some(Detected::Code { starts_block: true, .. })
        );
        if starts_block || (!gap.is_empty() && !by_font) {
            (level.block, gap) = (None, Vec::new());
        }
        let index = level.block.unwrap_or_else(|| {
            (level.margins, level.lines, level.page) =
                (Default::default(), (0, 0), paragraph.layout.page);
            self.start_block(&paragraph)
        });
        level.block = Some(index);
        for paragraph in gap.into_iter().chain([paragraph]) {
            self.add_line(level, index, paragraph);
        }
        if !self.scanned.blocks[index].has_text {
            return;
        }
        let caption = self.pairing(level.flow).code(index);
        let found = &mut self.scanned.blocks[index];
        caption.into_iter().for_each(|caption| found.attach(caption));
        if let Some(label) = self.label.take() {
            found.details.get_or_insert_default().label.get_or_insert(label);
        }
        found.language = found.language.or(self.language.take());
        (self.printer, self.is_in_output) = (Some(index), false);
    }

    fn add_line(&mut self, level: &mut Level, index: usize, paragraph: Paragraph) {
        let found = &mut self.scanned.blocks[index];
        let start = found.code.len();
        let has_text = self.extractor.cleaner.append(&paragraph, &mut found.code);
        found.has_text |= has_text;
        let turns_page = std::mem::replace(&mut level.page, paragraph.layout.page) != level.page;
        let margin = has_text.then(|| level.margins.check(&paragraph)).flatten();
        let unread = fidelity::unread(&paragraph);
        if margin.is_some() {
            found.details.get_or_insert_default().has_margin_indents = true;
        }

        let mut printed = self.extractor.cleaner.printed_numbers(&paragraph);
        if let Some(first) = self.column_number.filter(|_| printed.is_empty()) {
            printed = (0..found.code[start..].matches('\n').count()).zip(first..).collect();
            self.column_number = printed.last().map(|(_, last)| last.saturating_add(1));
        }
        if turns_page || margin.is_some() || unread.is_some() || !printed.is_empty() {
            // Few lines need their number, so they are counted only now.
            let (lines, counted) = level.lines;
            level.lines = (
                lines + memchr::memchr_iter(b'\n', &found.code.as_bytes()[counted..start]).count(),
                start,
            );
            let line = level.lines.0 + 1;
            for (index, number) in printed {
                found.printed_lines.add(line + index, number);
            }
            if turns_page {
                found.details.get_or_insert_default().page_turns.push((line, level.page));
            }
            found
                .warnings
                .extend(margin.into_iter().chain(unread).map(|warning| warning.on_line(line)));
        }
        if self.keep_paragraphs {
            found.paragraphs.push(paragraph);
        }
    }

    fn output(&mut self, paragraph: &Paragraph) {
        let Some(block) = self.printer else { return };
        self.is_in_output = true;
        self.scanned
            .output_paragraphs
            .extend(self.keep_paragraphs.then(|| (block, paragraph.clone())));
        let details = self.scanned.blocks[block].details.get_or_insert_default();
        self.extractor.cleaner.append(paragraph, details.output.get_or_insert_default());
    }

    /// An embedded object takes the caption that waits, so that the next block does not.
    fn object(&mut self, flow: Flow) {
        let Some(caption) = self.pairing(flow).object() else { return };
        if self.listings.pop_if(|last| *last == caption.text).is_some() {
            let message = format!(
                "\"{}\" is an embedded object, whose text is not read",
                excerpt(&caption.text)
            );
            self.scanned.warnings.push(Warning::new(
                WarningKind::Unread,
                message,
                "paste its code into the manuscript as text",
            ));
        }
    }

    fn caption(&mut self, paragraph: &Paragraph, position: CaptionPosition, ended: Option<usize>) {
        let (cleaner, shown) = (&self.extractor.cleaner, paragraph.shown_text());
        let text = match paragraph.label() {
            Some(label) => cleaner.prose(&format!("{} {}", label.trim(), shown.trim_start())),
            None => cleaner.prose(&shown),
        };
        let number = caption::parse(&text, &self.tags);
        let is_tagged = |tag: &String| {
            number.as_ref().map_or_else(
                || fold_tag(&excerpt(&text)).starts_with(tag),
                |number| number.tag == *tag,
            )
        };
        if !self.tags.is_empty() && paragraph.detected.is_none() && !self.tags.iter().any(is_tagged)
        {
            return self.prose(paragraph, false);
        }
        if number
            .as_ref()
            .is_some_and(|number| !self.tags.is_empty() || is_listing_word(&number.tag))
            && self.listings.len() < self.most_blocks
        {
            self.listings.push(text.clone());
        }
        self.scanned
            .prose
            .numbers
            .extend(number.iter().filter(|_| self.extractor.reads_prose).cloned());
        let (caption, flow) =
            (Caption { text, number, steering: Steering::of(paragraph) }, paragraph.flow());
        if let Some((block, caption)) =
            self.pairing(flow).caption(caption, position, flow.depth(), ended)
        {
            self.scanned.blocks[block].attach(caption);
        }
    }

    fn prose(&mut self, paragraph: &Paragraph, is_heading: bool) {
        self.pairing(paragraph.flow()).prose();
        (self.label, self.language, self.column_number) = (None, None, None);
        if is_heading {
            let text = paragraph.shown_text();
            let end =
                text.char_indices().nth(HEADING_CHARACTERS).map_or(text.len(), |(end, _)| end);
            self.heading =
                Some(self.extractor.cleaner.prose(&text[..end].replace('\n', " ")).into());
            self.printer = None;
        }
        if self.extractor.reads_prose && !self.is_in_output {
            let (next_block, heading) = (self.scanned.blocks.len(), self.heading.clone());
            let passages = &mut self.scanned.prose.passages;
            passages.push(Passage::of(paragraph, passages.len(), next_block, heading, is_heading));
            self.scanned.prose_paragraphs.extend(self.keep_paragraphs.then(|| paragraph.clone()));
        }
        self.lead_in(paragraph);
    }

    fn lead_in(&mut self, paragraph: &Paragraph) {
        if self.extractor.context {
            self.lead_in = digest([paragraph.text()]);
        }
    }

    pub fn finish(mut self) -> Result<Scanned> {
        let blocks = &mut self.scanned.blocks;
        let empty: Vec<_> = (0..blocks.len()).filter(|&index| !blocks[index].has_text).collect();
        let in_prose =
            self.scanned.prose.passages.iter_mut().map(|passage| &mut passage.next_block);
        for block in
            in_prose.chain(self.scanned.output_paragraphs.iter_mut().map(|(block, _)| block))
        {
            *block -= empty.partition_point(|index| index < block);
        }
        blocks.retain(|found| found.has_text);
        blocks.iter_mut().try_for_each(|found| complete(found, self.extractor.snippets))?;
        tell_languages(blocks, self.extractor.config.auto_language());
        // With no block at all, one warning says what is wrong.
        if !blocks.is_empty() {
            self.scanned.notes = super::advice::idle_captions(&self.listings, blocks);
            self.scanned.notes.extend(self.omitted.notes());
        }
        Ok(self.scanned)
    }
}

fn role_of(detected: &Detected) -> Role {
    match detected {
        Detected::Code { .. } => Role::Code,
        Detected::Caption(position) => Role::Caption(*position),
        Detected::Label => Role::Label,
        Detected::Output => Role::Output,
        Detected::Language(_) | Detected::Prose => Role::Prose,
    }
}

fn complete(found: &mut Found, snippets: bool) -> Result<()> {
    found.code.shrink_to_fit();
    if !found.is_written(snippets) {
        found.warnings.clear();
        return Ok(());
    }
    if let Some(refusal) = found.steering.as_mut().and_then(|steering| steering.refusal.take()) {
        return Err(refusal.within(found.place("a snippet")));
    }
    let is_noted = |steering: &&Steering| {
        steering.fails
            || steering.source.is_some()
            || steering.file.is_some()
            || !steering.ignored.is_empty()
    };
    if let Some(steering) = found.steering.as_deref().filter(is_noted) {
        let details = found.details.get_or_insert_default();
        (details.must_fail, details.own_name) = (steering.fails, steering.file.clone());
        details.pin.clone_from(&steering.source);
        details.ignored.clone_from(&steering.ignored);
    }
    found.warnings.extend(
        typography::check(&found.code).into_iter().chain(fidelity::private_use(&found.code)),
    );
    let (heading, caption) =
        (found.heading.as_deref(), found.caption.as_ref().map(|caption| caption.text.as_str()));
    let context = |lead_in: &String| {
        digest([lead_in, heading.unwrap_or_default(), caption.unwrap_or_default()])
    };
    found.context = found.context.as_ref().map(context);
    Ok(())
}

fn tell_languages(blocks: &mut [Found], is_wanted: bool) {
    if !is_wanted {
        return blocks.iter_mut().for_each(|found| found.language = None);
    }
    let clues = blocks.iter().map(|found| {
        let steered = found
            .steering
            .as_ref()
            .and_then(|steering| steering.file.as_deref().or(steering.extension()));
        detect::Clues {
            code: &found.code,
            declared: found.language,
            file: steered.or(found.details.as_ref().and_then(|details| details.label.as_deref())),
            caption: found.caption.as_ref().map(|caption| caption.text.as_str()),
        }
    });
    let languages = detect::languages(clues);
    blocks.iter_mut().zip(languages).for_each(|(found, language)| found.language = language);
}
