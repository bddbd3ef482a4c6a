//! What LibreOffice and OODoc make of edited tables, and of OpenOffice.org 1 files.

use std::{fs, process::Command};

use codex_core::Result;
use codex_core::edit::*;
use codex_fixtures::programs::{convert, output_of};

use crate::other_programs::{TRICKY, save, with_everything};

/// Uses each call that changes a table's shape, and in text each that adds to a paragraph.
pub fn filled(mut editor: Editor) -> Result<Vec<u8>> {
    let table = editor.append(NewTable::new("Items", 4, 3))?;
    editor.set_values(table, "A1", [["Heading"]])?;
    editor.merge_cells(table, "A1:C1")?;
    editor.set_values(table, "A2", [[2, 10]])?;
    editor.set_formula(table, "C2", "=A2*B2")?;
    editor.set_formula(table, "C3", "=SUM(C2:C2)")?;
    editor.set_number_format(table, "C2:C3", &NumberFormat::grouped(2))?;
    editor.set_cell(table, 3, 0, Value::Date("2026-03-01".into()))?;
    editor.set_number_format(table, "A4", &NumberFormat::date("D MMMM YYYY")?)?;
    editor.set_column_width(table, 0, Length::cm(5.0))?;
    editor.repeat_row(table, 1, 2)?;
    editor.set_values(table, "A3", [[3, 1000], [9, 9]])?;
    editor.delete_rows(table, 3..4)?;
    editor.insert_columns(table, 1, 2)?;
    editor.delete_columns(table, 1..2)?;
    editor.insert_rows(table, 3, 1)?;
    if editor.kind() == Kind::Spreadsheet {
        editor.set_cell_comment(table, "A2", "Ann", "Count")?;
        return editor.to_bytes();
    }
    let line = editor.append("Due: and linked")?;
    editor.define_style(
        &StyleDefinition::new(Family::Text, "Loud").with_background("yellow".parse()?),
    )?;
    editor.format_range(line, 0..4, "Loud")?;
    editor.insert_link(line, 9..15, "https://example.org")?;
    editor.insert_comment(line, 5..8, "Ann", "Why?")?;
    editor.insert_footnote(line, 15, "A footnote")?;
    editor.set_user_field("Due", Value::Date("2026-04-02".into()))?;
    editor.insert_user_field(line, 4, "Due")?;
    editor.append(&editor.copy(line)?)?;
    editor.define_master_page(&editor.master_page("Standard")?.with_footer("Page "))?;
    let footer = editor.paragraphs_containing("Page ")?[0];
    editor.insert_page_field(footer, 5, PageField::Number)?;
    editor.insert_user_field(footer, 0, "Due")?;
    let last = editor.append("Next")?;
    editor.set_page_break(last, &PageBreak::before().with_style("Break"))?;
    editor.to_bytes()
}

/// The words on LibreOffice's pages.
fn printed(name: &str, bytes: &[u8]) -> String {
    let folder = tempfile::tempdir().unwrap();
    let pdf = convert(&save(folder.path(), name, bytes), "pdf");
    Vec::from_iter(
        output_of(Command::new("pdftotext").arg("-layout").arg(pdf).arg("-")).split_whitespace(),
    )
    .join(" ")
}

#[test]
#[ignore = "needs LibreOffice and pdftotext"]
fn libreoffice_works_out_the_formulas_in_both_vocabularies() -> Result<()> {
    for (name, editor) in [
        ("a.ods", Editor::new(Kind::Spreadsheet)?),
        ("a.sxc", Editor::new_openoffice1(Kind::Spreadsheet)?),
        ("a.odt", Editor::new(Kind::Text)?),
        ("a.sxw", Editor::new_openoffice1(Kind::Text)?),
    ] {
        let in_text = ["Due:2026-04-02 and linked2", "A footnote", "2026-04-02Page 2"]
            .into_iter()
            .filter(|_| editor.kind() == Kind::Text);
        let expected: Vec<_> =
            in_text.chain(["Heading 2 10 20.00 3 1000 3,000.00 3,020.00 1 March 2026"]).collect();
        let text = printed(name, &filled(editor)?);
        assert!(expected.iter().all(|words| text.contains(words)), "{name}: {text}");
    }
    Ok(())
}

#[test]
#[ignore = "needs LibreOffice"]
fn calc_shows_new_results_in_a_sheet_that_it_saved_itself() -> Result<()> {
    let folder = tempfile::tempdir().unwrap();
    let saved =
        convert(&save(folder.path(), "a.ods", filled(Editor::new(Kind::Spreadsheet)?)?), "ods");
    let mut editor = Editor::from_bytes(fs::read(saved).unwrap())?;
    let sheet = editor.table("Items")?;
    assert_eq!(editor.values(sheet, "D5")?, [[Value::Float(3020.0)]]);
    editor.set_cell(sheet, 1, 0, 5)?;
    editor.insert_rows(sheet, 2, 1)?;
    editor.replace_text("Heading", "one\ntwo\tthree")?;
    let csv = fs::read_to_string(convert(&save(folder.path(), "b.ods", editor.to_bytes()?), "csv"))
        .unwrap();
    assert!(csv.contains("one\ntwo\tthree") && csv.contains("3050"), "{csv}");
    Ok(())
}

#[test]
#[ignore = "needs LibreOffice"]
fn libreoffice_reads_openoffice_1_files() -> Result<()> {
    let folder = tempfile::tempdir().unwrap();
    for (kind, old, new) in [
        (Kind::Text, "sxw", "fodt"),
        (Kind::Spreadsheet, "sxc", "fods"),
        (Kind::Presentation, "sxi", "fodp"),
        (Kind::Drawing, "sxd", "fodg"),
    ] {
        let path = save(
            folder.path(),
            &format!("a.{old}"),
            with_everything(Editor::new_openoffice1(kind)?)?,
        );
        let read = Editor::from_bytes(fs::read(convert(&path, new)).unwrap())?;
        assert_eq!(
            (read.kind(), read.images().len(), read.keywords().len()),
            (kind, 1, 2),
            "{old}"
        );
        assert_eq!(read.metadata(MetadataField::Title).unwrap(), "A & B");
        if kind != Kind::Spreadsheet {
            assert_eq!(
                (read.paragraphs_containing(TRICKY)?.len(), read.lists().len()),
                (1, 1),
                "{old}"
            );
        }
        if kind == Kind::Text {
            assert_eq!(
                read.style_definition(Family::Paragraph, "Side Note")?
                    .property(Area::Text, "fo:font-weight"),
                Some("bold")
            );
            assert_eq!(
                read.page_break(read.paragraphs_containing("Sideways")?[0])?.unwrap().master_page(),
                Some("On Its Side")
            );
            assert_eq!(read.master_page("On Its Side")?.footer(), Some("Foot"));
        }
        if let Ok(table) = read.table("Values") {
            assert_eq!(
                read.cell(table, if kind == Kind::Text { 2 } else { 0 }, 1)?.to_string(),
                "-1.5",
                "{old}"
            );
        }
    }
    Ok(())
}

#[test]
#[ignore = "needs Perl's OpenOffice::OODoc"]
fn oodoc_reads_openoffice_1_files_and_we_edit_its_own() -> Result<()> {
    let folder = tempfile::tempdir().unwrap();
    let perl = |script: &str, path: &std::path::Path| {
        output_of(Command::new("perl").args(["-MOpenOffice::OODoc", "-e", script]).arg(path))
    };
    let read = r#"
        odfLocalEncoding("utf8");
        my $file = odfContainer($ARGV[0]);
        my ($text, $meta) = (odfDocument(container => $file, part => "content"), odfMeta(container => $file));
        my $table = $text->getTable("Values");
        print join "|", $text->isOpenDocument ? "new" : "old", $text->contentClass, $text->imageSize("Logo"), $meta->title, $meta->keywords,
            $table ? $text->cellValue($table, 1, 1) : $text->getText($text->selectParagraphByStyle("Side Note"));
    "#;
    for (kind, class) in [
        (Kind::Text, "text"),
        (Kind::Spreadsheet, "spreadsheet"),
        (Kind::Presentation, "presentation"),
        (Kind::Drawing, "drawing"),
    ] {
        let own = folder.path().join(class);
        perl(
            &format!("odfContainer($ARGV[0], create => '{class}', opendocument => 'off')->save"),
            &own,
        );
        for editor in [Editor::new_openoffice1(kind)?, Editor::from_bytes(fs::read(own).unwrap())?]
        {
            let last =
                if matches!(kind, Kind::Text | Kind::Spreadsheet) { "middle" } else { TRICKY };
            assert_eq!(
                perl(read, &save(folder.path(), "edited", with_everything(editor)?)),
                format!("old|{class}|2cm|1cm|A & B|one|two|{last}")
            );
        }
    }
    Ok(())
}
