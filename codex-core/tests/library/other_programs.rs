//! What other programs make of our files. `.ci/run` installs them and runs these tests.

use std::path::{Path, PathBuf};
use std::{fs, process::Command};

use codex_core::edit::*;
use codex_core::{Config, Result};
use codex_fixtures::programs::{convert, folder_named_by, output_of, text_in_writer};
use codex_fixtures::{CHAPTER, WORD_CHAPTER, config, odf, zips};

use crate::edit_tables::every_value;
use crate::{PIXEL, builtin, rewritten, texts};

pub const TRICKY: &str = "  if (a < b)  {\tgo(\"é\"); } ";

pub fn save(folder: &Path, name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
    fs::write(folder.join(name), bytes).unwrap();
    folder.join(name)
}

/// Uses every ability that the document's kind has.
pub fn with_everything(mut editor: Editor) -> Result<Vec<u8>> {
    editor.set_metadata(MetadataField::Title, "A & B")?;
    editor.set_metadata(MetadataField::CreationDate, "2026-03-01T14:30:00")?;
    editor.set_keywords(["one", "two"])?;
    for (index, value) in every_value().into_iter().enumerate() {
        editor.set_property(&format!("p{index}"), value)?;
    }
    editor.define_style(
        &StyleDefinition::for_text("Side Note").with_font("Liberation Sans").with_bold(true),
    )?;
    editor.define_style(&StyleDefinition::for_image("Figure"))?;
    if matches!(editor.kind(), Kind::Text | Kind::Spreadsheet) {
        let table = editor.append(NewTable::new("Values", 2, 8))?;
        editor.append_row(table, every_value())?;
        editor.set_cell(table, 1, 1, "middle")?;
    } else {
        editor.append(NewPage::new("Second"))?;
    }
    let image = NewImage::new(PIXEL, Length::cm(2.0), Length::cm(1.0))
        .with_name("Logo")
        .with_description("Black");
    editor.append(image.with_style("Figure").with_anchor(Anchor::Paragraph))?;
    if editor.kind() != Kind::Spreadsheet {
        editor.append(NewParagraph::new(TRICKY).with_style("Side Note"))?;
        editor.append(NewList::numbered(["first", "second"]))?;
    }
    if editor.kind() == Kind::Text {
        editor.define_page_layout(
            &PageLayout::new("Wide").with_size(Length::cm(29.7), Length::cm(21.0)),
        )?;
        editor.define_master_page(
            &MasterPage::new("On Its Side", "Wide").with_footer("Foot").with_header("Head"),
        )?;
        let section = editor.append(NewSection::new("Notes"))?;
        let heading =
            editor.insert(Position::end_of(section), NewParagraph::heading(1, "Version "))?;
        editor.set_user_field("Version", "1.5")?;
        editor.insert_user_field(heading, 8, "Version")?;
        editor.insert_bookmark(heading, 0..7, "here")?;
        editor.set_page_break(heading, &PageBreak::after())?;
        let cited = editor.append("See ")?;
        editor.insert_bibliography_entry(
            cited,
            4,
            &BibliographyEntry::new("ODF", "manual").with_field("year", "2021"),
        )?;
        let last = editor.append("Sideways")?;
        editor.set_page_break(cited, &PageBreak::after().with_master_page("On Its Side"))?;
        editor.append_text(last, ".")?;
    }
    editor.to_bytes()
}

fn created(kind: Kind) -> Vec<u8> {
    with_everything(Editor::new(kind).unwrap()).unwrap()
}

#[test]
#[ignore = "needs jing, and the ODF 1.3 schemas in $ODF_SCHEMAS"]
fn created_documents_are_valid() {
    let folder = tempfile::tempdir().unwrap();
    let flat = with_everything(Editor::from_bytes(odf::Odf::new("").fodt()).unwrap()).unwrap();
    let (mut parts, mut manifests) = (vec![save(folder.path(), "flat.fodt", flat)], Vec::new());
    let kinds = [Kind::Text, Kind::Spreadsheet, Kind::Presentation, Kind::Drawing];
    let documents = kinds
        .into_iter()
        .flat_map(|kind| [Editor::new(kind).unwrap().to_bytes().unwrap(), created(kind)])
        .chain(
            [Kind::Text, Kind::Spreadsheet]
                .map(|kind| crate::filled_templates::filled(Editor::new(kind).unwrap()).unwrap()),
        );
    for (index, document) in documents.enumerate() {
        let unpack = |name: &str| {
            save(
                folder.path(),
                &format!("{index}-{}", name.replace('/', "-")),
                zips::text(&document, name),
            )
        };
        parts.extend(["content.xml", "styles.xml", "meta.xml"].map(unpack));
        manifests.push(unpack("META-INF/manifest.xml"));
    }
    for (schema, files) in [("schema", parts), ("manifest-schema", manifests)] {
        let schema = folder_named_by("ODF_SCHEMAS").join(format!("OpenDocument-v1.3-{schema}.rng"));
        assert_eq!(output_of(Command::new("jing").arg("-i").arg(schema).args(files)), "");
    }
}

#[test]
#[ignore = "needs jing"]
fn the_configuration_schema_agrees_with_the_reader() {
    let (folder, configs) =
        (tempfile::tempdir().unwrap(), Path::new(env!("CARGO_MANIFEST_DIR")).join("../configs"));
    let jing = |files: &[PathBuf]| {
        Command::new("jing")
            .arg(configs.join("config.rng"))
            .args(files)
            .output()
            .unwrap()
            .status
            .success()
    };
    let every_element = Config::elements().map(|(name, _)| match name {
        "monospace" | "doxygen" | "detect" => format!("<{name}/>"),
        "test" => r#"<test extension=".c" build="cc {}"/>"#.to_owned(),
        "ignore" => "<ignore>line-too-wide</ignore>".to_owned(),
        _ => format!("<{name}>c</{name}>"),
    });
    let every_element = config(&every_element.collect::<String>());
    Config::from_xml(&every_element).unwrap();
    let mut files: Vec<_> =
        Config::builtin_names().map(|name| configs.join(format!("{name}.xml"))).collect();
    files.push(save(folder.path(), "all.xml", every_element));
    assert!(jing(&files));
    for wrong in ["<caption>C</caption>", "<code>C</code><prefx/>"] {
        assert!(
            !jing(&[save(folder.path(), "wrong.xml", config(wrong))])
                && Config::from_xml(config(wrong)).is_err()
        );
    }
}

#[test]
#[ignore = "needs LibreOffice and pdfinfo"]
fn writer_reads_a_created_document() {
    let folder = tempfile::tempdir().unwrap();
    let path = save(folder.path(), "created.odt", created(Kind::Text));
    let resaved = Editor::from_bytes(fs::read(convert(&path, "fodt")).unwrap()).unwrap();
    let paragraph = resaved.paragraphs_containing(TRICKY).unwrap()[0];
    assert_eq!(resaved.style(paragraph).unwrap().unwrap(), "Side Note");
    assert_eq!(resaved.cell(resaved.table("Values").unwrap(), 2, 0).unwrap(), every_value()[0]);
    assert_eq!(resaved.style(resaved.image("Logo").unwrap()).unwrap().unwrap(), "Figure");
    assert_eq!(resaved.text(resaved.bookmark("here").unwrap()).unwrap(), "Version 1.5");
    assert_eq!(resaved.bibliography_entries()[0].field("year"), Some("2021"));
    assert_eq!((resaved.property("p1"), resaved.keywords().len()), (Some(Value::Float(-1.5)), 2));

    let pages = output_of(Command::new("pdfinfo").args(["-l", "9"]).arg(convert(&path, "pdf")));
    let widths: Vec<_> = pages
        .lines()
        .filter_map(|line| Some(&line.split_once(" size:  ")?.1[..3]))
        .take(3)
        .collect();
    assert!(widths == ["595", "595", "841"] && pages.contains("Pages:           3"), "{pages}");
}

#[test]
#[ignore = "needs LibreOffice"]
fn calc_impress_and_draw_read_created_documents() {
    let folder = tempfile::tempdir().unwrap();
    let resave = |kind, extension: &str| {
        let path = save(folder.path(), &format!("created.{extension}"), created(kind));
        let resaved =
            Editor::from_bytes(fs::read(convert(&path, &format!("f{extension}"))).unwrap())
                .unwrap();
        assert_eq!((resaved.kind(), resaved.images().len()), (kind, 1));
        resaved
    };
    let sheets = resave(Kind::Spreadsheet, "ods");
    let cell = |column| sheets.cell(sheets.table("Values").unwrap(), 0, column).unwrap();
    assert_eq!(
        [1, 2, 4, 6, 7].map(cell),
        [1, 2, 4, 6, 7].map(|column| every_value()[column].clone())
    );
    let csv = fs::read_to_string(convert(&folder.path().join("created.ods"), "csv")).unwrap();
    assert!(csv.starts_with(&format!("\"{}\",", every_value()[0])), "{csv}");
    assert_eq!(
        (cell(3).to_string().starts_with("9.5"), cell(5)),
        (true, Value::Time("PT14H30M00S".into()))
    );
    for (kind, extension) in [(Kind::Presentation, "odp"), (Kind::Drawing, "odg")] {
        let pages = resave(kind, extension);
        assert_eq!(pages.text(pages.paragraphs_in(pages.pages()[1]).unwrap()[1]).unwrap(), TRICKY);
    }
}

#[test]
#[ignore = "needs Perl's OpenOffice::OODoc"]
fn oodoc_reads_a_created_document() {
    let script = r#"
        odfLocalEncoding("utf8");
        my $file = odfContainer($ARGV[0]);
        my ($text, $meta) = (odfDocument(container => $file, part => "content"), odfMeta(container => $file));
        print join "|", $text->getText($text->selectParagraphByStyle("Side_20_Note")), $text->cellValue("Values", 2, 1),
            $text->userFieldValue("Version"), $text->imageSize("Logo"), $meta->title, $meta->keywords;
    "#;
    let folder = tempfile::tempdir().unwrap();
    let path = save(folder.path(), "created.odt", created(Kind::Text));
    let read =
        output_of(Command::new("perl").args(["-MOpenOffice::OODoc", "-e", script]).arg(path));
    assert_eq!(read, format!("{TRICKY}|-1.5|1.5|2cm|1cm|A & B|one|two"));
}

#[test]
#[ignore = "needs LibreOffice"]
fn writer_shows_code_that_was_written_back() {
    let folder = tempfile::tempdir().unwrap();
    let code = format!("#include <vector>\n\n{TRICKY}\n}}\n");
    for (name, chapter) in [("chapter.odt", CHAPTER), ("chapter.docx", WORD_CHAPTER)] {
        let edited = rewritten(&builtin("default"), chapter, &code).unwrap();
        let shown = text_in_writer(&save(folder.path(), name, edited));
        assert!(shown.contains(&format!("numbers\n{code}To sort")), "{name}: {shown}");
    }
}

#[test]
#[ignore = "needs a folder of manuscripts in $MANUSCRIPTS"]
fn real_documents_are_saved_as_they_were_opened() {
    let folders = fs::read_dir(folder_named_by("MANUSCRIPTS")).unwrap();
    let files = folders
        .filter_map(|folder| fs::read_dir(folder.unwrap().path()).ok())
        .flatten()
        .map(|file| file.unwrap().path());
    let is_odf = |path: &PathBuf| {
        path.extension().is_some_and(|end| {
            ["odt", "ott", "odm", "fodt", "sxw"].iter().any(|known| end == *known)
        })
    };
    let files: Vec<_> = files.filter(is_odf).collect();
    assert!(!files.is_empty());
    for path in files {
        let bytes = fs::read(&path).unwrap();
        let mut editor = Editor::from_bytes(&bytes).unwrap();
        let sorted = |zip: &[u8]| match zip.starts_with(b"PK") {
            true => zips::members(zip).into_iter().collect(),
            false => std::collections::BTreeMap::from([(String::new(), zip.to_vec())]),
        };
        assert!(sorted(&editor.to_bytes().unwrap()) == sorted(&bytes), "{path:?}");
        editor.append("added").unwrap();
        assert!(
            texts(editor.to_bytes().unwrap()) == [texts(&bytes), vec!["added".to_owned()]].concat(),
            "{path:?}"
        );
    }
}
