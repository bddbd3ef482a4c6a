//! Rows, columns, merged cells and formulas.

use codex_core::edit::{Editor, Kind, NewTable, TableId, Value, XmlPosition};
use codex_core::{ErrorKind, Result};

use crate::reopened;

/// A table of three rows and three columns, which holds the numbers from 1 to 9.
fn nine(kind: Kind) -> Result<(Editor, TableId)> {
    let mut editor = Editor::new(kind)?;
    let table = editor.append(NewTable::new("Data", 4, 4))?;
    editor.set_values(table, "A1", [[1_u64, 2, 3], [4, 5, 6], [7, 8, 9]])?;
    Ok((editor, table))
}

fn shown(editor: &Editor, cells: &str) -> String {
    let editor = reopened(editor);
    let rows = editor.values(editor.tables()[0], cells).unwrap();
    Vec::from_iter(
        rows.iter().map(|row| Vec::from_iter(row.iter().map(Value::to_string)).join(",")),
    )
    .join(" / ")
}

#[track_caller]
fn assert_refused(editor: &mut Editor, edit: impl FnOnce(&mut Editor) -> Result<()>) {
    let before = editor.to_bytes().unwrap();
    assert_eq!(edit(editor).unwrap_err().kind(), ErrorKind::Refused);
    assert!(editor.to_bytes().unwrap() == before);
}

#[test]
fn values_and_formulas_follow_their_rows_and_columns() -> Result<()> {
    for kind in [Kind::Spreadsheet, Kind::Text] {
        let (mut editor, table) = nine(kind)?;
        editor.set_formula(table, "D4", "=sum(A1:C3, B2) * C3")?;
        editor.insert_rows(table, 1, 2)?;
        editor.insert_columns(table, 0, 1)?;
        assert_eq!(shown(&editor, "A1:D4"), ",1,2,3 / ,,, / ,,, / ,4,5,6");
        assert_eq!(editor.formula(table, "E6")?.unwrap(), "=SUM(B1:D5; C4) * D5");
        editor.delete_rows(table, 0..2)?;
        editor.delete_columns(table, 0..2)?;
        assert_eq!(shown(&editor, "A1:B3"), ", / 5,6 / 8,9");
        assert_eq!(editor.formula(table, "C4")?.unwrap(), "=SUM(A1:B3; A2) * B3");
        assert_refused(&mut editor, |editor| editor.delete_rows(table, 1..2));
        editor.delete_rows(table, 1..4)?;
    }
    Ok(())
}

#[test]
fn other_sheets_and_named_ranges_follow_too() -> Result<()> {
    let (mut editor, data) = nine(Kind::Spreadsheet)?;
    let other = editor.append(NewTable::new("It's mine", 1, 1))?;
    editor.set_formula(other, "A1", r#"=Data!$B$2+A2&"[.A2] A2"&SUM(Data.A:A)"#)?;
    editor.edit_xml("content", |xml| {
        let range =
            r#"<table:named-range table:name="Last" table:cell-range-address="$Data.$A$3:.$C$3"/>"#;
        xml.insert(
            XmlPosition::EndOf(xml.select("//office:spreadsheet")?[0]),
            &format!("<table:named-expressions>{range}</table:named-expressions>"),
        )
    })?;
    editor.insert_rows(data, 0, 1)?;
    assert_eq!(
        editor.formula(other, (0, 0))?.unwrap(),
        r#"=Data.$B$3+A2&"[.A2] A2"&SUM(Data.A:A)"#
    );
    assert_eq!(
        editor.xml("content")?.select("//*[@table:cell-range-address = '$Data.$A$4:.$C$4']")?.len(),
        1
    );
    Ok(())
}

#[test]
fn a_repeated_row_moves_its_formulas_and_widens_the_total() -> Result<()> {
    for kind in [Kind::Spreadsheet, Kind::Text] {
        let (mut editor, table) = nine(kind)?;
        editor.set_formula(table, "D3", "=SUM(A3:C3)")?;
        editor.set_formula(table, "D4", "=SUM(D3:D3)")?;
        editor.repeat_row(table, 2, 2)?;
        assert_eq!(shown(&editor, "A3:B5"), "7,8 / 7,8 / 7,8");
        assert_eq!(
            ["D3", "D5", "D6"].map(|cell| editor.formula(table, cell).unwrap().unwrap()),
            ["=SUM(A3:C3)", "=SUM(A5:C5)", "=SUM(D3:D5)"]
        );
    }
    Ok(())
}

#[test]
fn merged_cells_grow_and_shrink_and_hide_nothing() -> Result<()> {
    for kind in [Kind::Spreadsheet, Kind::Text] {
        let (mut editor, table) = nine(kind)?;
        assert_refused(&mut editor, |editor| editor.merge_cells(table, "A1:B1"));
        editor.merge_cells(table, "C3:D4")?;
        assert_refused(&mut editor, |editor| editor.merge_cells(table, "D2:D3"));
        assert_refused(&mut editor, |editor| editor.delete_rows(table, 2..3));
        editor.insert_rows(table, 3, 1)?;
        editor.delete_columns(table, 3..4)?;
        assert_eq!(editor.merged_cells(table)?, [(2..5, 2..3)]);
        assert_eq!(editor.xml("content")?.select("//table:covered-table-cell")?.len(), 2);
        editor.split_cells(table, "C4")?;
        editor.set_cell(table, 3, 2, "free")?;
        assert_eq!(
            (editor.merged_cells(table)?, shown(&editor, "C3:C4")),
            (vec![], "9 / free".to_owned())
        );
    }
    Ok(())
}

#[test]
fn only_the_results_that_depend_on_a_change_are_dropped() -> Result<()> {
    let (mut editor, sheet) = nine(Kind::Spreadsheet)?;
    editor.edit_xml("content", |xml| {
        let cells = xml.select("//table:table-row[3]/table:table-cell")?;
        let formulas = ["of:=[.A1]", "of:=SUM([.A2:.A3])", "of:=[.C1]"];
        cells
            .into_iter()
            .zip(formulas)
            .try_for_each(|(cell, formula)| xml.set_attribute(cell, "table:formula", formula))
    })?;
    editor.set_cell(sheet, 0, 0, 10)?;
    assert_eq!(shown(&editor, "A3:C3"), ",,9");
    Ok(())
}

#[test]
fn bad_addresses_and_formulas_are_named() -> Result<()> {
    let (mut editor, table) = nine(Kind::Text)?;
    assert!(editor.values(table, "A0").unwrap_err().message().contains("\"A0\""));
    assert!(
        editor.set_formula(table, "A1", "=VLOOKUP(A2)").unwrap_err().message().contains("VLOOKUP")
    );
    assert!(
        editor.set_formula(table, "A1", "=SUM(A2").is_err()
            && editor.delete_rows(table, 0..4).is_err()
    );
    assert!(editor.set_values(table, "D1", [[0, 0]]).is_err());
    assert_eq!(shown(&editor, "A1:D1"), "1,2,3,");
    assert_eq!(
        [Value::from(7_usize), Value::from(u64::MAX)],
        [Value::Float(7.0), Value::from("18446744073709551615")]
    );
    Ok(())
}
