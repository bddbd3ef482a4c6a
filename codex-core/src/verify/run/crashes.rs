//! Why a program that ends badly, or does not end, may be just as its author meant it.

use super::Block;
use crate::code::{Code, Profile};
use crate::finding::Rule;
use crate::pattern::Pattern;
use crate::verify::context::Subject;
use crate::verify::verdict::{Judgement, Verdict};

/// What a program says if it misses something that a reader has, or is told to make.
const LACKS: Pattern = Pattern(concat!(
    r"(?i)no such file|file ?not ?found|nosuchfile|ENOENT|cannot find the (file|path)|could not find (file|a part)",
    r"|connection ?refused|ECONNREFUSED|address already in use|unknownhost|name resolution|name or service not known",
    r"|network is unreachable|locale.* (not valid|setting)|unsupported locale|headless",
));
/// What the runtimes print of a crash, and test runners of a failure.
const REPORT: Pattern = Pattern(concat!(
    r"panicked at|^panic: |^Traceback \(|^\s*File .*, line \d+|Exception in thread|terminate called|Segmentation fault",
    r"|^(Uncaught|Unhandled) |^[\w.]*(Error|Exception):|test result: FAILED|stack overflow",
));
/// Words that foretell a crash.
const FORETOLD: Pattern = Pattern(concat!(
    r"(?i)\b(will|would|should|to|it|program|code|tests?) (\w+ )?(crash|panic|abort|fail)(e?s)?\b|\b(get|see|causes?|raises?|throws?|gives?|in) an? (\w+ )?(panic|crash|\w*exception|\w*error)\b",
    r"|\bfailing test|run-?time error|undefined behaviou?r|\battempt(s|ing)? to",
));
/// Words that may speak of one.
const MENTIONED: Pattern = Pattern(
    r"(?i)crash|panic|abort|\bfail|\bbug\b|\bwrong\b|\berrors?\b|exception|fehler|erreur|ошибк|错误",
);
const ENDLESS: Pattern = Pattern(
    r"(?i)(infinite|endless) loop|forever|over and over|never (end|stop|terminate)|ctrl.?c\b|endlosschleife|бесконечн|死循环",
);

/// The caption, the comments, and so many paragraphs on each side.
fn texts_beside(subject: Subject, reach: usize) -> Vec<String> {
    let (block, (before, after)) = (subject.block(), subject.prose_around());
    let code = Code::new(block.code(), Profile::of(subject.context.languages[subject.index]));
    let comments = code.comments.iter().map(|comment| code.text_of(*comment));
    let prose = before.iter().rev().take(reach).chain(after.iter().take(reach));
    let caption = block.as_listing().map(|listing| listing.caption());
    prose.map(|passage| &*passage.text).chain(caption).chain(comments).map(str::to_owned).collect()
}

fn excuse(subject: Subject, message: &str) -> Option<&'static str> {
    let (block, next) = (subject.block(), subject.neighbour(1).map(crate::Block::code));
    // A session shows the errors of its own statements.
    let mut shown = block.output().into_iter().chain(next.filter(|next| !next.contains(">>>")));
    let says = |pattern: Pattern| texts_beside(subject, 1).iter().any(|text| pattern.matches(text));
    if Pattern(r"\Athe program (did not end|printed more)").matches(message) {
        let goes_on = next.is_some_and(|next| next.starts_with([' ', '\t']));
        return match () {
            () if says(ENDLESS) || ENDLESS.matches(block.code()) => {
                Some("it is meant to be endless")
            }
            () => goes_on.then_some("it goes on in another block"),
        };
    }
    match () {
        () if LACKS.matches(message) => Some("it needs a file or a service that is not here"),
        () if shown.any(|text| REPORT.matches(text)) || says(FORETOLD) => {
            Some("the text announces its error")
        }
        () => None,
    }
}

/// Drops the failure of a run if the book explains it, and makes it a doubt if the book may.
pub(super) fn weigh((subject, judged): &mut Block) {
    let judgement = &mut judged.judgement;
    if judgement.rule != Some(Rule::PROGRAM_FAILED) || subject.block().must_fail() {
        return;
    }
    if let Some(why) = excuse(*subject, &judgement.reason.message) {
        let reason = &judgement.reason;
        *judgement = Judgement::fragment(why).at(reason.line).with_detail(&reason.message);
    } else if texts_beside(*subject, 2).iter().any(|text| MENTIONED.matches(text)) {
        judgement.verdict = Verdict::Fragment;
    }
}
