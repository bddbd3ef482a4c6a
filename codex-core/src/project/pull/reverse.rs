//! A pull the other way: puts a block's words into its source, and keeps the source's layout.

use std::sync::Arc;

use super::edits;
use super::gate::{self, Knowledge};
use crate::code::typed;
use crate::project::Compared;
use crate::project::fit::Fit;
use crate::project::matching::{Alignment, Hunk, Text};
use crate::project::standing::Scope;

fn straight(text: &str) -> String {
    text.chars()
        .map(|sign| typed(sign).map_or_else(|| sign.into(), str::to_owned))
        .collect::<String>()
        .replace('\u{A0}', " ")
}

fn swapped(hunk: &Hunk) -> Hunk {
    Hunk { book: hunk.source.clone(), source: hunk.book.clone(), ..hunk.clone() }
}

/// The differences that are the book's to give, or why it has none.
fn corrections<'c>(compared: &'c Compared, fit: &Fit) -> Result<Vec<&'c Hunk>, String> {
    let standing = &compared.standing;
    let mut hunks: Vec<_> = standing.drift.iter().filter(|hunk| !hunk.is_left_out()).collect();
    match (&standing.scope, &compared.proposal) {
        (Scope::Nothing(why), _) => return Err(why.message().to_owned()),
        // The link shows which side has changed.
        (Scope::AllBut(own), _) => {
            hunks.retain(|hunk| standing.is_edited && own.contains(&fit.words_of(hunk)))
        }
        (_, Some(proposal)) => {
            _ = proposal.code(false).map_err(|(_, why)| why.message().to_owned())?;
        }
        _ => {}
    }
    if hunks.is_empty() {
        return Err("it is the project that has changed".to_owned());
    }
    hunks.retain(|hunk| {
        let (own, other) = fit.words_of(hunk);
        hunk.book.is_empty()
            || straight(&own).replace(' ', "") != straight(&other).replace(' ', "")
            || own.is_ascii() && other.is_ascii()
    });
    if hunks.is_empty() { Err("only autocorrection has changed it".to_owned()) } else { Ok(hunks) }
}

/// The source's text with the block's corrections, or why it is left alone.
pub(in crate::project) fn patched(compared: &Compared) -> Result<String, String> {
    let fit = compared.standing.fit.as_ref().ok_or("its source is gone")?;
    let hunks = corrections(compared, fit)?;
    let has_marks = |hunk: &&Hunk| {
        (hunk.book.start + 1..hunk.book.end)
            .any(|at| !fit.book.text[fit.book.gap(at)].trim().is_empty())
    };
    if hunks.iter().any(has_marks) {
        return Err("a callout or an elision stands in what differs".to_owned());
    }
    let alignment = Alignment {
        pairs: fit.alignment.pairs.iter().map(|&(own, other)| (other, own)).collect(),
        hunks: fit.alignment.hunks.iter().map(swapped).collect(),
        source: 0..fit.book.tokens.len(),
    };
    let reverse = Fit {
        book: Arc::clone(&fit.source),
        source: Arc::clone(&fit.book),
        alignment,
        ..fit.clone()
    };
    let hunks: Vec<_> = hunks.into_iter().map(swapped).collect();
    let text = edits::apply(&reverse, &Vec::from_iter(&hunks), straight)
        .map_err(|why| why.message().to_owned())?;
    let (source, lines) = (&fit.source, fit.lines());
    let (start, end) = (source.line_start(lines.start), source.line_start(lines.end));
    let new =
        text.get(start..text.len().saturating_sub(source.text.len() - end)).unwrap_or_default();
    let [old, new] =
        [&source.text[start..end], new].map(|text| Text::literal(text, source.profile));
    let known = Knowledge {
        is_named: true,
        linked: matches!(compared.standing.scope, Scope::AllBut(_)).then_some(&old.text),
        is_region: false,
        fills_placeholder: false,
        is_cut_short: compared.standing.is_cut_short,
        guessed_words: &Default::default(),
        other_file_with: &|_, _| None,
    };
    match gate::objection(&old, &new, &known) {
        Some((limit, _)) => {
            Err(format!("the change would be one that no pull makes ({})", limit.rule))
        }
        None => Ok(text),
    }
}
