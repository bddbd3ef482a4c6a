//! Measures an OpenDocument paragraph by its page, its cell, frame or section, its list and its styles.

use foldhash::HashMap;

use crate::Result;
use crate::format::measuring::{DEEPEST_STYLE, Room, Ruler, twips};
use crate::xml::{NodeId, Tree};

pub(crate) struct OdfRuler {
    /// The content, and the styles unless the file is flat.
    trees: Vec<Tree>,
    /// By family, or else by element, and name.
    styles: HashMap<(String, String), (usize, NodeId)>,
    /// Each paragraph or table that starts a kind of page, with its name.
    pages: Vec<(NodeId, String)>,
}

#[derive(Clone, Copy)]
struct Element<'t>(&'t Tree, NodeId);

impl Element<'_> {
    fn text(self, attribute: &str) -> Option<String> {
        self.0.string(self.1, attribute)
    }

    fn length(self, attribute: &str) -> Option<f64> {
        self.text(attribute)?.split(' ').find_map(twips)
    }

    fn children(self) -> impl Iterator<Item = Self> {
        self.0.elements(self.1).map(move |child| Self(self.0, child))
    }

    /// What padding and borders take, by the first of `owners` that says.
    fn insets(owners: &[Self]) -> f64 {
        let inset = |kind: &str, side: &str| {
            let names = [format!("fo:{kind}-{side}"), format!("fo:{kind}")];
            let own = owners.iter().find_map(|owner| {
                names.iter().find(|name| owner.text(name).is_some()).map(|name| owner.length(name))
            });
            own.flatten().unwrap_or(0.0)
        };
        ["left", "right"].iter().map(|side| inset("padding", side) + inset("border", side)).sum()
    }
}

fn first(properties: &[Element], attribute: &str) -> Option<f64> {
    properties.iter().find_map(|own| own.length(attribute))
}

/// A margin in percent is a share of the parent style's.
fn margin(properties: &[Element], side: &str) -> f64 {
    let mut share = 1.0;
    for value in
        properties.iter().filter_map(|own| own.text(side).or_else(|| own.text("fo:margin")))
    {
        match percent(&value) {
            Some(part) => share *= part,
            None => return twips(&value).unwrap_or(0.0) * share,
        }
    }
    0.0
}

fn margins(properties: &[Element]) -> f64 {
    margin(properties, "fo:margin-left") + margin(properties, "fo:margin-right")
}

fn percent(value: &str) -> Option<f64> {
    Some(value.strip_suffix('%')?.parse::<f64>().ok()? / 100.0)
}

/// The width of one of the columns that `properties` divide `width` into.
fn column_of(width: f64, properties: &[Element]) -> f64 {
    let Some(columns) = properties
        .iter()
        .find_map(|own| own.children().find(|child| child.0.is(child.1, "style:columns")))
    else {
        return width;
    };
    let count = columns
        .text("fo:column-count")
        .and_then(|count| count.parse::<u16>().ok())
        .map_or(1.0, f64::from)
        .max(1.0);
    (width - columns.length("fo:column-gap").unwrap_or(0.0) * (count - 1.0)) / count
}

impl OdfRuler {
    pub fn new(part: &str, parse: impl Fn(&str) -> Result<Tree>) -> Result<Self> {
        let shared = (!part.is_empty()).then(|| parse("styles.xml").ok()).flatten();
        let trees: Vec<_> = [parse(part)?].into_iter().chain(shared).collect();
        let mut styles = HashMap::default();
        for (index, tree) in trees.iter().enumerate() {
            for node in ["office:automatic-styles", "office:styles", "office:master-styles"]
                .into_iter()
                .flat_map(|kind| tree.elements_in(kind))
            {
                let family =
                    tree.string(node, "style:family").unwrap_or_else(|| tree.name(node).to_owned());
                styles
                    .entry((family, tree.string(node, "style:name").unwrap_or_default()))
                    .or_insert((index, node));
            }
        }
        let mut ruler = Self { trees, styles, pages: Vec::new() };
        let tree = ruler.tree();
        let page = |node: NodeId| {
            let (family, attribute) = match tree.name(node) {
                "text:p" | "text:h" => ("paragraph", "text:style-name"),
                "table:table" => ("table", "table:style-name"),
                _ => return None,
            };
            let name = ruler
                .styles(family, node, attribute)
                .find_map(|style| style.text("style:master-page-name"));
            Some((node, name.filter(|name| !name.is_empty())?))
        };
        ruler.pages = tree.descendants(tree.root()).filter_map(page).collect();
        Ok(ruler)
    }

    fn style(&self, family: &str, name: &str) -> Option<Element<'_>> {
        let &(tree, node) = self.styles.get(&(family.to_owned(), name.to_owned()))?;
        Some(Element(&self.trees[tree], node))
    }

    /// The style that a node names, those that it derives from, and the family's default.
    fn styles(
        &self,
        family: &'static str,
        node: NodeId,
        attribute: &str,
    ) -> impl Iterator<Item = Element<'_>> + use<'_> {
        let name = self
            .tree()
            .string(node, attribute)
            .or((family == "paragraph").then(|| "Standard".to_owned()));
        let own = name.and_then(|name| self.style(family, &name));
        let chain = std::iter::successors(own, move |style| {
            self.style(family, &style.text("style:parent-style-name")?)
        });
        chain.take(DEEPEST_STYLE).chain(self.style(family, ""))
    }

    fn properties(&self, family: &'static str, node: NodeId, attribute: &str) -> Vec<Element<'_>> {
        self.styles(family, node, attribute).flat_map(Element::children).collect()
    }

    fn width_around(&self, node: NodeId) -> Option<f64> {
        let tree = self.tree();
        let is_container = |&outer: &NodeId| {
            [
                "table:table-cell",
                "draw:frame",
                "draw:custom-shape",
                "draw:rect",
                "text:section",
                "text:note",
            ]
            .contains(&tree.name(outer))
        };
        let Some(outer) = tree.ancestors(node).find(is_container) else {
            return self.page_width(node);
        };
        match tree.name(outer) {
            "table:table-cell" => Some(
                self.cell_width(outer)?
                    - Element::insets(&self.properties("table-cell", outer, "table:style-name")),
            ),
            "draw:frame" | "draw:custom-shape" | "draw:rect" => {
                let own = Element(tree, outer);
                let share = own.text("style:rel-width").and_then(|share| percent(&share));
                let width = share
                    .and_then(|share| Some(self.width_around(outer)? * share))
                    .or(own.length("svg:width"))?;
                Some(width - Element::insets(&self.properties("graphic", outer, "draw:style-name")))
            }
            "text:section" => {
                let properties = self.properties("section", outer, "text:style-name");
                Some(column_of(self.width_around(outer)? - margins(&properties), &properties))
            }
            _ => self.page_width(node),
        }
    }

    /// A first page counts as those that follow it.
    fn page_width(&self, node: NodeId) -> Option<f64> {
        let name = self.pages[..self.pages.partition_point(|(start, _)| *start <= node)]
            .last()
            .map_or("Standard", |(_, name)| name);
        let master = self.style("style:master-page", name)?;
        let master = master
            .text("style:next-style-name")
            .and_then(|next| self.style("style:master-page", &next))
            .unwrap_or(master);
        let layout =
            master.text("style:page-layout-name").or(master.text("style:page-master-name"))?;
        let properties: Vec<_> = self.style("style:page-layout", &layout)?.children().collect();
        Some(column_of(
            first(&properties, "fo:page-width")?
                - margins(&properties)
                - Element::insets(&properties),
            &properties,
        ))
    }

    fn cell_width(&self, cell: NodeId) -> Option<f64> {
        const MOST_COLUMNS: usize = 1_024;
        let tree = self.tree();
        let count = |node, attribute| {
            tree.string(node, attribute)
                .and_then(|count| count.parse().ok())
                .unwrap_or(1_usize)
                .min(MOST_COLUMNS)
        };
        let table = tree.ancestors(cell).find(|&node| tree.is(node, "table:table"))?;
        let groups = tree.elements(table).take_while(|&node| !tree.name(node).contains("row"));
        let columns = groups
            .flat_map(|group| [group].into_iter().chain(tree.elements(group)))
            .filter(|&node| tree.is(node, "table:table-column"));
        let width = |column| {
            let properties = self.properties("table-column", column, "table:style-name");
            let share = properties.iter().find_map(|own| {
                own.text("style:rel-column-width")?.trim_end_matches('*').parse().ok()
            });
            std::iter::repeat_n(
                (first(&properties, "style:column-width"), share),
                count(column, "table:number-columns-repeated"),
            )
        };
        let columns: Vec<(Option<f64>, Option<f64>)> = columns.flat_map(width).collect();
        let shares = columns.iter().map(|column| column.1).collect::<Option<Vec<_>>>();
        let widths = columns.iter().map(|column| column.0).collect::<Option<Vec<_>>>();
        let parts = shares.or(widths.clone()).unwrap_or_else(|| vec![1.0; columns.len()]);
        let properties = self.properties("table", table, "table:style-name");
        let fills = properties
            .iter()
            .find_map(|own| own.text("table:align"))
            .is_none_or(|align| align == "margins");
        let percent = properties
            .iter()
            .find_map(|own| own.text("style:rel-width")?.trim_end_matches('%').parse::<f64>().ok());
        let whole = match (
            percent,
            first(&properties, "style:width").or(widths.map(|widths| widths.iter().sum())),
        ) {
            (None, Some(width)) if !fills => width,
            (Some(percent), _) if !fills => self.width_around(table)? * percent / 100.0,
            _ => self.width_around(table)? - margins(&properties),
        };
        let before = tree
            .elements(tree.parent(cell)?)
            .take_while(|&other| other < cell)
            .map(|other| count(other, "table:number-columns-repeated"))
            .sum();
        let own: f64 =
            parts.iter().skip(before).take(count(cell, "table:number-columns-spanned")).sum();
        Some(whole * own / parts.iter().sum::<f64>())
    }

    /// The properties of the list level that a paragraph is on, innermost first.
    fn list_level(&self, paragraph: NodeId) -> Option<Vec<Element<'_>>> {
        let tree = self.tree();
        let outer =
            tree.ancestors(paragraph).take_while(|&node| tree.name(node).starts_with("text:list"));
        let lists: Vec<_> = outer.filter(|&node| tree.is(node, "text:list")).collect();
        let of_paragraph = || {
            self.styles("paragraph", paragraph, "text:style-name")
                .find_map(|style| style.text("style:list-style-name"))
        };
        let name = lists
            .iter()
            .find_map(|&list| tree.string(list, "text:style-name"))
            .or_else(of_paragraph)?;
        let level = self
            .style("text:list-style", &name)?
            .children()
            .find(|level| level.text("text:level") == Some(lists.len().to_string()))?;
        Some(
            level
                .children()
                .flat_map(|properties| properties.children().chain([properties]))
                .collect(),
        )
    }

    /// A size can be a share of the parent style's, or so much more or less.
    fn font_size(properties: &[Element]) -> f64 {
        properties.iter().rev().fold(240.0, |inherited, own| match own.text("fo:font-size") {
            Some(size) => {
                percent(&size).map(|share| inherited * share).or(twips(&size)).unwrap_or(inherited)
            }
            None => inherited + own.length("style:font-size-rel").unwrap_or(0.0),
        })
    }
}

impl Ruler for OdfRuler {
    fn tree(&self) -> &Tree {
        &self.trees[0]
    }

    fn room(&self, paragraph: NodeId, text: NodeId) -> Option<Room> {
        let tree = self.tree();
        let own = self.properties("paragraph", paragraph, "text:style-name");
        let level = self.list_level(paragraph).unwrap_or_default();
        // A list's indent beats that of a named style which does not name the list.
        let is_direct = |own: &Element| {
            own.0.ancestors(own.1).any(|outer| own.0.is(outer, "office:automatic-styles"))
        };
        let names_list = self
            .styles("paragraph", paragraph, "text:style-name")
            .any(|style| !is_direct(&style) && style.text("style:list-style-name").is_some());
        let (strong, weak) = own.split_at(own.partition_point(|own| names_list || is_direct(own)));
        let indents = [strong, &level, weak].concat();
        let label: f64 = ["text:space-before", "text:min-label-width"]
            .iter()
            .filter_map(|part| first(&level, part))
            .sum();
        let other_lines =
            self.width_around(paragraph)? - margins(&indents) - Element::insets(&own) - label;
        let indent = first(&indents, "fo:text-indent").unwrap_or(0.0);
        let spans = tree
            .ancestors(text)
            .take_while(|&node| node != paragraph)
            .filter(|&node| tree.is(node, "text:span"));
        let spans: Vec<_> = spans
            .take(DEEPEST_STYLE)
            .flat_map(|span| self.properties("text", span, "text:style-name"))
            .collect();
        let letters = [&spans[..], &own].concat();
        // A span's percentage is of its parent style's size, and not of its paragraph's.
        let defaults = self.style("paragraph", "").into_iter().flat_map(Element::children);
        let sizes = if spans.iter().any(|span| span.text("fo:font-size").is_some()) {
            spans.into_iter().chain(defaults).collect()
        } else {
            letters.clone()
        };
        let scale = letters
            .iter()
            .find_map(|own| own.text("style:text-scale")?.trim_end_matches('%').parse().ok())
            .unwrap_or(100.0);
        Some(Room {
            first_line: other_lines - if level.is_empty() { indent } else { indent.max(0.0) },
            other_lines,
            font_size: Self::font_size(&sizes) * scale / 100.0,
            letter_spacing: first(&letters, "fo:letter-spacing").unwrap_or(0.0),
            tab: first(&own, "style:tab-stop-distance").unwrap_or(709.0),
        })
    }
}
