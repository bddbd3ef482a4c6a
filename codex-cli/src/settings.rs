//! Turns the command line into the library's options.

use codex_core::sync::{Tracking, WriteOptions};
use codex_core::{Chapter, Config, book::Options};

use crate::args::{Args, LanguageChoice};

pub fn threads() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

pub fn options(args: &Args) -> Options {
    let mut options = Options::new()
        .with_overrides(overrides(args))
        .with_captions_below(args.captions_below)
        .with_verbatim(args.verbatim)
        .with_straighten(args.straighten)
        .with_numbering_checks(!args.nowarning)
        .with_guesses(args.test || args.project.is_some())
        .with_prose(args.test)
        .with_ignored(args.ignore.clone())
        .with_threads(threads());
    if args.auto {
        options = options.with_config_name("auto").with_chapter(Chapter::auto());
    }
    if let Some(name) = &args.configfile {
        options = options.with_config_name(name);
    }
    if let Some(chapter) = &args.chapter_number {
        options = options.with_chapter(chapter.clone());
    }
    if let Some(width) = args.width {
        options = options.with_width(width);
    }
    if args.doxygen || args.nodoxygen {
        options = options.with_doxygen(args.doxygen);
    }
    if args.snippets || args.nosnippets {
        options = options.with_snippets(args.snippets);
    }
    options
}

pub fn writing(args: &Args) -> WriteOptions {
    let tracking = match (args.track, args.no_track) {
        (true, _) => Tracking::On,
        (_, true) => Tracking::Off,
        _ => Tracking::AsDocument,
    };
    let options =
        WriteOptions::new().with_tracking(tracking).with_time(std::time::SystemTime::now());
    args.author.iter().fold(options, WriteOptions::with_author)
}

fn overrides(args: &Args) -> Config {
    let mut config = Config::new()
        .with_code_styles(args.code_style.clone())
        .with_caption_styles(args.caption_style.clone())
        .with_monospace(args.monospace)
        .with_tags(&args.tag)
        .with_strip_patterns(&args.strip);
    // It comes first, so that the extension and the comment delimiters beat it.
    config = match args.language.or(args.auto.then_some(LanguageChoice::Auto)) {
        Some(LanguageChoice::Named(language)) => config.with_language(language),
        Some(LanguageChoice::Auto) => config.with_auto_language(),
        None => config,
    };
    // A name goes into the record, which must mean the same on every system.
    let prefixes = [&args.prefix, &args.snippet_prefix]
        .map(|prefix| prefix.as_ref().map(|prefix| prefix.replace(std::path::MAIN_SEPARATOR, "/")));
    type Setter = fn(Config, String) -> Config;
    let texts: [(&Option<String>, Setter); 8] = [
        (&args.layout, Config::with_layout),
        (&prefixes[0], Config::with_prefix),
        (&args.extension, Config::with_extension),
        (&prefixes[1], Config::with_snippet_prefix),
        (&args.snippet_extension, Config::with_snippet_extension),
        (&args.comment_start, Config::with_comment_start),
        (&args.comment_end, Config::with_comment_end),
        (&args.file_tag, Config::with_file_tag),
    ];
    for (value, set) in texts {
        config = value.iter().cloned().fold(config, set);
    }
    config
}
