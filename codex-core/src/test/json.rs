//! Checks JSON, which needs no other program.

use serde::de::IgnoredAny;

use super::{Verdict, patterns::Pattern, recipe::PLAIN, subject::Finding};

fn first_error(text: &str) -> Option<serde_json::Error> {
    serde_json::Deserializer::from_str(text).into_iter::<IgnoredAny>().find_map(Result::err)
}

pub(super) fn check(code: &str) -> Finding {
    let Some(mut error) = first_error(code) else { return Finding::ok() };
    if Pattern(r"\.\.\.|…|--snip--").matches(&PLAIN.inert.blank(code))
        || Pattern(r"^\s*// *\.\.\.").matches(code)
    {
        return Finding::new(Verdict::Fragment, "something is left out");
    }
    if code.trim_start().starts_with('"') {
        match first_error(&format!("{{{}}}", code.trim_end().trim_end_matches(','))) {
            None => return Finding::new(Verdict::Fragment, "it is part of something larger"),
            Some(within) => error = within,
        }
    }
    let message = error.to_string();
    let line = error.line().clamp(1, code.trim_end().lines().count().max(1));
    let mut finding =
        Finding::new(Verdict::Failed, message.split(" at line ").next().unwrap_or_default())
            .at(Some(line));
    finding.reason.column = Some(error.column()).filter(|_| line == error.line());
    finding
}
