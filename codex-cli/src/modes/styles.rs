//! `--styles` and `--print-config`.

use std::io::Write;

use anstyle::Style;
use codex_core::{CaptionPosition, Document, DocumentSettings, Extractor, Role, Survey};

use crate::args::Args;
use crate::console::{BOLD, CYAN, Console, GREEN};
use crate::failure::{Failure, Result};
use crate::load::{Loaded, load};
use crate::settings::{Settings, Setup};
use crate::table::Table;

pub fn run(args: &Args, settings: &Settings, console: &mut Console) -> Result<()> {
    let documents =
        load(args, settings, console, |document: &Document, _: &Setup| Ok(Survey::of(document)?));
    for (index, loaded) in documents.iter().enumerate() {
        loaded.announce(args, console);
        if let (Ok((setup, survey)), false) = (&loaded.outcome, args.print_config) {
            if documents.len() > 1 {
                console.write(|stdout| stdout.write_all(&b"\n"[..index.min(1)]));
                console.print(BOLD, &format!("{}:", loaded.input.name()));
            }
            print_styles(survey, &setup.extractor, console);
        }
    }
    if let Some(extractor) = args
        .print_config
        .then(|| in_effect(args, settings, &documents, console))
        .transpose()?
        .flatten()
    {
        let xml = extractor.config().to_xml()?;
        console.write(|stdout| stdout.write_all(xml.as_bytes()));
    }
    Ok(())
}

/// One configuration for all the documents; `None` if all of them have failed.
fn in_effect(
    args: &Args,
    settings: &Settings,
    documents: &[Loaded<Survey>],
    console: &mut Console,
) -> Result<Option<Extractor>> {
    if args.documents.is_empty() {
        if settings.is_auto() {
            return Err(Failure::new("-f auto has no document to look at", "name one"));
        }
        return Ok(Some(
            settings.for_document(None, &DocumentSettings::default(), ".".as_ref())?.extractor,
        ));
    }
    let mut read =
        documents.iter().filter_map(|loaded| Some((loaded, loaded.outcome.as_ref().ok()?)));
    let Some((first, (setup, survey))) = read.next() else { return Ok(None) };
    if settings.is_auto() {
        let mut whole = survey.clone();
        read.for_each(|(_, (_, survey))| whole.append(survey));
        return settings.extractor(whole.suggest_config(), &first.properties).map(Some);
    }
    for (loaded, _) in
        read.filter(|(_, (other, _))| other.extractor.config() != setup.extractor.config())
    {
        console.warn(
            &loaded.input.name(),
            &format!("its configuration is not that of {}, which is printed", first.input.name()),
            "name it alone",
        );
    }
    Ok(Some(setup.extractor.clone()))
}

fn print_styles(survey: &Survey, extractor: &Extractor, console: &mut Console) {
    let mut styles: Vec<_> = survey.styles().iter().collect();
    styles.sort_by_key(|used| std::cmp::Reverse(used.count()));
    let mut table = Table::new(["STYLE", "ROLE", "COUNT", "FONT", "SAMPLE"]);
    for (used, role) in styles.iter().zip(extractor.roles(styles.iter().map(|used| used.style()))) {
        let (role, colour) = match role {
            Role::Code => ("code", GREEN),
            Role::Caption(CaptionPosition::Below) => ("caption below", CYAN),
            Role::Caption(_) => ("caption", CYAN),
            _ => ("-", Style::new()),
        };
        table.add(
            colour,
            [
                used.style().name(),
                role,
                &used.count().to_string(),
                used.font().map_or("-", |font| font.name()),
                used.sample(),
            ],
        );
    }
    table.print(console);
}
