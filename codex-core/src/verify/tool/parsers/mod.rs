//! The languages that codex reads by itself. The larger parsers come with the feature `parsers`.

#[cfg(feature = "parsers")]
mod javascript;
mod json;
#[cfg(feature = "parsers")]
mod settings;
#[cfg(feature = "parsers")]
mod sql;
mod xml;

use super::Parser;

pub(in crate::verify) const JSON: Option<Parser> = Some(json::check);
pub(in crate::verify) const XML: Option<Parser> = Some(xml::check);

macro_rules! optional {
    ($($name:ident = $parser:path;)*) => {$(
        #[cfg(feature = "parsers")]
        pub(in crate::verify) const $name: Option<Parser> = Some(|text| on_own_stack($parser, text));
        #[cfg(not(feature = "parsers"))]
        pub(in crate::verify) const $name: Option<Parser> = None;
    )*};
}

optional! {
    JAVASCRIPT = javascript::check;
    TYPESCRIPT = javascript::check_typescript;
    SQL = sql::check;
    TOML = settings::check_toml;
    YAML = settings::check_yaml;
}

/// They recurse once for each sign in a chain such as `!!!a`, so their stack grows with the text.
#[cfg(feature = "parsers")]
fn on_own_stack(parser: Parser, text: &str) -> Vec<crate::verify::diagnostic::Diagnostic> {
    use crate::verify::diagnostic::{Diagnostic, Fault};
    let signs = crate::code::words_and_signs(text).count();
    crate::parallel::with_stack((2 << 20) + signs * (16 << 10), || parser(text))
        .unwrap_or_else(|| vec![Diagnostic::new(Fault::Version, "it is too long for the parser")])
}
