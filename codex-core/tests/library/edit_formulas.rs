//! Formulas and styles, by what LibreOffice makes of them.

use std::{fs, process::Command};

use codex_core::edit::{Area, Editor, Family, Kind, NewTable, StyleDefinition, TableId};
use codex_core::{ErrorKind, Result};
use codex_fixtures::odf::{self, Odf, PROSE};
use codex_fixtures::programs::{convert, output_of};

use codex_fixtures::zips;

use crate::other_programs::save;

/// With 2 in A1, 3 in B1, 7 in C1, and 5 in A1 of the other table.
const IN_BOTH: [(&str, &str); 24] = [
    ("2*SUM(A1:B1)+1", "11"),
    ("SUM(A1:B1)*2-MAX(A1:C1)", "3"),
    ("1+AVERAGE(A1:C1)*2", "9"),
    ("AVERAGE(A1:B1, 7) + AVERAGE(A1, 4)", "7"),
    ("COUNT(A1:C1)+COUNT(A1,B1)", "5"),
    ("MIN(A1+5, B1*2, C1)", "6"),
    ("MAX(ABS(-5), SQRT(9), 1)", "5"),
    ("SQRT(SUM(A1:B1, C1, -3))", "3"),
    ("PRODUCT(A1:B1, 2)/4", "3"),
    ("ABS(A1-C1)+1", "6"),
    ("SQRT(A1+C1)*2", "6"),
    ("-A1^2", "4"),
    ("2^3^2", "64"),
    ("2*3^2+2^-1*2", "19"),
    ("C1-A1-B1", "2"),
    ("C1--A1", "9"),
    ("200*10%", "20"),
    ("1.5E2+.5*2", "151"),
    ("(A1=2)*1", "1"),
    ("(A1+1<>B1)*1", "0"),
    ("(A1<B1)+(A1>=B1)+(C1>A1*3)+(B1<=3)", "3"),
    ("SUM($C$1:A1)", "12"),
    ("'Net rates'.A1*2", "10"),
    ("SUM('Net rates'!A1:B1)", "6"),
];

const IN_SHEETS: [(&str, &str); 12] = [
    ("CONCAT(A1,B1)", "23"),
    ("IFS(A1>2,1,A1>1,5)", "5"),
    ("STDEV.S(1,3,5)", "2"),
    ("ROUND(FDIST(1,2,3)*100)", "46"),
    ("ROUND(F.DIST(1,2,3,1)*100)", "54"),
    ("DAY(EDATE(DATE(2026,1,31),1))", "28"),
    ("WEEKS(DATE(2026,1,1),DATE(2026,1,15),0)", "2"),
    ("ROT13(\"a,b\")", "\"n,o\""),
    ("DEC2BIN(5)", "101"),
    ("GCD_EXCEL2003(12,18)", "6"),
    ("INDEX({1,2;3,4},2,1)", "3"),
    ("SUM('Net rates'.1:1)", "6"),
];

fn with_tables(mut editor: Editor, rows: usize) -> Result<(Editor, TableId)> {
    let table = editor.append(NewTable::new("T", rows + 1, 3))?;
    editor.set_values(table, "A1", [[2, 3, 7]])?;
    let other = editor.append(NewTable::new("Net rates", 1, 2))?;
    editor.set_values(other, "A1", [[5, 1]])?;
    Ok((editor, table))
}

/// What follows each `is` on the page.
fn results(editor: &Editor, name: &str) -> Result<Vec<String>> {
    let folder = tempfile::tempdir().unwrap();
    let document = save(folder.path(), name, editor.to_bytes()?);
    let text = match editor.kind() {
        Kind::Spreadsheet => fs::read_to_string(convert(&document, "csv")).unwrap(),
        // Writer works out formulas only as it lays out the pages.
        _ => output_of(
            Command::new("pdftotext").arg("-layout").arg(convert(&document, "pdf")).arg("-"),
        ),
    };
    Ok(text
        .lines()
        .filter_map(|line| {
            Some(line.trim().strip_prefix("is")?.trim_matches([' ', ',']).to_owned())
        })
        .collect())
}

fn old_sheet() -> Result<Editor> {
    let kind = r#"office:version="1.0" office:class="spreadsheet""#;
    let sheet = zips::map(&Odf::new("").sxw(), |xml| {
        xml.replace("sun.xml.writer", "sun.xml.calc").replace(r#"office:version="1.3""#, kind)
    });
    Editor::from_bytes(zips::with(&sheet, "mimetype", "application/vnd.sun.xml.calc"))
}

#[test]
#[ignore = "needs LibreOffice and pdftotext"]
fn libreoffice_gives_the_right_values() -> Result<()> {
    let old_text = Editor::from_bytes(Odf::new(PROSE).sxw())?;
    for (editor, name) in [
        (Editor::new(Kind::Text)?, "a.odt"),
        (old_text, "a.sxw"),
        (Editor::new(Kind::Spreadsheet)?, "a.ods"),
        (old_sheet()?, "a.sxc"),
    ] {
        let cases =
            IN_BOTH.iter().chain(IN_SHEETS.iter().filter(|_| editor.kind() == Kind::Spreadsheet));
        let cases: Vec<_> = cases.copied().collect();
        let (mut editor, table) = with_tables(editor, cases.len())?;
        for (row, (formula, _)) in (1..).zip(&cases) {
            editor.set_cell(table, row, 0, "is")?;
            editor.set_formula(table, (row, 1), formula)?;
            // What is read back must mean the same.
            editor.set_formula(table, (row, 1), &editor.formula(table, (row, 1))?.unwrap())?;
        }
        let results = results(&editor, name)?;
        let wrong: Vec<_> =
            cases.iter().zip(&results).filter(|(case, result)| case.1 != *result).collect();
        assert_eq!((wrong, results.len()), (Vec::new(), cases.len()), "{name}");
    }
    Ok(())
}

#[test]
#[ignore = "needs LibreOffice and pdftotext"]
fn writer_finds_cells_among_merged_ones() -> Result<()> {
    for (mut editor, name) in
        [(Editor::new(Kind::Text)?, "a.odt"), (Editor::from_bytes(Odf::new(PROSE).sxw())?, "a.sxw")]
    {
        let table = editor.append(NewTable::new("T", 6, 4))?;
        editor.set_values(table, "D1", [[1], [10], [100]])?;
        editor.set_values(table, "A4", [["is"], ["is"], ["is"]])?;
        editor.set_formula(table, "D4", "=SUM(D1:D3)")?;
        editor.merge_cells(table, if name == "a.odt" { "A2:B3" } else { "A2:C2" })?;
        editor.merge_cells(table, "A4:C4")?;
        editor.set_formula(table, "D5", "=D4*2+D3+D2")?;
        editor.merge_cells(table, "A5:B5")?;
        editor.set_formula(table, "D6", "=D5+D4")?;
        editor.insert_columns(table, 1, 1)?;
        editor.insert_rows(table, 0, 1)?;
        editor.split_cells(table, "A6")?;
        assert_eq!(results(&editor, name)?, ["111", "332", "443"], "{name}");
    }
    Ok(())
}

#[test]
fn what_writer_would_get_wrong_is_refused() -> Result<()> {
    let (mut editor, table) = with_tables(Editor::new(Kind::Text)?, 2)?;
    editor.merge_cells(table, "A2:B2")?;
    for formula in [
        "A1&B1",
        "\"x\"",
        "SUM(A:A)",
        "A1:B1*2",
        "TRUE",
        "B2+1",
        "SUM(A1:A2)",
        "SUM(MAX(A1:B1),1)",
        "SQRT(1,2)",
        "1 2",
        "(1",
    ] {
        assert_eq!(
            editor.set_formula(table, "A3", formula).unwrap_err().kind(),
            ErrorKind::InvalidInput,
            "{formula}"
        );
    }
    editor.set_formula(table, "C2", "C3 * SUM(A1; 'Net rates'.B1) + 1")?;
    assert_eq!(editor.merge_cells(table, "B3:C3").unwrap_err().kind(), ErrorKind::Refused);
    assert_eq!(editor.formula(table, "C2")?.unwrap(), "=C3 * SUM(A1; 'Net rates'.B1) + 1");
    Ok(())
}

#[test]
#[ignore = "needs LibreOffice"]
fn a_named_cell_style_shows_in_writer() -> Result<()> {
    let (mut editor, table) = with_tables(Editor::new(Kind::Text)?, 0)?;
    editor.define_style(&StyleDefinition::new(Family::TableCell, "Tint").with_property(
        Area::TableCell,
        "fo:background-color",
        "#123456",
    ))?;
    editor.define_style(&StyleDefinition::new(Family::TableCell, "Total").with_parent("Tint"))?;
    editor.set_cell_style(table, 0, 0, "Total")?;
    let folder = tempfile::tempdir().unwrap();
    let page =
        fs::read_to_string(convert(&save(folder.path(), "a.odt", editor.to_bytes()?), "html"))
            .unwrap();
    assert!(page.contains("bgcolor=\"#123456\""), "{page}");
    Ok(())
}

#[test]
fn a_style_keeps_its_font_where_the_name_means_another() -> Result<()> {
    let with_font = |family: &str, style: &str| {
        let fonts = format!(
            r#"<office:font-face-decls><style:font-face style:name="F1" svg:font-family="{family}"/></office:font-face-decls><office:styles>"#
        );
        let style =
            odf::style(style, "Standard", r#"<style:text-properties style:font-name="F1"/>"#);
        Editor::from_bytes(Odf::new(PROSE).styles(&style).fodt().replace("<office:styles>", &fonts))
    };
    let source = with_font("Courier", "Listing")?;
    let (mut defined, mut copied) = (with_font("Arial", "Own")?, with_font("Arial", "Own")?);
    defined.define_style(&source.style_definition(Family::Paragraph, "Listing")?)?;
    copied.copy_style_from(&source, Family::Paragraph, "Listing")?;
    for mut editor in [defined, copied] {
        for style in ["Listing", "Own"] {
            editor.append(codex_core::edit::NewParagraph::new("x").with_style(style))?;
        }
        let paragraphs = codex_core::Document::from_bytes(editor.to_bytes()?)?.paragraphs().skip(1);
        let fonts: Vec<_> = paragraphs
            .map(|paragraph| paragraph.unwrap().style().font().unwrap().name().to_owned())
            .collect();
        assert_eq!(fonts, ["Courier", "Arial"]);
    }
    Ok(())
}
