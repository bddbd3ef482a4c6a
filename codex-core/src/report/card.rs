//! What the page shows of a block or a paragraph that needs action.

use std::ops::Range;

use serde::Serialize;

use super::highlight::{Piece, highlight, shown};
use super::review::Entry;
use crate::code::{leading_number, number_prefixes};
use crate::finding::{self, Excerpt, Finding, Rule, Severity};
use crate::{Block, Language, error::excerpt, pattern::Pattern};

/// How many lines are shown on each side of a faulty one.
const CONTEXT: usize = 5;

#[derive(Serialize, Default)]
pub(super) struct Card {
    pub id: String,
    title: String,
    caption: String,
    page: Option<u32>,
    /// Which of `failed`, `differs` and `warning` it has.
    pub kinds: Vec<&'static str>,
    /// The code, with each failure and warning under its line.
    lines: Vec<Stretch<Line>>,
    /// Those that have no line.
    remarks: Vec<Remark>,
    drift: Option<Drift>,
}

/// Lines or rows that are all shown, or all folded away.
#[derive(Serialize)]
struct Stretch<T> {
    is_folded: bool,
    items: Vec<T>,
}

#[derive(Serialize, Default)]
struct Line {
    /// As the book prints it, if it does. Such a block has none beside its other lines.
    number: Option<usize>,
    pieces: Vec<Piece>,
    is_marked: bool,
    remarks: Vec<Remark>,
}

#[derive(Serialize)]
pub(super) struct Remark {
    kind: &'static str,
    rule: Rule,
    message: String,
    detail: String,
    page: Option<u32>,
}

#[derive(Serialize)]
struct Drift {
    remark: Remark,
    source: String,
    /// `None` stands for lines of the source that the finding does not have.
    rows: Vec<Stretch<Option<[Option<Line>; 2]>>>,
}

impl Remark {
    /// An absolute path is cut down to its last part, unless `code` has it.
    pub fn new(finding: &Finding, code: &str) -> Self {
        const PATH: Pattern = Pattern(
            r#"(^|[\s"'`(<‘=])((?:\\\\\?\\)?(?:[A-Za-z]:)?[/\\](?:[^/\\\s"'`:]+(?: [^/\\\s"'`:]+)?[/\\])+)"#,
        );
        let sentence = |text: &str| {
            let cut = |found: &regex::Captures| {
                if code.contains(&found[2]) { &found[0] } else { &found[1] }.to_owned()
            };
            shown(&PATH.regex().map_or(text.into(), |regex| regex.replace_all(text, cut)))
        };
        let remedy = finding.rule.remedy().unwrap_or_default();
        let detail = match finding.detail.is_empty() {
            true => remedy.to_owned(),
            false => format!("{}. {remedy}", finding.detail),
        };
        Self {
            kind: kind_of(finding),
            rule: finding.rule,
            message: sentence(&finding.message),
            detail: sentence(&detail),
            page: finding.place.page,
        }
    }
}

/// What the page calls it, and filters by.
fn kind_of(finding: &Finding) -> &'static str {
    match finding.severity {
        Severity::Error
            if [Rule::PROJECT_DIFFERS, Rule::SOURCE_GONE, Rule::BROKEN_PIN]
                .contains(&finding.rule) =>
        {
            "differs"
        }
        Severity::Error => "failed",
        Severity::Warning => "warning",
        Severity::Note => "note",
    }
}

/// A snippet's file name means nothing to an editor.
pub(super) fn title(block: &Block) -> String {
    shown(&match (block.as_listing(), block.label()) {
        (Some(listing), _) => format!("Listing {}", listing.number()),
        (None, Some(label)) => format!("Code of {}", excerpt(label)),
        (None, None) => "Unnumbered code".to_owned(),
    })
}

/// The number of each line as the page has it, or else its count in the block.
pub(super) fn line_numbers(block: &Block) -> Vec<Option<usize>> {
    let is_typed = number_prefixes(block.code()).is_some();
    let printed = |(line, text): (usize, &str)| {
        let typed = leading_number(text).filter(|_| is_typed).map(|(number, _)| number);
        block.body().printed_lines.number_of(line).or(typed).map(|number| number as usize)
    };
    let numbers: Vec<_> = (1..).zip(block.code().lines()).map(printed).collect();
    if numbers.iter().any(Option::is_some) {
        numbers
    } else {
        (1..=numbers.len()).map(Some).collect()
    }
}

impl Card {
    /// `None` if the block has no error and no warning. Wide lines have a list of their own.
    pub fn new(id: String, entry: &Entry) -> Option<Self> {
        let block = entry.block.block();
        let findings = || {
            entry.findings.iter().filter(|finding| {
                finding.severity > Severity::Note && finding.rule != Rule::LINE_TOO_WIDE
            })
        };
        let kinds = ["failed", "differs", "warning"].into_iter();
        let kinds: Vec<_> =
            kinds.filter(|kind| findings().any(|finding| kind_of(finding) == *kind)).collect();
        let (page, numbers) = (findings().next()?.place.page, line_numbers(block));
        let (differences, others): (Vec<_>, Vec<_>) =
            findings().partition(|finding| kind_of(finding) == "differs");
        let (mut lines, mut remarks) = (lines(block, &numbers, &others), Vec::new());
        for finding in others {
            let line = finding.line().and_then(|number| lines.get_mut(number.wrapping_sub(1)));
            line.map_or(&mut remarks, |line| &mut line.remarks)
                .push(Remark::new(finding, block.code()));
        }
        let drift = differences.first().map(|finding| drift(finding, &numbers, block.language()));
        let remarked: Vec<_> = lines.iter().map(|line| !line.remarks.is_empty()).collect();
        let is_shown_by_drift =
            drift.as_ref().is_some_and(|drift| !drift.rows.is_empty()) && !remarked.contains(&true);
        let caption =
            block.as_listing().map(|listing| without_number(listing.caption()).to_owned());
        Some(Self {
            id,
            title: title(block),
            caption: shown(&caption.unwrap_or_else(|| under(block.heading()))),
            page,
            kinds,
            lines: if is_shown_by_drift { Vec::new() } else { folded(lines, &remarked) },
            remarks,
            drift,
        })
    }

    /// For a finding in the prose.
    pub fn of_text(id: String, finding: &Finding) -> Self {
        Self {
            id,
            title: "Text".to_owned(),
            caption: shown(&under(finding.place.heading.as_deref())),
            page: finding.place.page,
            kinds: vec![kind_of(finding)],
            remarks: vec![Remark::new(finding, &finding.detail)],
            ..Self::default()
        }
    }
}

fn under(heading: Option<&str>) -> String {
    heading.map(|heading| format!("under “{heading}”")).unwrap_or_default()
}

fn without_number(caption: &str) -> &str {
    Pattern(r"\A\S+\s?\w{0,3}[-.–‑]?\d[\w.‑–-]*[\s:.–—-]*((?s).*)")
        .capture(caption)
        .unwrap_or(caption)
}

fn lines(block: &Block, numbers: &[Option<usize>], findings: &[&Finding]) -> Vec<Line> {
    let excerpts = findings
        .iter()
        .filter(|finding| finding.line().is_some())
        .flat_map(|finding| &finding.excerpt);
    let shown: Vec<_> =
        excerpts.flat_map(|excerpt| &excerpt.rows).flat_map(|row| &row.book).collect();
    let marks = |index: usize| {
        shown
            .iter()
            .find(|line| line.number == index + 1)
            .map(|line| line.marks.clone())
            .unwrap_or_default()
    };
    let marked: Vec<_> =
        block.code().lines().enumerate().map(|(index, text)| (text, marks(index))).collect();
    let borrowed: Vec<(_, &[Range<usize>])> =
        marked.iter().map(|(text, marks)| (*text, &marks[..])).collect();
    let pieces = highlight(&borrowed, block.language()).into_iter().zip(&marked).enumerate();
    pieces
        .map(|(index, (pieces, (_, marks)))| Line {
            number: numbers[index],
            pieces,
            is_marked: !marks.is_empty(),
            remarks: Vec::new(),
        })
        .collect()
}

/// Folds away all but the items near those that matter, or else all but the first.
fn folded<T>(items: Vec<T>, matters: &[bool]) -> Vec<Stretch<T>> {
    let is_near = |at: usize| {
        matters[at.saturating_sub(CONTEXT)..matters.len().min(at + CONTEXT + 1)].contains(&true)
    };
    let has_any = matters.contains(&true);
    let is_kept = |at: usize| {
        matters.len() <= 3 * CONTEXT || if has_any { is_near(at) } else { at < 3 * CONTEXT }
    };
    let mut stretches = Vec::<Stretch<T>>::new();
    for (at, item) in items.into_iter().enumerate() {
        match stretches.last_mut().filter(|last| last.is_folded != is_kept(at)) {
            Some(last) => last.items.push(item),
            None => stretches.push(Stretch { is_folded: !is_kept(at), items: vec![item] }),
        }
    }
    stretches
}

fn drift(finding: &Finding, numbers: &[Option<usize>], language: Option<Language>) -> Drift {
    let Excerpt { rows, source } = finding.excerpt.clone().unwrap_or_default();
    // The message names the file from the project's folder, and that folder's path may be absolute.
    let source = source
        .map(|(path, _)| path.rsplit('/').next().unwrap_or_default().to_owned())
        .unwrap_or_default();
    let language = Language::of_file(&source).or(language);
    let side = |lines: Vec<Option<&finding::Line>>, number_of: &dyn Fn(usize) -> Option<usize>| {
        let texts: Vec<_> =
            lines.iter().flatten().map(|line| (&*line.text, &line.marks[..])).collect();
        let mut pieces = highlight(&texts, language).into_iter();
        let mut line = |line: &finding::Line| Line {
            number: number_of(line.number),
            pieces: pieces.next().unwrap_or_default(),
            is_marked: !line.marks.is_empty(),
            remarks: Vec::new(),
        };
        lines.into_iter().map(|own| own.map(&mut line)).collect::<Vec<_>>()
    };
    let sides =
        side(rows.iter().map(|row| row.book.as_ref()).collect(), &|line| *numbers.get(line - 1)?)
            .into_iter()
            .zip(side(rows.iter().map(|row| row.source.as_ref()).collect(), &Some));
    let rows: Vec<_> = sides
        .map(|(book, source)| Some([book, source]).filter(|row| row.iter().any(Option::is_some)))
        .collect();
    let matters: Vec<_> =
        rows.iter().map(|row| row.iter().flatten().flatten().any(|line| line.is_marked)).collect();
    Drift { remark: Remark::new(finding, ""), source: shown(&source), rows: folded(rows, &matters) }
}
