//! Paragraphs, lists, sections, bookmarks and fields.

use codex_core::ErrorKind;
use codex_core::edit::*;
use codex_fixtures::odf::*;
use codex_fixtures::{xml, zips};

use crate::{editor_of, odf_body, reopened, texts};

fn body(editor: &Editor) -> String {
    odf_body(&editor.to_bytes().unwrap())
}

fn all_text(editor: &Editor) -> Vec<String> {
    editor.paragraphs().into_iter().map(|paragraph| editor.text(paragraph).unwrap()).collect()
}

#[test]
fn paragraphs_are_found_by_position_style_and_content() {
    let inner = p("P1", &xml!["so", span("Bold", "rt"), comment("sort")]);
    let document = Odf::new(&xml![
        changes(&[("c", "deletion", &code("sort"))]),
        heading("Title"),
        table(&[&inner]),
        code("x")
    ]);
    let editor = Editor::from_bytes(document.automatic(&style("P1", "Code", "")).odt()).unwrap();
    let all = editor.paragraphs();
    assert_eq!(all_text(&editor), ["Title", "sort", "x"]);
    assert_eq!(editor.paragraph(2).unwrap(), all[2]);
    assert_eq!(editor.paragraph(3).unwrap_err().kind(), ErrorKind::NotFound);
    assert_eq!(editor.headings(), all[..1]);
    assert_eq!(editor.outline_level(all[0]).unwrap(), Some(1));
    assert_eq!(editor.paragraphs_with_style("Code"), all[1..]);
    assert_eq!(editor.paragraphs_containing("sort").unwrap(), all[1..2]);
    assert_eq!(editor.paragraphs_matching("^[Tx]").unwrap(), [all[0], all[2]]);
}

#[test]
fn lookups_stay_true_through_edits() {
    let mut editor =
        editor_of(&xml![code("a"), table(&[&code("b")]), code(&xml!["c", frame(&code("d"))])]);
    let [a, _, c, _] = editor.paragraphs_containing("").unwrap().try_into().unwrap();
    editor.insert(Position::start(), "0").unwrap();
    editor.insert(Position::before(c), "b2").unwrap();
    editor.insert(Position::after(c), NewList::bulleted(["e", "f"])).unwrap();
    editor.replace(a, NewParagraph::heading(2, "A")).unwrap();
    editor.remove(editor.tables()[0]).unwrap();
    editor.append_text(c, " +").unwrap();
    assert_eq!(all_text(&editor), ["0", "A", "b2", "c +", "d", "e", "f"]);
    assert_eq!(texts(editor.to_bytes().unwrap()), all_text(&editor));
    assert_eq!(editor.paragraphs_containing("+").unwrap(), [c]);
}

#[test]
fn what_an_edit_does_not_touch_stays_byte_for_byte() {
    let odd = "<x:y xmlns:x='urn:x'  x:z = \"1\"><?pi?></x:y><!-- c -->\n<text:p text:style-name='Code' >&#97;<![CDATA[<]]></text:p>";
    let mut editor = editor_of(&xml![odd, code("old"), odd]);
    editor.set_text(editor.paragraph(1).unwrap(), " new\t<\n").unwrap();
    assert_eq!(
        body(&editor),
        xml![odd, code("<text:s/>new<text:tab/>&lt;<text:line-break/>"), odd]
    );
}

#[test]
fn new_markup_uses_the_documents_own_prefixes() {
    let document =
        zips::map(&odt(""), |xml| xml.replace("xmlns:text=", "xmlns:text=\"urn:other\" xmlns:t="));
    let mut editor = Editor::from_bytes(document).unwrap();
    editor.append("a").unwrap();
    assert_eq!(body(&editor), "<t:p>a</t:p>");
}

#[test]
fn setting_text_keeps_what_is_anchored_in_it() {
    let [start, end] =
        ["start", "end"].map(|side| format!("<text:bookmark-{side} text:name=\"m\"/>"));
    let mut editor = editor_of(&code(&xml![start, span("Bold", "a"), "b", end, note(PROSE)]));
    editor.set_text(editor.paragraph(0).unwrap(), "new").unwrap();
    assert_eq!(body(&editor), code(&xml![start, "new", end, note(PROSE)]));
}

#[test]
fn text_is_replaced_across_spans_but_not_in_fields() {
    let field = "<text:title>colour</text:title>";
    let mut editor = editor_of(&code(&xml![span("Bold", "col"), "our,colour", field]));
    assert_eq!(editor.replace_text("colour", "hue").unwrap(), 2);
    assert_eq!(body(&editor), code(&xml![span("Bold", "hue"), ",hue", field]));
    assert_eq!(editor.replace_matches("(h)(ue)", "${2}${1}").unwrap(), 2);
    assert_eq!(all_text(&editor), ["ueh,uehcolour"]);
    assert_eq!(
        editor.replace_range(editor.paragraph(0).unwrap(), 6..9, "").unwrap_err().kind(),
        ErrorKind::Refused
    );
}

#[test]
fn a_failed_edit_changes_nothing() {
    let before = xml![list("", &[&code("é")])];
    let mut editor = editor_of(&before);
    let (item, list) = (editor.paragraph(0).unwrap(), editor.lists()[0]);
    let foreign = editor_of(&before).paragraph(0).unwrap();
    let errors = [
        editor.append("\u{1}").map(drop),
        editor
            .insert(Position::end_of(list), NewParagraph::new("a").with_style("Missing"))
            .map(drop),
        editor.insert(Position::after(item), NewTable::new("T", 1, 1)).map(drop),
        editor.insert(Position::end_of(item), "a").map(drop),
        editor.append(NewPage::new("P")).map(drop),
        editor.set_text(item, "\u{FFFF}"),
        editor.set_text(foreign, "a"),
        editor.replace_range(item, 1..2, "a"),
        editor.replace_matches("(", "").map(drop),
        editor.insert_user_field(item, 0, "Missing"),
        editor.insert_bibliography_entry(item, 0, &BibliographyEntry::new("a", "novel")),
    ];
    assert_eq!(body(&editor), before);
    insta::assert_snapshot!(errors.map(|error| error.unwrap_err().to_string()).join("\n"));
}

#[test]
fn removing_the_last_paragraph_of_an_item_or_list_removes_that_too() {
    let mut editor = editor_of(&list("", &[&code("a"), &code("b")]));
    let [a, b] = editor.paragraphs().try_into().unwrap();
    editor.remove(a).unwrap();
    assert_eq!(body(&editor), list("", &[&code("b")]));
    assert_eq!(editor.text(a).unwrap_err().kind(), ErrorKind::NotFound);
    editor.remove(b).unwrap();
    assert_eq!(body(&editor), "");
}

#[test]
fn removal_leaves_no_half_of_a_range() {
    let first = xml!["a", change("change-start", "c"), "<text:bookmark-start text:name=\"m\"/>"];
    let second = xml!["old", change("change-end", "c"), "<text:bookmark-end text:name=\"m\"/>b"];
    let mut editor =
        editor_of(&xml![changes(&[("c", "deletion", "")]), code(&first), code(&second)]);
    editor.remove(editor.paragraph(0).unwrap()).unwrap();
    assert_eq!(texts(editor.to_bytes().unwrap()), ["b"]);
    assert!(!body(&editor).contains("bookmark"));
}

#[test]
fn sections_hold_what_is_put_into_them() {
    let mut editor = Editor::new(Kind::Text).unwrap();
    let section = editor.append(NewSection::new("Notes").with_protected(true)).unwrap();
    editor.append("outside").unwrap();
    editor.insert(Position::end_of(section), "second").unwrap();
    editor.insert(Position::start_of(section), "first").unwrap();
    assert!(editor.append(NewSection::new("Notes")).is_err());
    let saved = reopened(&editor);
    assert_eq!(
        saved.paragraphs_in(saved.section("Notes").unwrap()).unwrap(),
        saved.paragraphs()[..2]
    );
    assert_eq!(saved.name(saved.sections()[0]).unwrap().as_deref(), Some("Notes"));
    assert_eq!(all_text(&saved), ["first", "second", "outside"]);
}

#[test]
fn bookmarks_come_and_go() {
    let mut editor = editor_of(&code("abc"));
    let paragraph = editor.paragraph(0).unwrap();
    editor.insert_bookmark(paragraph, 1..2, "b").unwrap();
    assert_eq!(
        body(&editor),
        code("a<text:bookmark-start text:name=\"b\"/>b<text:bookmark-end text:name=\"b\"/>c")
    );
    assert_eq!(
        (editor.bookmarks(), editor.bookmark("b").unwrap()),
        (vec!["b".to_owned()], paragraph)
    );
    editor.remove_bookmark("b").unwrap();
    assert_eq!(body(&editor), code("abc"));
}

#[test]
fn a_user_field_shows_its_new_value_everywhere() {
    let mut editor = editor_of(&code("v, v"));
    let paragraph = editor.paragraphs_containing("v").unwrap()[0];
    editor.set_user_field("Version", "old").unwrap();
    editor.insert_user_field(paragraph, 4, "Version").unwrap();
    editor.insert_user_field(paragraph, 1, "Version").unwrap();
    editor.set_user_field("Version", 1.5).unwrap();
    assert_eq!(editor.paragraphs_containing("v1.5, v1.5").unwrap(), [paragraph]);
    assert_eq!(reopened(&editor).user_fields(), [("Version".to_owned(), Value::Float(1.5))]);
}

#[test]
fn a_bibliography_entry_is_updated_in_each_citation() {
    let mut editor = editor_of(&code("ab"));
    let (paragraph, entry) = (
        editor.paragraph(0).unwrap(),
        BibliographyEntry::new("ODF", "manual").with_field("title", "ODF"),
    );
    editor.insert_bibliography_entry(paragraph, 2, &entry).unwrap();
    editor.insert_bibliography_entry(paragraph, 0, &entry).unwrap();
    editor
        .update_bibliography_entry(
            &BibliographyEntry::new("ODF", "manual").with_field("year", "2021"),
        )
        .unwrap();
    assert_eq!(reopened(&editor).bibliography_entries(), vec![entry.with_field("year", "2021"); 2]);
}

#[test]
fn text_on_a_slide_shares_one_box() {
    let mut editor = Editor::new(Kind::Presentation).unwrap();
    editor.append("a").unwrap();
    editor.append("b").unwrap();
    let second = editor.append(NewPage::new("Second")).unwrap();
    let c = editor.append("c").unwrap();
    assert_eq!(editor.paragraphs_in(second).unwrap(), [c]);
    assert_eq!(
        zips::text(&editor.to_bytes().unwrap(), "content.xml").matches("<draw:text-box>").count(),
        2
    );
}

#[test]
fn setting_text_keeps_a_paragraph_that_is_nested_in_an_unknown_element() {
    let mut editor = editor_of(&code(&xml!["a<text:box>", code("inner"), "</text:box>"]));
    editor.set_text(editor.paragraph(0).unwrap(), "b").unwrap();
    assert_eq!(all_text(&editor), ["b", "inner"]);
}

#[test]
fn a_shape_takes_paragraphs_but_no_heading() {
    let mut editor = editor_of(&p("Standard", &xml!["<draw:rect>", PROSE, "</draw:rect>"]));
    let place = Position::after(editor.paragraph(1).unwrap());
    assert!(editor.insert(place, NewParagraph::heading(1, "no")).is_err());
    editor.insert(place, "yes").unwrap();
    assert_eq!(all_text(&editor), ["", "Some prose.", "yes"]);
}
