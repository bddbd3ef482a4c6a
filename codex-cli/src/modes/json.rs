//! `--json`.

use std::io::{self, Write};

use codex_core::Block;
use serde::Serialize;

use super::Book;
use crate::console::{Console, is_active};

#[derive(Serialize)]
struct Row<'b> {
    document: &'b str,
    kind: &'b str,
    number: Option<&'b str>,
    caption: Option<&'b str>,
    file: &'b str,
    code: &'b str,
    heading: Option<&'b str>,
}

/// Also escapes the characters that JSON allows but a terminal would act on.
struct Inert;

impl serde_json::ser::Formatter for Inert {
    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        writer: &mut W,
        fragment: &str,
    ) -> io::Result<()> {
        if fragment.bytes().fold(0, u8::max) < 0x7F {
            return writer.write_all(fragment.as_bytes());
        }
        fragment.chars().try_for_each(|character| match is_active(character) {
            true => write!(writer, "\\u{:04x}", u32::from(character)),
            false => writer.write_all(character.encode_utf8(&mut [0; 4]).as_bytes()),
        })
    }
}

fn write_row(output: &mut impl Write, document: &str, block: &Block) -> io::Result<()> {
    let listing = block.as_listing();
    let row = Row {
        document,
        kind: block.kind_name(),
        number: listing.map(|listing| listing.number()),
        caption: listing.map(|listing| listing.caption()),
        file: block.file_name(),
        code: block.code(),
        heading: block.heading(),
    };
    row.serialize(&mut serde_json::Serializer::with_formatter(&mut *output, Inert))?;
    output.write_all(b"\n")
}

pub fn run(mut book: Book, console: &mut Console) {
    while let Some(chapter) = book.next(console) {
        let (document, mut blocks) = (chapter.input.name(), chapter.extraction.blocks().iter());
        console.write(|stdout| blocks.try_for_each(|block| write_row(stdout, &document, block)));
    }
}
