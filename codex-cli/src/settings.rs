//! Precedence: command line, then document property, then configuration file, then default.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use codex_core::{
    CaptionPosition, Config, Document, DocumentSettings, Extractor, StyleRule, Survey,
};

use crate::args::Args;
use crate::configs::{self, FoundConfig};
use crate::failure::Result;

/// How one document is to be extracted.
pub struct Setup {
    pub extractor: Extractor,
    pub config_path: Option<PathBuf>,
    /// The name prefixes that the user chose, which may lead out of the output directory.
    pub own_prefixes: Vec<String>,
    /// The document's properties that are in effect, as `name: value`.
    pub reminders: Vec<String>,
    /// What `-f auto` chose.
    pub detection: Option<String>,
}

/// A configuration's name, and the directory of the document that gave it.
type Lookup = (PathBuf, Option<PathBuf>);

pub struct Settings<'a> {
    args: &'a Args,
    /// The one that `-f` names, unless that is `auto`.
    named: Option<FoundConfig>,
    /// The others, each read once.
    found: Mutex<HashMap<Lookup, Result<FoundConfig>>>,
    needs_context: bool,
}

fn is_auto(name: &Path) -> bool {
    name.as_os_str().eq_ignore_ascii_case("auto")
}

impl<'a> Settings<'a> {
    /// Fails for what would make every document fail.
    pub fn new(args: &'a Args, needs_context: bool) -> Result<Self> {
        let named = args
            .configfile
            .as_deref()
            .filter(|name| !is_auto(name))
            .map(|name| configs::find(name, None))
            .transpose()?;
        Extractor::new(Config::new().with_monospace(true).with_strip_patterns(&args.strip))?;
        Ok(Self { args, named, found: Mutex::default(), needs_context })
    }

    fn find(&self, name: &Path, beside: Option<&Path>) -> Result<FoundConfig> {
        let mut found = self.found.lock().unwrap_or_else(PoisonError::into_inner);
        found
            .entry((name.to_owned(), beside.map(Path::to_owned)))
            .or_insert_with(|| configs::find(name, beside))
            .clone()
    }

    pub fn is_auto(&self) -> bool {
        self.args.configfile.as_deref().is_some_and(is_auto)
    }

    /// `directory` is where a configuration that `properties` name is looked for.
    pub fn for_document(
        &self,
        document: Option<&Document>,
        properties: &DocumentSettings,
        directory: &Path,
    ) -> Result<Setup> {
        let args = self.args;
        let by_document = properties.config_name().filter(|_| args.configfile.is_none());
        let (mut detection, mut is_users) = (None, true);
        let found = match (&self.named, by_document.map(Path::new)) {
            (Some(named), _) => named.clone(),
            (_, name) if self.is_auto() || name.is_some_and(is_auto) => {
                let config =
                    document.map(Survey::of).transpose()?.unwrap_or_default().suggest_config();
                detection = Some(describe(&config));
                FoundConfig { config, path: None }
            }
            (_, Some(name)) => {
                is_users = false;
                self.find(name, Some(directory))
                    .map_err(|failure| failure.within("codex-configfile"))?
            }
            (_, None) => self.find("default.xml".as_ref(), None)?,
        };
        let extractor = self.extractor(found.config, properties)?;
        let config = extractor.config();
        let prefixes =
            [(config.prefix(), &args.prefix), (config.snippet_prefix(), &args.snippet_prefix)];
        let own_prefixes = prefixes
            .iter()
            .filter(|(_, given)| is_users || given.is_some())
            .map(|(prefix, _)| (*prefix).to_owned())
            .collect();
        let chapter = properties.chapter().filter(|_| args.chapter_number.is_none());
        let reminders = [
            by_document.map(|name| format!("codex-configfile: {name}")),
            chapter.map(|chapter| format!("codex-chapter-number: {chapter}")),
        ];
        Ok(Setup {
            extractor,
            config_path: found.path,
            own_prefixes,
            reminders: reminders.into_iter().flatten().collect(),
            detection,
        })
    }

    pub fn extractor(&self, config: Config, properties: &DocumentSettings) -> Result<Extractor> {
        let args = self.args;
        let mut extractor = Extractor::new(with_options(config, args))?
            .with_settings(properties)
            .with_numbering_checks(!args.nowarning)
            .with_verbatim(args.verbatim)
            .with_straighten(args.straighten)
            .with_context(self.needs_context);
        if args.doxygen || args.nodoxygen {
            extractor = extractor.with_doxygen(args.doxygen);
        }
        if args.snippets || args.nosnippets {
            extractor = extractor.with_snippets(args.snippets);
        }
        if let Some(chapter) = &args.chapter_number {
            extractor = extractor.with_chapter(chapter.clone());
        }
        Ok(extractor)
    }
}

fn with_options(mut config: Config, args: &Args) -> Config {
    if let Some(language) = args.language {
        config = config.with_language(language);
    }
    type Setter = fn(Config, String) -> Config;
    let texts: [(&Option<String>, Setter); 7] = [
        (&args.prefix, Config::with_prefix),
        (&args.extension, Config::with_extension),
        (&args.snippet_prefix, Config::with_snippet_prefix),
        (&args.snippet_extension, Config::with_snippet_extension),
        (&args.comment_start, Config::with_comment_start),
        (&args.comment_end, Config::with_comment_end),
        (&args.file_tag, Config::with_file_tag),
    ];
    for (value, set) in texts {
        config = value.iter().cloned().fold(config, set);
    }
    if !args.code_style.is_empty() {
        config = config.with_code_styles(args.code_style.clone());
    }
    if !args.caption_style.is_empty() {
        let position = config.caption_styles().first().map(StyleRule::position).unwrap_or_default();
        config =
            config.with_caption_styles(args.caption_style.clone()).with_caption_position(position);
    }
    if args.captions_below {
        config = config.with_caption_position(CaptionPosition::Below);
    }
    if !args.tag.is_empty() {
        config = config.with_tags(&args.tag);
    }
    let (patterns, monospace) =
        ([config.strip_patterns(), &args.strip].concat(), config.monospace() || args.monospace);
    config.with_strip_patterns(patterns).with_monospace(monospace)
}

fn describe(config: &Config) -> String {
    let by_font = config.monospace().then(|| "a fixed-pitch font".to_owned());
    let code: Vec<_> = config
        .code_styles()
        .iter()
        .map(|rule| format!("\"{}\"", rule.name()))
        .chain(by_font)
        .collect();
    let side = |rule: &StyleRule| {
        if rule.position() == CaptionPosition::Below { "below" } else { "above" }
    };
    let captions: Vec<_> = config
        .caption_styles()
        .iter()
        .map(|rule| format!("\"{}\" {}", rule.name(), side(rule)))
        .collect();
    let captions = if captions.is_empty() {
        "no captions".to_owned()
    } else {
        format!("captions in {}", captions.join(", "))
    };
    let tags = if config.tags().is_empty() {
        String::new()
    } else {
        format!(", tagged {}", config.tags().join(" or "))
    };
    format!("-f auto chose code in {}; {captions}{tags}", code.join(", "))
}
