//! Adds comments, and the part that holds them if the package has none.

use super::Package;
use super::parts::{Relationships, relationships_name};
use crate::Result;
use crate::format::rewriting::{Remark, Signature};
use crate::xml::{Ns, Spot, Tree, element};

const CONTENT_TYPES: &str = "[Content_Types].xml";
const CONTENT_TYPE: &str =
    "application/vnd.openxmlformats-officedocument.wordprocessingml.comments+xml";
const NO_RELATIONSHIPS: &str = r#"<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"></Relationships>"#;

pub(crate) struct Comments {
    name: String,
    list: Tree,
    next_id: i64,
    /// What had to change for a new part.
    others: Vec<(String, Vec<u8>)>,
}

impl Comments {
    pub fn of(package: &Package) -> Result<Self> {
        let archive = &package.archive;
        let parse = |name: &str, empty: &str| {
            let bytes = archive.find(name).map(|index| archive.read(index)).transpose()?;
            Tree::parse(bytes.as_deref().unwrap_or(empty.as_bytes()), name, archive.limits())
        };
        let is_strict = parse(&package.main, "")
            .map(|main| main.declares("purl.oclc.org/ooxml/wordprocessingml"))?;
        let (words, kinds) = match is_strict {
            true => (
                "http://purl.oclc.org/ooxml/wordprocessingml/main",
                "http://purl.oclc.org/ooxml/officeDocument/relationships",
            ),
            false => (Ns::Word.uri(), Ns::Relationships.uri()),
        };
        let empty = format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n<w:comments xmlns:w=\"{words}\"></w:comments>"
        );
        if let Some(name) = Relationships::of(archive, &package.main)?.target("comments") {
            let list = parse(name, &empty)?;
            let ids = list
                .elements(list.root())
                .filter_map(|node| list.attribute(node, "w:id")?.parse::<i64>().ok());
            let next_id = ids.max().map_or(0, |last| last.saturating_add(1));
            return Ok(Self { name: name.to_owned(), list, next_id, others: Vec::new() });
        }
        let folder = &package.main[..package.main.rfind('/').map_or(0, |slash| slash + 1)];
        let file = (0..)
            .map(|count| format!("comments{}.xml", "_".repeat(count)))
            .find(|file| archive.find(&format!("{folder}{file}")).is_none())
            .unwrap_or_default();
        let (name, listing) = (format!("{folder}{file}"), relationships_name(&package.main));

        let mut relationships = parse(&listing, NO_RELATIONSHIPS)?;
        let is_free = |id: &String| {
            !relationships
                .elements(relationships.root())
                .any(|node| relationships.has(node, "Id", id))
        };
        let id = (1..).map(|number| format!("rId{number}")).find(is_free).unwrap_or_default();
        let relationship = element("Relationship")
            .with("Id", id)
            .with("Type", format!("{kinds}/comments"))
            .with("Target", &file);
        relationships.insert(&relationship, Spot::LastIn(relationships.root()));

        let mut types = parse(
            CONTENT_TYPES,
            r#"<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"></Types>"#,
        )?;
        if !types
            .elements(types.root())
            .any(|node| types.has(node, "PartName", &format!("/{name}")))
        {
            types.insert(
                &element("Override")
                    .with("PartName", format!("/{name}"))
                    .with("ContentType", CONTENT_TYPE),
                Spot::LastIn(types.root()),
            );
        }
        let others =
            vec![(listing, relationships.to_bytes()), (CONTENT_TYPES.to_owned(), types.to_bytes())];
        Ok(Self { list: parse(&name, &empty)?, name, next_id: 0, others })
    }

    pub fn add(&mut self, tree: &mut Tree, remark: &Remark, signature: &Signature) {
        let (list, id) = (&mut self.list, self.next_id);
        self.next_id = id.saturating_add(1);
        let paragraph = tree.node_at(remark.paragraph);
        // Word ignores an anchor in a text box ([MS-OI29500] 2.1.315), so the box's paragraph gets it.
        let holder = tree.ancestors(paragraph).filter(|&node| tree.is(node, "w:p")).last();
        let holder = holder.filter(|&holder| holder != paragraph);
        let text = match holder {
            Some(_) => format!("{} In the text box, at: {}", remark.text, remark.line),
            None => remark.text.clone(),
        };
        let run = element("w:r").child(element("w:t").with("xml:space", "preserve").text(&text));
        let comment = element("w:comment")
            .with("w:id", id)
            .with("w:author", &signature.author)
            .with("w:date", &signature.time);
        list.insert(&comment.child(element("w:p").child(run)), Spot::LastIn(list.root()));

        let reference = element("w:commentReference").with("w:id", id);
        if let Some(holder) = holder {
            tree.insert(&element("w:r").child(reference), Spot::LastIn(holder));
            return;
        }
        let line_break = remark
            .before
            .map(|offset| tree.node_at(offset))
            .filter(|&node| tree.parent(node).is_some_and(|run| tree.is(run, "w:r")));
        if let Some(line_break) = line_break {
            tree.insert(&reference, Spot::Before(line_break));
            return;
        }
        if remark.is_all {
            let start = tree.spot_after(paragraph, &["w:pPr"]);
            tree.insert(&element("w:commentRangeStart").with("w:id", id), start);
            tree.insert(&element("w:commentRangeEnd").with("w:id", id), Spot::LastIn(paragraph));
        }
        tree.insert(&element("w:r").child(reference), Spot::LastIn(paragraph));
    }

    pub fn into_parts(mut self) -> Vec<(String, Vec<u8>)> {
        self.others.push((self.name, self.list.to_bytes()));
        self.others
    }
}
