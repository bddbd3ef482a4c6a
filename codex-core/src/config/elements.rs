//! The elements of a configuration file: the one table behind reading, writing and the manual.

use super::Config;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Content {
    /// Empty; it turns something on.
    Switch,
    /// Text, given once.
    Text,
    /// Text, given any number of times.
    List,
    /// Empty, with attributes of any text; given any number of times.
    Records,
}

pub(super) struct Element {
    pub name: &'static str,
    pub content: Content,
    /// Each attribute with its values, the default first.
    pub attributes: &'static [(&'static str, [&'static str; 2])],
    meaning: &'static str,
}

const DERIVED: (&str, [&str; 2]) = ("derived", ["false", "true"]);

/// It has no default, and also takes a number.
pub(super) const WIDTH: (&str, [&str; 2]) = ("width", ["", "auto"]);

const fn plain(name: &'static str, content: Content, meaning: &'static str) -> Element {
    Element { name, content, attributes: &[], meaning }
}

pub(super) const ELEMENTS: [Element; 21] = [
    Element {
        name: "caption",
        content: Content::List,
        attributes: &[DERIVED, ("position", ["above", "below"])],
        meaning: "A paragraph style of captions. With position=\"below\" they follow their block. \
                  With derived=\"true\" the styles that derive from it count too. With no caption style, every block is a snippet.",
    },
    Element {
        name: "code",
        content: Content::List,
        attributes: &[DERIVED, WIDTH],
        meaning: "A paragraph style of code. With derived=\"true\" the styles that derive from it count too. \
                  With width=\"N\" or width=\"auto\", a wider line gives a warning, as with --width. \
                  One is required, unless monospace or detect is given.",
    },
    plain(
        "monospace",
        Content::Switch,
        "A paragraph set wholly in a fixed-pitch font is code, and so are blank ones between two such.",
    ),
    plain(
        "detect",
        Content::Switch,
        "Code, captions, labels and output are also found by their look and their text, as -f auto does.",
    ),
    Element {
        name: "label",
        content: Content::List,
        attributes: &[DERIVED],
        meaning: "A paragraph style that names the file of the block after it.",
    },
    Element {
        name: "output",
        content: Content::List,
        attributes: &[DERIVED],
        meaning: "A paragraph style of what the block before it prints. Prose may lie between, but no other block or heading.",
    },
    plain(
        "tag",
        Content::List,
        "Only captions that start with one of these words, such as Listing, make listings.",
    ),
    Element {
        name: "omit",
        content: Content::List,
        attributes: &[("align", ["false", "true"])],
        meaning: "A character style or font whose text is left out of code. With align=\"true\" an odd indentation \
                  is made even where such text stood in it.",
    },
    plain(
        "strip",
        Content::List,
        "A regular expression whose matches are removed from each line of code.",
    ),
    plain(
        "language",
        Content::Text,
        "Gives the extension and the comment delimiters, unless the file sets them too. With auto, each block gets those of its own language.",
    ),
    plain("prefix", Content::Text, "The start of a listing's file name. The default is list."),
    plain(
        "extension",
        Content::Text,
        "The end of a listing's file name, used as given. The default is .txt.",
    ),
    plain(
        "snippet-prefix",
        Content::Text,
        "The start of a snippet's file name. The default is snip.",
    ),
    plain(
        "snippet-extension",
        Content::Text,
        "The end of a snippet's file name. The default is that of a listing.",
    ),
    plain(
        "layout",
        Content::Text,
        "The path of each file, such as ch{chapter}/{name}, as with --layout.",
    ),
    plain(
        "comment-start",
        Content::Text,
        "What opens a comment, spaces included. Without it, files have no header.",
    ),
    plain("comment-end", Content::Text, "What closes a comment, spaces included."),
    plain("file-tag", Content::Text, "The command in the doxygen comment. The default is @file."),
    plain("doxygen", Content::Switch, "Every file opens with a doxygen comment that names it."),
    plain(
        "test",
        Content::Records,
        "Replaces the recipe of --test for the files with its attribute extension by the commands in its attributes build and run. {} is the file, and {config-dir} the folder of the configuration.",
    ),
    plain("ignore", Content::List, "A rule whose findings are dropped, as with --ignore."),
];

impl Config {
    /// The name and the description of each element that a configuration file can have.
    pub fn elements() -> impl Iterator<Item = (&'static str, &'static str)> {
        ELEMENTS.iter().map(|element| (element.name, element.meaning))
    }
}
