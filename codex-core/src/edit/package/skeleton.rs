//! The kinds of document, and what a new one starts with.

use crate::edit::Package;
use crate::{Result, xml::Ns};

pub(in crate::edit) const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

/// What a document is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// A Writer document, `.odt`. A new one has no paragraph.
    Text,
    /// A Calc document, `.ods`. A new one has no sheet.
    Spreadsheet,
    /// An Impress document, `.odp`. A new one has one empty slide.
    Presentation,
    /// A Draw document, `.odg`. A new one has one empty page.
    Drawing,
}

impl Kind {
    pub(in crate::edit) const ALL: [Self; 4] =
        [Self::Text, Self::Spreadsheet, Self::Presentation, Self::Drawing];

    /// The media type of a document of this kind.
    pub fn media_type(self) -> &'static str {
        match self {
            Self::Text => "application/vnd.oasis.opendocument.text",
            Self::Spreadsheet => "application/vnd.oasis.opendocument.spreadsheet",
            Self::Presentation => "application/vnd.oasis.opendocument.presentation",
            Self::Drawing => "application/vnd.oasis.opendocument.graphics",
        }
    }

    pub(in crate::edit) fn openoffice1_media_type(self) -> &'static str {
        match self {
            Self::Text => "application/vnd.sun.xml.writer",
            Self::Spreadsheet => "application/vnd.sun.xml.calc",
            Self::Presentation => "application/vnd.sun.xml.impress",
            Self::Drawing => "application/vnd.sun.xml.draw",
        }
    }

    pub(in crate::edit) fn body_element(self) -> &'static str {
        match self {
            Self::Text => "office:text",
            Self::Spreadsheet => "office:spreadsheet",
            Self::Presentation => "office:presentation",
            Self::Drawing => "office:drawing",
        }
    }

    pub(in crate::edit) fn has_pages(self) -> bool {
        matches!(self, Self::Presentation | Self::Drawing)
    }
}

/// A part such as `content` or `meta`, with `inner` as its root's content.
pub(in crate::edit) fn part(
    name: &str,
    version: &str,
    is_openoffice1: bool,
    inner: &str,
) -> String {
    use Ns::{Dc, Draw, Fo, Meta, Office, Style, Svg, Table, Text, Xlink};
    // Readers that match by prefix, as OODoc does, need the usual ones.
    let namespaces = [Office, Style, Text, Table, Draw, Fo, Svg, Xlink, Dc, Meta]
        .map(|ns| format!(" xmlns:{}=\"{}\"", ns.usual_prefix(), ns.uri_in(is_openoffice1)))
        .concat();
    let root = format!("office:document-{name}");
    format!("{DECLARATION}<{root}{namespaces} office:version=\"{version}\">{inner}</{root}>")
}

pub(in crate::edit) fn package(kind: Kind, is_openoffice1: bool) -> Result<Package> {
    let page = r#"<draw:page draw:name="page1" draw:master-page-name="Default"/>"#;
    let (element, page) = (kind.body_element(), if kind.has_pages() { page } else { "" });
    let content = format!(
        "<office:automatic-styles/><office:body><{element}>{page}</{element}></office:body>"
    );
    let meta = concat!(
        "<office:meta><meta:generator>codex/",
        env!("CARGO_PKG_VERSION"),
        "</meta:generator></office:meta>"
    );
    let mut parts = [("content", content), ("styles", styles(kind)), ("meta", meta.to_owned())];
    let mut package = Package::new();
    package.write(
        "mimetype",
        if is_openoffice1 { kind.openoffice1_media_type() } else { kind.media_type() },
    )?;
    if is_openoffice1 {
        parts[0].1 = format!("<office:automatic-styles/><office:body>{page}</office:body>");
        parts[1].1 = as_openoffice1(&parts[1].1);
    }
    for (name, inner) in parts {
        let mut xml =
            part(name, if is_openoffice1 { "1.0" } else { "1.3" }, is_openoffice1, &inner);
        if is_openoffice1 && name == "content" {
            xml = xml.replacen(
                " office:version",
                &format!(
                    " office:class=\"{}\" office:version",
                    element.trim_start_matches("office:")
                ),
                1,
            );
        }
        package.write(name, xml)?;
    }
    Ok(package)
}

/// Respells the styles of a new document. It knows only what they use.
fn as_openoffice1(styles: &str) -> String {
    let unwanted = regex::Regex::new(r#" style:(display-name|default-outline-level)="[^"]*""#);
    let styles = unwanted.map_or(styles.into(), |unwanted| unwanted.replace_all(styles, ""));
    let changes = [
        ("/><style:text-properties", ""),
        ("style:paragraph-properties", "style:properties"),
        ("style:text-properties", "style:properties"),
        ("style:page-layout-properties", "style:properties"),
        ("style:page-layout", "style:page-master"),
        ("keep-with-next=\"always", "keep-with-next=\"true"),
        ("_20_", " "),
    ];
    changes.iter().fold(styles.into_owned(), |xml, (new, old)| xml.replace(new, old))
}

fn styles(kind: Kind) -> String {
    let (named, master) = match kind {
        Kind::Text => (include_str!("text_styles.xml").replace('\n', ""), "Standard"),
        _ => (String::new(), "Default"),
    };
    let (width, height, orientation, margin) = match kind {
        Kind::Presentation => ("28cm", "15.75cm", "landscape", "0cm"),
        _ => ("21cm", "29.7cm", "portrait", "2cm"),
    };
    let margins = ["top", "right", "bottom", "left"]
        .map(|side| format!(" fo:margin-{side}=\"{margin}\""))
        .concat();
    format!(
        "<office:styles>{named}</office:styles>\
         <office:automatic-styles><style:page-layout style:name=\"Page\">\
         <style:page-layout-properties fo:page-width=\"{width}\" fo:page-height=\"{height}\" \
         style:print-orientation=\"{orientation}\"{margins}/>\
         </style:page-layout></office:automatic-styles>\
         <office:master-styles>\
         <style:master-page style:name=\"{master}\" style:page-layout-name=\"Page\"/>\
         </office:master-styles>"
    )
}
