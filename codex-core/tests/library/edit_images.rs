//! Images.

use codex_core::edit::*;
use codex_fixtures::odf::{self, Odf, code};
use codex_fixtures::zips;

use crate::edit_package::assert_well_packed;
use crate::{DOT, PIXEL, editor_of, reopened, texts};

fn pixel() -> NewImage {
    NewImage::new(PIXEL, Length::cm(2.0), Length::cm(1.0))
}

fn pictures(editor: &Editor) -> usize {
    let bytes = editor.to_bytes().unwrap();
    assert_well_packed(&bytes);
    zips::members(&bytes).iter().filter(|member| member.0.starts_with("Pictures/")).count()
}

#[test]
fn an_image_is_inserted_exported_and_replaced_in_packages_and_flat_files() {
    for bytes in [odf::odt(""), Odf::new("").fodt().into()] {
        let mut editor = Editor::from_bytes(bytes).unwrap();
        editor.define_style(&StyleDefinition::for_image("Figure")).unwrap();
        editor
            .append(pixel().with_name("Logo").with_anchor(Anchor::Paragraph).with_style("Figure"))
            .unwrap();

        let mut saved = reopened(&editor);
        let image = saved.image("Logo").unwrap();
        assert_eq!(saved.images(), [image]);
        assert_eq!(saved.image_bytes(image).unwrap(), PIXEL);
        assert_eq!(saved.style(image).unwrap().unwrap(), "Figure");
        saved.set_image_bytes(image, DOT).unwrap();

        let saved = reopened(&saved);
        assert_eq!(saved.image_bytes(saved.images()[0]).unwrap(), DOT.as_bytes());
        assert_eq!(
            saved.image_size(saved.images()[0]).unwrap(),
            Some((Length::cm(2.0), Length::cm(1.0)))
        );
    }
}

#[test]
fn a_file_goes_when_its_last_image_does() {
    let mut editor = Editor::new(Kind::Text).unwrap();
    let (first, second) = (editor.append(pixel()).unwrap(), editor.append(pixel()).unwrap());
    assert_eq!(pictures(&editor), 1);
    editor.set_image_bytes(first, DOT).unwrap();
    assert_eq!((pictures(&editor), editor.image_bytes(second).unwrap()), (2, PIXEL.to_vec()));
    editor.remove(second).unwrap();
    assert_eq!(pictures(&editor), 1);
    editor.remove(editor.paragraph(0).unwrap()).unwrap();
    assert_eq!(pictures(&editor), 0);
}

#[test]
fn removing_an_image_loses_no_space_and_no_other_member() {
    let mut editor =
        editor_of(&code("a <draw:frame><draw:image xlink:href=\"styles.xml\"/></draw:frame> b"));
    editor.remove(editor.images()[0]).unwrap();
    assert_eq!(texts(editor.to_bytes().unwrap()), ["a  b"]);
    assert!(editor.into_package().unwrap().contains("styles"));
}

#[test]
fn a_linked_image_gives_its_link_and_is_not_fetched() {
    let editor =
        editor_of(&code("<draw:frame><draw:image xlink:href=\"../logo.png\"/></draw:frame>"));
    assert_eq!(editor.image_link(editor.images()[0]).unwrap().unwrap(), "../logo.png");
    assert_eq!(
        editor.image_bytes(editor.images()[0]).unwrap_err().kind(),
        codex_core::ErrorKind::NotFound
    );
}

#[test]
fn an_image_that_cannot_be_shown_is_refused() {
    let mut editor = Editor::new(Kind::Text).unwrap();
    let (one, none) = (Length::cm(1.0), Length::cm(0.0));
    for image in [
        NewImage::new("text", one, one),
        NewImage::new(PIXEL, one, none),
        pixel().with_style("Missing"),
    ] {
        assert!(editor.append(image).is_err());
    }
    assert_eq!((editor.paragraphs().len(), pictures(&editor)), (0, 0));
}
