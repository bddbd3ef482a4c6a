//! Shapes of a line that leave little doubt. The model alone is too cautious about short lines.

use super::phrases::is_formula;
use crate::code::is_transcript;

/// Words that announce what a program prints, on a line of their own.
#[rustfmt::skip]
const OUTPUT_LEADS: [&str; 16] = [
    "output", "prints", "result", "ausgabe", "ergebnis", "sortie", "résultat", "salida", "resultado", "saída", "вывод", "результат",
    "输出", "结果", "出力", "실행 결과",
];

/// Programs whose names begin no sentence.
#[rustfmt::skip]
const PROGRAMS: &[&str] = &[
    "adb", "ansible", "apk", "apt", "apt-get", "aws", "brew", "cargo", "chmod", "chown", "choco", "clang", "cmake", "composer",
    "conda", "curl", "dnf", "docker", "docker-compose", "dotnet", "dpkg", "g++", "gcc", "gcloud", "git", "gradle", "grep",
    "helm", "ifconfig", "iptables", "javac", "journalctl", "kubectl", "mkdir", "mvn", "nano", "netstat", "nmap", "npm", "npx",
    "nvm", "openssl", "pacman", "pip", "pip3", "pnpm", "python3", "rpm", "rsync", "rustc", "rustup", "scp", "ssh", "ssh-keygen",
    "sudo", "systemctl", "terraform", "unzip", "useradd", "vim", "wget", "yarn", "yum",
];

/// Programs whose names are also words, or names that prose uses.
#[rustfmt::skip]
const WORDLIKE_PROGRAMS: &[&str] = &[
    "awk", "bash", "cat", "cd", "cp", "dd", "df", "du", "echo", "export", "find", "go", "head", "ip", "java", "kill", "ln", "ls",
    "make", "mount", "mv", "mysql", "ng", "node", "perl", "php", "ping", "ps", "psql", "python", "rm", "ruby", "sed", "service",
    "sh", "source", "tail", "tar", "touch", "vi",
];

#[rustfmt::skip]
const SQL_CLAUSES: &[&str] = &[
    "SELECT ", "FROM ", "WHERE ", "GROUP BY ", "ORDER BY ", "HAVING ", "LIMIT ", "INSERT INTO ", "VALUES ", "UPDATE ",
    "DELETE FROM ", "CREATE TABLE ", "ALTER TABLE ", "DROP TABLE ", "INNER JOIN ", "LEFT JOIN ", "JOIN ",
];

/// Words that a command or a statement seldom has, and a sentence about one often has.
const LITTLE_WORDS: &[&str] =
    &["the", "is", "are", "will", "and", "or", "that", "can", "was", "for", "to"];

/// The model's `odds` that a trimmed line is code, moved to what its shape allows.
pub fn corrected(odds: f32, text: &str) -> f32 {
    if odds < -5.0 {
        return odds;
    }
    if is_unmistakable(text) {
        return odds.max(7.0);
    }
    if is_sentence(text) || is_formula(text) {
        return odds.min(-1.5);
    }
    if is_drawing(text) {
        return odds.min(-4.0);
    }
    if is_jotting(text) {
        return odds.min(-1.0);
    }
    let plain = before_comment(text);
    if is_keyword_line(plain) {
        return odds.max(6.0);
    }
    let is_told = plain.ends_with(['.', ':', '。', '：']) && !plain.ends_with(" .")
        || plain.split(' ').any(|word| LITTLE_WORDS.contains(&word));
    let least = match () {
        () if is_transcript(text) && !text.starts_with(['>', '%']) && odds > -3.0 => 7.0,
        () if is_told => return odds,
        () if is_command(plain)
            && ![" - ", " – ", " — "].iter().any(|dash| plain.contains(dash)) =>
        {
            7.0
        }
        () if is_declaration(plain) || is_style_rule(plain) => 5.5,
        () if is_method_statement(plain) => 4.0,
        () if is_call(plain) && plain.ends_with(';') => 6.0,
        () if is_assignment(plain)
            && plain.split_once("= ").is_some_and(|(_, value)| is_call(value)) =>
        {
            4.5
        }
        () if is_call(plain) && plain.split('(').next().is_some_and(|name| name.contains('.')) => {
            4.5
        }
        () if is_call(plain) || is_assignment(plain) => 3.0,
        () if SQL_CLAUSES.iter().any(|clause| plain.starts_with(clause)) && plain.is_ascii() => 3.5,
        () => return odds,
    };
    odds.max(least)
}

/// A whole statement of SQL, a setting, a line of JSON, or a command with its options.
pub fn is_unmistakable(text: &str) -> bool {
    let is_json =
        || (text.starts_with("{\"") || text.starts_with("[{\"")) && text.ends_with(['}', ']']);
    match text.as_bytes() {
        [.., b';'] if is_sql_statement(text) => true,
        [b'{' | b'[', ..] => is_json(),
        [b'a'..=b'z' | b'.', ..] => is_setting(text) || has_options(text),
        _ => false,
    }
}

pub fn starts_sql_statement(text: &str) -> bool {
    const STARTS: &str = "select |insert into |update |delete from |create |alter table |drop |truncate |use |desc |describe |grant |show ";
    STARTS
        .split('|')
        .any(|start| text.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start)))
}

fn is_sql_statement(text: &str) -> bool {
    let is_in_capitals = || {
        text.split(' ')
            .next()
            .is_some_and(|word| word.bytes().all(|letter| letter.is_ascii_uppercase()))
    };
    starts_sql_statement(text)
        && (is_in_capitals() || text.contains(['*', '_', '=']) || text.contains(" from "))
        && !text.contains(" the ")
}

/// Such as `server.port=8080`.
fn is_setting(text: &str) -> bool {
    let value =
        text.trim_start_matches(|sign: char| sign.is_ascii_alphanumeric() || "._-".contains(sign));
    text[..text.len() - value.len()].contains('.')
        && value.len() > 1
        && value.starts_with('=')
        && !value.contains(' ')
}

fn has_options(text: &str) -> bool {
    if !text.starts_with("./") && !text.contains(" -") {
        return false;
    }
    let words: Vec<_> = text.split_whitespace().collect();
    let is_option = |word: &&str| {
        word.strip_prefix('-').is_some_and(|rest| {
            rest.trim_start_matches('-').starts_with(|first: char| first.is_ascii_alphabetic())
        })
    };
    let is_program =
        words[0].chars().all(|sign| sign.is_ascii_alphanumeric() || "._-/".contains(sign));
    let is_call = if text.starts_with("./") {
        words.len() > 1
    } else {
        words.iter().take(3).any(is_option) && words.iter().copied().filter(is_option).count() > 1
    };
    is_program
        && is_call
        && text.is_ascii()
        && !words.iter().any(|word| LITTLE_WORDS.contains(word))
}

/// Such as `line-cap: butt;`.
fn is_style_rule(text: &str) -> bool {
    text.strip_suffix(';').and_then(|rule| rule.split_once(": ")).is_some_and(|(name, value)| {
        name.contains('-')
            && name.bytes().all(|sign| sign.is_ascii_lowercase() || sign == b'-')
            && value.split(' ').count() <= 4
    })
}

/// Basic calls a method without brackets: `Sheet1.Activate`, `Debug.Print total`.
pub fn is_method_statement(text: &str) -> bool {
    let (name, arguments) = text.split_once(' ').unwrap_or((text, ""));
    let is_member = |member: &str| {
        member.starts_with(|first: char| first.is_ascii_uppercase())
            && member.bytes().any(|letter| letter.is_ascii_lowercase())
    };
    name.rsplit_once('.').is_some_and(|(object, member)| {
        object.len() > 1
            && is_member(member)
            && member.bytes().all(|sign| sign.is_ascii_alphanumeric())
    }) && name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.is_ascii()
        && !has_words_in_a_row(arguments)
        && !arguments.starts_with(['-', '–', ':'])
}

fn before_comment(text: &str) -> &str {
    let marks = [" //", " #", "/*", " -- ", "\t//", "\t#", ";//"];
    // Each mark has one of these signs in its first two bytes.
    let mut starts = memchr::memchr3_iter(b'/', b'#', b'-', text.as_bytes())
        .flat_map(|sign| [sign.saturating_sub(1), sign]);
    let is_mark = |&start: &usize| {
        marks.iter().any(|mark| text.as_bytes()[start..].starts_with(mark.as_bytes()))
    };
    text[..starts.find(is_mark).unwrap_or(text.len())].trim_end()
}

/// Whether it has a long stretch of words outside any string or comment.
pub fn is_sentence(text: &str) -> bool {
    const WORDS: usize = 9;
    const IDEOGRAPHS: usize = 14;
    if text.len() < 40
        || text.starts_with(['/', '#', '<', '-', ';', '%', '\''])
        || text.starts_with("* ")
    {
        return false;
    }
    let bare = before_comment(text).split(['"', '“', '`', '>', '\'']).next().unwrap_or_default();
    let is_plain = |word: &str| {
        let word = word.trim_end_matches([',', '.']);
        !word.is_empty()
            && word.chars().all(|letter| letter.is_alphabetic() && !letter.is_uppercase())
    };
    let mut run = 0;
    let has_run = bare.split(' ').any(|word| {
        run = if is_plain(word) { run + 1 } else { 0 };
        run >= WORDS
    });
    has_run
        || bare.chars().filter(|sign| ('\u{3040}'..='\u{9FFF}').contains(sign)).count()
            >= IDEOGRAPHS
}

fn is_drawing(text: &str) -> bool {
    !text.is_ascii()
        && text.chars().filter(|sign| ('\u{2500}'..='\u{257F}').contains(sign)).count() * 2
            > text.chars().filter(|sign| !sign.is_whitespace()).count()
}

/// Words after a typed bullet. The model takes them for YAML, or for SQL if each item ends with a `;`.
fn is_jotting(text: &str) -> bool {
    let Some((bullet, item)) = text.split_once([' ', '\t', '\u{A0}']) else { return false };
    let is_key = |word: &str| word.ends_with(':') && word.starts_with(char::is_lowercase);
    let is_words = match bullet {
        "-" if item.is_ascii() => !item.contains(';') && has_words_in_a_row(item),
        "-" | "–" | "—" | "−" | "•" => {
            let item = item.trim_end_matches(';');
            !item.contains(';') && !is_call(item) && !starts_sql_statement(item)
        }
        _ => false,
    };
    is_words
        && !item.split(' ').next().is_some_and(is_key)
        && !item.contains(['=', '{'])
        && !is_command(item)
}

/// Words such as `Sample output:`. One word alone may be a label or a key, unless it tells of output.
pub fn is_lead_in(line: &str) -> bool {
    line.trim_end().strip_suffix([':', '：']).is_some_and(|words| {
        words.starts_with(char::is_uppercase)
            && words.chars().all(|letter| letter.is_alphabetic() || letter == ' ')
            && (words.trim_end().contains(' ') || names_output(words))
    })
}

pub fn names_output(text: &str) -> bool {
    let text = text.to_lowercase();
    OUTPUT_LEADS.iter().any(|word| text.contains(word))
}

/// The head of a section of an INI or TOML file.
pub fn is_section(text: &str) -> bool {
    text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).is_some_and(|name| {
        name.len() > 1
            && name.chars().all(|sign| sign.is_ascii_alphabetic() || "._-".contains(sign))
    })
}

/// An import, or the head of a definition, a branch or a loop.
fn is_keyword_line(text: &str) -> bool {
    let words: Vec<_> = text.split(' ').take(5).collect();
    match words[..] {
        _ if !text.is_ascii() || text.ends_with('.') => false,
        ["#include", name] => name.starts_with(['<', '"']),
        ["import", _] | ["import", _, "as", _] | ["from", _, "import", _, ..] => true,
        ["CREATE", "OR", "REPLACE", _, _]
        | ["CREATE", "INDEX" | "TRIGGER" | "VIEW", _, "AS" | "ON" | "AFTER" | "BEFORE", ..] => true,
        ["def", name, ..] => name.contains('(') && text.ends_with(':'),
        ["for", _, "in", _, ..] => text.ends_with(':') && (words.len() == 4 || text.contains('(')),
        ["if" | "elif" | "while", ..] => {
            text.ends_with(':') && (words.len() == 2 || text.contains(['=', '<', '>', '(']))
        }
        _ => false,
    }
}

fn is_command(text: &str) -> bool {
    let Some((program, arguments)) = text.split_once([' ', '\u{A0}']) else { return false };
    if arguments.chars().any(|letter| letter.is_alphabetic() && !letter.is_ascii()) {
        return false;
    }
    let is_technical = |word: &str| {
        word.starts_with(['-', '–', '$', '~']) || word.contains(['/', '=', '|', '.', '_'])
    };
    let has_technical = arguments.split(' ').any(is_technical);
    let is_short = arguments.split_whitespace().count() <= 4 && !arguments.contains([',', '(']);
    (PROGRAMS.contains(&program) && (has_technical || is_short))
        || (WORDLIKE_PROGRAMS.contains(&program) && arguments.split(' ').take(2).any(is_technical))
}

/// What follows the name that `text` starts with, such as `$a`, `a.b` or `std::c`.
fn after_name(text: &str) -> Option<&str> {
    let rest =
        text.trim_start_matches(|sign: char| sign.is_ascii_alphanumeric() || "_$.:".contains(sign));
    text.starts_with(|first: char| first.is_ascii_alphabetic() || "_$".contains(first))
        .then_some(rest)
}

fn is_call(text: &str) -> bool {
    after_name(text).is_some_and(|rest| {
        let rest = rest.trim_end_matches(';');
        rest.starts_with('(') && rest.ends_with(')') && (rest.len() > 2 || text.ends_with(';'))
    })
}

/// One letter that equals something is as likely to be mathematics.
fn is_assignment(text: &str) -> bool {
    after_name(text).is_some_and(|rest| {
        let value = ["= ", "+= ", "-= ", "<- "]
            .iter()
            .find_map(|sign| rest.trim_start().strip_prefix(sign));
        text.len() - rest.len() > 1
            && value.is_some_and(|value| value.is_ascii() && !has_words_in_a_row(value))
    })
}

fn is_declaration(text: &str) -> bool {
    let rest = ["const ", "let ", "var "].iter().find_map(|keyword| text.strip_prefix(keyword));
    rest.and_then(|rest| rest.split_once('='))
        .is_some_and(|(name, _)| !has_words_in_a_row(name) || name.starts_with("mut "))
}

fn has_words_in_a_row(text: &str) -> bool {
    let words: Vec<_> =
        text.split(['"', '\'', '“', '‘']).next().unwrap_or_default().split_whitespace().collect();
    words.windows(2).any(|pair| pair.iter().all(|word| word.chars().all(char::is_alphanumeric)))
}

pub fn is_comment(text: &str) -> bool {
    ["//", "/*", "<!--", "# ", "-- "].iter().any(|start| text.starts_with(start))
}
