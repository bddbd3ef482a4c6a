//! The styles and fonts that a copy needs.

use foldhash::{HashMap, HashSet};

use crate::edit::styles::{font_family, is_same_font};
use crate::edit::{Editor, package::skeleton};
use crate::format::odf::{fingerprint, office_child};
use crate::xml::{NodeId, Spot, Tree};
use crate::{Limits, Result, digest::digest};

const FONTS: &str = "office:font-face-decls";
const NAMED: &str = "office:styles";
const AUTOMATIC: &str = "office:automatic-styles";

/// A document of its own that holds them.
#[derive(Clone)]
pub(super) struct Bundle {
    pub tree: Tree,
    /// Each with the name of its container, after the ones that it uses.
    styles: Vec<(&'static str, NodeId)>,
    seen: HashSet<String>,
}

fn is_use(attribute: &str) -> bool {
    let is_drawn = [
        "gradient-name",
        "hatch-name",
        ":stroke-dash",
        ":marker-start",
        ":marker-end",
        "page-layout-name",
    ]
    .iter()
    .any(|end| attribute.ends_with(end));
    attribute.ends_with("style-name") || attribute.contains(":font-name") || is_drawn
}

fn name_of(tree: &Tree, style: NodeId) -> String {
    tree.string(style, "style:name").or(tree.string(style, "draw:name")).unwrap_or_default()
}

/// The definition in `container` that would clash with `style` of `source`.
fn namesake(tree: &Tree, container: &str, source: &Tree, style: NodeId) -> Option<NodeId> {
    let family = source.attribute(style, "style:family");
    let is_in_container = |node| tree.parent(node).is_some_and(|parent| tree.is(parent, container));
    tree.named(&name_of(source, style)).find(|&node| {
        is_in_container(node)
            && tree.name(node) == source.name(style)
            && tree.attribute(node, "style:family") == family
    })
}

pub(super) fn rename_uses(tree: &mut Tree, top: NodeId, renamed: &HashMap<String, String>) {
    let uses = tree.descendants(top).flat_map(|node| {
        tree.spelled_attributes(node).map(move |(name, value)| (node, name, value))
    });
    let uses = uses
        .filter(|(_, name, _)| is_use(name) && !name.contains("parent-"))
        .filter_map(|(node, name, value)| Some((node, name.to_owned(), renamed.get(&*value)?)));
    for (node, name, value) in uses.collect::<Vec<_>>() {
        tree.set_spelled_attribute(node, &name, Some(value));
    }
}

impl Bundle {
    pub fn new(is_openoffice1: bool) -> Result<Self> {
        let tree = Tree::parse(
            skeleton::part("content", "1.3", is_openoffice1, "").as_bytes(),
            "the copy",
            Limits::default(),
        )?;
        Ok(Self { tree, styles: Vec::new(), seen: HashSet::default() })
    }

    fn import(&mut self, source: &Tree, node: NodeId) -> NodeId {
        let copy = self.tree.import(source, node, self.tree.root());
        self.tree.place(copy, Spot::LastIn(self.tree.root()));
        copy
    }

    /// Copies `node` of the editor's content, with all that it uses.
    pub fn take_in(&mut self, editor: &Editor, node: NodeId) -> NodeId {
        self.take_used(editor, &editor.content, node);
        self.import(&editor.content, node)
    }

    pub fn take_style(&mut self, editor: &Editor, source: &Tree, style: NodeId) {
        self.take_used(editor, source, style);
        let copy = self.import(source, style);
        self.styles.push((NAMED, copy));
    }

    /// Styles of all families that have a name are taken, which does no harm.
    fn take_used(&mut self, editor: &Editor, source: &Tree, top: NodeId) {
        let (mut unread, mut found) = (vec![(source, top)], Vec::new());
        while let Some((source, top)) = unread.pop() {
            let names = source
                .descendants(top)
                .flat_map(|node| source.spelled_attributes(node))
                .filter(|(attribute, _)| is_use(attribute));
            for (_, name) in names.filter(|(_, name)| self.seen.insert(name.to_string())) {
                let places = [
                    (&editor.content, AUTOMATIC),
                    (editor.styles_tree(), NAMED),
                    (&editor.content, FONTS),
                    (editor.styles_tree(), FONTS),
                ];
                for (tree, container) in places {
                    for style in tree.named(&name).filter(|&node| {
                        tree.parent(node).is_some_and(|parent| tree.is(parent, container))
                    }) {
                        unread.push((tree, style));
                        found.push((container, tree, style));
                    }
                }
            }
        }
        // Lists and number formats are used by styles, and use none that is renamed.
        found.sort_by_key(|(_, tree, style)| tree.is(*style, "style:style"));
        for (container, tree, style) in found {
            let copy = self.import(tree, style);
            self.styles.push((container, copy));
        }
    }

    /// Adds what `editor` lacks, and returns the new names of the fonts and automatic styles whose own are taken.
    pub fn put_styles(&self, editor: &mut Editor) -> HashMap<String, String> {
        let mut renamed = HashMap::default();
        let (fonts, styles): (Vec<_>, Vec<_>) =
            self.styles.iter().partition(|(container, _)| *container == FONTS);
        for &(_, font) in &fonts {
            let name = name_of(&self.tree, font);
            let family = font_family(&self.tree, &name).unwrap_or_default();
            let means_another = |tree: &Tree| {
                font_family(tree, &name).is_some_and(|own| !is_same_font(&own, &family))
            };
            if means_another(&editor.content) || means_another(editor.styles_tree()) {
                renamed.insert(name, format!("cx{}", &digest([family])[..12]));
            }
        }
        let fonts_renamed = renamed.clone();
        for (container, style) in fonts.into_iter().chain(styles) {
            if container != NAMED {
                self.put(&mut editor.content, container, style, &mut renamed);
            }
            if container != AUTOMATIC {
                self.put(editor.styles_tree_mut(), container, style, &mut fonts_renamed.clone());
            }
        }
        renamed
    }

    fn put(
        &self,
        tree: &mut Tree,
        container: &str,
        style: NodeId,
        renamed: &mut HashMap<String, String>,
    ) {
        let font_name =
            renamed.get(&name_of(&self.tree, style)).filter(|_| container == FONTS).cloned();
        let old = match &font_name {
            Some(name) => tree.named(name).next(),
            None => namesake(tree, container, &self.tree, style),
        };
        if old.is_some() && container != AUTOMATIC {
            return;
        }
        let parent = office_child(tree, container);
        let copy = tree.import(&self.tree, style, parent);
        rename_uses(tree, copy, renamed);
        font_name.iter().for_each(|name| tree.set_attribute(copy, "style:name", name));
        if let Some(old) = old {
            let content = fingerprint(tree, copy);
            if fingerprint(tree, old) == content {
                return;
            }
            let name = format!("cx{}", &content[..12]);
            renamed.insert(name_of(&self.tree, style), name.clone());
            if tree.named(&name).next().is_some() {
                return;
            }
            tree.set_attribute(copy, "style:name", &name);
        }
        tree.place(copy, Spot::LastIn(parent));
    }
}
