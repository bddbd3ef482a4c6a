//! Comes to a verdict on one block that has a language.

use std::sync::Arc;

use super::build::{Attempt, Builder};
use super::complete::{Draft, Piece, pieces};
use super::context::Subject;
use super::cures::cures;
use super::recipes::{self, Recipe};
use super::rules::{self, Case, Sign, Slip};
use super::tool::{Checker, Step, Stop};
use super::verdict::{Judgement, Verdict};
use crate::code::Profile;
use crate::detect::Likelihood;
use crate::finding::Severity;
use crate::{Language, pattern::Pattern};

/// The longest block that is tested, in bytes.
const LONGEST: usize = 1 << 20;

/// How many innocent readings are taken of one piece, each on top of the last.
const MOST_READINGS: usize = 4;

/// In log odds, the lead that a guessed language needs for a slip of syntax to count.
const SURE_LEAD: f32 = 1.5;

/// A verdict, with what it takes to run the block.
pub(super) struct Judged {
    pub judgement: Judgement,
    pub built: Option<(Draft, Attempt)>,
    /// That of the piece that decides the verdict.
    language: Option<Language>,
    sign: Option<Sign>,
    /// A tool has read it without a syntax error.
    reads_cleanly: bool,
    /// A small repair makes it read, which also shows that it is in this language.
    is_cured: bool,
}

impl From<Judgement> for Judged {
    fn from(judgement: Judgement) -> Self {
        Self {
            judgement,
            built: None,
            language: None,
            sign: None,
            reads_cleanly: false,
            is_cured: false,
        }
    }
}

pub(super) fn judge(
    subject: Subject,
    checker: &Checker,
    language: Language,
    is_guess: bool,
) -> Step<Judged> {
    if subject.block().code().len() > LONGEST {
        return Ok(Judgement::skipped("longer than 1 MiB").into());
    }
    let judged = judge_as(subject, checker, language)?;
    let likelihood = Likelihood::of(subject.block().code()).filter(|_| is_guess);
    let Some(sign) = judged.sign.filter(|_| judged.language == Some(language)) else {
        return Ok(judged);
    };
    let superset = recipes::of(language).quirks.superset;
    // A name or a type that is wrong in one language is wrong in any other that can read the block.
    let rivals = match sign {
        Sign::Name | Sign::Meaning => Vec::new(),
        _ => superset
            .into_iter()
            .chain(likelihood.iter().flat_map(|own| rivals_of(subject, own)))
            .collect(),
    };
    // So few lines say less of their language than the document does.
    let is_short = subject.block().code().lines().count() < 4 && sign != Sign::Character;
    for rival in rivals.into_iter().filter(|rival| *rival != language) {
        let as_rival = judge_as(subject, checker, rival)?;
        let is_likelier =
            is_short && subject.usual_language() == Some(rival) && as_rival.sign.is_none();
        if as_rival.reads_cleanly || is_likelier {
            return Ok(Judgement::skipped(format!("rather {rival} than {language}")).into());
        }
    }
    let Some(likelihood) = likelihood.filter(|_| !matches!(sign, Sign::Name | Sign::Meaning))
    else {
        return Ok(judged);
    };
    let profile = Profile::of_language(language);
    // Nearly any line can pass for a command.
    let is_usual = subject.usual_language() == Some(language) && !profile.is_commands;
    let least_lead = match sign {
        Sign::Character if quotes_a_value(subject, &judged.judgement) => f32::MIN,
        Sign::Doubt if profile.is_commands => f32::MAX,
        Sign::Doubt => SURE_LEAD,
        _ if is_usual && judged.is_cured => f32::MIN,
        _ if is_usual => -SURE_LEAD,
        _ => SURE_LEAD,
    };
    let is_weak = likelihood.lead(language, profile.relatives) < least_lead;
    Ok(if is_weak { Judgement::skipped("its language is unsure").into() } else { judged })
}

/// Whether the slip is a curly quote that opens an argument or an assigned value, which is code in any language.
fn quotes_a_value(subject: Subject, judgement: &Judgement) -> bool {
    let line = judgement.reason.line.and_then(|line| subject.block().line(line));
    line.is_some_and(|line| {
        Pattern(r"(\w\(|= ?)[“‘]").matches(line)
            && line.trim_end().ends_with([';', ',', ')', '”', '’'])
    })
}

/// The languages that a block may be in, if the guess is wrong. Where text needs no quotes, nearly anything reads.
fn rivals_of(subject: Subject, likelihood: &Likelihood) -> impl Iterator<Item = Language> {
    let rivals = [subject.usual_language(), likelihood.likeliest()].into_iter().flatten();
    rivals.filter(|rival| !Profile::of_language(*rival).has_bare_text)
}

/// The verdict of several things in one block is that of the worst.
fn judge_as(subject: Subject, checker: &Checker, language: Language) -> Step<Judged> {
    let all: Vec<_> = pieces(subject.block().code(), language)
        .into_iter()
        .map(|piece| judge_piece(subject, checker, piece, MOST_READINGS))
        .collect();
    let mut all = all.into_iter().collect::<Step<Vec<_>>>()?;
    if all.len() > 1 {
        all.iter_mut().for_each(|judged| judged.built = None);
    }
    let order = [Verdict::Failed, Verdict::Fragment, Verdict::Ok, Verdict::Skipped];
    let worst = all
        .into_iter()
        .min_by_key(|judged| order.iter().position(|verdict| *verdict == judged.judgement.verdict));
    Ok(worst.unwrap_or_else(|| Judgement::skipped("text").into()))
}

/// `ok` means that something was checked.
fn why_nothing_to_check(draft: &Draft) -> Option<Judgement> {
    const ADDRESS: Pattern = Pattern(r"\A(\s*(\w+://|www\.|[/~]|[A-Z]:\\)\S*)+\s*\z");
    match draft.gap_reason() {
        _ if draft.has_only_words() => Some(Judgement::skipped("text")),
        Some(why) if draft.code.tokens.is_empty() => Some(Judgement::fragment(why)),
        None if draft.code.tokens.is_empty() => Some(Judgement::skipped("only comments")),
        _ => (draft.code.profile.is_commands && ADDRESS.matches(&draft.code.text))
            .then(|| Judgement::skipped("address")),
    }
}

/// What a tool says of a draft, or the verdict that stands if its tokens show no slip either.
fn build(
    subject: Subject,
    checker: &Checker,
    recipe: &'static Recipe,
    draft: &Draft,
    standard: &'static [&'static str],
) -> Step<Result<Attempt, Judgement>> {
    let compiler = &recipe.compiler;
    let tool = match compiler.parser {
        Some(_) => Arc::default(),
        None if compiler.programs.is_empty() => {
            return Ok(Err(Judgement::skipped(format!("no recipe for {}", draft.language))));
        }
        None => match checker.tools.of(compiler, checker.runner)? {
            Ok(tool) => tool,
            Err(name) => return Ok(Err(Judgement::skipped(format!("no {name}")))),
        },
    };
    let builder = Builder::new(subject, checker, recipe, draft, tool, standard);
    if builder.reaches_outside() {
        return Ok(Err(Judgement::fragment(
            "it would read a file or a variable from outside the book, so it is not built",
        )));
    }
    match builder.build() {
        Err(Stop::Unanswered(why)) => Ok(Err(Judgement::skipped(why))),
        built => built.map(Ok),
    }
}

/// The choice of standard is codex's, so it is no slip if another standard has nothing against that line.
fn build_by_best_standard(
    subject: Subject,
    checker: &Checker,
    recipe: &'static Recipe,
    draft: &Draft,
) -> Step<Result<Attempt, Judgement>> {
    let slip_in = |attempt: &Attempt| {
        rules::find_slip(&Case { subject, recipe, draft, attempt: Some(attempt), cures: &[] }).ok()
    };
    let (first, others) =
        (build(subject, checker, recipe, draft, &[])?, recipe.compiler.other_standards);
    let slip = first.as_ref().ok().filter(|_| !others.is_empty()).and_then(slip_in);
    let Some((_, slip)) =
        slip.filter(|(_, slip)| !matches!(slip.sign, Sign::Character | Sign::Bracket))
    else {
        return Ok(first);
    };
    for standard in others {
        let Ok(attempt) = build(subject, checker, recipe, draft, standard)? else { continue };
        let is_cleared = attempt
            .errors
            .iter()
            .all(|error| error.line.is_some() && error.line != slip.error.line);
        if is_cleared && slip_in(&attempt).is_none() {
            return Ok(Ok(attempt));
        }
    }
    Ok(first)
}

fn judge_piece(subject: Subject, checker: &Checker, piece: Piece, readings: usize) -> Step<Judged> {
    let recipe = recipes::of(piece.language);
    let draft = Draft::new(piece.clone(), &recipe.completion);
    if let Some(judgement) = why_nothing_to_check(&draft) {
        return Ok(judgement.into());
    }
    let built = build_by_best_standard(subject, checker, recipe, &draft)?;
    let case = Case { subject, recipe, draft: &draft, attempt: built.as_ref().ok(), cures: &[] };
    let has_syntax_error = case.errors().iter().any(|error| error.is_syntax());
    let mut found = rules::find_slip(&case);
    let may_be_no_code = has_syntax_error
        || found.as_ref().is_ok_and(|(_, slip)| !matches!(slip.sign, Sign::Name | Sign::Meaning));
    if let Some(why) = may_be_no_code.then(|| rules::why_no_code(&case)).flatten() {
        return Ok(Judgement::skipped(why).into());
    }
    // Readings and repairs take time, so they are tried only for a block that has an error.
    let suspect = found.as_ref().ok().map(|(_, slip)| slip.clone());
    let suspect = suspect.or_else(|| Some(Slip::of(Sign::Doubt, case.syntax_error()?)));
    let reading = suspect
        .filter(|_| readings > 0)
        .and_then(|slip| rules::innocent_reading(&case, &slip, &piece));
    if let Some((piece, why)) = reading {
        let judged = judge_piece(subject, checker, piece, readings - 1)?;
        return Ok(if judged.sign.is_some() { judged } else { Judgement::fragment(why).into() });
    }
    let mut is_cured = false;
    if has_syntax_error
        && found.as_ref().ok().is_none_or(|(rule, _)| rule.severity() < Severity::Error)
    {
        let cures = cures(&case, checker)?;
        (found, is_cured) = (rules::find_slip(&Case { cures: &cures, ..case }), !cures.is_empty());
    }
    let sign = found.as_ref().ok().map(|(_, slip)| slip.sign);
    let mut judgement = match (found, &built) {
        (Ok((rule, slip)), _) => rules::with_slip(&case, rule, slip),
        (Err(_), Err(judgement)) => judgement.clone(),
        (Err(excuse), Ok(_)) => excuse.unwrap_or_else(|| rules::without_slip(&case)),
    };
    judgement.reason.column = judgement
        .reason
        .column
        .map(|column| column + draft.shift(judgement.reason.line.unwrap_or(0)));
    let edits = judgement.reason.fix.iter_mut().flat_map(|fix| &mut fix.edits);
    edits.for_each(|edit| edit.column += draft.shift(edit.line));
    let reads_cleanly = built.is_ok() && !has_syntax_error && sign.is_none();
    Ok(Judged {
        judgement,
        language: Some(draft.language),
        sign,
        reads_cleanly,
        is_cured,
        built: built.ok().map(|attempt| (draft, attempt)),
    })
}
