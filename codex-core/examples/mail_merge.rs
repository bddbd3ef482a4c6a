//! Fills a template that has a footer, a row to repeat and a formula, once for each client.
//!
//! `cargo run -p codex-core --example mail_merge -- FOLDER`
#![allow(clippy::disallowed_methods, reason = "an example uses files")]

use codex_core::Result;
use codex_core::edit::{
    Editor, Family, Kind, Length, NewParagraph, NewTable, NumberFormat, PageField, StyleDefinition,
    Value,
};

/// What it is, how many, and the price of one.
type Item = (&'static str, u32, f64);

const CLIENTS: [(&str, &[Item]); 2] = [
    ("Ann", &[("Proofreading", 12, 45.0), ("Index", 1, 800.0), ("Figures", 7, 19.5)]),
    ("Ben", &[("Cover", 1, 350.0)]),
];

/// Most programs would open one that was made in Writer, with `Editor::from_template`.
fn template() -> Result<Editor> {
    let mut editor = Editor::new(Kind::Text)?;
    editor.define_style(
        &StyleDefinition::new(Family::Text, "Name").with_bold(true).with_color("navy".parse()?),
    )?;
    editor.append(NewParagraph::heading(1, "Invoice"))?;
    editor.append(
        NewParagraph::new("Dear ")
            .with_span("{client}", "Name")
            .with_text(", this is what you owe.")
            .with_style("Text body"),
    )?;

    let items = editor.append(NewTable::new("Items", 3, 4))?;
    editor.set_values(items, "A1", [["Item", "Count", "Price", "Amount"]])?;
    editor.set_formula(items, "D2", "=B2*C2")?;
    editor.set_values(items, "A3", [["Total"]])?;
    editor.set_formula(items, "D3", "=SUM(D2:D2)")?;
    editor.set_number_format(items, "C2:D3", &NumberFormat::currency("€", 2))?;
    for (column, width) in [7.0, 2.0, 3.0, 3.0].into_iter().enumerate() {
        editor.set_column_width(items, column, Length::cm(width))?;
    }

    let words = "Invoice for {client}, page ";
    editor.define_master_page(&editor.master_page("Standard")?.with_footer(words))?;
    for line in editor.paragraphs_containing(words)? {
        editor.insert_page_field(line, words.len(), PageField::Number)?;
    }
    Ok(editor)
}

fn invoice(template: &Editor, client: &str, items: &[Item]) -> Result<Vec<u8>> {
    let mut editor = template.clone();
    editor.replace_text("{client}", client)?;
    let table = editor.table("Items")?;
    editor.repeat_row(table, 1, items.len() - 1)?;
    editor.set_values(
        table,
        "A2",
        items.iter().map(|&(item, count, price)| [Value::from(item), count.into(), price.into()]),
    )?;
    editor.to_bytes()
}

fn main() -> std::result::Result<(), Box<dyn std::error::Error>> {
    let folder = std::path::PathBuf::from(std::env::args_os().nth(1).ok_or("name a folder")?);
    std::fs::create_dir_all(&folder)?;
    let template = template()?;
    for (client, items) in CLIENTS {
        std::fs::write(folder.join(format!("{client}.odt")), invoice(&template, client, items)?)?;
    }
    Ok(())
}
