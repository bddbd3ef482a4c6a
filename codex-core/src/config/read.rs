//! Reads a configuration file. The tree is checked first, since only it knows lines and columns.

use std::fmt::Display;

use roxmltree::{Document, Node, ParsingOptions};
use serde_json::{Map, Value};

use super::elements::{Content, ELEMENTS, Element, WIDTH};
use super::{Choice, Config, TestCommand, compile_strip, config_error};
use crate::{Error, ErrorKind, Result, Width, error::excerpt, limits::in_words, xml};

const MOST_BYTES: usize = 1 << 20;
const MOST_LEVELS: usize = 100;
const MOST_ATTRIBUTES: usize = 100;

impl Config {
    /// Reads a configuration file, in any encoding that it declares.
    ///
    /// # Errors
    /// If it is invalid, with [`Error::position`] set where the fault has a place, or past 1 MiB.
    pub fn from_xml(bytes: impl AsRef<[u8]>) -> Result<Self> {
        let text = decode(bytes.as_ref())?;
        check_cost(&text)?;
        let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
        let tree = Document::parse_with_options(&text, options)
            .map_err(|error| malformed(&error, &text))?;
        let root = tree.root_element();
        check_root(root)?;
        let mut settings = Map::new();
        for node in root.children() {
            if node.is_element() {
                read_element(node, &mut settings)?;
            } else if node.is_text() && !node.text().unwrap_or_default().trim().is_empty() {
                return Err(at(
                    node,
                    "there is text outside any setting",
                    "put it in an element, or in <!-- a comment -->",
                ));
            }
        }
        let config: Self = serde_json::from_value(settings.into())
            .map_err(|error| at(root, error, "correct it"))?;
        config.check_has_code().map_err(|error| place(error, root, root.range().start))?;
        Ok(config)
    }
}

/// The text with its XML declaration blanked, since editors leave blank lines in front of it.
fn decode(bytes: &[u8]) -> Result<String> {
    if bytes.len() > MOST_BYTES {
        let message =
            format!("the configuration is past the limit of {}", in_words(MOST_BYTES as u64));
        return Err(Error::new(ErrorKind::Limit, message, "check that it is the right file"));
    }
    if bytes.starts_with(b"PK") {
        return Err(config_error(
            "this is a document or a zip file, not a configuration",
            "name an XML file",
        ));
    }
    let (text, _) = xml::decode(bytes).map_err(|error| error.with_kind(ErrorKind::Config))?;
    let text = text.trim_end_matches(|character| xml::is_space(character) || character == '\u{1A}');
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let end = text
        .find("?>")
        .filter(|_| text.trim_start().starts_with("<?xml "))
        .map_or(0, |start| start + 2);
    let blanked = text[..end].chars().map(|character| if character == '\n' { '\n' } else { ' ' });
    Ok(blanked.chain(text[end..].chars()).collect())
}

/// `roxmltree` bounds neither what entities expand to nor its own recursion.
fn check_cost(text: &str) -> Result<()> {
    let too_much = |what| Err(Error::new(ErrorKind::Limit, what, "write the settings out plainly"));
    if text.contains("<!ENTITY") {
        // Each reference can stand for 255 more, and each of those for the whole text.
        if text.len().saturating_mul(text.matches('&').count()) > 256 << 10
            || text.matches('<').count() > 10 * MOST_LEVELS
        {
            return too_much("the configuration's entities could expand past the limit");
        }
    }
    let (mut reader, mut depth) = (quick_xml::Reader::from_str(text), 0_usize);
    loop {
        match reader.read_event() {
            Ok(quick_xml::events::Event::Start(tag) | quick_xml::events::Event::Empty(tag))
                if tag.attributes().with_checks(false).nth(MOST_ATTRIBUTES).is_some() =>
            {
                return too_much(
                    "an element of the configuration is past the limit of 100 attributes",
                );
            }
            Ok(quick_xml::events::Event::Start(_)) if depth == MOST_LEVELS => {
                return too_much("the configuration nests past the limit");
            }
            Ok(quick_xml::events::Event::Start(_)) => depth += 1,
            Ok(quick_xml::events::Event::End(_)) => depth = depth.saturating_sub(1),
            Ok(quick_xml::events::Event::Eof) | Err(_) => return Ok(()),
            Ok(_) => {}
        }
    }
}

fn malformed(error: &roxmltree::Error, text: &str) -> Error {
    use roxmltree::Error::{NoRootNode, UnclosedRootNode, UnexpectedEndOfStream};
    if text.trim().is_empty() {
        return config_error(
            "the configuration is empty",
            "start from <config version=\"1.0\"><code>STYLE</code></config>",
        );
    }
    let position = error.pos();
    let why = error.to_string().replace(&format!(" at {position}"), "");
    let malformed = config_error(
        format_args!("malformed XML: {why}"),
        "correct it; in text, write < as &lt; and & as &amp;",
    );
    match error {
        NoRootNode | UnclosedRootNode | UnexpectedEndOfStream => malformed
            .at(text.lines().count(), text.lines().last().unwrap_or_default().chars().count() + 1),
        _ => malformed.at(position.row as usize, position.col as usize),
    }
}

fn place(error: Error, node: Node, offset: usize) -> Error {
    let position = node.document().text_pos_at(offset);
    error.at(position.row as usize, position.col as usize)
}

fn at(node: Node, message: impl Display, hint: impl Display) -> Error {
    place(config_error(message, hint), node, node.range().start)
}

fn check_root(root: Node) -> Result<()> {
    let hint = "start the file with <config version=\"1.0\">";
    if root.tag_name().name() != "config" {
        return Err(at(
            root,
            format_args!("the root element is <{}>", excerpt(root.tag_name().name())),
            hint,
        ));
    }
    if let Some(other) = root
        .attributes()
        .find(|attribute| attribute.namespace().is_none() && attribute.name() != "version")
    {
        return Err(at(
            root,
            format_args!("<config> has no attribute \"{}\"", excerpt(other.name())),
            hint,
        ));
    }
    match root.attribute("version") {
        Some("1.0") => Ok(()),
        Some(other) => {
            Err(at(root, format_args!("the version \"{}\" is unknown", excerpt(other)), hint))
        }
        None => Err(at(root, "<config> has no version", hint)),
    }
}

fn read_element(node: Node, settings: &mut Map<String, Value>) -> Result<()> {
    let name = node.tag_name().name();
    let element = ELEMENTS.iter().find(|element| element.name == name).ok_or_else(|| {
        let name = excerpt(name);
        let nearest = ELEMENTS
            .iter()
            .min_by_key(|element| strsim::damerau_levenshtein(element.name, &name.to_lowercase()));
        let hint =
            format!("the nearest known name is <{}>", nearest.map_or("", |element| element.name));
        at(node, format_args!("the element <{name}> is unknown"), hint)
    })?;
    if let Some(child) = node.first_element_child() {
        return Err(at(
            child,
            format_args!("<{name}> cannot hold an element"),
            "close it first, or write < as &lt;",
        ));
    }
    let text: String =
        node.children().filter(Node::is_text).filter_map(|child| child.text()).collect();
    if element.content == Content::Records {
        let tests = settings.entry(name).or_insert_with(|| Value::Array(Vec::new()));
        let test = read_test(node, &text)?;
        tests.as_array_mut().into_iter().for_each(|tests| tests.push(test.clone()));
        return Ok(());
    }
    let mut fields = read_attributes(node, element)?;
    let checked = match (name, element.content) {
        ("strip", _) => compile_strip(&text).map(drop),
        ("ignore", _) => text
            .parse::<crate::finding::Rule>()
            .map(drop)
            .map_err(|error| error.with_kind(crate::ErrorKind::Config)),
        ("language", _) => Choice::try_from(text.clone()).map(drop),
        (_, Content::List) if text.trim().is_empty() => {
            Err(config_error(format_args!("<{name}> is empty"), "put a name in it, or remove it"))
        }
        (_, Content::Switch) if !matches!(text.trim(), "" | "true" | "yes" | "1") => {
            Err(config_error(
                format_args!("<{name}> takes no text"),
                format_args!("write <{name}/> to turn it on, or remove it"),
            ))
        }
        (_, Content::Text) if settings.contains_key(name) => {
            Err(config_error(format_args!("<{name}> is given twice"), "remove one"))
        }
        _ => Ok(()),
    };
    checked.map_err(|error| place(error, node, node.range().start))?;
    let setting = settings.entry(name).or_insert_with(|| Value::Array(Vec::new()));
    match (element.content, setting) {
        (Content::List, Value::Array(list)) if fields.is_empty() => list.push(text.into()),
        (Content::List, Value::Array(list)) => {
            fields.insert("name".to_owned(), text.into());
            list.push(fields.into());
        }
        (Content::Switch, setting) => *setting = true.into(),
        (_, setting) => *setting = text.into(),
    }
    Ok(())
}

fn read_attributes(node: Node, element: &Element) -> Result<Map<String, Value>> {
    let read = |attribute: roxmltree::Attribute| {
        let refuse =
            |message, hint| place(config_error(message, hint), node, attribute.range().start);
        let Some((name, values)) =
            element.attributes.iter().find(|(name, _)| *name == attribute.name())
        else {
            let known: Vec<_> = element.attributes.iter().map(|(name, _)| *name).collect();
            let hint = if known.is_empty() {
                "remove it".to_owned()
            } else {
                format!("it takes {}", known.join(" and "))
            };
            return Err(refuse(
                format!("<{}> has no attribute \"{}\"", element.name, excerpt(attribute.name())),
                hint,
            ));
        };
        if *name == WIDTH.0 {
            let width = attribute.value().parse::<Width>();
            let width = width.map_err(|error| place(error, node, attribute.range().start))?;
            return Ok(((*name).to_owned(), width.to_string().into()));
        }
        let Some(value) =
            values.iter().find(|value| value.eq_ignore_ascii_case(attribute.value().trim()))
        else {
            let hint = format!("write \"{}\" or \"{}\"", values[0], values[1]);
            return Err(refuse(
                format!("{name} cannot be \"{}\"", excerpt(attribute.value())),
                hint,
            ));
        };
        Ok((
            (*name).to_owned(),
            value.parse::<bool>().map_or_else(|_| Value::from(*value), Value::from),
        ))
    };
    node.attributes().filter(|attribute| attribute.namespace().is_none()).map(read).collect()
}

fn read_test(node: Node, text: &str) -> Result<Value> {
    let attributes = node.attributes().filter(|attribute| attribute.namespace().is_none());
    let fields: Value = attributes.map(|attribute| (attribute.name(), attribute.value())).collect();
    let hint = "give it the attributes extension, build and run";
    if !text.trim().is_empty() {
        return Err(at(node, "<test> takes no text", hint));
    }
    let test: TestCommand = serde_json::from_value(fields.clone())
        .map_err(|error| at(node, format_args!("<test>: {error}"), hint))?;
    test.check().map_err(|error| place(error, node, node.range().start))?;
    Ok(fields)
}
