//! Finds the rows and cells of a table by number, however often they are repeated.

use std::sync::{Mutex, PoisonError};

use foldhash::HashMap;

use crate::edit::Editor;
use crate::xml::{NodeId, Spot, Tree};

pub(in crate::edit) const ROWS_REPEATED: &str = "table:number-rows-repeated";
pub(in crate::edit) const COLUMNS_REPEATED: &str = "table:number-columns-repeated";

/// An element that stands for `count` rows, columns or cells, the first of which is `start`.
#[derive(Debug, Clone, Copy)]
pub(in crate::edit) struct Run {
    pub node: NodeId,
    pub start: usize,
    pub count: usize,
}

impl Run {
    pub fn end(&self) -> usize {
        self.start.saturating_add(self.count)
    }
}

/// The rows of each table that has been looked at.
#[derive(Default)]
pub(in crate::edit) struct Grids(Mutex<HashMap<NodeId, Vec<Run>>>);

fn runs(
    tree: &Tree,
    nodes: impl Iterator<Item = NodeId>,
    attribute: &str,
) -> impl Iterator<Item = Run> {
    nodes.scan(0, move |start: &mut usize, node| {
        let count = tree.attribute(node, attribute).and_then(|count| count.trim().parse().ok());
        let run = Run { node, start: *start, count: count.unwrap_or(1).max(1) };
        *start = run.end();
        Some(run)
    })
}

/// The rows or the columns of a table, within any groups.
fn lines(tree: &Tree, table: NodeId, name: &'static str) -> impl Iterator<Item = NodeId> {
    let is_group = move |node| {
        let group = tree.name(node).strip_prefix("table:table-").unwrap_or_default();
        node == table || ["rows", "columns", "-group"].iter().any(|end| group.ends_with(end))
    };
    tree.walk(table, is_group).filter(move |&node| tree.is(node, name))
}

pub(in crate::edit) fn columns(tree: &Tree, table: NodeId) -> impl Iterator<Item = Run> {
    let before_rows = tree.elements(table).take_while(|&node| !tree.name(node).contains("row"));
    let nodes = before_rows.flat_map(|node| lines(tree, node, "table:table-column"));
    runs(tree, nodes, COLUMNS_REPEATED)
}

pub(in crate::edit) fn cells(tree: &Tree, row: NodeId) -> impl Iterator<Item = Run> {
    let is_cell =
        |&node: &NodeId| matches!(tree.name(node), "table:table-cell" | "table:covered-table-cell");
    runs(tree, tree.children(row).filter(is_cell), COLUMNS_REPEATED)
}

pub(in crate::edit) fn set_count(tree: &mut Tree, node: NodeId, attribute: &str, count: usize) {
    match count {
        1 => tree.remove_attribute(node, attribute),
        _ => tree.set_attribute(node, attribute, &count.to_string()),
    }
}

impl Editor {
    /// Calls `visit` with the table's rows, to read them or to keep them up to date.
    pub(in crate::edit) fn with_rows<T>(
        &self,
        table: NodeId,
        visit: impl FnOnce(&mut Vec<Run>) -> T,
    ) -> T {
        let tree = &self.content;
        let read = || runs(tree, lines(tree, table, "table:table-row"), ROWS_REPEATED).collect();
        let mut grids = self.grids.0.lock().unwrap_or_else(PoisonError::into_inner);
        visit(grids.entry(table).or_insert_with(read))
    }

    pub(in crate::edit) fn row_run(&self, table: NodeId, row: usize) -> Option<Run> {
        self.with_rows(table, |rows| {
            rows.get(rows.partition_point(|run| run.end() <= row)).copied()
        })
    }

    pub(in crate::edit) fn last_row(&self, table: NodeId) -> Option<Run> {
        self.with_rows(table, |rows| rows.last().copied())
    }

    /// Gives the row an element of its own, and returns that.
    pub(in crate::edit) fn isolate_row(&mut self, table: NodeId, run: Run, row: usize) -> NodeId {
        if run.count == 1 {
            return run.node;
        }
        let parts = self.split(run, row, ROWS_REPEATED);
        self.with_rows(table, |rows| {
            let index = rows.partition_point(|other| other.start < run.start);
            rows.splice(index..=index, parts);
        });
        run.node
    }

    /// Leaves `run.node` standing for `index` alone, with copies for what comes before and after.
    pub(in crate::edit) fn split(&mut self, run: Run, index: usize, attribute: &str) -> Vec<Run> {
        let own = Run { node: run.node, start: index, count: 1 };
        let mut copy = |start, end: usize, spot| {
            let count = Some(end - start).filter(|&count| count > 0)?;
            let node = self.content.copy(run.node);
            set_count(&mut self.content, node, attribute, count);
            self.make_unique(node);
            self.content.place(node, spot);
            self.note_added(node);
            Some(Run { node, start, count })
        };
        let before = copy(run.start, index, Spot::Before(run.node));
        let after = copy(index + 1, run.end(), Spot::After(run.node));
        set_count(&mut self.content, run.node, attribute, 1);
        before.into_iter().chain([own]).chain(after).collect()
    }
}
