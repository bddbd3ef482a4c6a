//! Turns a fuzzer's bytes into well-formed documents, which random XML would seldom be.

use codex_core::test::{Ending, Job, Outcome, Runner};
use std::io::Cursor;

use codex_core::{Document, Limits};
use codex_fixtures::odf::{self, Odf};
use codex_fixtures::word::{self, Word};

/// Start tags, with `|` between tags that open together. One that ends in `/` is empty.
#[rustfmt::skip]
const ODF: &[&str] = &[
    r#"text:p text:style-name="Code""#, r#"text:p text:style-name="Code First""#, r#"text:p text:style-name="Code Last""#,
    r#"text:p text:style-name="Caption""#, r#"text:p text:style-name="Hidden""#, "text:p", "text:h",
    r#"text:span text:style-name="Secret""#, r#"text:span text:style-name="Callout""#, r#"text:span text:style-name="Mono""#, "text:a",
    r#"text:s text:c="3"/"#, "text:s/", "text:tab/", "text:line-break/", r#"text:bookmark text:name="m"/"#,
    r#"text:bookmark-start text:name="r"/"#, r#"text:bookmark-end text:name="r"/"#,
    r#"text:list text:style-name="L"|text:list-item"#, "text:list-item", r#"text:numbered-paragraph text:level="2""#,
    "text:section", "table:table|table:table-row|table:table-cell", r#"table:table-cell table:number-columns-repeated="9""#,
    "draw:frame|draw:text-box", "draw:frame|draw:image/", "text:note|text:note-body", "office:annotation|text:p",
    r#"text:sequence text:name="Listing""#, "text:title", r#"text:hidden-text text:string-value=".h"/"#,
    r#"text:change-start text:change-id="d"/"#, r#"text:change-end text:change-id="d"/"#,
    r#"text:change-start text:change-id="i"/"#, r#"text:change-end text:change-id="i"/"#, "text:table-of-content",
];

#[rustfmt::skip]
const WORD: &[&str] = &[
    r#"w:p|w:pPr|w:pStyle w:val="Code"/|/"#, r#"w:p|w:pPr|w:pStyle w:val="Beschriftung"/|w:numPr|w:numId w:val="1"/|/|/"#,
    r#"w:p|w:pPr|w:pStyle w:val="Code"/|w:rPr|w:del/|/|/"#, r#"w:p|w:pPr|w:pStyle w:val="Code"/|w:rPr|w:vanish/|/|/"#, "w:p",
    r#"w:r|w:t xml:space="preserve""#, "w:r|w:t", "w:r", "w:t", "w:r|w:rPr|w:vanish/|/|w:t", r#"w:r|w:rPr|w:rStyle w:val="Callout"/|/|w:t"#,
    "w:r|w:tab/|/", "w:r|w:br/|/", r#"w:r|w:br w:type="page"/|/"#, r#"w:r|w:sym w:char="F0B7"/|/"#, "w:r|w:noBreakHyphen/|/",
    r#"w:r|w:fldChar w:fldCharType="begin"/|/"#, r#"w:r|w:fldChar w:fldCharType="separate"/|/"#, r#"w:r|w:fldChar w:fldCharType="end"/|/"#,
    "w:r|w:instrText", r#"w:fldSimple w:instr="SEQ Listing""#, "w:ins", "w:del", "w:hyperlink", "w:sdt|w:sdtContent",
    "w:tbl|w:tr|w:tc", "w:tc", "w:r|w:pict|w:txbxContent", "w:r|mc:AlternateContent|mc:Choice", "mc:Fallback",
    r#"w:r|w:footnoteReference w:id="2"/|/"#, r#"w:r|w:commentReference w:id="1"/|/"#, r#"w:bookmarkStart w:id="0"/"#,
];

const TEXTS: [&str; 12] = [
    "a",
    " ",
    "  ",
    "b c",
    "Listing 1-",
    "2",
    " #A",
    "&lt;",
    "\u{A0}",
    "“é”",
    "codex: skip",
    " SEQ Listing ",
];

fn body(tags: &[&'static str], choices: &[u8]) -> String {
    let (mut xml, mut open) = (String::new(), Vec::new());
    let close = |name: Option<&str>| name.map(|name| format!("</{name}>")).unwrap_or_default();
    for choice in choices.iter().map(|&choice| usize::from(choice)) {
        match choice % 4 {
            0 => xml += TEXTS[choice / 4 % TEXTS.len()],
            1 => xml += &close(open.pop()),
            _ => {
                for tag in tags[choice / 4 % tags.len()].split('|') {
                    xml += &if tag == "/" { close(open.pop()) } else { format!("<{tag}>") };
                    open.extend(tag.split(' ').next().filter(|_| !tag.ends_with('/')));
                }
            }
        }
    }
    open.into_iter().rev().fold(xml, |xml, name| xml + &close(Some(name)))
}

/// A flat OpenDocument file.
pub fn flat(choices: &[u8]) -> Vec<u8> {
    let styles = [
        odf::style("Hidden", "Code", odf::HIDDEN),
        odf::text_style("Secret", odf::HIDDEN),
        odf::text_style("Mono", odf::COURIER),
    ];
    let numbering = r#"<text:list-style style:name="L"><text:list-level-style-number text:level="1" style:num-format="I"/></text:list-style>"#;
    let record = odf::changes(&[("d", "deletion", ""), ("i", "insertion", "")]);
    Odf::new(&(record + &body(ODF, choices)))
        .styles(&styles.concat())
        .styles(numbering)
        .fodt()
        .into()
}

/// A document of either family, as the first byte says.
pub fn manuscript(choices: &[u8]) -> Vec<u8> {
    match choices {
        [format, choices @ ..] if format % 2 == 1 => Word::new(&body(WORD, choices))
            .numbering(&[(1, "Listing %1", "")])
            .aside("footnote", 2, &word::code("note"))
            .aside("comment", 1, &word::p("Normal", &word::run("codex: extension=.h")))
            .docx(),
        _ => flat(choices.get(1..).unwrap_or_default()),
    }
}

/// Opens a document under limits that keep each run short.
pub fn open(bytes: Vec<u8>) -> Option<Document> {
    let limits = Limits::default().with_part_bytes(1 << 20).with_text_bytes(1 << 20);
    Document::from_reader_with_limits(Cursor::new(bytes), limits).ok()
}

/// Leaves what codex checks by itself.
pub struct NoTools;

impl Runner for NoTools {
    fn run(&self, _: &Job) -> codex_core::Result<Outcome> {
        Ok(Outcome::new(0, Ending::NotStarted, "", ""))
    }
}
