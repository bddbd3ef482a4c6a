//! Styles, page styles and page breaks.

use codex_core::edit::*;
use codex_fixtures::odf::{Odf, PROSE, code, p, style};
use codex_fixtures::{CHAPTER, zips};

use crate::reopened;

fn with_landscape(bytes: impl AsRef<[u8]>) -> Editor {
    let mut editor = Editor::from_bytes(bytes).unwrap();
    editor
        .define_page_layout(&PageLayout::new("Wide").with_size(Length::cm(29.7), Length::cm(21.0)))
        .unwrap();
    editor.define_master_page(&MasterPage::new("On Its Side", "Wide")).unwrap();
    editor
}

fn breaks(editor: &Editor) -> Vec<Option<PageBreak>> {
    let saved = reopened(editor);
    saved.paragraphs().into_iter().map(|paragraph| saved.page_break(paragraph).unwrap()).collect()
}

#[test]
fn a_style_is_created_and_then_updated() {
    for (bytes, is_automatic) in [
        (CHAPTER.to_vec(), false),
        (CHAPTER.to_vec(), true),
        (Odf::new(PROSE).fodt().into(), false),
    ] {
        let mut editor = Editor::from_bytes(bytes).unwrap();
        let new =
            || StyleDefinition::new(Family::Paragraph, "Größe 1").with_automatic(is_automatic);
        editor
            .define_style(
                &new()
                    .with_parent("Preformatted Text")
                    .with_bold(true)
                    .with_font_size(Length::points(9.0)),
            )
            .unwrap();
        let update = new().with_property(Area::Paragraph, "fo:margin-left", "1cm");
        editor.define_style(&update.clone().without_property(Area::Text, "fo:font-size")).unwrap();
        editor.set_style(editor.paragraph(0).unwrap(), "Größe 1").unwrap();

        let saved = reopened(&editor);
        let first = saved.paragraph(0).unwrap();
        assert_eq!(
            saved.style_definition(Family::Paragraph, "Größe 1").unwrap(),
            update.with_parent("Preformatted Text").with_bold(true)
        );
        assert_eq!(
            saved.automatic_style(first).unwrap().as_deref(),
            is_automatic.then_some("Größe 1")
        );
        assert_eq!(
            saved.style(first).unwrap().unwrap(),
            if is_automatic { "Preformatted Text" } else { "Größe 1" }
        );
        assert_eq!(
            saved.style_names(Family::Paragraph).contains(&"Größe 1".to_owned()),
            !is_automatic
        );
    }
}

#[test]
fn a_style_that_would_be_invalid_is_refused() {
    let mut editor = Editor::from_bytes(CHAPTER).unwrap();
    let new = |name| StyleDefinition::new(Family::Paragraph, name);
    let styles = [
        new(""),
        new("A").with_parent("Missing"),
        new("Caption").with_parent("Listing"),
        new("A").with_property(Area::Text, "color", "red"),
        new("A").with_property(Area::Text, "fo:a=\"1\" b", "2"),
        new("A").with_property(Area::Table, "style:width", "1cm"),
    ];
    assert_eq!(styles.iter().find(|style| editor.define_style(style).is_ok()), None);
    assert_eq!(zips::raw_members(&editor.to_bytes().unwrap()), zips::raw_members(CHAPTER));
}

#[test]
fn a_page_break_changes_no_paragraph_that_shares_the_style() {
    let centred = style("P1", "Code", r#"<style:paragraph-properties fo:text-align="center"/>"#);
    let mut editor = with_landscape(Odf::new(&p("P1", "a").repeat(3)).automatic(&centred).odt());
    let [first, _, last] = editor.paragraphs().try_into().unwrap();
    editor.set_page_break(first, &PageBreak::after()).unwrap();
    editor.set_page_break(last, &PageBreak::before().with_master_page("On Its Side")).unwrap();
    assert_eq!(
        breaks(&editor),
        [Some(PageBreak::after()), None, Some(PageBreak::before().with_master_page("On Its Side"))]
    );
    let own = editor
        .style_definition(Family::Paragraph, &editor.automatic_style(first).unwrap().unwrap())
        .unwrap();
    assert_eq!(
        (own.parent(), own.property(Area::Paragraph, "fo:text-align")),
        (Some("Code"), Some("center"))
    );

    editor.set_style(first, "Caption").unwrap();
    editor.remove_page_break(last).unwrap();
    assert_eq!(breaks(&editor), [Some(PageBreak::after()), None, None]);
    assert_eq!(editor.style(first).unwrap().unwrap(), "Caption");
}

#[test]
fn a_master_page_after_a_paragraph_goes_with_its_break() {
    let mut editor = with_landscape(Odf::new(&code("a\nb")).odt());
    let ([first, last], switch) = (
        editor.paragraphs().try_into().unwrap(),
        PageBreak::after().with_master_page("On Its Side"),
    );
    assert!(editor.set_page_break(last, &switch).is_err());
    editor.set_page_break(first, &switch).unwrap();
    assert_eq!(breaks(&editor)[0], Some(switch));
    editor.remove_page_break(first).unwrap();
    assert_eq!(breaks(&editor), [None, None]);
}

#[test]
fn a_break_that_comes_with_a_named_style_can_be_removed_from_one_paragraph() {
    let chapter = style("Chapter", "", r#"<style:paragraph-properties fo:break-before="page"/>"#);
    let mut editor =
        Editor::from_bytes(Odf::new(&p("Chapter", "a").repeat(2)).styles(&chapter).odt()).unwrap();
    editor.remove_page_break(editor.paragraph(0).unwrap()).unwrap();
    assert_eq!(breaks(&editor), [None, Some(PageBreak::before())]);
}

#[test]
fn a_master_page_takes_another_layout() {
    let mut editor = with_landscape(CHAPTER);
    let standard =
        editor.master_page("Standard").unwrap().with_layout("Wide").with_footer(" Draft");
    editor.define_master_page(&standard).unwrap();
    editor.define_page_layout(&PageLayout::new("Wide").with_margins(Length::inches(1.0))).unwrap();
    assert!(editor.define_master_page(&MasterPage::new("Other", "Missing")).is_err());

    let saved = reopened(&editor);
    assert_eq!(saved.master_page_names(), ["Standard", "On Its Side"]);
    assert_eq!(saved.master_page("Standard").unwrap(), standard);
    let layout = saved.page_layout("Wide").unwrap();
    assert_eq!(
        (layout.size(), layout.property("fo:margin-top")),
        (Some((Length::cm(29.7), Length::cm(21.0))), Some("1in"))
    );
}
