//! What a pull would make of one block, and whether the gate lets that through.

use std::ops::Range;

use super::code::{is_placeholder, pulled, refusal};
use super::gate::{self, Knowledge, Limit};
use crate::finding::Rule;
use crate::project::fit::Readings;
use crate::project::index::Index;
use crate::project::matching::Text;
use crate::project::sources::Project;
use crate::project::standing::{Scope, Standing};
use crate::{Block, Error, ErrorKind, Result};

#[derive(Debug, Clone)]
pub(in crate::project) struct Proposal {
    /// The new code, or why there is none.
    code: Result<String>,
    /// The limit that it breaks, and how.
    objection: Option<(&'static Limit, String)>,
}

/// `is_named` says that a number or a label names the source, and `linked` are the link's lines.
pub(in crate::project) fn propose(
    block: &Block,
    standing: &Standing,
    (is_named, linked): (bool, Option<&str>),
    project: &Project,
    index: &Index,
) -> Proposal {
    let proposal = checked(block, standing, (is_named, linked), project, index);
    proposal.unwrap_or_else(|why| Proposal { code: Err(why), objection: None })
}

fn checked(
    block: &Block,
    standing: &Standing,
    (is_named, linked): (bool, Option<&str>),
    project: &Project,
    index: &Index,
) -> Result<Proposal> {
    let no_source = || refusal("it has no source");
    let fit = match &standing.scope {
        Scope::Nothing(why) => return Err(why.clone()),
        _ => standing.fit.as_ref().ok_or_else(no_source)?,
    };
    let content = project.content_of(&fit.file).ok_or_else(no_source)?;
    let code = pulled(block, fit, standing)?;
    let other_file_with = |text: &Text, significant: Range<usize>| {
        let words: String =
            significant.clone().flat_map(|at| [text.at(text.significant[at]), " "]).collect();
        let others = index.likely_holders(&words).iter().map(|&other| &project.contents[other]);
        let mut others = others.filter(|other| !std::ptr::eq(*other, content));
        let holder = others.find(|other| {
            other.tokens().with_comments_apart().has_lines(&text.keys[significant.clone()])
        })?;
        holder.names.first().cloned()
    };
    let known = Knowledge {
        is_named: is_named || linked.is_some() || block.pin().is_some(),
        linked,
        is_region: block.pin().is_some() && fit.source.text != content.text,
        fills_placeholder: is_placeholder(fit, standing),
        is_cut_short: standing.is_cut_short,
        guessed_words: &content.guessed_words,
        other_file_with: &other_file_with,
    };
    let [old, new] =
        [block.code(), &code].map(|code| Readings::new(code, block).printed(content.profile));
    Ok(Proposal { objection: gate::objection(&old, &new, &known), code: Ok(code) })
}

impl Proposal {
    /// The block's new code, or the rule by which it is left alone, and why.
    pub fn code(&self, prefers_files: bool) -> std::result::Result<&str, (Rule, Error)> {
        let (limit, harm) = match &self.objection {
            Some((limit, harm)) if limit.is_absolute || !prefers_files => (limit, harm),
            _ => return self.code.as_deref().map_err(|why| (Rule::LEFT_ALONE, why.clone())),
        };
        let hint = match limit.is_absolute {
            true => "correct it by hand, or --accept the difference",
            false => {
                "correct it by hand, --accept the difference, or take the project's side with --prefer files"
            }
        };
        Err((limit.rule, Error::new(ErrorKind::Refused, format_args!("a pull would {harm}"), hint)))
    }
}
