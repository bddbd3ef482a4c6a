//! The name that a book gives a block's file. `--layout`, `--test` and `--project` all go by it.

use foldhash::HashMap;

use super::{Code, Profile, file_named_by, files_in, words};
use crate::{Language, pattern::Pattern};

/// After these words a caption mentions a file that is not the block.
const MENTIONING: &str = "against calling calls for from import importing imports include includes including like of on read reading reads run running runs test testing tests than use uses using with without";
/// But "the contents of" a file are that file.
const OWNING: &str = "code contents definition implementation listing source text version";

/// The headers that a book's programs include, by the letters and digits of their names in capitals.
#[derive(Debug, Clone, Default)]
pub(crate) struct Includes(HashMap<String, String>);

/// What a block says of its file.
#[derive(Clone, Copy)]
pub(crate) struct Naming<'n> {
    /// By the comment `codex: file=`.
    pub own: Option<&'n str>,
    pub label: Option<&'n str>,
    pub caption: Option<&'n str>,
    pub code: &'n str,
    pub language: Option<Language>,
}

fn guard_key(name: &str) -> String {
    name.chars()
        .filter(char::is_ascii_alphanumeric)
        .map(|letter| letter.to_ascii_uppercase())
        .collect()
}

impl Includes {
    pub fn of<'c>(codes: impl Iterator<Item = &'c str>) -> Self {
        let mut includes = HashMap::default();
        for line in codes.filter(|code| code.contains("include")).flat_map(str::lines) {
            if let Some(name) = line
                .contains("include")
                .then(|| Pattern(r#"\A\s*#\s*include\s*"([^"]+)""#).capture(line))
                .flatten()
            {
                includes
                    .entry(guard_key(name.rsplit('/').next().unwrap_or(name)))
                    .or_insert_with(|| name.to_owned());
            }
        }
        Self(includes)
    }
}

fn is_among(word: Option<&str>, list: &str) -> bool {
    word.is_some_and(|word| list.split(' ').any(|own| own.eq_ignore_ascii_case(word)))
}

impl<'n> Naming<'n> {
    /// A path with `/` between its parts. It comes from a document, so it may be unsafe.
    pub fn name(&self, includes: &Includes) -> Option<String> {
        let name = (self.own.or(self.label).map(str::to_owned))
            .or_else(|| self.in_first_comment().or_else(|| self.in_caption()).map(str::to_owned))
            .or_else(|| self.of_public_class())
            .or_else(|| self.of_guard(includes))?;
        Some(name.replace('\\', "/").trim_start_matches("./").to_owned())
    }

    fn in_first_comment(&self) -> Option<&'n str> {
        let first = self
            .code
            .lines()
            .map(str::trim)
            .find(|line| !line.is_empty() && !line.starts_with("#!") && *line != "<?php")?;
        let text = ["<!--", "//", "/*", "--", "# ", "; ", "% "]
            .iter()
            .find_map(|mark| first.strip_prefix(mark))?;
        let text =
            text.trim_end_matches(['*', '/', '-', '>']).trim_start_matches(['*', '/', '!']).trim();
        file_named_by(text.strip_prefix("@file ").unwrap_or(text))
    }

    fn in_caption(&self) -> Option<&'n str> {
        let caption = self.caption?;
        let is_its_name = |name: &&str| {
            let mut before = Vec::from_iter(words(&caption[..caption.find(name).unwrap_or(0)]));
            before
                .retain(|word| !is_among(Some(word), "a an the file header module program script"));
            let (last, earlier) = (before.pop(), before.pop());
            let is_owned = is_among(last, "of for") && is_among(earlier, OWNING);
            (is_owned || !is_among(last, MENTIONING)) && self.could_be(name)
        };
        files_in(caption).find(is_its_name)
    }

    /// Whether the code is of the file's kind, and does not just use it.
    fn could_be(&self, name: &str) -> bool {
        let base = name.rsplit(['/', '\\']).next().unwrap_or(name);
        let (stem, extension) = base.rsplit_once('.').unwrap_or((base, ""));
        let code = Code::new(self.code, Profile::of(self.language));
        let is_import = |line: &str| {
            Pattern(r"\A\s*(import|from|require|use|mod)\b").matches(line)
                && words(line).nth(1) == Some(stem)
        };
        let is_used = code.tokens.iter().any(|token| code.text_of(*token).contains(base))
            || self.code.contains(&format!("<{base}>"))
            || self.code.lines().any(is_import);
        let is_header = matches!(extension, "h" | "hh" | "hpp" | "hxx");
        let is_program = Pattern(r"\bint\s+main\s*\(").matches(self.code);
        let is_other_language =
            self.language.zip(Language::of_file(name)).is_some_and(|(own, named)| {
                // Settings and data often stand among the code of a book that names one language.
                let is_data = Profile::of_language(named).has_bare_text || named == Language::JSON;
                own != named && !Profile::of_language(own).relatives.contains(&named) && !is_data
            });
        // "Node.js" and "Vue.js" are products.
        let is_product = extension == "js"
            && is_among(
                Some(stem),
                "angular backbone chart d3 ember express next node nuxt react three vue",
            );
        !(is_used || (is_header && is_program) || is_other_language || is_product)
    }

    fn of_public_class(&self) -> Option<String> {
        const CLASS: Pattern = Pattern(
            r"^public +(?:(?:abstract|final|sealed) +)*(?:class|interface|enum|record) +(\w+)",
        );
        let class = (self.language == Some(Language::JAVA)).then(|| CLASS.capture(self.code))??;
        Some(format!("{class}.java"))
    }

    /// The header that some program includes, and whose name the block's include guard spells.
    fn of_guard(&self, includes: &Includes) -> Option<String> {
        let guard = self
            .code
            .contains("#endif")
            .then(|| Pattern(r"^#ifndef +(\w+)\s+#define ").capture(self.code))??;
        let key = guard_key(guard);
        let key = ["INCLUDED", "GUARD"]
            .iter()
            .fold(&*key, |key, word| key.trim_end_matches(word).trim_start_matches(word));
        includes.0.get(key).cloned()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_is_only_mentioned_is_no_name() {
        let includes = Includes::of(["#include \"HiveScale.hpp\""].into_iter());
        for (language, caption, code, name) in [
            ("python", "Listing 1. A better honey.py", "print(1)", Some("honey.py")),
            ("python", "Listing 1. The source code of honey.py", "print(1)", Some("honey.py")),
            (
                "python",
                "Listing 1. Of wax.py",
                "#!/usr/bin/env python3\n# bees\\honey.py",
                Some("bees/honey.py"),
            ),
            ("python", "Listing 1. Testing the honey.py module", "print(1)", None),
            ("python", "Listing 1. Counting, and honey.py", "import honey", None),
            ("python", "Listing 1. Where hives.csv goes", "open('hives.csv')", None),
            ("python", "Listing 1. As Apiary.java does", "print(1)", None),
            ("javascript", "Listing 1. A Node.js server", "serve();", None),
            ("java", "Listing 1. Opening", "public final class Apiary {}", Some("Apiary.java")),
            (
                "cpp",
                "Listing 1. A scale",
                "#ifndef HIVE_SCALE_HPP_\n#define HIVE_SCALE_HPP_\n#endif",
                Some("HiveScale.hpp"),
            ),
            ("cpp", "Listing 1. A frame", "#ifndef FRAME_H\n#define FRAME_H\n#endif", None),
        ] {
            let naming = Naming {
                own: None,
                label: None,
                caption: Some(caption),
                code,
                language: language.parse().ok(),
            };
            assert_eq!(naming.name(&includes).as_deref(), name, "{caption}");
        }
    }
}
