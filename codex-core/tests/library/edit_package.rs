//! Packages, new documents and metadata.

use codex_core::ErrorKind;
use codex_core::edit::{Editor, Kind, MetadataField, Package, Value};
use codex_fixtures::odf::{self, Odf};
use codex_fixtures::{CHAPTER, WORD_CHAPTER, zips};

use crate::{PIXEL, reopened, texts};

/// Holds a saved package to ODF 1.3 part 2, 3.2 and 3.3.
#[track_caller]
pub fn assert_well_packed(zip: &[u8]) {
    let (flags, method, extra) = (zip[6] & 8, &zip[8..10], &zip[28..30]);
    assert_eq!(
        (flags, method, extra, &zip[30..38]),
        (0, &[0, 0][..], &[0, 0][..], &b"mimetype"[..])
    );
    let manifest = zips::text(zip, "META-INF/manifest.xml");
    let paths = manifest
        .split("full-path=\"")
        .skip(1)
        .map(|rest| rest.split('"').next().unwrap().replace("&amp;", "&"));
    let is_file = |name: &String| {
        !name.ends_with('/') && name != "mimetype" && name != "META-INF/manifest.xml"
    };
    let mut listed: Vec<_> = paths.filter(is_file).collect();
    let mut present: Vec<_> =
        zips::members(zip).into_iter().map(|member| member.0).filter(is_file).collect();
    listed.sort();
    present.sort();
    assert_eq!(listed, present);
}

#[test]
fn opening_and_saving_changes_no_member() {
    for zip in [CHAPTER, WORD_CHAPTER, &Odf::new("").sxw(), &zips::archive([("a/b.txt", "a")])] {
        assert_eq!(
            zips::raw_members(&Package::from_bytes(zip).unwrap().to_bytes().unwrap()),
            zips::raw_members(zip)
        );
    }
    let mut saved = Vec::new();
    Editor::from_bytes(CHAPTER).unwrap().write_to(&mut saved).unwrap();
    assert_eq!(zips::raw_members(&saved), zips::raw_members(CHAPTER));
    let flat = Odf::new("<!-- a --><text:p  >&#97;</text:p >").fodt();
    assert_eq!(Editor::from_bytes(&flat).unwrap().to_bytes().unwrap(), flat.as_bytes());
}

#[test]
fn the_manifest_follows_each_change() {
    let mut package = Package::from_bytes(CHAPTER).unwrap();
    package.write("Pictures/a & b.PNG", PIXEL).unwrap();
    package.write_with_media_type("data", "1", "text/x-number").unwrap();
    package.remove("settings").unwrap();
    let other = zips::with(&odf::odt(""), "big.txt", "ab".repeat(9_000));
    package.copy_from(&Package::from_bytes(&other).unwrap(), "big.txt", "copy.txt").unwrap();

    let saved = package.to_bytes().unwrap();
    assert_well_packed(&saved);
    assert_eq!(
        zips::raw_members(&saved).pop().unwrap().1,
        zips::raw_members(&other).pop().unwrap().1
    );
    let saved = Package::from_bytes(saved).unwrap();
    assert_eq!(saved.media_type_of("Pictures/a & b.PNG").as_deref(), Some("image/png"));
    assert_eq!(saved.media_type_of("data").as_deref(), Some("text/x-number"));
    assert_eq!(saved.read("settings").unwrap_err().kind(), ErrorKind::NotFound);
}

#[test]
fn a_package_that_lacks_a_manifest_gets_one_when_it_changes() {
    let mut package =
        Package::from_bytes(zips::without(&odf::odt(""), &["META-INF/manifest.xml"])).unwrap();
    package.write("a.txt", "a").unwrap();
    assert_well_packed(&package.to_bytes().unwrap());
}

#[test]
fn names_that_would_break_the_package_are_refused() {
    let mut package = Package::from_bytes(CHAPTER).unwrap();
    for name in ["", "/a", "../a", "a//b", "a\\b", "a\0", "META-INF/manifest.xml"] {
        assert_eq!(
            package.write(name, "x").unwrap_err().kind(),
            ErrorKind::InvalidInput,
            "{name:?}"
        );
    }
    assert_eq!(zips::raw_members(&package.to_bytes().unwrap()), zips::raw_members(CHAPTER));
}

#[test]
fn other_formats_have_the_package_operations_only() {
    for (zip, cause) in [
        (&zips::archive([("b.txt", "b")])[..], "no OpenDocument"),
        (WORD_CHAPTER, "no OpenDocument"),
    ] {
        let error = Editor::from_bytes(zip).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Unsupported && error.message().contains(cause),
            "{error}"
        );
        let mut package = Package::from_bytes(zip).unwrap();
        package.write("a.txt", "a").unwrap();
        assert_eq!(zips::text(&package.to_bytes().unwrap(), "a.txt"), "a");
    }
}

#[test]
fn each_kind_of_document_can_be_created() {
    for kind in [Kind::Text, Kind::Spreadsheet, Kind::Presentation, Kind::Drawing] {
        let bytes = Editor::new(kind).unwrap().to_bytes().unwrap();
        assert_well_packed(&bytes);
        assert_eq!(zips::text(&bytes, "mimetype"), kind.media_type());
        assert_eq!(Editor::from_bytes(bytes).unwrap().kind(), kind);
    }
}

#[test]
fn a_template_becomes_a_document() {
    let template = Odf::new(odf::PROSE).package(&format!("{}-template", odf::TEXT));
    let bytes = Editor::from_template(template).unwrap().to_bytes().unwrap();
    let package = Package::from_bytes(&bytes).unwrap();
    assert_eq!(
        [package.media_type(), package.media_type_of("/")],
        [(); 2].map(|()| Some(odf::TEXT.to_owned()))
    );
    assert_eq!(texts(bytes), ["Some prose."]);
}

#[test]
fn metadata_is_kept_in_packages_and_flat_files() {
    let document = Odf::new("").property("twice", "a").property("twice", "b").property("gone", "");
    let bare = zips::without(&document.odt(), &["meta.xml"]);
    for bytes in [document.odt(), document.fodt().into(), bare] {
        let mut editor = Editor::from_bytes(bytes).unwrap();
        let properties = [
            ("twice", Value::from(" <c> ")),
            ("n", 2.5.into()),
            ("b", true.into()),
            ("d", Value::Date("2028-02-29".into())),
        ];
        properties
            .iter()
            .for_each(|(name, value)| editor.set_property(name, value.clone()).unwrap());
        editor.remove_property("gone");
        editor.set_metadata(MetadataField::Title, "Old").unwrap();
        editor.set_metadata(MetadataField::Title, "A & B").unwrap();
        editor.set_keywords(["a, b", "c"]).unwrap();

        let saved = reopened(&editor);
        assert_eq!(saved.properties(), properties.map(|(name, value)| (name.to_owned(), value)));
        assert_eq!(saved.metadata(MetadataField::Title).as_deref(), Some("A & B"));
        assert_eq!(saved.keywords(), ["a, b", "c"]);
    }
}

#[test]
fn values_that_odf_cannot_hold_are_refused() {
    let mut editor = Editor::from_bytes(CHAPTER).unwrap();
    for value in [
        f64::NAN.into(),
        "\0".into(),
        Value::Date("2027-02-29".into()),
        Value::Date("1/2/27".into()),
        Value::Time("PT".into()),
    ] {
        assert_eq!(editor.set_property("p", value).unwrap_err().kind(), ErrorKind::InvalidInput);
    }
    assert!(editor.set_metadata(MetadataField::CreationDate, "2026-03-01").is_err());
    assert_eq!(zips::raw_members(&editor.to_bytes().unwrap()), zips::raw_members(CHAPTER));
}

#[test]
fn a_document_can_be_saved_over_its_own_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("chapter.odt");
    std::fs::write(&path, CHAPTER).unwrap();
    let editor = Editor::from_reader(std::fs::File::open(&path).unwrap()).unwrap();
    editor.write_to(std::fs::File::create(&path).unwrap()).unwrap();
    assert_eq!(zips::raw_members(&std::fs::read(path).unwrap()), zips::raw_members(CHAPTER));
}

#[test]
fn a_package_is_made_from_loose_members() {
    let whole = Editor::new(Kind::Spreadsheet).unwrap().into_package().unwrap();
    let loose = ["styles.xml", "content.xml"].map(|name| (name, whole.read(name).unwrap()));
    let package =
        Package::from_members(loose.into_iter().chain([("Pictures\\a.png", vec![1])])).unwrap();
    assert_eq!(package.media_type().as_deref(), Some(Kind::Spreadsheet.media_type()));
    assert_eq!(package.media_type_of("Pictures/a.png").as_deref(), Some("image/png"));
    assert_eq!(
        Editor::from_template(package.to_bytes().unwrap()).unwrap().kind(),
        Kind::Spreadsheet
    );
    assert_eq!(package.read("CONTENT").unwrap(), package.read("Content.XML").unwrap());
    assert_eq!(Package::from_bytes(Package::new().to_bytes().unwrap()).unwrap().names().count(), 0);
}

#[test]
fn a_read_only_member_is_not_changed_in_silence() {
    let mut package = Package::from_bytes(CHAPTER).unwrap();
    package.set_read_only("content", true);
    assert_eq!(package.write("content.xml", "").unwrap_err().kind(), ErrorKind::Refused);
    assert!(package.remove("content").is_err() && package.is_read_only("Content"));
    let mut editor = Editor::from_package(package).unwrap();
    editor.set_property("a", 1).unwrap();
    assert!(editor.to_bytes().is_ok());
    editor.append("more").unwrap();
    assert!(editor.to_bytes().unwrap_err().message().contains("read-only"));
}

#[test]
fn a_directory_has_a_manifest_entry_of_its_own() {
    let (mut package, chart) =
        (Package::from_bytes(CHAPTER).unwrap(), "application/vnd.oasis.opendocument.chart");
    package.set_manifest_entry("Object 1/", chart).unwrap();
    let mut package = Package::from_bytes(package.to_bytes().unwrap()).unwrap();
    assert!(package.manifest_entries().contains(&("Object 1/".to_owned(), chart.to_owned())));
    assert!(
        package.remove_manifest_entry("content").is_err()
            && package.set_manifest_entry("absent.xml", chart).is_err()
    );
    package.remove_manifest_entry("Object 1/").unwrap();
    assert_eq!(package.media_type_of("Object 1/"), None);
}
