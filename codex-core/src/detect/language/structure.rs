//! Settings and markup, which their structure tells better than their words.

/// How much of a block is looked at.
const MOST_LINES: usize = 40;

fn trimmed_lines(code: &str) -> impl Iterator<Item = &str> + Clone {
    code.lines().map(str::trim).filter(|line| !line.is_empty()).take(MOST_LINES)
}

fn is_key(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|sign| sign.is_alphanumeric() || "._-".contains(sign))
}

/// Files of settings, which have no statements. An empty name is a kind that codex does not know.
pub(super) fn by_structure(code: &str) -> Option<&'static str> {
    const INSTRUCTIONS: [&str; 9] =
        ["RUN ", "COPY ", "CMD ", "WORKDIR ", "ENV ", "EXPOSE ", "ENTRYPOINT ", "ADD ", "ARG "];
    let lines: Vec<_> = trimmed_lines(code).filter(|line| !line.starts_with(['#', ';'])).collect();
    let count = |is_one: &dyn Fn(&str) -> bool| lines.iter().filter(|line| is_one(line)).count();
    let is_instruction = |line: &str| INSTRUCTIONS.iter().any(|word| line.starts_with(word));
    let is_section = |line: &str| {
        line.starts_with('[')
            && line.ends_with(']')
            && line.trim_matches(['[', ']']).split(' ').all(is_key)
    };
    let value = |line: &'_ str| {
        line.split_once('=')
            .filter(|(key, _)| is_key(key.trim()))
            .map(|(_, value)| value.trim().to_owned())
    };
    let is_typed = |value: String| {
        value.starts_with(['"', '\'', '[', '{', '“'])
            || value.parse::<f64>().is_ok()
            || ["true", "false"].contains(&&*value)
    };
    let is_mapping = |line: &str| {
        let (key, value) = line.trim_start_matches("- ").split_once(':').unwrap_or_default();
        is_key(key)
            && (value.is_empty() || value.starts_with(' '))
            && !value.ends_with([';', ',', '{'])
    };
    let is_nested = || {
        code.lines().zip(code.lines().skip(1)).any(|(one, next)| {
            one.trim_end().ends_with(':')
                && is_mapping(one.trim())
                && next.starts_with([' ', '\u{A0}', '-'])
                && is_mapping(next.trim())
        })
    };
    let first = *lines.first()?;
    Some(match count(&is_instruction) {
        instructions
            if instructions > 0 && first.starts_with("FROM ")
                || (instructions > 1 && is_instruction(first) && !first.starts_with("ADD ")) =>
        {
            "dockerfile"
        }
        _ if is_section(first) && lines.get(1).is_some_and(|line| value(line).is_some()) => {
            if lines.iter().filter_map(|line| value(line)).all(is_typed) { "toml" } else { "ini" }
        }
        // Java's properties.
        _ if count(&|line| {
            line.split_once('=').is_some_and(|(key, value)| {
                is_key(key) && key.matches('.').count() > 0 && !value.contains([';', '('])
            })
        }) == lines.len() =>
        {
            ""
        }
        _ if is_mapping(first)
            && count(&|line| is_mapping(line) || line.starts_with("- ")) * 10
                >= lines.len() * 9
            && is_nested() =>
        {
            "yaml"
        }
        _ if ["SELECT ", "INSERT INTO ", "CREATE TABLE ", "ALTER TABLE "].iter().any(|start| {
            lines
                .iter()
                .find(|line| !line.starts_with("--"))
                .is_some_and(|line| line.starts_with(start))
        }) =>
        {
            "sql"
        }
        _ => return None,
    })
}

/// Whether most of the tags in some markup are not HTML's.
pub(super) fn is_xml(code: &str) -> bool {
    const HTML: &str = "a abbr article aside audio b body br button canvas caption center code dd div dl dt em fieldset figure font \
        footer form h1 h2 h3 h4 h5 h6 head header hr html i iframe img input label legend li link main meta nav ol option p pre \
        script section select small source span strong style sub sup svg table tbody td template textarea th thead title tr u ul video";
    let names = code.split('<').skip(1).filter(|tag| tag.starts_with(char::is_alphabetic));
    let names: Vec<_> = names
        .take(100)
        .filter_map(|tag| {
            tag.split(|sign: char| sign.is_whitespace() || "/>".contains(sign)).next()
        })
        .collect();
    let known = names
        .iter()
        .filter(|name| HTML.split_whitespace().any(|own| own.eq_ignore_ascii_case(name)))
        .count();
    let is_template = ["<%", "{{", "asp:", "(click)", "*ng"].iter().any(|mark| code.contains(mark));
    known * 3 < names.len() && !is_template
}
