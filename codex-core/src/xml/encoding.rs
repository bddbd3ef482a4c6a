//! Turns XML in any encoding that it declares into UTF-8, and back.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use quick_xml::{Reader, events::Event};

use crate::{Error, ErrorKind, Result, package::PartReader};

/// How a part's characters are stored.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Charset {
    encoding: &'static Encoding,
    bom_len: usize,
    /// It is declared as ASCII, which `encoding_rs` takes for Windows-1252.
    is_ascii: bool,
}

fn encoding_error(message: impl std::fmt::Display) -> Error {
    let hint = "save it as UTF-8, or name its encoding in the XML declaration";
    Error::new(ErrorKind::MalformedXml, message, hint)
}

impl Charset {
    fn sniff(head: &[u8]) -> Result<Self> {
        let (encoding, bom_len) = match head {
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
                return Err(encoding_error("the text is in UTF-32"));
            }
            [1..=0x7F, 0, _, 0, ..] => (UTF_16LE, 0),
            [0, 1..=0x7F, 0, _, ..] => (UTF_16BE, 0),
            _ => match Encoding::for_bom(head) {
                Some(marked) => marked,
                None => return declared(head),
            },
        };
        Ok(Self { encoding, bom_len, is_ascii: false })
    }

    /// Writes as references those characters of escaped `text` that not every reader would get back.
    /// Labels such as ISO-8859-1 mean less to other XML readers than they do to `encoding_rs`.
    pub fn with_references(self, text: String) -> String {
        if [UTF_8, UTF_16LE, UTF_16BE].contains(&self.encoding) || text.is_ascii() {
            return text;
        }
        let is_latin_1 = self.encoding == encoding_rs::WINDOWS_1252 && !self.is_ascii;
        let is_safe = |character: char| {
            character.is_ascii() || (is_latin_1 && ('\u{A0}'..='\u{FF}').contains(&character))
        };
        text.chars()
            .map(|character| {
                if is_safe(character) {
                    character.to_string()
                } else {
                    format!("&#{};", u32::from(character))
                }
            })
            .collect()
    }

    /// Stores `text` as the part was stored. Characters beyond a legacy encoding become references.
    pub fn encode(self, text: String) -> Vec<u8> {
        let text = if self.bom_len > 0 { format!("\u{FEFF}{text}") } else { text };
        match self.encoding {
            encoding if encoding == UTF_8 => text.into_bytes(),
            encoding if encoding == UTF_16LE => {
                text.encode_utf16().flat_map(u16::to_le_bytes).collect()
            }
            encoding if encoding == UTF_16BE => {
                text.encode_utf16().flat_map(u16::to_be_bytes).collect()
            }
            encoding => encoding.encode(&text).0.into_owned(),
        }
    }
}

fn declared(head: &[u8]) -> Result<Charset> {
    let utf_8 = Charset { encoding: UTF_8, bom_len: 0, is_ascii: false };
    let Ok(Event::Decl(declaration)) = Reader::from_reader(head.trim_ascii_start()).read_event()
    else {
        return Ok(utf_8);
    };
    let Some(Ok(label)) = declaration.encoding() else { return Ok(utf_8) };
    // A declaration that reads as ASCII is not in UTF-16, whatever it says.
    let encoding = Encoding::for_label_no_replacement(label.as_bytes())
        .map(Encoding::output_encoding)
        .ok_or_else(|| encoding_error(format_args!("the encoding \"{label}\" is unknown")))?;
    let label = label.to_ascii_lowercase();
    Ok(Charset {
        encoding,
        is_ascii: label.contains("ascii") || label.starts_with("ansi_x3.4"),
        ..utf_8
    })
}

/// Decodes a whole part, without its byte-order mark.
pub(crate) fn decode(bytes: &[u8]) -> Result<(String, Charset)> {
    let charset = Charset::sniff(bytes)?;
    let (encoding, bytes) = (charset.encoding, &bytes[charset.bom_len..]);
    let (text, malformed) = encoding.decode_without_bom_handling(bytes);
    if malformed {
        let before = text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default();
        let column = before.rsplit('\n').next().unwrap_or_default().chars().count() + 1;
        return Err(invalid(encoding).at(before.matches('\n').count() + 1, column));
    }
    Ok((text.into_owned(), charset))
}

/// The same, with no copy of a part that is plain UTF-8.
pub(super) fn decode_owned(bytes: Vec<u8>) -> Result<(String, Charset)> {
    let charset = Charset::sniff(&bytes)?;
    if charset.encoding != UTF_8 || charset.bom_len > 0 {
        return decode(&bytes);
    }
    String::from_utf8(bytes).map(|text| (text, charset)).or_else(|error| decode(error.as_bytes()))
}

pub(super) fn invalid(encoding: &'static Encoding) -> Error {
    encoding_error(format_args!("the text is not valid {}", encoding.name()))
}

/// Decodes a part as it is read, without its byte-order mark.
pub(super) fn decoding(mut reader: PartReader) -> Result<PartReader> {
    let mut head = Vec::with_capacity(256);
    reader.by_ref().take(256).read_to_end(&mut head).map_err(Error::from_io)?;
    let charset = Charset::sniff(&head)?;
    let reader: PartReader = Box::new(Cursor::new(head.split_off(charset.bom_len)).chain(reader));
    if charset.encoding == UTF_8 {
        return Ok(reader);
    }
    let decoder = Some(charset.encoding.new_decoder_without_bom_handling());
    // The outer buffer gives the decoder room for a whole character, however little is asked for.
    Ok(Box::new(BufReader::new(Transcoder { input: BufReader::new(reader), decoder })))
}

struct Transcoder {
    input: BufReader<PartReader>,
    /// `None` once the input has ended.
    decoder: Option<Decoder>,
}

impl Read for Transcoder {
    fn read(&mut self, output: &mut [u8]) -> io::Result<usize> {
        while let Some(decoder) = &mut self.decoder {
            let input = self.input.fill_buf()?;
            let last = input.is_empty();
            let (result, read, written) =
                decoder.decode_to_utf8_without_replacement(input, output, last);
            self.input.consume(read);
            match result {
                DecoderResult::Malformed(..) => {
                    return Err(io::Error::other(invalid(decoder.encoding())));
                }
                DecoderResult::InputEmpty if last => self.decoder = None,
                _ => {}
            }
            if written > 0 {
                return Ok(written);
            }
        }
        Ok(0)
    }
}
