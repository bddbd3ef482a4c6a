//! The names of OpenOffice.org 1, which a [`Tree`] reads and writes as those of OpenDocument.

use crate::xml::{NodeId, Tree};

/// Each old name with today's. Of several old ones, the first is written.
const ELEMENTS: [(&str, &str); 15] = [
    ("text:tab-stop", "text:tab"),
    ("text:unordered-list", "text:list"),
    ("text:ordered-list", "text:list"),
    ("text:footnote", "text:note"),
    ("text:endnote", "text:note"),
    ("text:footnote-citation", "text:note-citation"),
    ("text:endnote-citation", "text:note-citation"),
    ("text:footnote-body", "text:note-body"),
    ("text:endnote-body", "text:note-body"),
    ("style:page-master", "style:page-layout"),
    ("style:font-decl", "style:font-face"),
    ("office:font-decls", "office:font-face-decls"),
    ("office:script", "office:scripts"),
    ("table:table", "table:table"),
    ("table:sub-table", "table:table"),
];

/// One element holds what OpenDocument divides into `style:text-properties` and its like.
pub(super) const PROPERTIES: &str = "style:properties";

pub(super) fn is_properties(name: &str) -> bool {
    name.starts_with("style:") && name.ends_with("-properties")
}

impl Tree {
    pub fn is_openoffice1(&self) -> bool {
        self.is_openoffice1
    }

    /// Gives the elements that were parsed their names of today.
    pub(super) fn adopt_vocabulary(&mut self) {
        self.is_openoffice1 = self.declares("http://openoffice.org/2000/office")
            || self.declares("http://openoffice.org/2001/manifest");
        if !self.is_openoffice1 {
            return;
        }
        for name in &mut self.names {
            *name = ELEMENTS
                .iter()
                .find(|(old, _)| old == name)
                .map_or(name.as_str(), |(_, new)| new)
                .to_owned();
        }
        // The body has no child that says what it is. The root does.
        let class = self.string(self.root, "office:class").unwrap_or_default();
        let name = format!(
            "office:{}",
            if class.is_empty() || class == "text-global" { "text" } else { &class }
        );
        if let Some(body) = self.child(self.root, "office:body") {
            self.nodes[body.index()].name = self.intern(&name);
        }
    }

    /// The name that a new element is written with, and the one that it goes by.
    pub(super) fn element_names<'n>(&self, name: &'n str) -> (&'n str, &'n str) {
        match () {
            () if !self.is_openoffice1 => (name, name),
            () if is_properties(name) => (PROPERTIES, PROPERTIES),
            () => ELEMENTS
                .iter()
                .copied()
                .find(|(old, new)| *old == name || *new == name)
                .unwrap_or((name, name)),
        }
    }

    /// The name that an attribute of `element` is stored under.
    pub(super) fn attribute_name<'n>(&self, element: &str, name: &'n str) -> &'n str {
        if !self.is_openoffice1 {
            return name;
        }
        macro_rules! values {
            ($($local:literal),*) => {
                match (element.starts_with("table:"), name) {
                    $((true, concat!("office:", $local)) => concat!("table:", $local),
                    (false, concat!("office:", $local)) => concat!("text:", $local),)*
                    _ => name,
                }
            };
        }
        match (element, name) {
            ("text:h", "text:outline-level") => "text:level",
            ("style:master-page", "style:page-layout-name") => "style:page-master-name",
            ("style:font-face", "svg:font-family") => "fo:font-family",
            _ => values!(
                "value-type",
                "value",
                "currency",
                "date-value",
                "time-value",
                "boolean-value",
                "string-value"
            ),
        }
    }

    /// The value that is stored for one of today's.
    pub(super) fn attribute_value<'v>(&self, name: &str, value: &'v str) -> &'v str {
        if self.is_openoffice1 && (name, value) == ("style:family", "graphic") {
            "graphics"
        } else {
            value
        }
    }

    pub(super) fn stored_name<'n>(&self, node: NodeId, name: &'n str) -> &'n str {
        self.attribute_name(self.name(node), name)
    }
}
