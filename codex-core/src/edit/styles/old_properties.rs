//! The properties of OpenOffice.org 1, where one element holds those of all areas.

use crate::edit::{Area, Family};

/// Today's name and the old one, with the values that differ.
type Renamed = (&'static str, &'static str, &'static [(&'static str, &'static str)]);

const RENAMED: [Renamed; 4] = [
    ("style:text-underline-style", "style:text-underline", &[("solid", "single")]),
    ("style:text-line-through-style", "style:text-crossing-out", &[("solid", "single-line")]),
    ("fo:keep-with-next", "fo:keep-with-next", &[("always", "true"), ("auto", "false")]),
    ("fo:keep-together", "style:break-inside", &[("always", "avoid")]),
];

const TEXT_BACKGROUND: &str = "style:text-background-color";

#[rustfmt::skip]
const OF_TEXT: [&str; 14] = [
    "font-", "color", "language", "country", "letter-", "text-underline", "text-line-through", "text-position", "text-outline",
    "text-shadow", "text-transform", "text-blinking", "use-window-font-color", "hyphenate",
];

const ONLY_OF_PARAGRAPHS: [&str; 7] =
    ["text-align", "text-indent", "line-height", "line-spacing", "tab-stops", "orphans", "widows"];

pub(super) fn stored<'p>(
    area: Area,
    name: &'p str,
    value: Option<&'p str>,
) -> (&'p str, Option<&'p str>) {
    match RENAMED.iter().find(|(new, ..)| *new == name) {
        Some((_, old, values)) => (
            old,
            value.map(|value| {
                values.iter().find(|(new, _)| *new == value).map_or(value, |(_, old)| old)
            }),
        ),
        None if (area, name) == (Area::Text, "fo:background-color") => (TEXT_BACKGROUND, value),
        None => (name, value),
    }
}

/// The area, the name and the value of today.
pub(super) fn read<'p>(family: Family, name: &'p str, value: &'p str) -> (Area, &'p str, &'p str) {
    if name == TEXT_BACKGROUND {
        return (Area::Text, "fo:background-color", value);
    }
    let (name, value) = match RENAMED.iter().find(|(_, old, _)| *old == name) {
        Some((new, _, values)) => {
            (*new, values.iter().find(|(_, old)| *old == value).map_or(value, |(new, _)| new))
        }
        None => (name, value),
    };
    let is_among = |starts: &[&str]| {
        starts
            .iter()
            .any(|start| name.split(':').next_back().is_some_and(|local| local.starts_with(start)))
    };
    let area = match () {
        () if family.has(Area::Text) && is_among(&OF_TEXT) => Area::Text,
        () if family.has(Area::Paragraph)
            && is_among(&ONLY_OF_PARAGRAPHS)
            && !name.ends_with("-source") =>
        {
            Area::Paragraph
        }
        () => family.area(),
    };
    (area, name, value)
}
