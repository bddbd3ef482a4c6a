//! Ranges of text, notes, comments, headers and footers.

use codex_core::Result;
use codex_core::edit::*;

use crate::{PIXEL, editor_of, odf_body, reopened};

#[test]
fn a_range_is_formatted_and_linked_across_spans() -> Result<()> {
    let mut editor = editor_of(
        r#"<text:p>one <text:span text:style-name="A">two three</text:span> four</text:p>"#,
    );
    editor.define_style(&StyleDefinition::new(Family::Text, "Red").with_color("red".parse()?))?;
    let paragraph = editor.paragraph(0)?;
    editor.format_range(paragraph, 1..7, "Red")?;
    editor.insert_link(paragraph, 8..18, "https://example.org/?a&b")?;
    assert!(editor.insert_link(paragraph, 0..9, "other").is_err());

    let editor = reopened(&editor);
    assert_eq!(editor.text(editor.paragraph(0)?)?, "one two three four");
    assert_eq!(
        editor.links(editor.paragraph(0)?)?,
        [(8..18, "https://example.org/?a&b".to_owned())]
    );
    let body = odf_body(&editor.to_bytes()?);
    assert!(
        body.contains(
            r#"<text:span text:style-name="A"><text:span text:style-name="Red">two</text:span>"#
        ),
        "{body}"
    );
    Ok(())
}

#[test]
fn notes_and_comments_leave_the_text_as_it_was() -> Result<()> {
    let mut editor = Editor::new(Kind::Text)?;
    let paragraph = editor.append("one two")?;
    assert_eq!(editor.paragraphs().len(), 1);
    let note = editor.insert_footnote(paragraph, 3, "A note")?;
    editor.insert_comment(paragraph, 4..7, "Ann", "Why?\nSay <more>.")?;
    assert!(editor.insert_endnote(note, 0, "nested").is_err());
    assert_eq!(editor.paragraphs(), [paragraph, note]);
    assert_eq!([editor.text(paragraph)?, editor.text(note)?], ["one two", "A note"]);
    assert_eq!(reopened(&editor).comments()?, [("Ann".to_owned(), "Why?\nSay <more>.".to_owned())]);
    Ok(())
}

#[test]
fn a_footer_is_content_like_any_other() -> Result<()> {
    for mut editor in [
        Editor::new(Kind::Text)?,
        Editor::new_openoffice1(Kind::Text)?,
        Editor::from_bytes(codex_fixtures::odf::Odf::new("").fodt())?,
    ] {
        editor.define_page_layout(&PageLayout::new("Small"))?;
        editor
            .define_master_page(&MasterPage::new("Letter", "Small").with_footer("{who}, page "))?;
        let body = editor.append("Dear {who}")?;
        let footer = editor.footer("Letter")?.unwrap();
        let line = editor.paragraphs_in(footer)?[0];
        editor.insert_page_field(line, 12, PageField::Number)?;
        let table = editor.insert(Position::end_of(footer), NewTable::new("Bank", 1, 1))?;
        editor.set_cell(table, 0, 0, "{who}'s bank")?;
        editor.insert(
            Position::end_of(line),
            NewImage::new(PIXEL, Length::cm(1.0), Length::cm(1.0)).with_name("Logo"),
        )?;

        assert_eq!(editor.paragraphs_containing("{who}")?[..2], [body, line]);
        assert_eq!(editor.replace_with(r"\{(\w+)\}", |found| Some(found[1].to_uppercase()))?, 3);
        let page = editor.master_page("Letter")?;
        editor.define_master_page(&page.with_footer("To WHO, page 1 of many"))?;

        let editor = reopened(&editor);
        assert_eq!((editor.paragraphs().len(), editor.header("Letter")?), (1, None));
        assert_eq!(editor.master_page("Letter")?.footer(), Some("To WHO, page 1 of many"));
        assert_eq!(editor.xml("styles")?.select("//style:footer//text:page-number")?.len(), 1);
        assert_eq!(editor.cell(editor.table("Bank")?, 0, 0)?, "WHO's bank".into());
        assert_eq!(editor.image_bytes(editor.image("Logo")?)?, PIXEL);
    }
    Ok(())
}

#[test]
fn a_replacement_that_cannot_be_stored_changes_nothing() -> Result<()> {
    let mut editor = editor_of("<text:p>a</text:p><text:p>b</text:p>");
    let before = editor.to_bytes()?;
    assert!(editor.replace_with("[ab]", |found| Some(found[0].replace('b', "\0") + "!")).is_err());
    assert!(editor.to_bytes()? == before);
    Ok(())
}

#[test]
fn a_style_starts_from_standard_and_a_named_one_carries_a_break() -> Result<()> {
    let mut editor = Editor::new(Kind::Text)?;
    editor.define_style(&StyleDefinition::new(Family::Paragraph, "Standard").with_italic(true))?;
    editor.define_style(&editor.text_style("Note"))?;
    assert_eq!(
        editor.style_definition(Family::Paragraph, "Note")?.property(Area::Text, "fo:font-style"),
        Some("italic")
    );

    let paragraph = editor.append(NewParagraph::new("Next").with_style("Note"))?;
    let named = PageBreak::before().with_style("New Page");
    editor.set_page_break(paragraph, &named)?;
    assert_eq!(
        [editor.automatic_style(paragraph)?.unwrap(), editor.style(paragraph)?.unwrap()],
        ["New Page", "Note"]
    );
    assert_eq!(editor.page_break(paragraph)?, Some(PageBreak::before()));
    assert!(editor.set_page_break(paragraph, &named).is_err());
    Ok(())
}

#[test]
fn a_search_sees_the_text_of_a_paragraph_that_has_gained_markup() -> Result<()> {
    let mut editor = editor_of("<text:p>one two</text:p><text:p>a &amp;  b</text:p><text:p/>");
    editor.define_style(&StyleDefinition::new(Family::Text, "Red"))?;
    let first = editor.paragraph(0)?;
    assert_eq!(editor.paragraphs_containing("e t")?, [first]);
    assert_eq!(editor.paragraphs_containing("a & b")?, [editor.paragraph(1)?]);
    assert_eq!(editor.paragraphs_containing("")?.len(), 3);
    editor.format_range(first, 0..3, "Red")?;
    assert_eq!(editor.paragraphs_containing("e t")?, [first]);
    assert_eq!(editor.paragraphs_containing("span")?, []);
    assert_eq!(editor.replace_text("two", "<2>")?, 1);
    assert_eq!(editor.paragraphs_containing("one <2>")?, [first]);
    Ok(())
}
