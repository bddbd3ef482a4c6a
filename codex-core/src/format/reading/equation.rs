//! Writes an equation as one line of text. Word's has the elements of ECMA-376 part 1, 22.1, and
//! Writer's those of MathML.

use std::ops::Range;

use crate::Result;
use crate::xml::{Handler, Ns, Step, Tag};

/// More text than this is no equation, and each level copies what is within it.
const MOST_BYTES: usize = 16 << 10;

/// An element that is open, with the name and the text of each child that has ended.
#[derive(Default)]
struct Part {
    name: String,
    children: Vec<(String, String)>,
    /// Such as a delimiter's `begChr`.
    settings: Vec<(String, String)>,
    text: String,
}

#[derive(Default)]
pub(crate) struct Equation {
    open: Vec<Part>,
    bytes: usize,
    finished: String,
}

impl Equation {
    pub fn is_open(&self) -> bool {
        !self.open.is_empty()
    }

    /// Its text, or `None` if that was too long to read.
    pub fn take(&mut self) -> Option<String> {
        let Self { bytes, finished, .. } = std::mem::take(self);
        (bytes <= MOST_BYTES).then_some(finished)
    }
}

impl Handler for Equation {
    fn start(&mut self, tag: &Tag) -> Result<Step> {
        let is_setting = tag.name.ends_with("Chr") || matches!(tag.name, "chr" | "type" | "pos");
        if let (true, [.., holder, _]) = (is_setting, &mut self.open[..]) {
            holder
                .settings
                .push((tag.name.to_owned(), tag.string(Ns::Math, "val").unwrap_or_default()));
        }
        if is_setting
            || self.bytes > MOST_BYTES
            || matches!(
                tag.name,
                "del"
                    | "moveFrom"
                    | "rPr"
                    | "ctrlPr"
                    | "annotation"
                    | "annotation-xml"
                    | "mphantom"
            )
        {
            return Ok(Step::Skip);
        }
        self.bytes += 1;
        let fences = [("begChr", "open"), ("endChr", "close")].into_iter();
        let settings = fences
            .filter_map(|(setting, name)| Some((setting.to_owned(), tag.string(Ns::None, name)?)))
            .collect();
        self.open.push(Part { name: tag.name.to_owned(), settings, ..Part::default() });
        Ok(Step::Enter)
    }

    fn end(&mut self, _: Range<usize>) -> Result<()> {
        let Some(part) = self.open.pop() else { return Ok(()) };
        let text = part.written();
        match self.open.last_mut() {
            Some(_) if part.name.ends_with("Pr") => {}
            Some(parent) => parent.children.push((part.name, text)),
            None => self.finished = text,
        }
        Ok(())
    }

    fn text(&mut self, text: &str, _: usize) -> Result<()> {
        let is_leaf = |part: &&mut Part| {
            matches!(part.name.as_str(), "t" | "mi" | "mn" | "mo" | "mtext" | "ms")
        };
        if let Some(part) = self.open.last_mut().filter(is_leaf) {
            self.bytes += text.len();
            part.text.extend(
                text.chars().take(MOST_BYTES).filter(|character| {
                    !matches!(character, '\n' | '\r' | '\u{2061}'..='\u{2064}')
                }),
            );
        }
        Ok(())
    }
}

/// `text` in brackets, unless it is one word or has its own.
fn grouped(text: &str) -> String {
    let mut depth = 0;
    let is_enclosed = |character: char| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        depth > 0 || character == ')' || character == '.' || character.is_alphanumeric()
    };
    if text.chars().all(is_enclosed) && !text.contains(")(") {
        text.to_owned()
    } else {
        format!("({text})")
    }
}

/// A sign and its operand, or nothing if there is none.
fn script(sign: char, text: &str) -> String {
    if text.is_empty() { String::new() } else { format!("{sign}{}", grouped(text)) }
}

impl Part {
    fn named(&self, name: &str) -> &str {
        self.children.iter().find(|(own, _)| own == name).map_or("", |(_, text)| text)
    }

    fn at(&self, index: usize) -> &str {
        self.children.get(index).map_or("", |(_, text)| text)
    }

    fn setting<'p>(&'p self, name: &str, default: &'p str) -> &'p str {
        self.settings.iter().find(|(own, _)| own == name).map_or(default, |(_, value)| value)
    }

    fn joined(&self, separator: &str) -> String {
        self.children.iter().map(|(_, text)| text.as_str()).collect::<Vec<_>>().join(separator)
    }

    fn written(&self) -> String {
        let (base, first) = (self.named("e"), self.at(0));
        let scripts = script('_', self.named("sub")) + &script('^', self.named("sup"));
        let root = |degree: &str, radicand: &str| {
            if degree.is_empty() {
                format!("√({radicand})")
            } else {
                format!("({radicand})^(1/{})", grouped(degree))
            }
        };
        match self.name.as_str() {
            "d" | "mfenced" => [
                self.setting("begChr", "("),
                &self.joined(self.setting("sepChr", if self.name == "d" { "|" } else { "," })),
                self.setting("endChr", ")"),
            ]
            .concat(),
            "f" if self.setting("type", "") == "noBar" => self.joined("¦"),
            "f" | "mfrac" => format!("{}/{}", grouped(first), grouped(self.at(1))),
            "sSub" | "sSup" | "sSubSup" => grouped(base) + &scripts,
            "sPre" => format!("{scripts} {base}"),
            "nary" => format!("{}{scripts} {base}", self.setting("chr", "∫")),
            "rad" => root(self.named("deg"), base),
            "msqrt" => root("", &self.joined("")),
            "mroot" => root(self.at(1), first),
            "func" if base.starts_with('(') => self.joined(""),
            "func" => format!("{}({base})", self.named("fName")),
            "acc" => grouped(base) + self.setting("chr", "\u{302}"),
            "bar" => {
                grouped(base)
                    + if self.setting("pos", "bot") == "top" { "\u{305}" } else { "\u{332}" }
            }
            "limLow" | "msub" | "munder" => first.to_owned() + &script('_', self.at(1)),
            "limUpp" | "mover" => first.to_owned() + &script('^', self.at(1)),
            "msup" => grouped(first) + &script('^', self.at(1)),
            "msubsup" | "munderover" => {
                first.to_owned() + &script('_', self.at(1)) + &script('^', self.at(2))
            }
            "mr" | "mtr" => self.joined(", "),
            "m" | "eqArr" | "mtable" => self.joined("; "),
            _ => self.text.clone() + &self.joined(""),
        }
    }
}
