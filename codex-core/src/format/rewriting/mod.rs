//! The edits that write-back asks of a format.

mod parts;
mod remarks;
mod surgery;

pub(crate) use parts::Parts;
pub(crate) use remarks::Remark;
pub(crate) use surgery::{between, prune, split_before};

use crate::Style;
use crate::xml::{NodeId, Tree};

/// One end of a paragraph, or one side of something.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Side {
    Start,
    End,
}

/// Why an edit is not made.
pub(crate) type Refused = &'static str;

/// Who makes a tracked change or a comment, and when.
#[derive(Debug, Clone)]
pub(crate) struct Signature {
    pub author: String,
    /// As `2020-01-31T12:00:00Z`.
    pub time: String,
}

/// The elements whose copies give text a formatting. They may have left the tree since.
pub(crate) type Formatting = Vec<NodeId>;

/// How new text is set.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Like {
    /// As the node that it is added to.
    Host,
    /// In this formatting, and outside any link.
    Other(Formatting),
    /// The same, as a link to the text itself.
    Link(Formatting),
}

/// A stretch of what becomes of a node's text.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Segment {
    Kept(String),
    Removed(String),
    Added(String, Like),
    /// A new paragraph starts here.
    Split,
}

impl Segment {
    pub fn adds_line(&self) -> bool {
        !matches!(self, Self::Kept(_)) && self.shown().contains('\n')
    }

    /// What it leaves in the text.
    pub fn shown(&self) -> &str {
        match self {
            Self::Kept(text) | Self::Added(text, _) => text,
            Self::Removed(_) => "",
            Self::Split => "\n",
        }
    }
}

/// A node that gave text to a paragraph, and what becomes of that text.
pub(crate) struct Change<'t> {
    pub node: NodeId,
    pub old: &'t str,
    /// Empty if it stays as it is.
    pub segments: Vec<Segment>,
}

impl Change<'_> {
    pub fn new_text(&self) -> String {
        if self.segments.is_empty() {
            self.old.to_owned()
        } else {
            self.segments.iter().map(Segment::shown).collect()
        }
    }

    pub fn adds(&self) -> bool {
        self.segments.iter().any(|segment| matches!(segment, Segment::Added(..) | Segment::Split))
    }

    /// Whether all of the new text is set as the old was, in the same paragraph.
    pub fn is_uniform(&self) -> bool {
        self.segments.iter().all(|segment| {
            matches!(
                segment,
                Segment::Kept(_) | Segment::Removed(_) | Segment::Added(_, Like::Host)
            )
        })
    }
}

/// What two joined paragraphs have become.
pub(crate) struct Joined {
    /// The element that now holds the end of the second.
    pub element: NodeId,
    /// Which of the two gave the result its style.
    pub styled: Side,
}

/// How one format spells each edit to one part, plainly or as a tracked change.
pub(crate) trait Dialect {
    /// Which of a paragraph's elements carries its style. `first_text` gave its first character.
    fn styled_element(
        &self,
        tree: &Tree,
        elements: &[NodeId],
        first_text: Option<NodeId>,
    ) -> Option<NodeId>;

    /// Fails if a text node or a paragraph is protected against edits.
    fn check_editable(&self, tree: &Tree, node: NodeId) -> Result<(), Refused>;

    /// Whether another paragraph may stand beside this one.
    fn allows_neighbours(&self, _tree: &Tree, _paragraph: NodeId) -> bool {
        true
    }

    /// Whether a text node or a paragraph may come to hold another line.
    fn allows_line_break(&self, _tree: &Tree, _node: NodeId) -> bool {
        true
    }

    fn formatting_of(&self, tree: &Tree, node: NodeId) -> Formatting;

    /// A text that is the same for two formattings if they look the same.
    fn look_of(&self, tree: &Tree, formatting: &Formatting) -> String;

    /// The link that `node` is in, and its address.
    fn link_of(&self, tree: &Tree, node: NodeId) -> Option<(NodeId, String)>;

    /// Changes a link's address. `false` says that this cannot be tracked, so it must be typed anew.
    fn readdress(&mut self, tree: &mut Tree, link: NodeId, address: &str) -> bool;

    /// Adds a node with no text at one end of a paragraph, for a [`Change`] to fill.
    fn placeholder(&self, tree: &mut Tree, paragraph: NodeId, side: Side) -> NodeId;

    /// Changes one paragraph's text, given all of its nodes in order. `is_moved` says that its start
    /// will follow other text. Returns a marker for each split, to be given to [`split`](Self::split).
    fn rewrite(&mut self, tree: &mut Tree, changes: &[Change], is_moved: bool) -> Vec<NodeId>;

    /// Adds an empty paragraph that is formatted like `template`, on one side of `neighbour`.
    fn add_paragraph(
        &mut self,
        tree: &mut Tree,
        template: NodeId,
        neighbour: NodeId,
        side: Side,
    ) -> NodeId;

    /// Moves what comes before `marker` in its paragraph into a new one, and returns that.
    fn split(&mut self, tree: &mut Tree, marker: NodeId) -> Option<NodeId>;

    /// Takes out the break between two paragraphs. `styled` says whose style is to be kept, if
    /// the format has the choice.
    fn join(
        &mut self,
        tree: &mut Tree,
        first: NodeId,
        second: NodeId,
        styled: Side,
    ) -> Result<Joined, Refused>;

    /// `is_tail` says that rejecting the changes would merge the paragraph into the one before it.
    fn restyle(&mut self, tree: &mut Tree, paragraph: NodeId, style: &Style, is_tail: bool);

    /// Moves a comment or a hidden field to the start of `paragraph`, unless it is in there.
    fn move_anchor(&self, tree: &mut Tree, anchor: NodeId, paragraph: NodeId);

    /// Called once for each edited block, with its paragraphs.
    fn finish_block(&mut self, _tree: &mut Tree, _paragraphs: &[NodeId]) {}

    /// Called last. Returns the other parts that have changed.
    fn finish(&mut self, tree: &mut Tree) -> Vec<(String, Vec<u8>)>;
}

/// What a document asks of those who edit it.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Policy {
    pub records_changes: bool,
    pub enforces_tracking: bool,
    pub forbids_edits: bool,
}
