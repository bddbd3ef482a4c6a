//! Copies of elements, styles and whole editors.

use codex_core::Result;
use codex_core::edit::*;

use crate::{PIXEL, reopened};

fn with_mark(colour: &str) -> Result<Editor> {
    let mut editor = Editor::new(Kind::Text)?;
    editor.define_style(
        &StyleDefinition::new(Family::Text, "T1").with_automatic(true).with_color(colour.parse()?),
    )?;
    Ok(editor)
}

#[test]
fn a_copy_brings_its_styles_images_and_fields_along() -> Result<()> {
    let (mut source, mut target) = (with_mark("red")?, with_mark("blue")?);
    source.define_style(&StyleDefinition::for_text("Base"))?;
    source
        .define_style(&StyleDefinition::new(Family::Paragraph, "Side Note").with_parent("Base"))?;
    let section = source.append(NewSection::new("Terms"))?;
    let line = source.insert(
        Position::end_of(section),
        NewParagraph::new("Pay ").with_span("now", "T1").with_style("Side Note"),
    )?;
    source.insert_bookmark(line, 0..3, "due")?;
    source.set_user_field("Days", 30)?;
    source.insert_user_field(line, 4, "Days")?;
    source.insert(
        Position::end_of(line),
        NewImage::new(PIXEL, Length::cm(1.0), Length::cm(1.0)).with_name("Logo"),
    )?;

    let copy = source.copy(section)?;
    let names = [(); 3]
        .map(|()| target.append(&copy).and_then(|section| target.name(section)).unwrap().unwrap());
    assert_eq!(names, ["Terms", "Terms_2", "Terms_3"]);
    let target = reopened(&target);
    assert_eq!((target.bookmarks().len(), target.user_field("Days")), (3, Some(30.into())));
    assert_eq!(target.image_bytes(target.image("Logo_3")?)?, PIXEL);
    assert_eq!(target.style_definition(Family::Paragraph, "Side Note")?.parent(), Some("Base"));
    assert!(target.style_definition(Family::Paragraph, "Base").is_ok());
    let xml = target.xml("content")?;
    let span = xml.attribute(xml.select("//text:span")?[2], "text:style-name")?.unwrap();
    let colour = |name| {
        target
            .style_definition(Family::Text, name)
            .unwrap()
            .property(Area::Text, "fo:color")
            .map(str::to_owned)
    };
    assert_eq!([colour(&span).unwrap(), colour("T1").unwrap()], ["#ff0000", "#0000ff"]);
    Ok(())
}

#[test]
fn a_style_is_copied_with_its_parents_and_fonts() -> Result<()> {
    let source = Editor::from_bytes(codex_fixtures::CHAPTER)?;
    let mut target = Editor::new(Kind::Text)?;
    target.copy_style_from(&source, Family::Paragraph, "Preformatted Text")?;
    let style = reopened(&target).style_definition(Family::Paragraph, "Preformatted Text")?;
    assert_eq!(style, source.style_definition(Family::Paragraph, "Preformatted Text")?);
    assert!(
        Editor::new_openoffice1(Kind::Text)?
            .copy_style_from(&source, Family::Paragraph, "Standard")
            .is_err()
    );
    Ok(())
}

#[test]
fn a_clone_takes_the_handles_of_its_time_and_no_later_ones() -> Result<()> {
    let mut template = Editor::new(Kind::Text)?;
    let line = template.append("Dear {name}")?;
    let mut letter = template.clone();
    letter.set_text(line, "Dear Ann")?;
    assert_eq!([template.text(line)?, letter.text(line)?], ["Dear {name}", "Dear Ann"]);
    assert!(letter.text(template.append("Later")?).is_err());
    Ok(())
}
