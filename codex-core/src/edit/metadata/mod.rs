//! The document's own description: standard fields, keywords and user-defined properties.

use crate::edit::value::{check_form, is_date, is_duration};
use crate::edit::{Editor, Value, styles::style_definition::check_style_name};
use crate::xml::{Markup, NodeId, Spot, check_text, element};
use crate::{Result, format::odf::office_child};

const KEYWORD: &str = "meta:keyword";
const PROPERTY: &str = "meta:user-defined";

/// A standard field of the metadata. The library has no clock, so it sets no date by itself.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MetadataField {
    /// The title.
    Title,
    /// The subject.
    Subject,
    /// What LibreOffice calls the comments.
    Description,
    /// A language tag, such as `en-GB`.
    Language,
    /// Who created the document.
    InitialCreator,
    /// When, such as `2026-03-01T14:30:00`.
    CreationDate,
    /// Who changed it last.
    Creator,
    /// When it was last changed.
    ModificationDate,
    /// Who printed it last.
    PrintedBy,
    /// When it was last printed.
    PrintDate,
    /// The program that wrote it.
    Generator,
    /// How often it has been saved.
    EditingCycles,
    /// How long it has been edited, such as `PT2H30M`.
    EditingDuration,
}

impl MetadataField {
    fn element(self) -> &'static str {
        match self {
            Self::Title => "dc:title",
            Self::Subject => "dc:subject",
            Self::Description => "dc:description",
            Self::Language => "dc:language",
            Self::InitialCreator => "meta:initial-creator",
            Self::CreationDate => "meta:creation-date",
            Self::Creator => "dc:creator",
            Self::ModificationDate => "dc:date",
            Self::PrintedBy => "meta:printed-by",
            Self::PrintDate => "meta:print-date",
            Self::Generator => "meta:generator",
            Self::EditingCycles => "meta:editing-cycles",
            Self::EditingDuration => "meta:editing-duration",
        }
    }

    fn check(self, text: &str) -> Result<()> {
        match self {
            Self::CreationDate | Self::ModificationDate | Self::PrintDate => {
                check_form(is_date(text) && text.contains('T'), text, "2026-03-01T14:30:00")
            }
            Self::EditingCycles => check_form(text.parse::<u64>().is_ok(), text, "12"),
            Self::EditingDuration => check_form(is_duration(text), text, "PT2H30M"),
            Self::Language => {
                let is_subtag = |tag: &str| {
                    (1..=8).contains(&tag.len())
                        && tag.bytes().all(|byte| byte.is_ascii_alphanumeric())
                };
                let is_language = text
                    .split('-')
                    .next()
                    .is_some_and(|first| first.bytes().all(|byte| byte.is_ascii_alphabetic()));
                check_form(is_language && text.split('-').all(is_subtag), text, "en-GB")
            }
            _ => check_text(text),
        }
    }
}

/// # Metadata
impl Editor {
    /// The text of a standard field.
    pub fn metadata(&self, field: MetadataField) -> Option<String> {
        self.meta_elements(field.element()).first().map(|&node| self.meta_tree().text(node))
    }

    /// Sets a standard field.
    ///
    /// # Errors
    /// If `text` does not have the field's form, or has a character that XML cannot hold.
    pub fn set_metadata(&mut self, field: MetadataField, text: &str) -> Result<()> {
        field.check(text)?;
        self.replace_meta(
            self.meta_elements(field.element()),
            &[element(field.element()).text(text)],
        );
        Ok(())
    }

    /// Takes a standard field out.
    pub fn remove_metadata(&mut self, field: MetadataField) {
        self.replace_meta(self.meta_elements(field.element()), &[]);
    }

    /// The keywords.
    pub fn keywords(&self) -> Vec<String> {
        self.meta_elements(KEYWORD).into_iter().map(|node| self.meta_tree().text(node)).collect()
    }

    /// Replaces the keywords.
    ///
    /// # Errors
    /// If one has a character that XML cannot hold.
    pub fn set_keywords(
        &mut self,
        keywords: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<()> {
        let keywords: Vec<_> =
            keywords.into_iter().map(|keyword| element(KEYWORD).text(keyword.as_ref())).collect();
        keywords.iter().try_for_each(Markup::check)?;
        // OpenOffice.org 1 keeps them in an element of their own.
        let old = [self.meta_elements("meta:keywords"), self.meta_elements(KEYWORD)].concat();
        let is_wrapped = self.is_openoffice1() && !keywords.is_empty();
        self.replace_meta(
            old,
            &if is_wrapped { vec![element("meta:keywords").children(keywords)] } else { keywords },
        );
        Ok(())
    }

    /// The names and values of the user-defined properties, in order.
    pub fn properties(&self) -> Vec<(String, Value)> {
        let tree = self.meta_tree();
        let property = |node| {
            let (type_name, text) =
                (tree.attribute(node, "meta:value-type").unwrap_or_default(), tree.text(node));
            let value = Value::parse(&type_name, &text, None).unwrap_or(Value::Text(text));
            Some((tree.string(node, "meta:name")?, value))
        };
        self.meta_elements(PROPERTY).into_iter().filter_map(property).collect()
    }

    /// The value of a user-defined property.
    #[doc(alias = "getUserProperty")]
    pub fn property(&self, name: &str) -> Option<Value> {
        self.properties().into_iter().find(|property| property.0 == name).map(|property| property.1)
    }

    /// Sets a user-defined property. OpenDocument has no percentage or currency here, so those are
    /// stored as plain numbers, and an empty value as empty text.
    ///
    /// # Errors
    /// If the name is empty, or the value cannot be stored.
    #[doc(alias = "setUserProperty")]
    pub fn set_property(&mut self, name: &str, value: impl Into<Value>) -> Result<()> {
        let value = match value.into() {
            Value::Percentage(number) | Value::Currency(number, _) => Value::Float(number),
            other => other,
        };
        check_style_name(name).and(value.check())?;
        let type_name =
            Some(value.type_name()).filter(|name| *name != "string" || !self.is_openoffice1());
        let property =
            element(PROPERTY).with("meta:name", name).with_some("meta:value-type", type_name);
        self.replace_meta(self.property_elements(name), &[property.text(&value.stored())]);
        Ok(())
    }

    /// Takes a user-defined property out, if the document has it.
    #[doc(alias = "removeUserProperty")]
    pub fn remove_property(&mut self, name: &str) {
        self.replace_meta(self.property_elements(name), &[]);
    }

    fn property_elements(&self, name: &str) -> Vec<NodeId> {
        let mut nodes = self.meta_elements(PROPERTY);
        nodes.retain(|&node| self.meta_tree().has(node, "meta:name", name));
        nodes
    }

    fn meta_elements(&self, name: &str) -> Vec<NodeId> {
        let tree = self.meta_tree();
        let all = tree
            .elements_in("office:meta")
            .flat_map(|node| tree.walk(node, |node| tree.is(node, "meta:keywords")));
        all.filter(|&node| tree.is(node, name)).collect()
    }

    /// Puts `new` where the first of `old` is, or last.
    fn replace_meta(&mut self, old: Vec<NodeId>, new: &[Markup]) {
        let tree = self.meta_tree_mut();
        if !new.is_empty() {
            let container = office_child(tree, "office:meta");
            tree.insert_all(
                new,
                old.first().map_or(Spot::LastIn(container), |&first| Spot::Before(first)),
            );
        }
        old.into_iter().for_each(|node| tree.detach(node));
    }
}
