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
pub(in crate::edit) fn part(name: &str, version: &str, inner: &str) -> String {
    use Ns::{Dc, Draw, Fo, Meta, Office, Style, Svg, Table, Text, Xlink};
    // Readers that match by prefix, as OODoc does, need the usual ones.
    let namespaces = [Office, Style, Text, Table, Draw, Fo, Svg, Xlink, Dc, Meta]
        .map(|ns| format!(" xmlns:{}=\"{}\"", ns.usual_prefix(), ns.uri()))
        .concat();
    let root = format!("office:document-{name}");
    format!("{DECLARATION}<{root}{namespaces} office:version=\"{version}\">{inner}</{root}>")
}

pub(in crate::edit) fn package(kind: Kind) -> Result<Package> {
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
    let mut package = Package::empty(kind.media_type())?;
    for (name, inner) in [("content", content.as_str()), ("styles", &styles(kind)), ("meta", meta)]
    {
        package.write(name, part(name, "1.3", inner))?;
    }
    Ok(package)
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
