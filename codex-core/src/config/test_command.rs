//! The `<test>` element.

use serde::{Deserialize, Serialize};

use super::config_error;
use crate::Result;

/// The commands that test the files of one extension, in place of the built-in recipe.
///
/// A command is split into words as a shell would, and no shell runs it. `{}` is the file, and
/// `{config-dir}` the folder of the configuration. The exit status is the verdict.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TestCommand {
    extension: String,
    #[serde(default)]
    build: Option<String>,
    #[serde(default)]
    run: Option<String>,
}

impl TestCommand {
    /// For the files whose names end in `extension`. It needs one command or both.
    pub fn new(extension: impl Into<String>) -> Self {
        Self { extension: extension.into(), build: None, run: None }
    }

    /// The end of the names of the files that it is for.
    pub fn extension(&self) -> &str {
        &self.extension
    }

    /// The command that every test runs.
    pub fn build(&self) -> Option<&str> {
        self.build.as_deref()
    }

    /// The command that follows it, if programs are to be run.
    pub fn run(&self) -> Option<&str> {
        self.run.as_deref()
    }

    /// Sets [`build`](Self::build).
    #[must_use]
    pub fn with_build(self, command: impl Into<String>) -> Self {
        Self { build: Some(command.into()), ..self }
    }

    /// Sets [`run`](Self::run).
    #[must_use]
    pub fn with_run(self, command: impl Into<String>) -> Self {
        Self { run: Some(command.into()), ..self }
    }

    pub(crate) fn check(&self) -> Result<()> {
        if self.extension.is_empty() || (self.build.is_none() && self.run.is_none()) {
            return Err(config_error(
                "<test> needs an extension and a command",
                r#"write <test extension=".c" build="cc -c {}"/>"#,
            ));
        }
        self.build.iter().chain(&self.run).try_for_each(|command| split_command(command).map(drop))
    }
}

/// The words of a command. A backslash is an ordinary character on Windows, as in its paths.
pub(crate) fn split_command(command: &str) -> Result<Vec<String>> {
    let words =
        shlex::split(&if cfg!(windows) { keep_backslashes(command) } else { command.to_owned() });
    words.filter(|words| !words.is_empty()).ok_or_else(|| {
        let message = format!(
            "the command \"{}\" is empty or has an open quote",
            crate::error::excerpt(command)
        );
        config_error(message, "write a program and its arguments, such as: cc -c {}")
    })
}

/// Doubles the backslashes that a shell would take for escapes.
fn keep_backslashes(command: &str) -> String {
    let (mut kept, mut quote) = (String::new(), None);
    for character in command.chars() {
        match (character, quote) {
            ('"' | '\'', None) => quote = Some(character),
            (_, Some(open)) if character == open => quote = None,
            ('\\', None | Some('"')) => kept.push(character),
            _ => {}
        }
        kept.push(character);
    }
    kept
}
