//! The addresses of links: relationships of the part, or the instructions of fields.

use std::iter::successors;

use super::revisions::Revisions;
use super::{is_husk, is_insertion, wrappers};
use crate::Result;
use crate::format::docx::{Package, parts::relationships_name};
use crate::format::rewriting::prune;
use crate::xml::{Markup, NodeId, Spot, Tree, element};

pub(super) struct Links {
    member: String,
    relationships: Option<Tree>,
}

/// The address in an instruction such as `HYPERLINK "https://example.org" \o "tip"`.
fn address_in(instruction: &str) -> Option<String> {
    let (name, rest) = instruction.trim_start().split_once(' ')?;
    let address = rest.split_whitespace().next()?.trim_matches('"');
    name.eq_ignore_ascii_case("HYPERLINK").then(|| address.to_owned())
}

/// The instruction of the field whose result has `run`, looking a short way back. Tracked changes
/// can have put either into an element of its own.
fn instruction_before(tree: &Tree, run: NodeId) -> Option<NodeId> {
    let before = |&node: &NodeId| match tree.previous(node) {
        Some(previous) => successors(Some(previous), |&node| tree.last_child(node)).last(),
        None => tree.parent(node).filter(|&parent| !tree.is(parent, "w:p")),
    };
    let part = successors(Some(run), before).take(500).find(|&node| {
        tree.is(node, "w:instrText")
            || (tree.is(node, "w:fldChar") && !tree.has(node, "w:fldCharType", "separate"))
    })?;
    tree.is(part, "w:instrText").then_some(part)
}

impl Links {
    pub fn of(package: &Package, part: &str) -> Result<Self> {
        let (member, archive) = (relationships_name(part), &package.archive);
        let parse = |index| Tree::parse(archive.read(index)?, &member, archive.limits());
        Ok(Self { relationships: archive.find(&member).map(parse).transpose()?, member })
    }

    fn relationship(&self, id: &str) -> Option<NodeId> {
        let list = self.relationships.as_ref()?;
        list.elements(list.root()).find(|&node| list.has(node, "Id", id))
    }

    pub fn around(&self, tree: &Tree, node: NodeId) -> Option<(NodeId, String)> {
        let link = wrappers(tree, node)
            .find(|&wrapper| matches!(tree.name(wrapper), "w:hyperlink" | "w:fldSimple"));
        let Some(link) = link else {
            let instruction = instruction_before(tree, tree.parent(node)?)?;
            return Some((instruction, address_in(&tree.text(instruction))?));
        };
        let address = match tree.attribute(link, "r:id") {
            Some(id) => self.relationships.as_ref()?.string(self.relationship(&id)?, "Target")?,
            None => address_in(&tree.attribute(link, "w:instr")?)?,
        };
        Some((link, address))
    }

    /// Adds a relationship like that of another link, and returns its id.
    fn add(&mut self, address: &str) -> Option<String> {
        let id = (1..)
            .map(|number| format!("rIdCodex{number}"))
            .find(|id| self.relationship(id).is_none())?;
        let list = self.relationships.as_mut()?;
        let is_link = |&node: &NodeId| {
            list.attribute(node, "Type").is_some_and(|kind| kind.ends_with("/hyperlink"))
        };
        let other = list.elements(list.root()).find(is_link)?;
        let added = list.copy(other);
        for (name, value) in [("Id", id.as_str()), ("Target", address), ("TargetMode", "External")]
        {
            list.set_attribute(added, name, value);
        }
        list.place(added, Spot::LastIn(list.root()));
        Some(id)
    }

    /// `content` within a new link.
    pub fn wrap(&mut self, tree: &mut Tree, content: NodeId, address: &str) -> NodeId {
        let Some(id) = self.add(address) else { return content };
        let link = tree.build(&element("w:hyperlink").with("r:id", id));
        tree.place(content, Spot::LastIn(link));
        link
    }

    pub fn readdress(
        &mut self,
        tree: &mut Tree,
        link: NodeId,
        address: &str,
        revisions: &mut Revisions,
    ) -> bool {
        let with_address = |instruction: &str| {
            instruction.replacen(
                &address_in(instruction).unwrap_or_default(),
                &address.replace('"', "%22"),
                1,
            )
        };
        match tree.name(link) {
            "w:instrText" => {
                retype_instruction(tree, link, &with_address(&tree.text(link)), revisions)
            }
            _ if revisions.is_tracking() => return false,
            "w:fldSimple" => {
                let instruction =
                    with_address(&tree.attribute(link, "w:instr").unwrap_or_default());
                tree.set_attribute(link, "w:instr", &instruction);
            }
            _ => self.retarget(tree, link, address),
        }
        true
    }

    fn retarget(&mut self, tree: &mut Tree, link: NodeId, address: &str) {
        let old = tree.string(link, "r:id").unwrap_or_default();
        let is_shared = tree.descendants(tree.root()).any(|other| {
            other != link && tree.is(other, "w:hyperlink") && tree.has(other, "r:id", &old)
        });
        if is_shared {
            self.add(address).into_iter().for_each(|id| tree.set_attribute(link, "r:id", &id));
        } else if let Some((relationship, list)) =
            self.relationship(&old).zip(self.relationships.as_mut())
        {
            list.set_attribute(relationship, "Target", address);
        }
    }

    pub fn changed_part(&self) -> Option<(String, Vec<u8>)> {
        let list = self.relationships.as_ref().filter(|list| list.is_changed())?;
        Some((self.member.clone(), list.to_bytes()))
    }
}

fn retype_instruction(tree: &mut Tree, instruction: NodeId, new: &str, revisions: &mut Revisions) {
    let insertion = wrappers(tree, instruction).filter(|&node| is_insertion(tree, node)).last();
    let is_own = insertion.is_some_and(|insertion| revisions.is_own(tree, insertion));
    let needs_run = !is_own && (revisions.is_tracking() || insertion.is_some());
    let Some(run) = tree.parent(instruction).filter(|_| needs_run) else {
        tree.remove_children(instruction, |_, _| true);
        tree.insert(&Markup::Text(new.to_owned()), Spot::LastIn(instruction));
        return;
    };
    let [deleted, added] = [("w:delInstrText", &*tree.text(instruction)), ("w:instrText", new)]
        .map(|(leaf, text)| {
            let (twin, _) = revisions.twin_of(tree, run);
            let leaf = element(leaf).with("xml:space", "preserve").text(text);
            tree.insert(&leaf, Spot::LastIn(twin));
            twin
        });
    revisions.divide_before(tree, instruction, run);
    if revisions.is_tracking() {
        let deletion = revisions.wrap(tree, "w:del", deleted);
        tree.place(deletion, Spot::Before(run));
    }
    // Word reads no insertion within another ([MS-OE376] 2.1.341).
    insertion.into_iter().for_each(|insertion| revisions.divide_before(tree, run, insertion));
    let added = revisions.wrap(tree, "w:ins", added);
    tree.place(added, Spot::Before(insertion.unwrap_or(run)));
    tree.detach(instruction);
    prune(tree, run, is_husk);
}
