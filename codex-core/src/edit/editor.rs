//! Opens and saves the parts of a document.

use std::io::{Read, Write};
use std::sync::atomic::{AtomicU64, Ordering};
use std::{collections::BTreeSet, fmt};

use super::{Editor, Parts, tables::results::Results};
use super::{
    Kind, Package, index::Index, package::skeleton, package::write_all, tables::grid::Grids,
};
use crate::document::open_archive;
use crate::xml::{NodeId, Tree};
use crate::{Error, ErrorKind, Limits, Result, format::odf::CONTENT, package::SharedReader};

pub(super) fn new_stamp() -> u64 {
    static EDITORS: AtomicU64 = AtomicU64::new(0);
    EDITORS.fetch_add(1, Ordering::Relaxed)
}

impl Clone for Editor {
    fn clone(&self) -> Self {
        let forebears =
            self.forebears.iter().copied().chain([(self.stamp, self.content.newest())]).collect();
        let new = Self::of_body(self.content.clone(), self.body, self.kind, self.limits);
        Self { parts: self.parts.clone(), released: self.released.clone(), forebears, ..new }
    }
}

fn unsupported(message: &str, hint: &str) -> Error {
    Error::new(ErrorKind::Unsupported, message, hint)
}

impl Editor {
    /// A new ODF 1.3 document on A4 paper, or a presentation in 16:9.
    ///
    /// A text document has the paragraph styles `Standard`, `Text body`, `Title`, `Heading 1` to
    /// `Heading 6`, `Caption` and `Preformatted Text`, and the text styles `Emphasis`,
    /// `Strong Emphasis` and `SharedReader Text`.
    ///
    /// # Errors
    /// None are known; the built-in parts are parsed like any others.
    pub fn new(kind: Kind) -> Result<Self> {
        Self::from_package(skeleton::package(kind, false)?)
    }

    /// Like [`new`](Self::new), in the format of OpenOffice.org 1: `.sxw`, `.sxc`, `.sxi` or `.sxd`.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    pub fn new_openoffice1(kind: Kind) -> Result<Self> {
        Self::from_package(skeleton::package(kind, true)?)
    }

    /// Opens a copy of `bytes`.
    ///
    /// # Errors
    /// If they are no OpenDocument file, or one that is damaged, encrypted or past the limits.
    /// Word files open only as a [`Package`].
    #[doc(alias = "odfDocument")]
    pub fn from_bytes(bytes: impl AsRef<[u8]>) -> Result<Self> {
        Self::open(&SharedReader::from_vec(bytes.as_ref().to_vec()), Limits::default())
    }

    /// Reads all of `reader`, so the document can be saved over the file that it came from.
    ///
    /// # Errors
    /// As [`from_bytes`](Self::from_bytes), and if `reader` fails.
    pub fn from_reader(reader: impl Read) -> Result<Self> {
        Self::from_reader_with_limits(reader, Limits::default())
    }

    /// Like [`from_reader`](Self::from_reader), with other limits than the default ones.
    ///
    /// # Errors
    /// As [`from_reader`](Self::from_reader).
    pub fn from_reader_with_limits(reader: impl Read, limits: Limits) -> Result<Self> {
        Self::open(&SharedReader::loaded(reader)?, limits)
    }

    /// A new document with the content and styles of a template, such as an `.ott` file.
    ///
    /// # Errors
    /// As [`from_bytes`](Self::from_bytes).
    #[doc(alias("templatePath", "template_path"))]
    pub fn from_template(bytes: impl AsRef<[u8]>) -> Result<Self> {
        let mut editor = Self::from_bytes(bytes)?;
        let of_document = |media_type: Option<String>| {
            let media_type = media_type?;
            Some(
                media_type
                    .strip_suffix("-template")
                    .or(media_type.strip_suffix(".template"))?
                    .to_owned(),
            )
        };
        let root = editor.content.root();
        if let Some(media_type) = of_document(editor.content.string(root, "office:mimetype")) {
            editor.content.set_attribute(root, "office:mimetype", &media_type);
        }
        if let Some(Parts { package, .. }) = &mut editor.parts
            && let Some(media_type) = of_document(package.media_type())
        {
            package.write("mimetype", media_type)?;
        }
        Ok(editor)
    }

    /// Edits the document in `package`.
    ///
    /// # Errors
    /// As [`from_bytes`](Self::from_bytes).
    pub fn from_package(package: Package) -> Result<Self> {
        if package.contains("encrypted-package") {
            return Err(Error::encrypted());
        }
        if !package.contains(CONTENT) {
            return Err(unsupported(
                "this zip file is no OpenDocument file: it has no content.xml",
                "save it as OpenDocument, or work on its members with `Package`",
            ));
        }
        let limits = package.limits;
        let content = Tree::parse(package.read(CONTENT)?, CONTENT, limits)?;
        let version = content.string(content.root(), "office:version");
        let version = crate::xml::escape(version.as_deref().unwrap_or("1.1"), true);
        let parse = |name: &str| {
            let bytes = match package.contains(name) {
                true => package.read(name)?,
                false => skeleton::part(name, &version, content.is_openoffice1(), "").into_bytes(),
            };
            Tree::parse(bytes, &format!("{name}.xml"), limits)
        };
        let (styles, meta) = (parse("styles")?, parse("meta")?);
        let editor = Self::of_content(content, limits)?;
        let root = styles.root();
        let margins = Box::new(Self::of_body(styles, root, editor.kind, limits));
        Ok(Self { parts: Some(Parts { package, margins, meta }), ..editor })
    }

    fn open(source: &SharedReader, limits: Limits) -> Result<Self> {
        if let Some(archive) = open_archive(source, limits)? {
            return Self::from_package(Package::of_archive(&archive)?);
        }
        let bytes = source.as_part(limits)?.head(u64::MAX)?;
        Self::of_content(Tree::parse(bytes, "the file", limits)?, limits)
    }

    fn of_content(content: Tree, limits: Limits) -> Result<Self> {
        let outer = if content.is_openoffice1() {
            Some(content.root())
        } else {
            content.child(content.root(), "office:body")
        };
        let find = |kind: Kind| Some((kind, content.child(outer?, kind.body_element())?));
        let (kind, body) = Kind::ALL.into_iter().find_map(find).ok_or_else(|| {
            unsupported(
                "this is no OpenDocument text, spreadsheet, presentation or drawing",
                "save it as one in LibreOffice",
            )
        })?;
        Ok(Self::of_body(content, body, kind, limits))
    }

    fn of_body(content: Tree, body: NodeId, kind: Kind, limits: Limits) -> Self {
        Self {
            parts: None,
            content,
            body,
            kind,
            index: Index::default(),
            grids: Grids::default(),
            results: Results::default(),
            released: BTreeSet::new(),
            limits,
            stamp: new_stamp(),
            forebears: Vec::new(),
        }
    }

    /// Call after an edit that may have changed anything.
    pub(super) fn forget(&mut self) {
        (self.index, self.grids, self.results) = Default::default();
    }

    /// Whether it is in the format of OpenOffice.org 1.
    pub fn is_openoffice1(&self) -> bool {
        self.content.is_openoffice1()
    }

    /// What the document is for.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The document in the form that it was opened in, a package or a flat file.
    ///
    /// # Errors
    /// As [`Package::to_bytes`].
    #[doc(alias = "save")]
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        match &self.parts {
            Some(parts) => self.updated(parts)?.to_bytes(),
            None => Ok(self.content.to_bytes()),
        }
    }

    /// Writes the document to `writer`, which gets nothing unless the whole file could be made.
    ///
    /// # Errors
    /// As [`Package::write_to`].
    pub fn write_to(&self, writer: impl Write) -> Result<()> {
        write_all(writer, &self.to_bytes()?)
    }

    /// The package with all edits in it.
    ///
    /// # Errors
    /// If the document is a flat file, or its manifest is broken.
    pub fn into_package(self) -> Result<Package> {
        let flat = || unsupported("a flat file has no package", "save it with `to_bytes`");
        self.updated(self.parts.as_ref().ok_or_else(flat)?)
    }

    fn updated(&self, parts: &Parts) -> Result<Package> {
        let mut package = parts.package.clone();
        let trees =
            [("content", &self.content), ("styles", &parts.margins.content), ("meta", &parts.meta)];
        for (name, tree) in trees.into_iter().filter(|(_, tree)| tree.is_changed()) {
            package.write(name, tree.to_bytes())?;
        }
        for name in self.unused_members() {
            package.remove(&name)?;
        }
        Ok(package)
    }

    /// The editor whose tree has the named styles and the master pages.
    pub(super) fn margins(&self) -> &Self {
        self.parts.as_ref().map_or(self, |parts| &parts.margins)
    }

    pub(super) fn margins_mut(&mut self) -> &mut Self {
        match self.parts {
            Some(ref mut parts) => &mut parts.margins,
            None => self,
        }
    }

    pub(super) fn styles_tree(&self) -> &Tree {
        &self.margins().content
    }

    pub(super) fn styles_tree_mut(&mut self) -> &mut Tree {
        &mut self.margins_mut().content
    }

    pub(super) fn meta_tree(&self) -> &Tree {
        self.parts.as_ref().map_or(&self.content, |parts| &parts.meta)
    }

    pub(super) fn meta_tree_mut(&mut self) -> &mut Tree {
        self.parts.as_mut().map_or(&mut self.content, |parts| &mut parts.meta)
    }
}

impl fmt::Debug for Editor {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Editor").field("kind", &self.kind).finish_non_exhaustive()
    }
}
