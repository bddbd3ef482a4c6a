//! Works out each document's configuration from the options and its properties.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use foldhash::{HashMap, HashSet};

use super::{Files, Options};

use crate::{
    CaptionPosition, Config, DocumentSettings, Error, Extractor, Result, StyleRule, Survey,
};

/// Where the tool of 2006 installed its configurations.
const STOCK_DIRECTORY: &str = "/usr/local/lib/codex/";

const DEFAULT: &str = "default.xml";

/// How one document is to be extracted.
#[derive(Debug, Clone)]
pub(super) struct Setup {
    pub extractor: Extractor,
    pub properties: DocumentSettings,
    pub config_path: Option<PathBuf>,
    pub own_prefixes: Vec<String>,
    pub reminders: Vec<String>,
    pub detection: Option<String>,
    /// The document named the configuration, so that may supply no command.
    pub is_documents_choice: bool,
    /// It lies in the current directory, where it may have come with the document, and nobody named it.
    pub is_found_by_chance: bool,
    pub is_recorded: bool,
}

#[derive(Clone)]
struct Found {
    config: Config,
    /// `None` for a built-in one.
    path: Option<PathBuf>,
}

/// A configuration's name, and the directory of the document that gave it.
type Lookup = (PathBuf, Option<PathBuf>);

pub(super) struct Setups<'s> {
    files: &'s dyn Files,
    options: &'s Options,
    /// Each configuration is read once.
    found: Mutex<HashMap<Lookup, Result<Found>>>,
}

fn is_auto(name: &Path) -> bool {
    name.as_os_str().eq_ignore_ascii_case("auto")
}

impl<'s> Setups<'s> {
    /// Fails for what would make every document fail.
    pub fn new(files: &'s dyn Files, options: &'s Options) -> Result<Self> {
        let setups = Self { files, options, found: Mutex::default() };
        if let Some(name) = options.config_name.as_deref().filter(|name| !is_auto(name)) {
            setups.find(name, None)?;
        }
        Extractor::new(options.overrides.clone().with_monospace(true))?;
        Ok(setups)
    }

    /// The file that the options name by its path, if they do.
    pub fn named_file(&self) -> Option<PathBuf> {
        let name = self.options.config_name.as_deref().filter(|name| !is_auto(name))?;
        self.find(name, None).ok()?.path.filter(|path| spellings(name).contains(path))
    }

    pub fn is_auto(&self) -> bool {
        self.options.config_name.as_deref().is_some_and(is_auto)
    }

    fn find(&self, name: &Path, beside: Option<&Path>) -> Result<Found> {
        let mut found = self.found.lock().unwrap_or_else(PoisonError::into_inner);
        let key = (name.to_owned(), beside.map(Path::to_owned));
        found.entry(key).or_insert_with(|| self.look_up(name, beside)).clone()
    }

    fn look_up(&self, name: &Path, beside: Option<&Path>) -> Result<Found> {
        if let Some((path, config)) = self.files.find_config(&spellings(name), beside)? {
            return Ok(Found { config, path: Some(path) });
        }
        // A document from another machine can name a stock configuration by its path there.
        let name = name.to_string_lossy();
        let config = Config::builtin(name.strip_prefix(STOCK_DIRECTORY).unwrap_or(&name)).map_err(
            |error| {
                let hint = format!("name a file or auto with -f; {}", error.hint());
                Error::new(error.kind(), error.message(), hint)
            },
        )?;
        Ok(Found { config, path: None })
    }

    /// Whether a document with these properties gets the configuration that its survey suggests.
    pub fn is_detected(&self, properties: &DocumentSettings) -> Result<bool> {
        match self.options.config_name.as_deref().or(properties.config_name().map(Path::new)) {
            Some(name) => Ok(is_auto(name)),
            None => Ok(self.options.guesses
                && !self.options.overrides.says_what_is_code()
                && self.find(DEFAULT.as_ref(), None)?.path.is_none()),
        }
    }

    /// `directory` is where a configuration that `properties` name is looked for.
    pub fn for_document(
        &self,
        suggested: Option<&Config>,
        properties: &DocumentSettings,
        directory: &Path,
    ) -> Result<Setup> {
        let named = self.options.config_name.as_deref();
        let by_document = properties.config_name().filter(|_| named.is_none());
        let is_unnamed =
            named.is_none() && by_document.is_none() && !self.options.overrides.says_what_is_code();
        let is_detected = self.is_detected(properties)?;
        let found = match by_document {
            _ if is_detected => Found {
                config: suggested.cloned().unwrap_or_else(|| Survey::new().suggest_config()),
                path: None,
            },
            Some(name) => self
                .find(name.as_ref(), Some(directory))
                // The document may have come from Windows.
                .or_else(|error| {
                    self.find(name.replace('\\', "/").as_ref(), Some(directory)).map_err(|_| error)
                })
                .map_err(|error| error.within("codex-configfile"))?,
            None => self.find(named.unwrap_or(DEFAULT.as_ref()), None)?,
        };
        let detection = is_detected.then(|| describe(&[&found.config]));
        let mut extractor = self.options.extractor(found.config, properties)?;
        extractor.advises = is_unnamed && !is_detected && found.path.is_none();
        let is_builtins_name =
            |name: &Path| Config::builtin_names().any(|builtin| name == Path::new(builtin));
        Ok(Setup {
            is_found_by_chance: by_document.is_none()
                && named.is_none_or(is_builtins_name)
                && found.path.as_ref().is_some_and(|path| path.parent() == Some("".as_ref())),
            is_recorded: self.options.is_recorded,
            is_documents_choice: by_document.is_some(),
            own_prefixes: self
                .own_prefixes(extractor.config(), is_detected || by_document.is_none()),
            reminders: self.reminders(by_document, properties),
            properties: properties.clone(),
            config_path: found.path,
            extractor,
            detection,
        })
    }

    fn own_prefixes(&self, config: &Config, is_users: bool) -> Vec<String> {
        let prefixes = [config.prefix(), config.snippet_prefix()]
            .into_iter()
            .zip(self.options.overrides.sets_prefixes());
        prefixes
            .filter(|&(_, is_given)| (is_users || is_given) && !self.options.is_recorded)
            .map(|(prefix, _)| prefix.to_owned())
            .collect()
    }

    fn reminders(&self, config_name: Option<&str>, properties: &DocumentSettings) -> Vec<String> {
        let chapter = properties.chapter().filter(|_| self.options.chapter.is_none());
        let config = config_name.map(|name| format!("codex-configfile: {name}"));
        config
            .into_iter()
            .chain(chapter.map(|chapter| format!("codex-chapter-number: {chapter}")))
            .collect()
    }
}

/// A name as given, and then with or without `.xml`.
fn spellings(name: &Path) -> Vec<PathBuf> {
    // Any program may keep a file called `default`.
    if name == Path::new(DEFAULT) {
        return vec![name.to_owned()];
    }
    if name.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("xml")) {
        return vec![name.to_owned(), name.with_extension("")];
    }
    let mut with_xml = name.as_os_str().to_owned();
    with_xml.push(".xml");
    vec![name.to_owned(), with_xml.into()]
}

/// In words, what these configurations have between them.
pub(super) fn describe(configs: &[&Config]) -> String {
    let distinct = |texts: &mut dyn Iterator<Item = String>| {
        let mut seen = HashSet::default();
        Vec::from_iter(texts.filter(|text| seen.insert(text.clone())))
    };
    let rules = configs.iter().flat_map(|config| config.code_styles());
    let styles = distinct(&mut rules.map(|rule| format!("\"{}\"", rule.name())));
    let code = if styles.is_empty() {
        "by its look and its text".to_owned()
    } else {
        format!("in {}, and by its look", styles.join(", "))
    };
    let side = |rule: &StyleRule| {
        if rule.position() == CaptionPosition::Below { "below" } else { "above" }
    };
    let rules = configs.iter().flat_map(|config| config.caption_styles());
    let captions = distinct(&mut rules.map(|rule| format!("\"{}\" {}", rule.name(), side(rule))));
    let captions = if captions.is_empty() {
        "no caption style".to_owned()
    } else {
        format!("captions in {}", captions.join(", "))
    };
    let tags = distinct(&mut configs.iter().flat_map(|config| config.tags()).cloned());
    let tags =
        if tags.is_empty() { String::new() } else { format!(", tagged {}", tags.join(" or ")) };
    format!("-f auto chose code {code}; {captions}{tags}")
}
