//! Low-level access to any XML member.

mod evaluate;
mod xpath;

use std::fmt;

use super::{Editor, Package};
use crate::xml::{Markup, NodeId, Ns, Spot, Tree, check_text, escape};
use crate::{Error, ErrorKind, Limits, Result, error::excerpt};

/// An XML member as a tree. What an edit does not touch keeps its bytes. Nothing checks that the
/// result is valid OpenDocument, only that it is well-formed.
///
/// A name has a prefix that the member declares, or the usual one, such as `text:`.
///
/// ```
/// use codex_core::edit::{Editor, Kind, XmlPosition};
///
/// let mut editor = Editor::new(Kind::Text)?;
/// let paragraph = editor.append("Total")?;
/// editor.edit_xml("content", |xml| {
///     let found = xml.select("//text:p[contains(., 'Tot')]")?[0];
///     xml.insert(XmlPosition::EndOf(found), "<text:tab/>42")?;
///     xml.set_attribute(found, "text:style-name", "Caption")
/// })?;
/// assert_eq!(editor.text(paragraph)?, "Total\t42");
/// # Ok::<(), codex_core::Error>(())
/// ```
#[derive(Clone)]
pub struct XmlPart {
    tree: Tree,
    limits: Limits,
    stamp: u64,
}

/// A handle on an element of an [`XmlPart`] or of its clones.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct XmlElement(u64, NodeId);

/// A place for [`XmlPart::insert`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum XmlPosition {
    /// Straight before the element.
    Before(XmlElement),
    /// Straight after it.
    After(XmlElement),
    /// First in it.
    StartOf(XmlElement),
    /// Last in it.
    EndOf(XmlElement),
}

impl fmt::Debug for XmlPart {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("XmlPart")
            .field("root", &self.tree.spelled_name(self.tree.root()))
            .finish_non_exhaustive()
    }
}

fn is_name(name: &str) -> bool {
    let is_part = |part: &str| {
        part.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
            && part.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-.".contains(&byte))
    };
    name.splitn(2, ':').all(is_part)
}

/// The attribute that is spelled `name`, or that has this name under its usual prefix.
fn spelling(tree: &Tree, node: NodeId, name: &str) -> Option<String> {
    let (ns, local) = Ns::split_usual(name);
    let is_meant = |spelled: &str| {
        let is_usual = |(prefix, own): (&str, &str)| {
            own == local && ns != Ns::Other && tree.namespace_of(node, prefix) == Some(ns)
        };
        spelled == name || spelled.split_once(':').is_some_and(is_usual)
    };
    tree.spelled_attributes(node)
        .map(|(spelled, _)| spelled)
        .find(|spelled| is_meant(spelled))
        .map(str::to_owned)
}

fn attribute_of(tree: &Tree, node: NodeId, name: &str) -> Option<String> {
    let spelled = spelling(tree, node, name)?;
    tree.spelled_attributes(node)
        .find(|(other, _)| *other == spelled)
        .map(|(_, value)| value.into_owned())
}

impl XmlPart {
    fn new(tree: Tree, limits: Limits) -> Self {
        Self { tree, limits, stamp: super::editor::new_stamp() }
    }

    fn node(&self, element: XmlElement) -> Result<NodeId> {
        let is_valid = element.0 == self.stamp
            && self.tree.is_attached(element.1)
            && self.tree.is_element(element.1);
        is_valid.then_some(element.1).ok_or_else(|| {
            Error::new(
                ErrorKind::NotFound,
                "the element has been removed, or is another part's",
                "select it again",
            )
        })
    }

    /// The outermost element.
    pub fn root(&self) -> XmlElement {
        XmlElement(self.stamp, self.tree.root())
    }

    /// The elements that an XPath selects, in document order.
    ///
    /// Paths may have `/`, `//`, `.`, `..`, `*`, `prefix:*`, `|`, brackets as in `(//text:p)[2]`, and all
    /// axes but `following`, `preceding` and `namespace`. One that ends in `@name` or `text()` selects
    /// the elements that have that. A relative one starts at the document or else, as in OODoc, at
    /// its [`root`](Self::root). Predicates may have paths, strings, numbers, arithmetic, comparisons,
    /// `and`, `or`, and the functions `not`, `contains`, `starts-with`, `normalize-space`, `string`,
    /// `string-length`, `name`, `local-name`, `count`, `position` and `last`.
    ///
    /// # Errors
    /// If `xpath` has anything else, which is named, or a prefix that is not known.
    #[doc(alias = "selectNodesByXPath")]
    pub fn select(&self, xpath: &str) -> Result<Vec<XmlElement>> {
        let document = self.tree.parent(self.tree.root()).unwrap_or(self.tree.root());
        let found = self.select_at(document, xpath)?;
        if found.is_empty() { self.select_at(self.tree.root(), xpath) } else { Ok(found) }
    }

    /// The same for a path that starts at `element`.
    ///
    /// # Errors
    /// As [`select`](Self::select), and if the handle is not valid.
    pub fn select_from(&self, element: XmlElement, xpath: &str) -> Result<Vec<XmlElement>> {
        self.select_at(self.node(element)?, xpath)
    }

    fn select_at(&self, node: NodeId, xpath: &str) -> Result<Vec<XmlElement>> {
        let is_known = |prefix: &str| {
            Ns::split_usual(&format!("{prefix}:")).0 != Ns::Other || self.tree.knows_prefix(prefix)
        };
        let paths = xpath::parse(xpath, &is_known)?;
        Ok(evaluate::select(&self.tree, node, &paths)
            .into_iter()
            .map(|node| XmlElement(self.stamp, node))
            .collect())
    }

    /// An element's name, as the member spells it.
    ///
    /// # Errors
    /// If the handle is not valid.
    pub fn name(&self, element: XmlElement) -> Result<&str> {
        Ok(self.tree.spelled_name(self.node(element)?))
    }

    /// The value of an attribute.
    ///
    /// # Errors
    /// If the handle is not valid.
    #[doc(alias = "getAttribute")]
    pub fn attribute(&self, element: XmlElement, name: &str) -> Result<Option<String>> {
        Ok(attribute_of(&self.tree, self.node(element)?, name))
    }

    /// Sets an attribute.
    ///
    /// # Errors
    /// If the handle is not valid, `name` is no attribute's or its prefix is not known, or XML cannot
    /// hold `value`.
    #[doc(alias = "setAttribute")]
    pub fn set_attribute(&mut self, element: XmlElement, name: &str, value: &str) -> Result<()> {
        let node = self.node(element)?;
        check_text(value)?;
        let is_declared = name
            .split_once(':')
            .is_none_or(|(prefix, _)| self.tree.namespaces_at(node).contains_key(prefix));
        let spelled = match spelling(&self.tree, node, name).filter(|_| !name.starts_with("xmlns"))
        {
            Some(spelled) => spelled,
            None if !is_name(name)
                || name.starts_with("xmlns")
                || (!is_declared && Ns::split_usual(name).0 == Ns::Other) =>
            {
                return Err(Error::invalid(
                    format_args!("{:?} is no attribute's name here", excerpt(name)),
                    "use a prefix that the member declares",
                ));
            }
            None if is_declared => name.to_owned(),
            None => self.tree.spell(name),
        };
        self.tree.set_spelled_attribute(node, &spelled, Some(value));
        Ok(())
    }

    /// Takes an attribute out, if the element has it. A declaration of a prefix stays.
    ///
    /// # Errors
    /// If the handle is not valid.
    pub fn remove_attribute(&mut self, element: XmlElement, name: &str) -> Result<()> {
        let node = self.node(element)?;
        if let Some(spelled) =
            spelling(&self.tree, node, name).filter(|_| !name.starts_with("xmlns"))
        {
            self.tree.set_spelled_attribute(node, &spelled, None);
        }
        Ok(())
    }

    /// All characters in an element, with no regard to OpenDocument's rules for white space.
    ///
    /// # Errors
    /// If the handle is not valid.
    pub fn text(&self, element: XmlElement) -> Result<String> {
        Ok(self.tree.text(self.node(element)?))
    }

    /// Replaces all that is in an element by `text`.
    ///
    /// # Errors
    /// If the handle is not valid, or XML cannot hold `text`.
    pub fn set_text(&mut self, element: XmlElement, text: &str) -> Result<()> {
        let node = self.node(element)?;
        check_text(text)?;
        self.tree.remove_children(node, |_, _| true);
        self.tree.insert(&Markup::Text(text.to_owned()), Spot::LastIn(node));
        Ok(())
    }

    /// An element with all that is in it, as the member spells it.
    ///
    /// # Errors
    /// If the handle is not valid.
    #[doc(alias = "exportXMLElement")]
    pub fn markup(&self, element: XmlElement) -> Result<String> {
        Ok(self.tree.outer_xml(self.node(element)?))
    }

    /// Inserts a fragment of XML, and returns its outermost elements.
    ///
    /// # Errors
    /// If the fragment is not well-formed, or the handle is not valid or the position is beside the root.
    #[doc(alias = "insertElement")]
    pub fn insert(&mut self, position: XmlPosition, fragment: &str) -> Result<Vec<XmlElement>> {
        let (spot, parent) = match position {
            XmlPosition::Before(element) => {
                (Spot::Before(self.inner(element)?), self.tree.parent(element.1))
            }
            XmlPosition::After(element) => {
                (Spot::After(self.inner(element)?), self.tree.parent(element.1))
            }
            XmlPosition::StartOf(element) => (Spot::FirstIn(self.node(element)?), Some(element.1)),
            XmlPosition::EndOf(element) => (Spot::LastIn(self.node(element)?), Some(element.1)),
        };
        let parent = parent.unwrap_or(self.tree.root());
        let mut bound = self.tree.namespaces_at(parent);
        for ns in Ns::all().filter(|ns| *ns != Ns::Xml) {
            bound
                .entry(ns.usual_prefix().to_owned())
                .or_insert_with(|| ns.uri_in(self.tree.is_openoffice1()).to_owned());
        }
        let declare = |(prefix, uri): (&String, &String)| {
            format!(
                " xmlns{}{prefix}=\"{}\"",
                if prefix.is_empty() { "" } else { ":" },
                escape(uri, true)
            )
        };
        let wrapped = format!(
            "<fragment{}>{fragment}</fragment>",
            bound.iter().map(declare).collect::<String>()
        );
        let source = Tree::parse(wrapped.as_bytes(), "the fragment", self.limits)?;
        // Our own parser is lenient with what others have written.
        roxmltree::Document::parse(&wrapped).map_err(|error| {
            Error::new(
                ErrorKind::MalformedXml,
                format_args!("the fragment is not well-formed: {error}"),
                "correct it",
            )
        })?;
        let nodes: Vec<_> = source
            .children(source.root())
            .map(|node| self.tree.import(&source, node, parent))
            .collect();
        self.tree.place_all(nodes.iter().copied(), spot);
        Ok(nodes
            .into_iter()
            .filter(|&node| self.tree.is_element(node))
            .map(|node| XmlElement(self.stamp, node))
            .collect())
    }

    /// Deletes an element with all that is in it.
    ///
    /// # Errors
    /// If the handle is not valid, or is the root's.
    pub fn remove(&mut self, element: XmlElement) -> Result<()> {
        self.inner(element).map(|node| self.tree.detach(node))
    }

    fn inner(&self, element: XmlElement) -> Result<NodeId> {
        Some(self.node(element)?)
            .filter(|&node| node != self.tree.root())
            .ok_or_else(|| Error::invalid("a member has exactly one root", "edit what is in it"))
    }
}

/// # XML
impl Package {
    /// A copy of an XML member, to read.
    ///
    /// # Errors
    /// As [`read`](Self::read), and if the member is no well-formed XML.
    pub fn xml(&self, name: &str) -> Result<XmlPart> {
        Ok(XmlPart::new(Tree::parse(self.read(name)?, name, self.limits)?, self.limits))
    }

    /// Lets `edit` change an XML member. If it fails, nothing changes.
    ///
    /// # Errors
    /// Those of `edit`, [`xml`](Self::xml) and [`write`](Self::write).
    pub fn edit_xml<T>(
        &mut self,
        name: &str,
        edit: impl FnOnce(&mut XmlPart) -> Result<T>,
    ) -> Result<T> {
        let mut part = self.xml(name)?;
        let result = edit(&mut part)?;
        if part.tree.is_changed() {
            self.write(name, part.tree.to_bytes())?;
        }
        Ok(result)
    }
}

/// # XML
impl Editor {
    /// A copy of an XML member with all edits so far, to read. Any name means the whole of a flat file.
    ///
    /// # Errors
    /// As [`Package::xml`].
    pub fn xml(&self, name: &str) -> Result<XmlPart> {
        let tree = match self.parts.as_ref().map(|parts| (parts, parts.package.full_name(name))) {
            None | Some((_, "content.xml")) => &self.content,
            Some((_, "styles.xml")) => self.styles_tree(),
            Some((_, "meta.xml")) => self.meta_tree(),
            Some((parts, _)) => return parts.package.xml(name),
        };
        Ok(XmlPart::new(tree.clone(), self.limits))
    }

    /// Lets `edit` change an XML member. Handles stay valid, and if it fails, nothing changes. Each
    /// call copies the member, so make many changes in one.
    ///
    /// # Errors
    /// As [`Package::edit_xml`], and if the document would have no body.
    pub fn edit_xml<T>(
        &mut self,
        name: &str,
        edit: impl FnOnce(&mut XmlPart) -> Result<T>,
    ) -> Result<T> {
        let name = self.parts.as_ref().map_or("content.xml", |parts| parts.package.full_name(name));
        if let Some(parts) = self
            .parts
            .as_mut()
            .filter(|_| !matches!(name, "content.xml" | "styles.xml" | "meta.xml"))
        {
            return parts.package.edit_xml(name, edit);
        }
        let mut part = self.xml(name)?;
        let (stamp, result) = (part.stamp, edit(&mut part)?);
        if part.stamp != stamp || (name == "content.xml" && !part.tree.is_attached(self.body)) {
            return Err(Error::new(
                ErrorKind::Refused,
                "the document's body cannot be removed or exchanged",
                "edit what is in it",
            ));
        }
        *match name {
            "styles.xml" => self.styles_tree_mut(),
            "meta.xml" => self.meta_tree_mut(),
            _ => &mut self.content,
        } = part.tree;
        self.forget();
        self.margins_mut().forget();
        Ok(result)
    }
}
