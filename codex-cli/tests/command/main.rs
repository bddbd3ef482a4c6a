//! The binary, end to end. One test program links faster than many.

#[cfg(unix)]
mod browser;
mod classic;
mod download;
mod findings;
mod fixes;
mod folder;
mod inputs;
mod manual;
mod modes;
mod other_programs;
mod people;
mod precedence;
mod project;
mod report;
mod rules;
#[cfg(unix)]
mod strangers;
mod sync;
#[cfg(target_os = "linux")]
mod terminal;
mod testing;
#[cfg(unix)]
mod unix;
mod watch;
#[cfg(unix)]
mod windows;

use codex_fixtures::odf::{PROSE, caption, code};

/// A listing, `sort();`, and a snippet, `x;`.
fn both() -> String {
    caption("Listing 3-2. Sorting") + &code("sort();") + PROSE + &code("x;")
}
