//! How edits are made, and under whose name.

use std::time::{Duration, SystemTime};

use crate::format::rewriting::{Policy, Signature};
use crate::{Document, Result, xml::check_text};

/// Whether edits are tracked changes.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Tracking {
    /// They are if the document records changes.
    #[default]
    AsDocument,
    /// They are.
    On,
    /// They are not, unless the document enforces tracking.
    Off,
}

/// The options of [`write_back_with`](super::write_back_with).
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct WriteOptions {
    author: String,
    time: SystemTime,
    tracking: Tracking,
}

impl Default for WriteOptions {
    fn default() -> Self {
        Self {
            author: "codex".to_owned(),
            time: SystemTime::UNIX_EPOCH,
            tracking: Tracking::default(),
        }
    }
}

impl WriteOptions {
    /// Tracks changes if the document does, by the author `codex`. The library has no clock, so
    /// the time is the start of 1970 until it is set.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the name on tracked changes and comments.
    #[must_use]
    pub fn with_author(self, author: impl Into<String>) -> Self {
        Self { author: author.into(), ..self }
    }

    /// Sets their time, which is written in UTC.
    #[must_use]
    pub fn with_time(self, time: SystemTime) -> Self {
        Self { time, ..self }
    }

    /// Sets whether edits are tracked.
    #[must_use]
    pub fn with_tracking(self, tracking: Tracking) -> Self {
        Self { tracking, ..self }
    }

    pub(crate) fn tracking(&self) -> Tracking {
        self.tracking
    }

    pub(crate) fn signature(&self) -> Result<Signature> {
        const END_OF_9999: Duration = Duration::from_secs(253_402_300_799);
        check_text(&self.author).map_err(|error| error.within("the author's name"))?;
        let since_1970 =
            self.time.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default().min(END_OF_9999);
        let time =
            humantime::format_rfc3339_seconds(SystemTime::UNIX_EPOCH + since_1970).to_string();
        Ok(Signature { author: self.author.clone(), time })
    }

    /// The signature for edits to `document`, if they are to be tracked. Fails if there must be none.
    pub(crate) fn signature_for(&self, document: &Document) -> Result<Option<Signature>> {
        let policy = Policy::of(&document.storage)?;
        if document.format() == crate::Format::OpenOffice1 {
            if self.tracking == Tracking::On || policy.enforces_tracking {
                let message = "changes to an OpenOffice.org 1 file cannot be tracked";
                return Err(crate::Error::new(
                    crate::ErrorKind::Unsupported,
                    message,
                    "save it as .odt, or make plain edits",
                ));
            }
            return Ok(None);
        }
        let is_tracked = match self.tracking {
            Tracking::AsDocument => policy.records_changes,
            tracking => tracking == Tracking::On,
        };
        (is_tracked || policy.enforces_tracking).then(|| self.signature()).transpose()
    }
}
