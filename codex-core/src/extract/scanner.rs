//! Groups paragraphs into blocks and gives them their captions.

use std::sync::Arc;

use super::{Extractor, Role, pairing::Pairing, roles::Roles, steering::Steering, typography};
use crate::paragraph::caption::{self, Number, fold_tag};
use crate::paragraph::is_monospace;
use crate::{CaptionPosition, Flow, Paragraph, Result, Warning, digest::digest, error::excerpt};

/// A heading is repeated for each of its blocks, so a huge one would multiply.
const HEADING_CHARACTERS: usize = 500;

#[derive(Debug, Clone)]
pub(super) struct Caption {
    pub text: String,
    pub number: Option<Number>,
    steering: Steering,
}

/// A block without a name.
#[derive(Debug, Clone, Default)]
pub(crate) struct Found {
    pub code: String,
    /// Only if they were asked for.
    pub paragraphs: Vec<Paragraph>,
    pub(super) caption: Option<Box<Caption>>,
    pub(super) heading: Option<Arc<str>>,
    pub(super) steering: Option<Box<Steering>>,
    pub(super) typography: Option<Box<Warning>>,
    pub(super) context: Option<String>,
    pub(super) style: String,
    has_ink: bool,
}

impl Found {
    pub(super) fn number(&self) -> Option<&Number> {
        self.caption.as_ref()?.number.as_ref()
    }

    pub(super) fn is_written(&self, snippets: bool) -> bool {
        (snippets || self.number().is_some())
            && !self.steering.as_ref().is_some_and(|steering| steering.skip)
    }

    /// How a message points to it. `snippet` is what it is called if it has no number.
    pub(crate) fn place(&self, snippet: &str) -> String {
        match (self.number(), &self.heading) {
            (Some(number), _) => format!("listing {}", number.text()),
            (None, Some(heading)) => format!("{snippet} under \"{}\"", excerpt(heading)),
            (None, None) => snippet.to_owned(),
        }
    }

    /// All that decides its file's name, besides its place among the blocks.
    pub(crate) fn naming(&self) -> (Option<&str>, bool, Option<&str>, Option<&str>) {
        let steering = self.steering.as_deref();
        let (extension, file) = (
            steering.and_then(Steering::extension),
            steering.and_then(|steering| steering.file.as_deref()),
        );
        (
            self.caption.as_ref().map(|caption| caption.text.as_str()),
            self.is_written(true),
            extension,
            file,
        )
    }

    fn attach(&mut self, mut caption: Caption) {
        if self.caption.is_none() {
            self.steering
                .get_or_insert_default()
                .add_caption(std::mem::take(&mut caption.steering));
            self.caption = Some(Box::new(caption));
        }
    }
}

/// The body, or a frame or note that is open within it.
struct Level {
    flow: Flow,
    block: Option<usize>,
    /// The block's last line is code by its font, and these blank paragraphs have followed it.
    gap: Option<Vec<Paragraph>>,
}

pub(super) struct Scanner<'e> {
    extractor: &'e Extractor,
    keep_paragraphs: bool,
    roles: Roles,
    tags: Vec<String>,
    levels: Vec<Level>,
    /// Of the body and of the notes.
    pairings: [Pairing<Caption>; 2],
    heading: Option<Arc<str>>,
    /// A digest of the last paragraph of prose, if the context is wanted.
    lead_in: String,
    found: Vec<Found>,
}

impl<'e> Scanner<'e> {
    pub fn new(extractor: &'e Extractor, keep_paragraphs: bool) -> Self {
        Self {
            extractor,
            keep_paragraphs,
            roles: Roles::new(Arc::clone(&extractor.rules)),
            tags: extractor.config.tags().iter().map(|tag| fold_tag(tag)).collect(),
            levels: Vec::new(),
            pairings: [Pairing::new(), Pairing::new()],
            heading: None,
            lead_in: String::new(),
            found: Vec::new(),
        }
    }

    pub fn feed(&mut self, paragraph: Paragraph) {
        let flow = paragraph.flow();
        while self
            .levels
            .pop_if(|level| level.flow != flow && level.flow.depth() >= flow.depth())
            .is_some()
        {}
        let mut level = self.levels.pop_if(|level| level.flow == flow).unwrap_or(Level {
            flow,
            block: None,
            gap: None,
        });
        self.pairing(flow).paragraph(flow.depth());
        let class = self.roles.of(paragraph.style());
        let is_heading = class.is_heading || paragraph.outline_level().is_some();
        let by_font = self.extractor.config.monospace()
            && !is_heading
            && is_monospace(&paragraph, |span| self.extractor.cleaner.omit_rule(span).is_some());
        let is_empty =
            paragraph.is_blank() && (class.role == Role::Prose || paragraph.label().is_none());
        match (class.role, &mut level.gap) {
            (Role::Code, _) => self.code(&mut level, paragraph, by_font),
            (Role::Prose, _) if by_font => self.code(&mut level, paragraph, by_font),
            (_, Some(gap)) if is_empty => gap.push(paragraph),
            _ if is_empty => level.block = None,
            (role, _) => {
                let ended = level.block.take().filter(|&block| {
                    self.found[block].has_ink && level.gap.as_ref().is_none_or(Vec::is_empty)
                });
                level.gap = None;
                match role {
                    Role::Caption(position) => self.caption(&paragraph, position, ended),
                    _ => self.prose(&paragraph, is_heading),
                }
            }
        }
        self.levels.push(level);
    }

    fn pairing(&mut self, flow: Flow) -> &mut Pairing<Caption> {
        &mut self.pairings[usize::from(flow.is_in_note())]
    }

    fn code(&mut self, level: &mut Level, paragraph: Paragraph, by_font: bool) {
        let mut gap = std::mem::replace(&mut level.gap, by_font.then(Vec::new)).unwrap_or_default();
        if !gap.is_empty() && !by_font {
            (level.block, gap) = (None, Vec::new());
        }
        let index = *level.block.get_or_insert_with(|| {
            let is_steered =
                !paragraph.hidden_fields().is_empty() || !paragraph.comments().is_empty();
            let steering = is_steered.then(|| Box::new(Steering::of(&paragraph)));
            let context = self.extractor.context.then(|| self.lead_in.clone());
            let style = excerpt(paragraph.style().name());
            self.found.push(Found {
                heading: self.heading.clone(),
                steering,
                context,
                style,
                ..Found::default()
            });
            self.found.len() - 1
        });
        let found = &mut self.found[index];
        let mut add = |paragraph: Paragraph| {
            found.has_ink |= self.extractor.cleaner.append(&paragraph, &mut found.code);
            if self.keep_paragraphs {
                found.paragraphs.push(paragraph);
            }
        };
        gap.into_iter().for_each(&mut add);
        add(paragraph);
        if let Some(caption) = found.has_ink.then(|| self.pairing(level.flow).code(index)).flatten()
        {
            self.found[index].attach(caption);
        }
    }

    fn caption(&mut self, paragraph: &Paragraph, position: CaptionPosition, ended: Option<usize>) {
        let cleaner = &self.extractor.cleaner;
        let text = match paragraph.label() {
            Some(label) => {
                cleaner.prose(&format!("{} {}", label.trim(), paragraph.text().trim_start()))
            }
            None => cleaner.prose(paragraph.text()),
        };
        let number = caption::parse(&text, &self.tags);
        let is_tagged = |tag: &String| {
            number.as_ref().map_or_else(
                || fold_tag(&excerpt(&text)).starts_with(tag),
                |number| number.tag == *tag,
            )
        };
        if !self.tags.is_empty() && !self.tags.iter().any(is_tagged) {
            return self.prose(paragraph, false);
        }
        let (caption, flow) =
            (Caption { text, number, steering: Steering::of(paragraph) }, paragraph.flow());
        if let Some((block, caption)) =
            self.pairing(flow).caption(caption, position, flow.depth(), ended)
        {
            self.found[block].attach(caption);
        }
    }

    fn prose(&mut self, paragraph: &Paragraph, is_heading: bool) {
        self.pairing(paragraph.flow()).prose();
        if is_heading {
            let end = paragraph.text().char_indices().nth(HEADING_CHARACTERS);
            let text = end.map_or(paragraph.text(), |(end, _)| &paragraph.text()[..end]);
            self.heading = Some(self.extractor.cleaner.prose(&text.replace('\n', " ")).into());
        }
        if self.extractor.context {
            self.lead_in = digest([paragraph.text()]);
        }
    }

    pub fn finish(mut self) -> Result<Vec<Found>> {
        self.found.retain(|found| found.has_ink);
        for found in &mut self.found {
            found.code.shrink_to_fit();
            if !found.is_written(self.extractor.snippets) {
                continue;
            }
            if let Some(refusal) =
                found.steering.as_mut().and_then(|steering| steering.refusal.take())
            {
                return Err(refusal.within(found.place("a snippet")));
            }
            found.typography = typography::check(&found.code).map(Box::new);
            let (heading, caption) = (
                found.heading.as_deref(),
                found.caption.as_ref().map(|caption| caption.text.as_str()),
            );
            let context = |lead_in: &String| {
                digest([lead_in, heading.unwrap_or_default(), caption.unwrap_or_default()])
            };
            found.context = found.context.as_ref().map(context);
        }
        Ok(self.found)
    }
}
