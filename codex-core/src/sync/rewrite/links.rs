//! A link whose text was its address follows that text.

use crate::format::rewriting::{Change, Dialect, Like, Segment};
use crate::xml::Tree;

/// `changes` are those of one paragraph, in order.
pub(super) fn follow(tree: &mut Tree, dialect: &mut dyn Dialect, changes: &mut [Change]) {
    if !changes.iter().any(|change| change.old.contains([':', '.', '/'])) {
        return;
    }
    let links: Vec<_> = changes.iter().map(|change| dialect.link_of(tree, change.node)).collect();
    let mut rest = changes;
    for group in links.chunk_by(|one, next| one == next) {
        let (linked, later) = rest.split_at_mut(group.len());
        rest = later;
        let Some((link, address)) =
            group[0].as_ref().filter(|_| linked.iter().any(|change| !change.segments.is_empty()))
        else {
            continue;
        };
        let old: String = linked.iter().map(|change| change.old).collect();
        // A word processor adds the scheme to `www.example.org`, and a slash after the host.
        let Some((scheme, slash)) = address
            .split_once(&old)
            .filter(|(scheme, slash)| is_scheme(scheme) && matches!(*slash, "" | "/"))
        else {
            continue;
        };
        keep_neighbours_out(tree, dialect, linked);
        let new: String = linked.iter().flat_map(shown_in_link).collect();
        let address = new
            .split_whitespace()
            .next()
            .map(|text| format!("{scheme}{text}{}", if text.contains('/') { "" } else { slash }));
        if let Some(address) = address.filter(|_| new != old)
            && !dialect.readdress(tree, *link, &address)
        {
            retype(tree, dialect, linked, new);
        }
    }
}

fn is_scheme(text: &str) -> bool {
    text.is_empty() || text.ends_with("://") || text == "mailto:"
}

fn shown_in_link<'c>(change: &'c Change) -> impl Iterator<Item = &'c str> {
    let inside = change
        .segments
        .iter()
        .filter(|segment| !matches!(segment, Segment::Added(_, Like::Other(_))));
    inside.map(Segment::shown).chain(change.segments.is_empty().then_some(change.old))
}

/// Text that is only added beside an address is no part of it, unless it reads as its continuation.
fn keep_neighbours_out(tree: &Tree, dialect: &dyn Dialect, linked: &mut [Change]) {
    if let [Change { node, segments, .. }, ..] = linked
        && let [Segment::Added(_, like @ Like::Host), Segment::Kept(_), ..] = &mut segments[..]
    {
        *like = Like::Other(dialect.formatting_of(tree, *node));
    }
    if let [.., Change { segments, .. }] = linked
        && let Some(Segment::Added(text, Like::Host)) = segments.last_mut()
        && let Some(end) =
            text.find(|character: char| character.is_whitespace() || "\"'`;,)>".contains(character))
    {
        let outside = text.split_off(end);
        segments.retain(|segment| !matches!(segment, Segment::Added(text, _) if text.is_empty()));
        segments.push(Segment::Added(outside, Like::Other(Vec::new())));
    }
}

/// Deletes all of the link's text, and adds a new link after it.
fn retype(tree: &Tree, dialect: &dyn Dialect, linked: &mut [Change], new: String) {
    let Some(last) = linked.last() else { return };
    let link = Segment::Added(new, Like::Link(dialect.formatting_of(tree, last.node)));
    let is_outside = |segment: &&Segment| matches!(segment, Segment::Added(_, Like::Other(_)));
    let mut after = vec![link];
    for change in linked.iter_mut() {
        let leading = change.segments.iter().take_while(is_outside).count();
        after.extend(change.segments.split_off(leading).iter().filter(is_outside).cloned());
        change.segments.push(Segment::Removed(change.old.to_owned()));
    }
    linked.last_mut().into_iter().for_each(|last| last.segments.append(&mut after));
}
