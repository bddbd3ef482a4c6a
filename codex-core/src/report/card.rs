//! What the page shows of a block that needs action.

use std::ops::Range;

use serde::Serialize;

use super::highlight::{Piece, highlight, shown};
use super::review::Entry;
use crate::project::{self, Compared, Match};
use crate::verify::{Tested, Verdict};
use crate::{Block, Language, Warning, pattern::Pattern};

/// How many lines are shown on each side of a faulty one.
const CONTEXT: usize = 5;

#[derive(Serialize)]
pub(super) struct Card {
    pub id: String,
    title: String,
    caption: String,
    page: Option<u32>,
    /// Which of `failed`, `differs` and `warning` it has.
    pub kinds: Vec<&'static str>,
    /// The code, with each failure and warning under its line.
    lines: Vec<Option<Line>>,
    /// Those that have no line.
    remarks: Vec<Remark>,
    drift: Option<Drift>,
}

#[derive(Serialize, Default)]
struct Line {
    number: usize,
    pieces: Vec<Piece>,
    is_marked: bool,
    remarks: Vec<Remark>,
}

#[derive(Serialize)]
pub(super) struct Remark {
    kind: &'static str,
    message: String,
    detail: String,
}

#[derive(Serialize)]
struct Drift {
    message: String,
    advice: String,
    source: String,
    /// `None` stands for lines that are not shown.
    rows: Vec<Option<[Option<Line>; 2]>>,
}

impl Remark {
    /// An absolute path is cut down to its last part, unless `code` has it.
    pub fn new(kind: &'static str, message: &str, detail: &str, code: &str) -> Self {
        const PATH: Pattern = Pattern(
            r#"(^|[\s"'`(<‘=])((?:\\\\\?\\)?(?:[A-Za-z]:)?[/\\](?:[^/\\\s"'`:]+(?: [^/\\\s"'`:]+)?[/\\])+)"#,
        );
        let sentence = |text: &str| {
            let cut = |found: &regex::Captures| {
                if code.contains(&found[2]) { &found[0] } else { &found[1] }.to_owned()
            };
            shown(&PATH.regex().map_or(text.into(), |regex| regex.replace_all(text, cut)))
        };
        Self { kind, message: sentence(message), detail: sentence(detail) }
    }
}

pub(super) fn title(block: &Block) -> String {
    shown(&block.as_listing().map_or_else(
        || format!("Snippet {}", block.file_name()),
        |listing| format!("Listing {}", listing.number()),
    ))
}

impl Card {
    pub fn new(id: String, entry: &Entry, warnings: &[&Warning]) -> Option<Self> {
        let block = entry.block.block();
        let failed = entry.tested.filter(|tested| tested.verdict() == Verdict::Failed);
        let differing = entry.compared.filter(|compared| compared.status() == Match::Differs);
        let kinds = [
            (failed.is_some(), "failed"),
            (differing.is_some(), "differs"),
            (!warnings.is_empty(), "warning"),
        ];
        let kinds: Vec<_> =
            kinds.into_iter().filter_map(|(has, kind)| has.then_some(kind)).collect();
        if kinds.is_empty() {
            return None;
        }
        let remark =
            |kind, message: &str, detail: &str| Remark::new(kind, message, detail, block.code());
        let failure = failed.map(|tested| {
            (
                tested.line(),
                remark("failed", tested.message().unwrap_or_default(), &tested.detail()),
            )
        });
        let warned = warnings
            .iter()
            .map(|warning| (warning.line(), remark("warning", warning.message(), warning.hint())));
        let (mut lines, mut remarks) = (lines(block, failed), Vec::new());
        for (number, remark) in failure.into_iter().chain(warned) {
            number
                .and_then(|number| lines.get_mut(number.wrapping_sub(1)))
                .map_or(&mut remarks, |line| &mut line.remarks)
                .push(remark);
        }
        let drift = differing.map(|compared| drift(compared, block.language()));
        let remarked: Vec<_> = lines.iter().map(|line| !line.remarks.is_empty()).collect();
        let is_shown_by_drift =
            drift.as_ref().is_some_and(|drift| !drift.rows.is_empty()) && !remarked.contains(&true);
        let line = failed
            .and_then(Tested::line)
            .or(differing.and_then(Compared::first_lines).map(|(line, _)| line));
        let caption =
            block.as_listing().map(|listing| without_number(listing.caption())).or(block.heading());
        Some(Self {
            id,
            title: title(block),
            caption: shown(caption.unwrap_or_default()),
            page: block.page_of(line.unwrap_or(1)),
            kinds,
            lines: if is_shown_by_drift {
                Vec::new()
            } else {
                folded(lines.into_iter().map(Some).collect(), &remarked)
            },
            remarks,
            drift,
        })
    }
}

fn without_number(caption: &str) -> &str {
    Pattern(r"\A\S+\s?\w{0,3}[-.–‑]?\d[\w.‑–-]*[\s:.–—-]*((?s).*)")
        .capture(caption)
        .unwrap_or(caption)
}

fn lines(block: &Block, failed: Option<&Tested>) -> Vec<Line> {
    let marks = |index: usize, text: &str| {
        Vec::from_iter(
            failed
                .filter(|tested| tested.line() == Some(index + 1))
                .map(|tested| tested.mark_in(text)),
        )
    };
    let marked: Vec<_> =
        block.code().lines().enumerate().map(|(index, text)| (text, marks(index, text))).collect();
    let borrowed: Vec<(_, &[Range<usize>])> =
        marked.iter().map(|(text, marks)| (*text, &marks[..])).collect();
    let pieces = highlight(&borrowed, block.language()).into_iter().zip(&marked).enumerate();
    pieces
        .map(|(index, (pieces, (_, marks)))| Line {
            number: index + 1,
            pieces,
            is_marked: !marks.is_empty(),
            remarks: Vec::new(),
        })
        .collect()
}

/// The items near those that matter, or else the first, with one `None` for each stretch of the rest.
fn folded<T>(items: Vec<Option<T>>, matters: &[bool]) -> Vec<Option<T>> {
    let is_near = |at: usize| {
        matters[at.saturating_sub(CONTEXT)..matters.len().min(at + CONTEXT + 1)].contains(&true)
    };
    let has_any = matters.contains(&true);
    let is_kept = |at: usize| {
        matters.len() <= 3 * CONTEXT || if has_any { is_near(at) } else { at < 3 * CONTEXT }
    };
    let mut kept: Vec<_> =
        items.into_iter().enumerate().map(|(at, item)| item.filter(|_| is_kept(at))).collect();
    kept.dedup_by(|one, other| one.is_none() && other.is_none());
    kept
}

fn drift(compared: &Compared, language: Option<Language>) -> Drift {
    let (rows, source) = (compared.rows(), compared.source());
    let language = source.and_then(|source| Language::of_file(source.file())).or(language);
    let side = |lines: Vec<Option<&project::Line>>| {
        let texts: Vec<_> =
            lines.iter().flatten().map(|line| (line.text, &line.marks[..])).collect();
        let mut pieces = highlight(&texts, language).into_iter();
        let mut line = |line: &project::Line| Line {
            number: line.number,
            pieces: pieces.next().unwrap_or_default(),
            is_marked: !line.marks.is_empty(),
            remarks: Vec::new(),
        };
        lines.into_iter().map(|own| own.map(&mut line)).collect::<Vec<_>>()
    };
    let sides = side(rows.iter().map(|row| row.book.as_ref()).collect())
        .into_iter()
        .zip(side(rows.iter().map(|row| row.source.as_ref()).collect()));
    let rows: Vec<_> = sides
        .map(|(book, source)| Some([book, source]).filter(|row| row.iter().any(Option::is_some)))
        .collect();
    let matters: Vec<_> =
        rows.iter().map(|row| row.iter().flatten().flatten().any(|line| line.is_marked)).collect();
    let told = Remark::new("differs", &compared.message(), &compared.advice(), "");
    Drift {
        message: told.message,
        advice: told.detail,
        source: shown(source.map_or("", |source| source.file())),
        rows: folded(rows, &matters),
    }
}
