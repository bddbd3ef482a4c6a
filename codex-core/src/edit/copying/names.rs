//! Keeps names and ids unique in a copy.

use foldhash::{HashMap, HashSet};

use crate::edit::Editor;
use crate::xml::NodeId;

/// The attribute that names each kind of element, and the kinds that share their names.
fn naming(element: &str) -> Option<(&'static str, &'static str)> {
    Some(match element {
        "table:table" => ("table:name", "table:table"),
        "text:section" => ("text:name", "text:section"),
        "draw:frame" | "draw:image" | "draw:text-box" => ("draw:name", "draw:"),
        "draw:page" => ("draw:name", "draw:page"),
        _ if element.starts_with("text:bookmark") && element != "text:bookmark-ref" => {
            ("text:name", "text:bookmark")
        }
        _ if element.starts_with("text:reference-mark") => ("text:name", "text:reference-mark"),
        _ if element.starts_with("office:annotation") => ("office:name", "office:annotation"),
        _ => return None,
    })
}

impl Editor {
    /// `stem` with the first number that makes it the name of nothing.
    pub(in crate::edit) fn free_name(&self, stem: &str) -> String {
        let is_taken =
            |number: usize| self.content.named(&format!("{stem}_{number}")).next().is_some();
        // Copies take the numbers in order, so the first free one can be found by halving.
        let free = (1..usize::BITS)
            .map(|power| 1 << power)
            .find(|&number| !is_taken(number))
            .unwrap_or(usize::MAX);
        let (mut taken, mut free) = (free / 2, free);
        while free - taken > 1 {
            let middle = taken + (free - taken) / 2;
            *if is_taken(middle) { &mut taken } else { &mut free } = middle;
        }
        format!("{stem}_{free}")
    }

    /// Call on a copy before it is put into the document.
    pub(in crate::edit) fn make_unique(&mut self, top: NodeId) {
        let nodes: Vec<_> =
            self.content.descendants(top).filter(|&node| self.content.is_element(node)).collect();
        let mut renamed = HashMap::default();
        for &node in &nodes {
            if self.content.attribute(node, "table:formula").is_some() {
                self.results = Default::default();
            }
            ["xml:id", "text:id", "draw:id", "text:continue-list"]
                .iter()
                .for_each(|name| self.content.remove_attribute(node, name));
            if self.content.name(node).starts_with("text:change") {
                self.content.detach(node);
            }
            let Some((attribute, kind)) = naming(self.content.name(node)) else { continue };
            let Some(name) = self.content.string(node, attribute) else { continue };
            if self.content.named(&name).any(|other| self.content.name(other).starts_with(kind)) {
                let new = renamed
                    .entry((kind, name))
                    .or_insert_with_key(|(_, name)| self.free_name(name));
                self.content.set_attribute(node, attribute, new);
            }
        }
        self.drop_half_ranges(&nodes);
    }

    fn drop_half_ranges(&mut self, nodes: &[NodeId]) {
        let tree = &mut self.content;
        let key = |node| {
            Some((tree.name(node).to_owned(), tree.string(node, naming(tree.name(node))?.0)?))
        };
        let marks: Vec<_> = nodes.iter().filter_map(|&node| Some((node, key(node)?))).collect();
        let present: HashSet<_> = marks.iter().map(|(_, key)| key.clone()).collect();
        for (node, (kind, name)) in marks {
            let partner = match kind.as_str() {
                "office:annotation-end" => "office:annotation".to_owned(),
                _ if kind.ends_with("-start") => kind.replace("-start", "-end"),
                _ if kind.ends_with("-end") => kind.replace("-end", "-start"),
                _ => continue,
            };
            if !present.contains(&(partner, name)) {
                tree.detach(node);
            }
        }
    }
}
