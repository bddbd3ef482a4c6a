//! The record of a document's tracked changes (ODF 1.3 part 3, 5.5).

use foldhash::HashMap;

use crate::format::rewriting::Signature;
use crate::xml::{NodeId, Spot, Tree, element};

pub(super) struct Regions {
    by_id: HashMap<String, NodeId>,
    last_number: usize,
}

fn office_text(tree: &Tree) -> Option<NodeId> {
    tree.child(tree.child(tree.root(), "office:body")?, "office:text")
}

fn record(tree: &Tree) -> Option<NodeId> {
    let mut prelude =
        tree.elements(office_text(tree)?).take_while(|&node| !tree.is(node, "text:p"));
    prelude.find(|&node| tree.is(node, "text:tracked-changes"))
}

impl Regions {
    pub fn of(tree: &Tree) -> Self {
        let mut by_id = HashMap::default();
        for region in record(tree).into_iter().flat_map(|record| tree.elements(record)) {
            by_id.extend(
                ["text:id", "xml:id"]
                    .iter()
                    .filter_map(|name| Some((tree.string(region, name)?, region))),
            );
        }
        Self { by_id, last_number: 0 }
    }

    pub fn is_empty(&self) -> bool {
        self.by_id.is_empty()
    }

    pub fn get(&self, id: &str) -> Option<NodeId> {
        self.by_id.get(id).copied()
    }

    /// Adds a `text:insertion` or a `text:deletion`. Returns its id and that element.
    pub fn add(&mut self, tree: &mut Tree, kind: &str, signature: &Signature) -> (String, NodeId) {
        let info = element("office:change-info")
            .child(element("dc:creator").text(&signature.author))
            .child(element("dc:date").text(&signature.time));
        let region = tree.build(&element("text:changed-region"));
        let change = tree.insert(&element(kind).child(info), Spot::LastIn(region));
        (self.register(tree, region), change)
    }

    /// Adds a region that says the same as `region`. Returns its id and the region.
    pub fn repeat(&mut self, tree: &mut Tree, region: NodeId) -> (String, NodeId) {
        let copy = tree.copy(region);
        (self.register(tree, copy), copy)
    }

    fn register(&mut self, tree: &mut Tree, region: NodeId) -> String {
        let id = loop {
            self.last_number += 1;
            let id = format!("codex{}", self.last_number);
            if !self.by_id.contains_key(&id) {
                break id;
            }
        };
        let root = tree.root();
        // ODF 1.2 brought `xml:id`.
        if !tree
            .attribute(root, "office:version")
            .is_some_and(|version| matches!(&*version, "1.0" | "1.1"))
        {
            tree.set_attribute(region, "xml:id", &id);
        }
        tree.set_attribute(region, "text:id", &id);
        let record = record(tree).unwrap_or_else(|| {
            let spot = tree.spot_after(office_text(tree).unwrap_or(root), &["office:forms"]);
            // Whether the author's own typing is recorded stays as it was.
            tree.insert(&element("text:tracked-changes").with("text:track-changes", "false"), spot)
        });
        tree.place(region, Spot::LastIn(record));
        id
    }
}

/// Who made the insertion that a region stands for, if it stands for one.
pub(super) fn inserter(tree: &Tree, region: NodeId) -> Option<String> {
    let info = tree.child(tree.child(region, "text:insertion")?, "office:change-info");
    Some(
        info.and_then(|info| tree.child(info, "dc:creator"))
            .map(|creator| tree.text(creator))
            .unwrap_or_default(),
    )
}
