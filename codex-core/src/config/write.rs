//! Writes a configuration file.

use serde_json::Value;

use super::elements::{Content, ELEMENTS, Element};
use super::{Config, config_error};
use crate::{Result, xml};

impl Config {
    /// The configuration as a file that [`from_xml`](Self::from_xml) reads back the same.
    ///
    /// # Errors
    /// If a setting has a character that XML cannot hold.
    pub fn to_xml(&self) -> Result<String> {
        let settings =
            serde_json::to_value(self).map_err(|error| config_error(error, "correct it"))?;
        let mut file =
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<config version=\"1.0\">\n".to_owned();
        for element in &ELEMENTS {
            let setting = &settings[element.name];
            for entry in setting.as_array().map_or(std::slice::from_ref(setting), Vec::as_slice) {
                file += &line(element, entry)?;
            }
        }
        Ok(file + "</config>\n")
    }
}

fn line(element: &Element, entry: &Value) -> Result<String> {
    let name = element.name;
    if element.content == Content::Records {
        let mut attributes = String::new();
        for key in ["extension", "build", "run"] {
            if let Some(value) = entry[key].as_str() {
                attributes += &format!(" {key}=\"{}\"", escaped(value, true)?);
            }
        }
        return Ok(format!("  <{name}{attributes}/>\n"));
    }
    let Some(text) = entry.as_str().or(entry["name"].as_str()) else {
        return Ok(if *entry == true { format!("  <{name}/>\n") } else { String::new() });
    };

    let set = |(attribute, [default, _]): &(&str, [&str; 2])| {
        let value = entry[attribute].as_str().or((entry[attribute] == true).then_some("true"));
        value.filter(|value| value != default).map(|value| format!(" {attribute}=\"{value}\""))
    };
    let attributes: String = element.attributes.iter().filter_map(set).collect();
    Ok(format!("  <{name}{attributes}>{}</{name}>\n", escaped(text, false)?))
}

/// The file is often printed first, so it holds nothing that a terminal would act on.
fn escaped(text: &str, is_attribute: bool) -> Result<String> {
    xml::check_text(text)?;
    let inert = |character: char| match crate::terminal::is_active(character) {
        true => format!("&#{};", u32::from(character)),
        false => character.to_string(),
    };
    Ok(xml::escape(text, is_attribute).chars().map(inert).collect())
}
