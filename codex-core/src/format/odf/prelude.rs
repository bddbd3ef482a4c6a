//! Reads what comes before the body: fonts, styles and list styles.

use super::lists::Lists;

use crate::Result;
use crate::format::reading::{Conventions, Definition, Family, Look, Styles, colour_of, is_shade};
use crate::xml::{Fragment, Ns, Step, Tag};

pub(super) const CONVENTIONS: Conventions = Conventions {
    default_paragraph: "Standard",
    name_of_undefined: decode_name,
    hiding_word: "display",
    read_rest,
};

/// Turns a stored name into the displayed one: `Code_20_First` into `Code First`.
pub(crate) fn decode_name(stored: &str) -> String {
    let (mut name, mut rest) = (String::new(), stored);
    while let Some((before, after)) = rest.split_once('_') {
        name.push_str(before);
        let escaped = after
            .split_once('_')
            .filter(|(digits, _)| (2..=4).contains(&digits.len()))
            .and_then(|(digits, tail)| {
                let character = char::from_u32(u32::from_str_radix(digits, 16).ok()?)?;
                (!character.is_control()).then_some((character, tail))
            });
        let (character, tail) = escaped.unwrap_or(('_', after));
        name.push(character);
        rest = tail;
    }
    name + rest
}

/// Turns a displayed name into an XML name, as LibreOffice does.
pub(crate) fn encode_name(name: &str) -> String {
    let encode = |(index, character): (usize, char)| match character {
        'a'..='z' | 'A'..='Z' => character.to_string(),
        '0'..='9' | '-' | '.' if index > 0 => character.to_string(),
        _ => format!("_{:x}_", u32::from(character)),
    };
    name.chars().enumerate().map(encode).collect()
}

/// The first family of a list such as `'Courier New', monospace`.
fn first_family(families: &str) -> &str {
    families.split([',', ';']).next().unwrap_or_default().trim().trim_matches(['\'', '"'])
}

#[derive(Default)]
pub(super) struct Prelude {
    in_styles_part: bool,
    automatic: bool,
    /// The style being read; it has no name if it is the default style.
    style: Option<(Family, Definition)>,
}

impl Prelude {
    pub fn start(&mut self, tag: &Tag, styles: &mut Styles, lists: &mut Lists) -> Step {
        if tag.depth <= 3 {
            self.flush(styles);
        }
        match (tag.depth, tag.ns, tag.name) {
            (1, ..) => self.in_styles_part = tag.name == "document-styles",
            (2, Ns::Office, "font-face-decls" | "font-decls") => {}
            (2, Ns::Office, "styles") => self.automatic = false,
            // The automatic styles of styles.xml serve only headers and footers.
            (2, Ns::Office, "automatic-styles") if !self.in_styles_part => self.automatic = true,
            (3, Ns::Style, "font-face" | "font-decl") => declare_font(tag, styles),
            (3, Ns::Style, "style" | "default-style") => return self.begin_style(tag),
            (3, Ns::Text, "list-style" | "outline-style") => lists.begin_style(tag),
            (4, Ns::Text, "list-level-style-number" | "outline-level-style") => {
                lists.define_level(tag);
                return Step::Skip;
            }
            (4, ..) => {
                if let Some((_, definition)) = &mut self.style {
                    read_properties(tag, &mut definition.look, styles);
                }
                return Step::Skip;
            }
            _ => return Step::Skip,
        }
        Step::Enter
    }

    fn begin_style(&mut self, tag: &Tag) -> Step {
        let family = match tag.attribute(Ns::Style, "family").as_deref() {
            Some("paragraph") => Family::Paragraph,
            Some("text") => Family::Character,
            _ => return Step::Skip,
        };
        let stored_name = tag.string(Ns::Style, "name").unwrap_or_default();
        let mut definition = Definition {
            parent: tag.string(Ns::Style, "parent-style-name").filter(|parent| !parent.is_empty()),
            automatic: self.automatic,
            ..Definition::default()
        };
        if !self.automatic {
            definition.name =
                tag.string(Ns::Style, "display-name").unwrap_or_else(|| decode_name(&stored_name));
        }
        if family == Family::Paragraph {
            definition.look.list =
                tag.attribute(Ns::Style, "list-style-name").map(|name| name.into());
            definition.look.breaks_before = tag
                .attribute(Ns::Style, "master-page-name")
                .filter(|name| !name.is_empty())
                .map(|_| true);
        }
        self.style = Some((family, Definition { stored_name, ..definition }));
        Step::Enter
    }

    /// Takes the content of the style or list style that has just begun.
    pub fn defer(&mut self, content: Fragment, lists: &mut Lists) {
        match &mut self.style {
            Some((_, definition)) => definition.rest = Some(content),
            None => lists.defer_levels(content),
        }
    }

    /// Files the style that was read last.
    pub fn flush(&mut self, styles: &mut Styles) {
        match self.style.take() {
            Some((family, definition)) if !definition.stored_name.is_empty() => {
                styles.define(family, definition)
            }
            Some((Family::Paragraph, default)) => styles.defaults = default.look,
            _ => {}
        }
    }
}

fn declare_font(tag: &Tag, styles: &mut Styles) {
    let Some(key) = tag.attribute(Ns::Style, "name") else { return };
    let families =
        tag.attribute(Ns::Svg, "font-family").or_else(|| tag.attribute(Ns::Fo, "font-family"));
    let family =
        families.as_deref().map(first_family).filter(|family| !family.is_empty()).unwrap_or(&key);
    styles.declare_font(&key, family, tag.has(Ns::Style, "font-pitch", "fixed"));
}

fn read_rest(style: &mut Definition, rest: Fragment, styles: &mut Styles) -> Result<()> {
    rest.each_tag("a style", |tag| {
        read_properties(tag, &mut style.look, styles);
        Step::Skip
    })
}

/// A length such as `1.27cm`, in twentieths of a point.
fn twips(length: &str) -> Option<i32> {
    crate::format::measuring::twips(length).map(|twips| twips.round() as i32)
}

fn read_paragraph_properties(tag: &Tag, look: &mut Look) {
    let value = |name| tag.attribute(Ns::Fo, name);
    look.left_indent = value("margin-left").and_then(|length| twips(&length));
    look.first_indent = value("text-indent").and_then(|length| twips(&length));
    look.border = value("border").or_else(|| value("border-left")).map(|border| border != "none");
    look.shaded = value("background-color").map(|colour| is_shade(&colour));
    look.breaks_before = look.breaks_before.or(value("break-before").map(|kind| kind == "page"));
    look.breaks_after = value("break-after").map(|kind| kind == "page");
}

fn read_properties(tag: &Tag, look: &mut Look, styles: &mut Styles) {
    if matches!((tag.ns, tag.name), (Ns::Style, "paragraph-properties" | "properties")) {
        read_paragraph_properties(tag, look);
    }
    if !matches!((tag.ns, tag.name), (Ns::Style, "text-properties" | "properties")) {
        return;
    }
    if let Some(key) = tag.attribute(Ns::Style, "font-name") {
        look.font = Some(styles.font_id(&key));
    } else if let Some(families) = tag.attribute(Ns::Fo, "font-family") {
        let family = first_family(&families);
        let fixed = tag.has(Ns::Style, "font-pitch", "fixed");
        look.font = Some(if fixed {
            // Under a key of its own, so that the order in which styles are used makes no difference.
            styles.declare_font("", family, true)
        } else {
            styles.font_id(family)
        });
    }
    look.caps = tag.attribute(Ns::Fo, "text-transform").map(|transform| transform == "uppercase");
    look.colour = tag.attribute(Ns::Fo, "color").map(|colour| colour_of(&colour));
    look.shaded = tag
        .attribute(Ns::Fo, "background-color")
        .filter(|colour| is_shade(colour))
        .map(|_| true)
        .or(look.shaded);
    look.hidden = tag.attribute(Ns::Text, "display").map(|display| display == "none");
}
