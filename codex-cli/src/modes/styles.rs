//! `--styles` and `--print-config`.

use std::io::Write;

use anstyle::Style;
use codex_core::{CaptionPosition, Extractor, Result, Role, Survey, book::BookStyles};

use crate::console::{BOLD, CYAN, Console, GREEN};
use crate::{args::Args, disk, settings, table::Table};

pub fn run(args: &Args, console: &mut Console) -> Result<()> {
    let ((disk, bar), options) = (disk::with_bar(), settings::options(args));
    let styles =
        console.with_progress(&bar, || BookStyles::open(&args.documents, &disk, &options))?;
    for (index, (manuscript, survey)) in styles.documents().enumerate() {
        console.announce(manuscript);
        let Some((survey, extractor)) =
            survey.zip(manuscript.extractor()).filter(|_| !args.print_config)
        else {
            continue;
        };
        if styles.documents().len() > 1 {
            console.write(|stdout| stdout.write_all(&b"\n"[..index.min(1)]));
            console.print(BOLD, &format!("{}:", manuscript.name()));
        }
        print_styles(survey, extractor, console);
    }
    if let Some(config) = styles.config().filter(|_| args.print_config) {
        console.report(styles.findings());
        let xml = config.to_xml()?;
        console.write(|stdout| stdout.write_all(xml.as_bytes()));
    }
    Ok(())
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
            Role::Label => ("label", CYAN),
            Role::Output => ("output", CYAN),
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
