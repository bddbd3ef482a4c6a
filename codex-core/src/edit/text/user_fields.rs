//! User fields: named values that the text shows in any number of places.

use crate::edit::{Editor, NumberFormat, ParagraphId, Value, position::leading_child};
use crate::xml::{Markup, NodeId, Spot, element};
use crate::{Error, Result};

const DATA_STYLE: &str = "style:data-style-name";
const DECLARATION: &str = "text:user-field-decl";

impl Editor {
    /// Puts `value` into each field that shows the user field `name`.
    fn refresh(&mut self, name: &str, value: &Value, is_retyped: bool) {
        let tree = &self.content;
        let shows_value = |&node: &NodeId| {
            matches!(tree.name(node), "text:user-field-get" | "text:user-field-input")
                && tree.attribute(node, "text:display").is_none_or(|display| display == "value")
        };
        for field in tree.named(name).filter(shows_value).collect::<Vec<_>>() {
            self.content.remove_children(field, |_, _| true);
            self.content.insert(&Markup::Text(value.to_string()), Spot::LastIn(field));
            if is_retyped || self.content.attribute(field, DATA_STYLE).is_none() {
                match NumberFormat::of_value(value).map(|format| format.define(&mut self.content)) {
                    Some(style) => self.content.set_attribute(field, DATA_STYLE, &style),
                    None => self.content.remove_attribute(field, DATA_STYLE),
                }
            }
            self.paragraph_around(field)
                .into_iter()
                .for_each(|paragraph| self.note_text(paragraph));
        }
    }
}

/// # User fields
impl Editor {
    /// The names and values of the user fields.
    pub fn user_fields(&self) -> Vec<(String, Value)> {
        let tree = &self.content;
        let declarations = tree.child(self.body, "text:user-field-decls").into_iter();
        let field = |node| {
            Some((
                tree.string(node, "text:name")?,
                Value::of_element(tree, node).unwrap_or_default(),
            ))
        };
        declarations.flat_map(|node| tree.elements(node)).filter_map(field).collect()
    }

    /// The value of a user field.
    #[doc(alias = "userFieldValue")]
    pub fn user_field(&self, name: &str) -> Option<Value> {
        let declaration = self.find_named(&[DECLARATION], name)?;
        Some(Value::of_element(&self.content, declaration).unwrap_or_default())
    }

    /// Declares a user field or changes its value, and updates each place that shows it.
    ///
    /// # Errors
    /// If the name is empty, the value cannot be stored, or this is no text document.
    #[doc(alias = "setUserFieldDeclaration")]
    pub fn set_user_field(&mut self, name: &str, value: impl Into<Value>) -> Result<()> {
        let value = value.into();
        value.check()?;
        let declaration = match self.find_named(&[DECLARATION], name) {
            Some(declaration) => declaration,
            None => self.declare_user_field(name)?,
        };
        self.content.remove_attribute(declaration, "text:formula");
        let is_retyped = !self.content.has(declaration, "office:value-type", value.type_name());
        value.store(&mut self.content, declaration, true);
        self.refresh(name, &value, is_retyped);
        // Headers and footers declare the fields that they show once more.
        self.margins_mut().refresh(name, &value, is_retyped);
        let styles = self.styles_tree_mut();
        for other in
            styles.named(name).filter(|&node| styles.is(node, DECLARATION)).collect::<Vec<_>>()
        {
            value.store(styles, other, true);
        }
        Ok(())
    }

    fn declare_user_field(&mut self, name: &str) -> Result<NodeId> {
        if self.kind != crate::edit::Kind::Text {
            return Err(Error::invalid("only a text document has user fields", "use a property"));
        }
        self.check_new_name("user field", &[DECLARATION], name)?;
        let tree = &mut self.content;
        let container = leading_child(tree, self.body, "text:user-field-decls");
        Ok(tree.insert(&element(DECLARATION).with("text:name", name), Spot::LastIn(container)))
    }

    /// Shows a user field at `offset` in a paragraph's text.
    ///
    /// # Errors
    /// If there is no such user field, or `offset` is not in the text or is within a field.
    #[doc(alias = "setTextField")]
    pub fn insert_user_field(
        &mut self,
        paragraph: ParagraphId,
        offset: usize,
        name: &str,
    ) -> Result<()> {
        let missing =
            || crate::edit::not_found("user field", name, "declare it with `set_user_field`");
        let value = self.user_field(name).ok_or_else(missing)?;
        let editor = self.of_mut(paragraph);
        let paragraph = editor.node(paragraph)?;
        editor.check_ends(paragraph, &(offset..offset))?;
        if let Some(region) = editor.region_around(paragraph).filter(|_| {
            !editor.content.named(name).any(|node| editor.content.is(node, DECLARATION))
        }) {
            let container = leading_child(&mut editor.content, region, "text:user-field-decls");
            let declaration = editor
                .content
                .insert(&element(DECLARATION).with("text:name", name), Spot::LastIn(container));
            value.store(&mut editor.content, declaration, true);
        }
        let style = NumberFormat::of_value(&value).map(|format| format.define(&mut editor.content));
        let field =
            element("text:user-field-get").with("text:name", name).with_some(DATA_STYLE, style);
        editor.insert_inline(paragraph, offset, &[field.text(&value.to_string())])
    }
}
