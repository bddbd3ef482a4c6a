//! `--layout`: where each file goes below the output directory.

use super::steering::is_safe_path;
use crate::config::config_error;
use crate::{Result, error::excerpt};

const FIELDS: [&str; 4] = ["{name}", "{chapter}", "{number}", "{document}"];

/// A template that has been checked.
#[derive(Debug, Clone)]
pub(super) struct Layout(String);

impl Layout {
    pub fn new(template: &str) -> Result<Self> {
        let layout = Self(template.replace('\\', "/"));
        let (sample, shown) = (layout.path(["a"; 4]), excerpt(template));
        if sample.contains(['{', '}']) {
            let hint = format!("use {}", FIELDS.join(", "));
            return Err(config_error(
                format_args!("the layout \"{shown}\" has an unknown field"),
                hint,
            ));
        }
        if !is_safe_path(&sample) {
            let hint = "give a relative path with no part that starts with a dot, such as ch{chapter}/{name}";
            return Err(config_error(
                format_args!("the layout \"{shown}\" is no path below the output directory"),
                hint,
            ));
        }
        Ok(layout)
    }

    /// The values are those of `{name}`, `{chapter}`, `{number}` and `{document}`. They stay text, even
    /// if they look like a field.
    pub fn path(&self, values: [&str; 4]) -> String {
        let (mut path, mut rest) = (String::new(), self.0.as_str());
        while let Some(first) = rest.chars().next() {
            let field = FIELDS.iter().zip(values).find(|(field, _)| rest.starts_with(**field));
            let (length, text) = field
                .map_or((first.len_utf8(), &rest[..first.len_utf8()]), |(field, value)| {
                    (field.len(), value)
                });
            path += text;
            rest = &rest[length..];
        }
        path
    }
}
