//! The imports, types and functions at the top level of a language with braces.

use super::{Code, Kind, Pairing};

/// One of them.
#[derive(Debug, Clone)]
pub(crate) struct Definition {
    /// What it is needed for. An import of everything in a module has none.
    pub names: Vec<String>,
    /// Two definitions that share one of these cannot stand in one file.
    pub keys: Vec<String>,
    pub is_import: bool,
    pub text: String,
}

const NAMING: [&str; 17] = [
    "class",
    "concept",
    "const",
    "define",
    "enum",
    "fn",
    "func",
    "function",
    "interface",
    "macro_rules",
    "mod",
    "namespace",
    "record",
    "struct",
    "trait",
    "type",
    "union",
];

/// The ranges of tokens between which nothing is open.
fn items(code: &Code, pairing: &Pairing) -> Vec<std::ops::Range<usize>> {
    let (mut items, mut start) = (Vec::new(), 0);
    for next in 1..=code.tokens.len() {
        let is_outside =
            pairing.within.get(next).map_or(pairing.unclosed.is_empty(), Option::is_none);
        let is_directive = code.at(start) == "#" && !matches!(code.at(start + 1), "[" | "!");
        let ends = match code.before(next) {
            last if is_directive => code.starts_line(next) && last != "\\",
            ";" => true,
            "}" => code.starts_line(next),
            _ => !code.profile.ends_statements && code.starts_line(next),
        };
        if is_outside && ends {
            items.push(start..next);
            start = next;
        }
    }
    items
}

fn definition(code: &Code, pairing: &Pairing, item: std::ops::Range<usize>) -> Option<Definition> {
    let text = code.text[code.tokens[item.start].start..code.tokens[item.end - 1].end].to_owned();
    let outer: Vec<_> = item.clone().filter(|&index| pairing.within[index].is_none()).collect();
    let head = &outer[..outer
        .iter()
        .position(|&index| matches!(code.at(index), "{" | "=" | "where"))
        .unwrap_or(outer.len())];
    let owned = |index: usize| code.at(index).to_owned();
    let first = code.at(*head.iter().find(|&&index| code.is(index, Kind::Word))?);
    // In Go an import that is not used is an error.
    if first == "import" && !code.profile.ends_statements {
        return None;
    }
    if matches!(first, "use" | "import" | "include")
        || (first == "using" && head.len() == outer.len())
    {
        let is_whole = first == "include"
            || text.contains('*')
            || text.starts_with("using") && !text.contains("::");
        let is_last =
            |index: &usize| code.is_name(*index) && matches!(code.at(index + 1), ";" | "," | "}");
        let names = item.filter(is_last).filter(|_| !is_whole).map(owned).collect::<Vec<_>>();
        let keys = if names.is_empty() { vec![text.clone()] } else { names.clone() };
        return Some(Definition { names, keys, is_import: true, text });
    }
    // Rust's `impl` and Go's methods add to a type.
    let receiver = (first == "func" && code.at(item.start + 1) == "(")
        .then(|| (item.start + 2..item.end).find(|&index| code.at(index + 1) == ")"))
        .flatten();
    if let Some(receiver) = receiver {
        return Some(Definition {
            names: vec![owned(receiver)],
            keys: vec![format!("{}.{}", code.at(receiver), code.at(receiver + 2))],
            is_import: false,
            text,
        });
    }
    if first == "impl" {
        let is_type = |index: &&usize| {
            code.is_name(**index) && matches!(code.before(**index), "impl" | "for" | ">")
        };
        let types: Vec<_> = head.iter().filter(is_type).map(|&index| owned(index)).collect();
        let methods = item.filter(|&index| code.before(index) == "fn").map(owned);
        let keys = methods
            .chain(types.get(1).cloned())
            .map(|method| format!("{}.{method}", types.join(" ")))
            .collect();
        return Some(Definition {
            names: vec![types.last()?.clone()],
            keys,
            is_import: false,
            text,
        });
    }
    let after_keyword = || {
        head.windows(2)
            .find(|pair| {
                NAMING.contains(&code.at(pair[0]))
                    && code.before(pair[0]) != "<"
                    && code.before(pair[0]) != ","
                    && (code.is_name(pair[1]) || code.at(pair[1]) == "!")
                    && !code.is(pair[1] + 1, Kind::Word) | (code.at(pair[0]) != "const")
            })
            .map(|pair| pair[1] + usize::from(code.at(pair[1]) == "!"))
    };
    // In C a function or a constant has only a type before its name.
    let after_type = || {
        head.iter().copied().find(|&index| {
            code.declares(index)
                && matches!(code.at(index + 1), "(" | "=")
                && first != "let"
                && code.profile.is_keyword("typedef")
        })
    };
    let name = match first {
        "typedef" => outer.iter().copied().rfind(|&index| code.is_name(index)),
        _ => after_keyword().or_else(after_type),
    };
    let name = name.map(owned).filter(|name| name != "main")?;
    Some(Definition { names: vec![name.clone()], keys: vec![name], is_import: false, text })
}

pub(crate) fn definitions(code: &Code) -> Vec<Definition> {
    let pairing = Pairing::of(code);
    if pairing.stray.is_some() || !pairing.unopened.is_empty() {
        return Vec::new();
    }
    items(code, &pairing).into_iter().filter_map(|item| definition(code, &pairing, item)).collect()
}
