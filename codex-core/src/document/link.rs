//! A master document's link to a chapter.

use std::path::PathBuf;

use percent_encoding::percent_decode_str;

/// A master document's link to one of its chapters.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Link {
    target: String,
    in_package: bool,
    section: Option<String>,
}

impl Link {
    pub(super) fn new(target: String, in_package: bool) -> Self {
        Self { target, in_package, section: None }
    }

    /// The one section of the chapter that is linked to, if it is not all of it.
    pub fn section(&self) -> Option<&str> {
        self.section.as_deref()
    }

    pub(super) fn with_section(self, section: Option<String>) -> Self {
        Self { section, ..self }
    }

    /// The URL as the document has it.
    pub fn target(&self) -> &str {
        &self.target
    }

    /// The chapter's path, absolute or relative to the master document's directory.
    /// `None` if the link leads to another machine.
    pub fn local_path(&self) -> Option<PathBuf> {
        let url = self.target.split('#').next().unwrap_or_default();
        let scheme =
            url.split_once(':').filter(|(scheme, _)| scheme.len() > 1 && !scheme.contains('/'));
        let path = match scheme {
            Some((scheme, rest)) if scheme.eq_ignore_ascii_case("file") => {
                let rest =
                    rest.strip_prefix("//localhost").or(rest.strip_prefix("//")).unwrap_or(rest);
                let path = rest.strip_prefix('/')?;
                if path.get(1..2) == Some(":") { path } else { rest }
            }
            Some(_) => return None,
            // ODF 1.3 part 2, 3.7: a relative link starts inside the package, as in a directory.
            None if self.in_package => url.strip_prefix("../").unwrap_or(url),
            None => url,
        };
        let path = percent_decode_str(path).decode_utf8_lossy();
        let is_network_share =
            path.bytes().take_while(|byte| matches!(byte, b'/' | b'\\')).count() > 1;
        (!is_network_share).then(|| PathBuf::from(&*path))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_local_links_have_a_path() {
        for (target, path) in [
            ("../one%20two.odt", Some("one two.odt")),
            ("../../up.odt#Section", Some("../up.odt")),
            ("plain.odt", Some("plain.odt")),
            ("file:///books/a.odt", Some("/books/a.odt")),
            ("file://localhost/books/a.odt", Some("/books/a.odt")),
            ("file:///C:/books/a.odt", Some("C:/books/a.odt")),
            ("file://server/a.odt", None),
            ("//server/a.odt", None),
            ("%5C%5Cserver%5Ca.odt", None),
            ("https://example.invalid/a.odt", None),
        ] {
            assert_eq!(
                Link::new(target.to_owned(), true).local_path(),
                path.map(PathBuf::from),
                "{target}"
            );
        }
    }
}
