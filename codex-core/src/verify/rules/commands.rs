//! Commands for a terminal, which are no code of the book's language.

use crate::code::option_hyphens;
use crate::finding::{Edit, Fix, Rule};
use crate::pattern::Pattern;
use crate::verify::diagnostic::{Diagnostic, Fault};
use crate::verify::verdict::Judgement;

/// A well-known program with an argument.
pub(super) const COMMAND: Pattern = Pattern(concat!(
    r"\A\s*(sudo|apt(-get)?|brew|cargo|cd|chmod|composer|conda|curl|docker|dotnet|g\+\+|gcc|gem|git|gradle|java|javac|ls|make|mkdir|mvn|mysql",
    r"|ng|node|npm|npx|php|pip3?|psql|pytest|python[\d.]*|rustc|rustup|wget|yarn|\./\S+) +[\w./~0-]",
));

/// An option whose hyphen has become a dash. No program takes that, whatever the block's language.
pub(in crate::verify) fn dash_in_command(text: &str) -> Option<Judgement> {
    let (mut start, mut dashes) = (0, Vec::new());
    for line in text.split_inclusive('\n').filter(|_| !text.is_ascii()) {
        // In quotes or in a comment a dash can be meant.
        let command = line.split(['"', '\'', '“', '‘', '#']).next().unwrap_or_default();
        let is_command = command.trim_start().starts_with("$ ")
            || ((start == 0 || !dashes.is_empty())
                && COMMAND.matches(&command.replace(['–', '—'], "-")));
        let is_option = |(at, dash): &(usize, &str)| {
            command[..*at].ends_with(' ')
                && command[at + dash.len()..]
                    .starts_with(|next: char| next.is_ascii_alphabetic() || next == '-')
        };
        let own = command.match_indices(['–', '—']).filter(is_option).filter(|_| is_command);
        dashes.extend(own.map(|(at, dash)| start + at..start + at + dash.len()));
        start += line.len();
    }
    let first = dashes.first()?.clone();
    let message = format!(
        "{} is a typographic character, where an option needs - or --",
        &text[first.clone()]
    );
    let edits = dashes
        .into_iter()
        .map(|dash| Edit::of_bytes(text, dash.clone(), option_hyphens(text, dash.start)));
    let fix = Some(Fix { is_sure: true, ..Fix::likely(edits.collect()) });
    let error =
        Diagnostic { fix, ..Diagnostic::new(Fault::Syntax, message).at_offset(text, first.start) };
    Some(Judgement::failed(Rule::TYPOGRAPHIC_CHARACTER, error))
}
