//! Formulas, sheets and links whose stored form must be right for other readers.

use codex_core::Result;
use codex_core::edit::{Editor, Family, Kind, NewTable, StyleDefinition, TableId, Value};

fn table(editor: &mut Editor, rows: usize, columns: usize) -> Result<TableId> {
    let table = editor.append(NewTable::new("T", rows, columns))?;
    editor.set_values(table, "A1", [[2, 3]])?;
    Ok(table)
}

fn attributes(editor: &Editor, name: &str) -> Result<Vec<String>> {
    let xml = editor.xml("content")?;
    let found = xml.select(&format!("//*[@{name}]"))?;
    found.into_iter().map(|element| Ok(xml.attribute(element, name)?.unwrap())).collect()
}

/// What is stored for a formula, or `None` if it is refused.
fn stored(mut editor: Editor, formula: &str) -> Result<Option<String>> {
    let table = table(&mut editor, 2, 2)?;
    if editor.set_formula(table, "A2", formula).is_err() {
        return Ok(None);
    }
    Ok(attributes(&editor, "table:formula")?.pop())
}

fn count(editor: &Editor, member: &str, xpath: &str) -> Result<usize> {
    Ok(editor.xml(member)?.select(xpath)?.len())
}

/// Writer does not count covered cells: after A2:C2 is merged, D2 is its `<B2>`. With `<D2>` it
/// shows "** Expression is faulty **". This is the net, VAT and gross of any invoice.
#[test]
fn writer_formula_finds_a_cell_after_a_merge() -> Result<()> {
    for merges_first in [true, false] {
        let mut editor = Editor::new(Kind::Text)?;
        let table = table(&mut editor, 3, 4)?;
        editor.set_cell(table, 1, 3, 30)?;
        if merges_first {
            editor.merge_cells(table, "A2:C2")?;
        }
        editor.set_formula(table, "D3", "=D2*0.2")?;
        if !merges_first {
            editor.merge_cells(table, "A2:C2")?;
        }
        let formula = attributes(&editor, "table:formula")?.remove(0);
        assert!(formula.contains("<B2>"), "{formula}");
        assert_eq!(editor.formula(table, "D3")?.unwrap(), "=D2*0.2");
    }
    Ok(())
}

/// Writer gives 12 for `2*sum(<A1:B1>)+1`, and the right 11 for `2*(sum(<A1:B1>))+1`.
#[test]
fn writer_function_does_not_swallow_what_follows() -> Result<()> {
    let formula = stored(Editor::new(Kind::Text)?, "=2*SUM(A1:B1)+1")?.unwrap();
    assert!(formula.contains("*(sum"), "{formula}");
    Ok(())
}

/// Writer gives 2 for the first, which should be 1, and "** Expression is faulty **" for the others.
#[test]
fn writer_operators_are_translated_or_refused() -> Result<()> {
    for (formula, untranslated) in
        [("=A1=2", "<A1>=2"), ("=A1<>B1", "<A1><><B1>"), ("=A1&B1", "<A1>&<B1>")]
    {
        let formula = stored(Editor::new(Kind::Text)?, formula)?;
        assert!(formula.as_ref().is_none_or(|it| !it.ends_with(untranslated)), "{formula:?}");
    }
    Ok(())
}

/// Calc prints neither unless the page layout has a header or footer style.
#[test]
fn header_and_footer_of_a_new_sheet_are_printed() -> Result<()> {
    let mut editor = Editor::new(Kind::Spreadsheet)?;
    table(&mut editor, 1, 2)?;
    editor.define_master_page(
        &editor.master_page("Default")?.with_header("Top").with_footer("Foot"),
    )?;
    for part in ["header", "footer"] {
        let xpath =
            format!("//style:page-layout/style:{part}-style/style:header-footer-properties");
        assert!(count(&editor, "styles", &xpath)? > 0, "no {part} style");
    }
    Ok(())
}

/// Calc shows #NAME? for these unless they are stored with `COM.MICROSOFT.` in front.
#[test]
fn newer_functions_work_in_calc() -> Result<()> {
    for call in [
        "CONCAT(A1,B1)",
        "TEXTJOIN(\"-\",1,A1:B1)",
        "IFS(A1>0,5)",
        "SWITCH(1,1,2)",
        "MAXIFS(A1:B1,A1:B1,\"<5\")",
        "MINIFS(A1:B1,A1:B1,\">0\")",
        "STDEV.S(A1:B1)",
        "RANK.EQ(2,A1:B1)",
    ] {
        let formula = stored(Editor::new(Kind::Spreadsheet)?, &format!("={call}"))?;
        assert!(formula.as_ref().is_none_or(|it| it.contains("COM.MICROSOFT.")), "{formula:?}");
    }
    Ok(())
}

/// Calc drops every element within a link. These read "seesitenow" and "see te now" there.
#[test]
fn link_in_a_sheet_keeps_its_text() -> Result<()> {
    let mut editor = Editor::new(Kind::Spreadsheet)?;
    editor.define_style(&StyleDefinition::new(Family::Text, "Mark").with_bold(true))?;
    let sheet = editor.append(NewTable::new("T", 2, 1))?;
    editor.set_values(sheet, "A1", [["see site now"], ["see site now"]])?;
    let first = editor.cell_paragraphs(sheet, 0, 0)?[0];
    editor.format_range(first, 4..8, "Mark")?;
    let _ = editor.insert_link(first, 0..12, "https://example.org/");
    let second = editor.cell_paragraphs(sheet, 1, 0)?[0];
    editor.insert_link(second, 4..8, "https://example.org/")?;
    let _ = editor.format_range(second, 4..6, "Mark");
    assert_eq!(count(&editor, "content", "//text:a/*")?, 0);
    Ok(())
}

/// With no data style Calc shows "03/04/26 12:00 AM", which prints as ### in a column of the
/// default width, and 1234.5 with no currency.
#[test]
fn date_and_currency_in_a_sheet_show_as_such() -> Result<()> {
    let mut editor = Editor::new(Kind::Spreadsheet)?;
    let sheet = editor.append(NewTable::new("T", 1, 2))?;
    editor.set_cell(sheet, 0, 0, Value::Date("2026-03-04".into()))?;
    editor.set_cell(sheet, 0, 1, Value::Currency(1234.5, "EUR".into()))?;
    assert_eq!(count(&editor, "content", "//table:table-cell[@table:style-name]")?, 2);
    Ok(())
}

/// jing: `xlink:href` "must be a URI".
#[test]
fn link_is_a_uri() -> Result<()> {
    let mut editor = Editor::new(Kind::Text)?;
    let paragraph = editor.append("sale")?;
    if editor.insert_link(paragraph, 0..4, "https://example.org/50%-off").is_ok() {
        assert_eq!(attributes(&editor, "xlink:href")?, ["https://example.org/50%25-off"]);
    }
    Ok(())
}
