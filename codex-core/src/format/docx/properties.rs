//! Reads the children of `w:pPr` and `w:rPr`, in a style or on the text itself.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;

use super::{is_on, value};
use crate::format::reading::{Look, Styles, colour_of, is_shade};
use crate::xml::{Ns, Step, Tag};

/// What one `w:pPr` or `w:rPr` says.
#[derive(Default)]
pub(super) struct Properties {
    pub style: Option<String>,
    pub look: Look,
    /// On a paragraph mark: it is deleted, or moved away.
    pub removed: bool,
}

impl Properties {
    /// Takes in one property. The old values that a tracked change keeps are passed over.
    pub fn read(&mut self, tag: &Tag, styles: &mut Styles) -> Step {
        if tag.ns != Ns::Word {
            return Step::Skip;
        }
        match tag.name {
            "numPr" => return Step::Enter,
            "pStyle" | "rStyle" => self.style = value(tag),
            "rFonts" => {
                let font = |theme, name| {
                    tag.attribute(Ns::Word, theme)
                        .map(|slot| theme_key(&slot).into())
                        .or_else(|| tag.attribute(Ns::Word, name))
                };
                self.look.font = font("asciiTheme", "ascii").map(|key| styles.font_id(&key));
            }
            "vanish" => self.look.hidden = Some(is_switched_on(tag)),
            "caps" => self.look.caps = Some(is_switched_on(tag)),
            "pageBreakBefore" => self.look.breaks_before = Some(is_switched_on(tag)),
            "color" => {
                self.look.colour = tag.attribute(Ns::Word, "val").map(|value| colour_of(&value))
            }
            "shd" => self.look.shaded = tag.attribute(Ns::Word, "fill").map(|fill| is_shade(&fill)),
            "pBdr" => {
                self.look.border = Some(false);
                return Step::Enter;
            }
            "top" | "left" | "start"
                if !matches!(tag.attribute(Ns::Word, "val").as_deref(), Some("nil" | "none")) =>
            {
                self.look.border = Some(true)
            }
            "ind" => {
                let twips = |name| tag.number::<i32>(Ns::Word, name);
                self.look.left_indent = twips("left").or_else(|| twips("start"));
                self.look.first_indent =
                    twips("hanging").map(i32::saturating_neg).or_else(|| twips("firstLine"));
            }
            // A drop cap is part of its paragraph.
            "framePr" if tag.attribute(Ns::Word, "dropCap").is_none_or(|kind| kind == "none") => {
                let place =
                    ["x", "y", "xAlign", "yAlign"].map(|name| tag.attribute(Ns::Word, name));
                self.look.frame = Some(FixedState::default().hash_one(place) as u32);
            }
            "numId" => self.look.list = value(tag).map(Into::into),
            "ilvl" => self.look.list_level = tag.number(Ns::Word, "val"),
            // Level 9 is body text.
            "outlineLvl" => {
                self.look.outline_level = tag
                    .number::<u8>(Ns::Word, "val")
                    .map(|level| if level < 9 { level + 1 } else { 0 })
            }
            "del" | "moveFrom" => self.removed = true,
            _ => {}
        }
        Step::Skip
    }
}

/// The key under which the theme's font for `slot`, such as `minorHAnsi`, is declared.
pub(super) fn theme_key(slot: &str) -> &'static str {
    if slot.starts_with("major") { "+Headings" } else { "+Body" }
}

fn is_switched_on(tag: &Tag) -> bool {
    tag.attribute(Ns::Word, "val").is_none_or(|value| is_on(&value))
}
