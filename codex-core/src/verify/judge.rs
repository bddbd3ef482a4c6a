//! Comes to a verdict on one block that has a language.

use std::sync::Arc;

use super::build::{Attempt, Builder};
use super::complete::{Draft, Piece, pieces};
use super::context::Subject;
use super::recipes::{self, Recipe};
use super::rules::{self, Case, Sign};
use super::tool::{Checker, Step, Stop};
use super::verdict::{Judgement, Verdict};
use crate::code::Profile;
use crate::detect::Likelihood;
use crate::{Language, pattern::Pattern};

/// The longest block that is tested, in bytes.
const LONGEST: usize = 1 << 20;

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
}

impl From<Judgement> for Judged {
    fn from(judgement: Judgement) -> Self {
        Self { judgement, built: None, language: None, sign: None, reads_cleanly: false }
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
    if judged.sign.is_none_or(|sign| matches!(sign, Sign::Name | Sign::Meaning)) {
        return Ok(judged);
    }
    let Some(likelihood) = Likelihood::of(subject.block().code()).filter(|_| is_guess) else {
        return Ok(judged);
    };
    if judged.language != Some(language) {
        return Ok(judged);
    }
    let profile = Profile::of_language(language);
    let rivals =
        [subject.usual_language(), likelihood.likeliest(), recipes::of(language).quirks.superset]
            .into_iter()
            .flatten();
    for rival in
        rivals.filter(|rival| *rival != language && !Profile::of_language(*rival).has_bare_text)
    {
        if judge_as(subject, checker, rival)?.reads_cleanly {
            return Ok(Judgement::skipped(format!("rather {rival} than {language}")).into());
        }
    }
    let lead = likelihood.lead(language, profile.relatives);
    // Nearly any line can pass for a command.
    let is_usual = subject.usual_language() == Some(language) && !profile.is_commands;
    let is_weak = lead < if is_usual { -SURE_LEAD } else { SURE_LEAD };
    Ok(if is_weak { Judgement::skipped("its language is unsure").into() } else { judged })
}

/// The verdict of several things in one block is that of the worst.
fn judge_as(subject: Subject, checker: &Checker, language: Language) -> Step<Judged> {
    let all: Vec<_> = pieces(subject.block().code(), language)
        .into_iter()
        .map(|piece| judge_piece(subject, checker, piece))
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
        rules::find_slip(&Case { subject, recipe, draft, attempt: Some(attempt) }).ok()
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

fn judge_piece(subject: Subject, checker: &Checker, piece: Piece) -> Step<Judged> {
    let recipe = recipes::of(piece.language);
    let draft = Draft::new(piece, &recipe.completion);
    if let Some(judgement) = why_nothing_to_check(&draft) {
        return Ok(judgement.into());
    }
    let built = build_by_best_standard(subject, checker, recipe, &draft)?;
    let case = Case { subject, recipe, draft: &draft, attempt: built.as_ref().ok() };
    let has_syntax_error = case.errors().iter().any(|error| error.is_syntax());
    let found = rules::find_slip(&case);
    let may_be_no_code = has_syntax_error
        || found.as_ref().is_ok_and(|(_, slip)| !matches!(slip.sign, Sign::Name | Sign::Meaning));
    if let Some(why) = may_be_no_code.then(|| rules::why_no_code(&case)).flatten() {
        return Ok(Judgement::skipped(why).into());
    }
    let sign = found.as_ref().ok().map(|(_, slip)| slip.sign);
    let mut judgement = match (found, &built) {
        (Ok((rule, slip)), _) => Judgement::failed(rule, slip.error),
        (Err(_), Err(judgement)) => judgement.clone(),
        (Err(excuse), Ok(_)) => excuse.unwrap_or_else(|| rules::without_slip(&case)),
    };
    judgement.reason.column = judgement
        .reason
        .column
        .map(|column| column + draft.shift(judgement.reason.line.unwrap_or(0)));
    let reads_cleanly = built.is_ok() && !has_syntax_error && sign.is_none();
    Ok(Judged {
        judgement,
        language: Some(draft.language),
        sign,
        reads_cleanly,
        built: built.ok().map(|attempt| (draft, attempt)),
    })
}
