//! Tables and sheets.

use codex_core::ErrorKind;
use codex_core::edit::{Editor, Kind, NewTable, Value};
use codex_fixtures::odf::*;
use codex_fixtures::{xml, zips};

use crate::{editor_of, odf_body, reopened};

pub fn every_value() -> [Value; 8] {
    [
        Value::Text(" two\n\tlines ".into()),
        Value::Float(-1.5),
        Value::Percentage(0.07),
        Value::Currency(9.5, "EUR".into()),
        Value::Date("2026-03-01".into()),
        Value::Time("PT14H30M".into()),
        Value::Boolean(true),
        Value::Empty,
    ]
}

#[test]
fn each_type_of_value_replaces_each_other() {
    for kind in [Kind::Text, Kind::Spreadsheet] {
        let mut editor = Editor::new(kind).unwrap();
        let table = editor.append(NewTable::new("T", 8, 8)).unwrap();
        let cells = || (0..8).flat_map(|row| (0..8).map(move |column| (row, column)));
        for (row, column) in cells() {
            editor.set_cell(table, row, column, every_value()[row].clone()).unwrap();
            editor.set_cell(table, row, column, every_value()[column].clone()).unwrap();
        }
        let saved = reopened(&editor);
        for (row, column) in cells() {
            assert_eq!(saved.cell(saved.tables()[0], row, column).unwrap(), every_value()[column]);
        }
    }
}

#[test]
fn a_repeated_cell_is_split_and_never_expanded() {
    let repeated = table(&[&code("x")])
        .replace("<table:table-row>", "<table:table-row table:number-rows-repeated=\"1000000\">")
        .replace(
            "<table:table-cell>",
            "<table:table-cell table:number-columns-repeated=\"1000000\">",
        );
    let mut editor = editor_of(&repeated);
    let table = editor.tables()[0];
    assert_eq!(editor.paragraphs().len(), 1);
    editor.set_cell(table, 500, 700, "y").unwrap();
    assert_eq!(editor.table_size(table).unwrap(), (1_000_000, 1_000_000));
    assert_eq!(editor.paragraphs_containing("x").unwrap().len(), 4);

    let saved = reopened(&editor);
    let text = |(row, column)| saved.cell(saved.tables()[0], row, column).unwrap().to_string();
    assert_eq!(
        [(499, 700), (500, 699), (500, 700), (500, 701), (501, 700), (999_999, 999_999)]
            .map(text)
            .concat(),
        "xxyxxx"
    );
    assert!(odf_body(&saved.to_bytes().unwrap()).len() < 1_500);
}

#[test]
fn a_cell_keeps_its_style_and_comment_and_loses_its_formula() {
    let cell = |attributes, text| {
        table(&[&xml![comment("Why?"), code(text)]]).replace(
            "<table:table-cell>",
            &format!("<table:table-cell table:style-name=\"A1\"{attributes}>"),
        )
    };
    let mut editor = editor_of(&cell(
        r#" table:formula="of:=1+1" office:value-type="float" office:value="2""#,
        "2",
    ));
    editor.set_cell(editor.tables()[0], 0, 0, "two").unwrap();
    assert_eq!(
        odf_body(&editor.to_bytes().unwrap()),
        cell(r#" office:value-type="string""#, "two")
    );
}

#[test]
fn a_sheet_grows_and_a_table_in_text_does_not() {
    let mut sheets = Editor::new(Kind::Spreadsheet).unwrap();
    let sheet = sheets.append(NewTable::new("T", 1, 1)).unwrap();
    assert_eq!(sheets.cell(sheet, 9, 4).unwrap(), Value::Empty);
    sheets.set_cell(sheet, 9, 4, 1).unwrap();
    sheets.set_cell(sheet, 3, 2, 2).unwrap();
    assert_eq!(sheets.append_row(sheet, ["a", "b"]).unwrap(), 10);
    let saved = reopened(&sheets);
    let sheet = saved.table("T").unwrap();
    assert_eq!(saved.table_size(sheet).unwrap(), (11, 5));
    assert_eq!(
        [(9, 4), (3, 2), (10, 1)].map(|(row, column)| saved.cell(sheet, row, column).unwrap()),
        [1.into(), 2.into(), "b".into()]
    );

    let mut text = editor_of(&table(&[&code("a")]));
    assert_eq!(text.set_cell(text.tables()[0], 0, 1, 1).unwrap_err().kind(), ErrorKind::NotFound);
    assert!(text.append_row(text.tables()[0], [1, 2]).is_err());
}

#[test]
fn a_new_row_takes_the_styles_of_the_last_and_stays_out_of_the_header() {
    let header = table(&[&code("a")])
        .replace("<table:table-row>", "<table:table-header-rows><table:table-row>")
        .replace("</table:table-row>", "</table:table-row></table:table-header-rows>");
    let mut editor = editor_of(&header);
    assert_eq!(editor.append_row(editor.tables()[0], ["b"]).unwrap(), 1);
    let content = zips::text(&editor.to_bytes().unwrap(), "content.xml");
    assert!(content.split_once("</table:table-header-rows>").unwrap().1.contains(&code("b")));
}

#[test]
fn a_nested_table_has_rows_of_its_own() {
    let editor = editor_of(&table(&[&table(&[&code("a"), &code("b")]).repeat(2)]));
    assert_eq!(
        editor.tables().iter().map(|&table| editor.table_size(table).unwrap()).collect::<Vec<_>>(),
        [(1, 1), (1, 2), (1, 2)]
    );
}

#[test]
fn white_space_in_a_sheet_is_read_as_calc_writes_it() {
    let mut editor = Editor::new(Kind::Spreadsheet).unwrap();
    let sheet = editor.append(NewTable::new("T", 1, 2)).unwrap();
    editor.append_row(sheet, ["LITERAL", "a\tb"]).unwrap();
    editor.replace_text("b", "c").unwrap();
    let saved = zips::map(&editor.to_bytes().unwrap(), |xml| xml.replace("LITERAL", " a  b"));
    let saved = Editor::from_bytes(saved).unwrap();
    assert_eq!(
        [0, 1].map(|column| saved.cell(saved.tables()[0], 0, column).unwrap().to_string()),
        [" a  b", "a\tc"]
    );
}
