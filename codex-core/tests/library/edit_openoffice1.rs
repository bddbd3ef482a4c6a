//! OpenOffice.org 1 files, through the same editor.

use codex_core::Result;
use codex_core::edit::*;
use codex_fixtures::{odf, zips};

use crate::edit_tables::every_value;
use crate::{PIXEL, builtin, only_code, reopened, rewritten, tracked};

#[test]
fn all_is_written_in_the_old_vocabulary_and_reads_back() -> Result<()> {
    let mut editor = Editor::new_openoffice1(Kind::Text)?;
    let style = StyleDefinition::for_text("Side Note").with_bold(true).with_property(
        Area::Text,
        "style:text-underline-style",
        "solid",
    );
    editor.define_style(&style)?;
    editor.set_keywords(["one", "two"])?;
    let heading = editor.append(NewParagraph::heading(2, "a\tb"))?;
    editor.set_page_break(heading, &PageBreak::before().with_master_page("Standard"))?;
    editor.append(NewList::numbered(["first"]))?;
    let table = editor.append(NewTable::new("Values", 1, 8))?;
    editor.set_values(table, "A1", [every_value()])?;
    editor.append(
        NewImage::new(PIXEL, Length::cm(1.0), Length::cm(1.0))
            .with_offset(Length::cm(1.0), Length::cm(1.0)),
    )?;

    let bytes = editor.to_bytes()?;
    let all = ["content.xml", "styles.xml", "meta.xml", "META-INF/manifest.xml"]
        .map(|name| zips::text(&bytes, name))
        .concat();
    for old in [
        "<text:tab-stop/>",
        "text:level=\"2\"",
        "<text:ordered-list",
        "table:value-type",
        "\"#Pictures/",
        "\"graphics\"",
        "\"Side Note\"",
        "<meta:keywords>",
        "text-underline=\"single\"",
    ] {
        assert!(all.contains(old), "{old}");
    }
    for new in ["urn:oasis", "-properties", "draw:frame", "office:value", "_20_", "page-layout"] {
        assert!(!all.contains(new), "{new}");
    }
    let editor = reopened(&editor);
    let heading = editor.headings()[0];
    assert_eq!(
        (editor.text(heading)?, editor.outline_level(heading)?, editor.style(heading)?),
        ("a\tb".to_owned(), Some(2), Some("Heading 2".to_owned()))
    );
    assert_eq!(editor.page_break(heading)?.unwrap().master_page(), Some("Standard"));
    assert_eq!(editor.values(editor.tables()[0], "A1:H1")?, [every_value()]);
    assert_eq!(
        (editor.image_bytes(editor.images()[0])?, editor.keywords().len(), editor.lists().len()),
        (PIXEL.to_vec(), 2, 1)
    );
    assert_eq!(editor.style_definition(Family::Paragraph, "Side Note")?, style);
    Ok(())
}

#[test]
fn code_is_written_back_as_plain_edits() {
    let document = odf::Odf::new(&odf::code("a;\nb;")).sxw();
    let edited = rewritten(&builtin("default"), &document, "a;\n\tnew;\nb;\n").unwrap();
    assert_eq!(only_code(&edited), "a;\n\tnew;\nb;\n");
    assert!(zips::text(&edited, "content.xml").contains("<text:tab-stop/>new;"));
    assert!(tracked("Ann", &document, "c;\n").unwrap_err().message().contains("cannot be tracked"));
}
