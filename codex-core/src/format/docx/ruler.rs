//! Measures a Word paragraph by its section, its cell, its list and its styles.

use foldhash::HashMap;

use super::{Package, parts::Relationships};
use crate::Result;
use crate::format::measuring::{DEEPEST_STYLE, Room, Ruler, twips};
use crate::xml::{NodeId, Tree};

/// The margin on each side of a cell, where no style sets one.
const CELL_MARGIN: f64 = 108.0;

pub(crate) struct WordRuler {
    tree: Tree,
    styles: Option<Tree>,
    style_ids: HashMap<String, NodeId>,
    default_style: Option<String>,
    numbering: Option<Tree>,
    /// Each section's properties, which stand at its end, with the width of its text.
    sections: Vec<(NodeId, Option<f64>)>,
    is_main: bool,
    tab: f64,
}

#[derive(Clone, Copy)]
struct Element<'t>(&'t Tree, NodeId);

impl<'t> Element<'t> {
    fn at(self, path: &[&str]) -> Option<Self> {
        path.iter()
            .try_fold(self, |Self(tree, node), name| Some(Self(tree, tree.child(node, name)?)))
    }

    fn children(self, name: &'t str) -> impl Iterator<Item = Self> {
        self.0
            .elements(self.1)
            .filter(move |&child| self.0.is(child, name))
            .map(move |child| Self(self.0, child))
    }

    fn text(self, attribute: &str) -> Option<String> {
        self.0.string(self.1, attribute)
    }

    /// Strict documents can give a length its unit.
    fn number(self, attribute: &str) -> Option<f64> {
        let text = self.text(attribute)?;
        text.trim_end_matches('%')
            .parse()
            .ok()
            .filter(|number: &f64| number.is_finite())
            .or_else(|| twips(&text))
    }

    fn value(self, path: &[&str]) -> Option<String> {
        self.at(path)?.text("w:val")
    }
}

fn root(tree: &Option<Tree>) -> Option<Element<'_>> {
    tree.as_ref().map(|tree| Element(tree, tree.root()))
}

fn text_width(section: Element) -> Option<f64> {
    let margins = section.at(&["w:pgMar"])?;
    let margins: f64 =
        ["w:left", "w:right", "w:gutter"].iter().filter_map(|side| margins.number(side)).sum();
    let width = section.at(&["w:pgSz"])?.number("w:w")? - margins;
    let Some(columns) = section.at(&["w:cols"]) else { return Some(width) };
    let (count, space) = (
        columns.number("w:num").unwrap_or(1.0).max(1.0),
        columns.number("w:space").unwrap_or(720.0),
    );
    let uneven =
        columns.children("w:col").filter_map(|column| column.number("w:w")).reduce(f64::max);
    // ECMA-376 17.6.4: columns of equal width ignore their own.
    let is_equal = columns.text("w:equalWidth").is_some_and(|value| super::is_on(&value));
    uneven.filter(|_| count > 1.0 && !is_equal).or(Some((width - space * (count - 1.0)) / count))
}

impl WordRuler {
    pub fn new(
        package: &Package,
        part: &str,
        parse: impl Fn(&str) -> Result<Tree>,
    ) -> Result<Self> {
        let related = Relationships::of(&package.archive, &package.main)?;
        let [styles, numbering, settings] =
            ["styles", "numbering", "settings"].map(|kind| parse(related.target(kind)?).ok());
        let (tree, is_main) = (parse(part)?, part == package.main);
        let other = if is_main { None } else { Some(parse(&package.main)?) };
        let main = other.as_ref().unwrap_or(&tree);
        let is_section = |&node: &NodeId| {
            main.is(node, "w:sectPr")
                && main.parent(node).is_some_and(|parent| !main.is(parent, "w:sectPrChange"))
        };
        let sections = main
            .descendants(main.root())
            .filter(is_section)
            .map(|node| (node, text_width(Element(main, node))))
            .collect();
        let defined = || root(&styles).into_iter().flat_map(|styles| styles.children("w:style"));
        let is_default = |style: &Element| {
            style.0.has(style.1, "w:type", "paragraph")
                && style.text("w:default").is_some_and(|value| super::is_on(&value))
        };
        let style_ids =
            defined().filter_map(|style| Some((style.text("w:styleId")?, style.1))).collect();
        let default_style = defined().find(is_default).and_then(|style| style.text("w:styleId"));
        let tab = root(&settings)
            .and_then(|settings| settings.at(&["w:defaultTabStop"])?.number("w:val"))
            .unwrap_or(720.0);
        Ok(Self { tree, styles, style_ids, default_style, numbering, sections, is_main, tab })
    }

    /// A style, and those that it is based on.
    fn styles(&self, id: Option<String>) -> impl Iterator<Item = Element<'_>> {
        let find =
            |id: Option<String>| Some(Element(self.styles.as_ref()?, *self.style_ids.get(&id?)?));
        std::iter::successors(find(id), move |style| find(style.value(&["w:basedOn"])))
            .take(DEEPEST_STYLE)
    }

    /// The level of a paragraph's list. Its id and its depth are inherited apart, and the id 0 is no list.
    fn list_level(&self, owners: &[Element]) -> Option<Element<'_>> {
        let inherited =
            |name| owners.iter().find_map(|owner| owner.value(&["w:pPr", "w:numPr", name]));
        let (id, numbering) =
            (inherited("w:numId").filter(|id| id != "0")?, root(&self.numbering)?);
        let level = inherited("w:ilvl").or(Some("0".to_owned()));
        let instance = numbering
            .children("w:num")
            .find(|instance| instance.text("w:numId").as_ref() == Some(&id))?;
        let definition = numbering
            .children("w:abstractNum")
            .find(|own| own.text("w:abstractNumId") == instance.value(&["w:abstractNumId"]));
        let overrides = instance.children("w:lvlOverride").flat_map(|over| over.children("w:lvl"));
        overrides
            .chain(definition.into_iter().flat_map(|own| own.children("w:lvl")))
            .find(|own| own.text("w:ilvl") == level)
    }

    /// The width of the cell or the column of text that a node stands in.
    fn width_around(&self, node: NodeId) -> Option<f64> {
        let tree = &self.tree;
        match tree
            .ancestors(node)
            .find(|&outer| tree.is(outer, "w:tc") || tree.is(outer, "w:txbxContent"))
        {
            Some(cell) if tree.is(cell, "w:tc") => self.cell_width(Element(tree, cell)),
            Some(_) => None,
            None => {
                let index = if self.is_main {
                    self.sections.partition_point(|(end, _)| *end < node)
                } else {
                    0
                };
                self.sections.get(index).or(self.sections.last())?.1
            }
        }
    }

    fn cell_width(&self, cell: Element) -> Option<f64> {
        let tree = &self.tree;
        let outer = |name| {
            tree.ancestors(cell.1).find(|&node| tree.is(node, name)).map(|node| Element(tree, node))
        };
        let (row, table) = (outer("w:tr")?, outer("w:tbl")?);
        let count = |owner: Element, path| {
            owner.at(path).and_then(|count| count.number("w:val")).map(|count| count as usize)
        };
        let span = |cell: Element| count(cell, &["w:tcPr", "w:gridSpan"]).unwrap_or(1);
        let before = row
            .children("w:tc")
            .take_while(|other| other.1 < cell.1)
            .map(span)
            .fold(count(row, &["w:trPr", "w:gridBefore"]).unwrap_or(0), usize::saturating_add);
        let columns =
            table.at(&["w:tblGrid"]).into_iter().flat_map(|grid| grid.children("w:gridCol"));
        let grid: Vec<_> = columns.filter_map(|column| column.number("w:w")).collect();
        let own = cell
            .at(&["w:tcPr", "w:tcW"])
            .filter(|width| width.0.has(width.1, "w:type", "dxa"))
            .and_then(|width| width.number("w:w"));
        let width = Some(grid.iter().skip(before).take(span(cell)).sum())
            .filter(|width| *width > 0.0)
            .or(own)?;
        let margin = |sides: [&str; 2]| {
            let tables =
                [table].into_iter().chain(self.styles(table.value(&["w:tblPr", "w:tblStyle"])));
            let mut margins = cell
                .at(&["w:tcPr", "w:tcMar"])
                .into_iter()
                .chain(tables.filter_map(|owner| owner.at(&["w:tblPr", "w:tblCellMar"])));
            margins
                .find_map(|margins| {
                    sides.iter().find_map(|side| margins.at(&[side])?.number("w:w"))
                })
                .unwrap_or(CELL_MARGIN)
        };
        Some(width - margin(["w:left", "w:start"]) - margin(["w:right", "w:end"]))
    }
}

impl Ruler for WordRuler {
    fn tree(&self) -> &Tree {
        &self.tree
    }

    fn room(&self, paragraph: NodeId, text: NodeId) -> Option<Room> {
        let (tree, own) = (&self.tree, Element(&self.tree, paragraph));
        let styles: Vec<_> = self
            .styles(own.value(&["w:pPr", "w:pStyle"]).or_else(|| self.default_style.clone()))
            .collect();
        let defaults = |kind| root(&self.styles)?.at(&["w:docDefaults", kind]);
        let table = tree.ancestors(paragraph).find(|&node| tree.is(node, "w:tbl"));
        let table_style =
            table.and_then(|table| Element(tree, table).value(&["w:tblPr", "w:tblStyle"]));
        let mut owners = [&[own], &styles[..]].concat();
        // A list's indents come after those of whatever names the list.
        let namer = owners.iter().position(|owner| owner.at(&["w:pPr", "w:numPr"]).is_some());
        if let Some((namer, level)) = namer.zip(self.list_level(&owners)) {
            owners.insert(namer + 1, level);
        }
        // ECMA-376 17.7.2: a table's style lies between the paragraph's and the document's defaults.
        owners.extend(self.styles(table_style.clone()).chain(defaults("w:pPrDefault")));
        if owners.iter().any(|owner| owner.at(&["w:pPr", "w:framePr"]).is_some()) {
            return None;
        }
        let indents = || owners.iter().filter_map(|owner| owner.at(&["w:pPr", "w:ind"]));
        let indent = |sides: [&str; 2]| {
            indents()
                .find_map(|indent| sides.iter().find_map(|side| indent.number(side)))
                .unwrap_or(0.0)
        };
        let first = indents()
            .find_map(|indent| {
                indent.number("w:hanging").map(|hanging| -hanging).or(indent.number("w:firstLine"))
            })
            .unwrap_or(0.0);
        let has_label = owners.iter().any(|owner| owner.0.is(owner.1, "w:lvl"));
        let other_lines = self.width_around(paragraph)?
            - indent(["w:left", "w:start"])
            - indent(["w:right", "w:end"]);
        let run =
            tree.ancestors(text).find(|&node| tree.is(node, "w:r")).map(|run| Element(tree, run));
        let run_styles = self.styles(run.and_then(|run| run.value(&["w:rPr", "w:rStyle"])));
        let owners: Vec<_> = run
            .into_iter()
            .chain(run_styles)
            .chain(styles)
            .chain(self.styles(table_style))
            .chain(defaults("w:rPrDefault"))
            .collect();
        let property = |name| owners.iter().find_map(|owner| owner.at(&["w:rPr", name]));
        let size =
            property("w:sz").and_then(|size| size.text("w:val")).map_or(Some(200.0), |size| {
                twips(&size).or(size.parse().ok().map(|halves: f64| halves * 10.0))
            })?;
        let number = |name| property(name)?.number("w:val");
        Some(Room {
            first_line: other_lines - if has_label { first.max(0.0) } else { first },
            other_lines,
            font_size: size * number("w:w").unwrap_or(100.0) / 100.0,
            letter_spacing: number("w:spacing").unwrap_or(0.0),
            tab: self.tab,
        })
    }
}
