//! Writes a report on a chapter's code, with a table, a chart and page breaks.
//!
//! `cargo run -p codex-core --example report -- fixtures/chapter.odt report.odt`
#![allow(clippy::disallowed_methods, reason = "the program has the files, not the library")]

use std::{error::Error, fs};

use codex_core::edit::{
    Anchor, Area, Editor, Family, Kind, Length, MasterPage, MetadataField, NewImage, NewParagraph,
    NewTable, PageBreak, PageLayout, StyleDefinition, Value,
};
use codex_core::{Block, Config, Document, Extractor};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [chapter, output] = &arguments[..] else {
        return Err("usage: report CHAPTER OUTPUT".into());
    };
    let document = Document::from_bytes(fs::read(chapter)?)?;
    let blocks = Extractor::new(Config::builtin("default")?)?.extract(&document)?.into_blocks();

    let mut report = Editor::new(Kind::Text)?;
    report.set_metadata(MetadataField::Title, "Code report")?;
    report.append(NewParagraph::new("Code report").with_style("Title"))?;
    report.append(NewParagraph::heading(1, "Size"))?;
    add_table(&mut report, &blocks)?;
    add_chart(&mut report, &blocks)?;
    add_listings(&mut report, &blocks)?;
    Ok(fs::write(output, report.to_bytes()?)?)
}

fn lines(block: &Block) -> usize {
    block.code().lines().count()
}

fn add_table(report: &mut Editor, blocks: &[Block]) -> codex_core::Result<()> {
    let ruled = StyleDefinition::new(Family::TableCell, "Ruled")
        .with_automatic(true)
        .with_property(Area::TableCell, "fo:border-bottom", "0.5pt solid #808080")
        .with_property(Area::TableCell, "fo:padding", Length::mm(1.5));
    report.define_style(&ruled)?;
    let table = report.append(NewTable::new("Blocks", 1, 3).with_cell_style("Ruled"))?;
    for (column, title) in ["File", "Kind", "Lines"].into_iter().enumerate() {
        report.set_cell(table, 0, column, title)?;
    }
    let titles = report.paragraphs_in(table)?;
    for block in blocks {
        let size = Value::Float(lines(block) as f64);
        report.append_row(table, [block.file_name().into(), block.kind_name().into(), size])?;
    }
    report
        .define_style(&StyleDefinition::new(Family::Paragraph, "Table Heading").with_bold(true))?;
    titles.into_iter().try_for_each(|title| report.set_style(title, "Table Heading"))
}

fn add_chart(report: &mut Editor, blocks: &[Block]) -> codex_core::Result<()> {
    let tallest = blocks.iter().map(lines).max().unwrap_or(1);
    let bar = |(index, block)| {
        let (x, height) = (100 * index + 10, 200 * lines(block) / tallest);
        format!(
            r#"<rect x="{x}" y="{}" width="80" height="{height}" fill="steelblue"/>"#,
            200 - height
        )
    };
    let (width, bars) =
        (100 * blocks.len().max(1), blocks.iter().enumerate().map(bar).collect::<String>());
    let svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="200">{bars}</svg>"#
    );

    report.define_style(&StyleDefinition::for_image("Chart"))?;
    report.append(NewParagraph::new("The lines of each block, in order").with_style("Caption"))?;
    let chart =
        NewImage::new(svg, Length::cm(12.0), Length::cm(6.0)).with_anchor(Anchor::Paragraph);
    report
        .append(chart.with_style("Chart").with_description("One bar for each row of the table"))
        .map(drop)
}

/// Gives each listing a page of its own, turned on its side for long lines.
fn add_listings(report: &mut Editor, blocks: &[Block]) -> codex_core::Result<()> {
    let wide = PageLayout::new("Wide").with_size(Length::cm(29.7), Length::cm(21.0));
    report.define_page_layout(&wide.with_margins(Length::cm(2.0)))?;
    report.define_master_page(&MasterPage::new("Listings", "Wide").with_footer("Code report"))?;
    for listing in blocks.iter().filter_map(Block::as_listing) {
        let heading = report.append(NewParagraph::heading(2, listing.caption()))?;
        report.set_page_break(heading, &PageBreak::before().with_master_page("Listings"))?;
        for line in listing.code().lines() {
            report.append(NewParagraph::new(line).with_style("Preformatted Text"))?;
        }
    }
    Ok(())
}
