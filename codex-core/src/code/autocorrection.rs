//! Works out what was typed where autocorrection has broken code.

use super::{Code, Kind, Repair, is_curly_quote, typed, typed_sign};

/// Programs whose long options have one hyphen.
const ONE_HYPHEN: &str = "cc clang clang++ cmake ffmpeg find g++ gcc go jar java javac javadoc keytool kotlinc mvn openssl powershell pwsh terraform xcodebuild";
/// Programs whose one-letter options are often run together.
const CLUSTERS: &str = "cp df du grep ls lsof netstat ps rm rsync set ss tar uname unzip";
const SHORT_WORDS: &str = "add all bin dev dry env get lib net new out raw rm set tag url yes";

fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|own| own == word)
}

/// The hyphens of the option that follows a dash at this byte of a command. A word processor makes a
/// short dash of one hyphen and of two, so the option and the program must tell.
fn option_hyphens(text: &str, at: usize) -> &'static str {
    let command = text[..at].rsplit(['\n', '|', ';', '&']).next().unwrap_or_default();
    let mut programs =
        command.split_whitespace().filter(|word| !matches!(*word, "$" | "#" | "%" | ">" | "sudo"));
    let program = programs.next().unwrap_or_default().rsplit('/').next().unwrap_or_default();
    let mut after = text[at..].chars();
    let (dash, rest) = (after.next(), after.as_str());
    let option = rest
        .split(|sign: char| !sign.is_ascii_alphabetic() && sign != '-')
        .next()
        .unwrap_or_default();
    let is_cmdlet = program.contains('-') && program.starts_with(char::is_uppercase);
    let is_word = option.len() > 3
        && option.contains(['a', 'e', 'i', 'o', 'u', 'y'])
        && !option.starts_with(char::is_uppercase);
    let is_cluster =
        is_among(program, CLUSTERS) && option.len() <= 5 && !is_among(option, "color force help");
    match option {
        _ if option.starts_with('-') || option.len() == 1 => "-",
        _ if dash == Some('—') => "--",
        _ if is_cmdlet || is_cluster || is_among(program, ONE_HYPHEN) => "-",
        _ if is_word || is_among(option, SHORT_WORDS) => "--",
        _ => "-",
    }
}

/// What was typed for a sign that is a token of its own. `None` if it can have been two things.
pub(crate) fn sign_for(code: &Code, index: usize) -> Option<&'static str> {
    let (token, sign) = (code.tokens[index], code.at(index).chars().next()?);
    let (before, after) = (code.before(index), code.at(index + 1));
    let starts = code.starts_line(index) || before == ";";
    let is_dash = matches!(sign, '–' | '—');
    match sign {
        _ if is_dash && code.profile.is_commands => Some(option_hyphens(&code.text, token.start)),
        _ if is_dash
            && code.profile.line_comments.contains(&"--")
            && (starts || before == ",")
            && !code.is(index + 1, Kind::Number) =>
        {
            Some("--")
        }
        _ if is_dash && (after == "-" || before == "-" || after == "=") => Some("-"),
        _ if is_dash && code.touches(index) && matches!(after, ";" | ")" | "]" | "") => Some("--"),
        _ if is_dash
            && starts
            && code.touches(index + 1)
            && code.profile.ends_statements
            && matches!(before, ";" | "{" | "}") =>
        {
            Some("--")
        }
        '—' if !code.touches(index) && !code.touches(index + 1) => Some("-"),
        // Where they stand apart they were shifts, and in some languages they are quotes.
        '«' | '»' if code.touches(index + usize::from(sign == '«')) => None,
        _ => typed_sign(sign),
    }
}

fn straightened(code: &Code, at: usize) -> Option<Repair> {
    let quote = code.text[at..].chars().next().filter(|quote| is_curly_quote(*quote))?;
    Some(Repair { range: at..at + quote.len_utf8(), new: typed(quote)?.to_owned() })
}

/// The quotes at the ends of what would be a string. What lies between them is the author's text.
fn quotes(code: &Code, index: usize) -> Option<Vec<Repair>> {
    let (token, text) = (code.tokens[index], &code.text);
    let mut last = token.end - code.at(index).chars().next_back()?.len_utf8();
    let line_end = token.start + text[token.start..].find('\n').unwrap_or(text.len() - token.start);
    let is_within_word = |at: usize| {
        text[..at].ends_with(char::is_alphabetic)
            && text[at..].chars().nth(1).is_some_and(char::is_alphabetic)
    };
    while last > token.start && text[last..].starts_with('’') && is_within_word(last) {
        let rest = last + '’'.len_utf8();
        last = rest + text[rest..line_end].find(['’', '\''])?;
    }
    // A quotation opens within the string, so that any of several quotes may end it.
    let is_nested = last > token.start
        && text[last..].starts_with(['“', '‘'])
        && text[..last].ends_with(' ')
        && text[last..].chars().nth(1).is_some_and(char::is_alphabetic);
    // Two single quotes before a word were typed for a double one.
    let is_doubled = code.at(index).chars().count() == 2
        && code.touches(index + 1)
        && code.is(index + 1, Kind::Word);
    let closing = straightened(code, last).filter(|_| last > token.start);
    (!is_nested && !is_doubled)
        .then(|| straightened(code, token.start).into_iter().chain(closing).collect())
}

/// The ends of a string that three quotes open at this byte, as they do a docstring.
fn triple_quotes(code: &Code, start: usize) -> Option<Vec<Repair>> {
    let own = plain_quote(code.text[start..].chars().next()?)?;
    let from =
        |start: usize| code.text[start..].char_indices().map(move |(at, sign)| (start + at, sign));
    let is_triple = |at: &usize| {
        from(*at).take(3).filter(|(_, sign)| plain_quote(*sign) == Some(own)).count() == 3
    };
    let opening = Some(start).filter(is_triple)?;
    let closing = from(opening).skip(3).map(|(at, _)| at).find(is_triple)?;
    let quotes = from(opening).take(3).chain(from(closing).take(3));
    Some(quotes.filter_map(|(at, _)| straightened(code, at)).collect())
}

/// The straight quote that a character is, or was typed as.
fn plain_quote(sign: char) -> Option<char> {
    let plain = typed(sign).map_or(Some(sign), |typed| typed.chars().next());
    plain.filter(|plain| matches!(plain, '"' | '\''))
}

/// The string that a curly quote should have closed, given one that nothing closes. It is that one, or an
/// earlier one on its line that has run on to the next straight quote.
pub(crate) fn curly_closed(code: &Code, open: usize) -> Option<usize> {
    let has_run_on = |index: &usize| {
        let curly = code.at(*index).matches(['“', '”']).count();
        code.is(*index, Kind::String) && code.at(*index).ends_with('"') && curly == 1
    };
    let earlier = (code.on_line(code.tokens[open].line).start..open).find(has_run_on);
    earlier.or(code.at(open).contains(['”', '’']).then_some(open))
}

/// The repairs for one token. For a string that nothing closes, that is the curly quote that should.
fn repairs_of(code: &Code, index: usize) -> Option<Vec<Repair>> {
    let (start, text) = (code.tokens[index].start, code.at(index));
    match code.tokens[index].kind {
        Kind::Curly => triple_quotes(code, start).or_else(|| quotes(code, index)),
        Kind::OpenString => {
            let (opening, own) =
                text.char_indices().find(|(_, quote)| matches!(quote, '"' | '\''))?;
            let on_its_line = || {
                let (closing, _) = text
                    .lines()
                    .next()?
                    .char_indices()
                    .rfind(|(_, sign)| plain_quote(*sign) == Some(own))?;
                Some(vec![straightened(code, start + closing)?])
            };
            triple_quotes(code, start + opening)
                .or_else(on_its_line)
                .filter(|repairs| !repairs.is_empty())
        }
        Kind::String => Some(vec![straightened(code, start + text.find(['“', '”'])?)?]),
        _ => Some(vec![Repair::of_token(code, index, sign_for(code, index)?)]),
    }
}

/// The repairs of all tokens that `next_broken` finds, one after another: each straight quote changes
/// what is a string after it. `None` if any of them is in doubt.
pub(crate) fn undo_autocorrection(
    code: &Code,
    next_broken: impl Fn(&Code) -> Option<usize>,
) -> Option<Vec<Repair>> {
    const MOST_STEPS: usize = 500;
    let (mut now, mut made) = (code.clone(), Vec::<Repair>::new());
    for _ in 0..MOST_STEPS {
        let Some(index) = next_broken(&now) else { break };
        let mut text = now.text.clone();
        for repair in repairs_of(&now, index)?.into_iter().rev() {
            text = repair.applied_to(&text);
            let (mut start, mut place) = (repair.range.start, 0);
            while let Some(earlier) = made.get(place).filter(|earlier| earlier.range.start < start)
            {
                (start, place) = (start + earlier.range.len() - earlier.new.len(), place + 1);
            }
            made.insert(
                place,
                Repair { range: start..start + repair.range.len(), new: repair.new },
            );
        }
        now = Code::new(text, code.profile);
    }
    (!made.is_empty()).then_some(made)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::code::Profile;

    fn undone(language: &str, text: &str) -> Option<String> {
        let code = Code::new(text, Profile::of(language.parse().ok()));
        let is_broken = |code: &Code, index| {
            !code.at(index).is_ascii()
                && !code.is(index, Kind::String)
                && !code.is(index, Kind::Word)
        };
        let repairs = undo_autocorrection(&code, |code| {
            (0..code.tokens.len()).find(|&index| is_broken(code, index))
        })?;
        Some(repairs.iter().rev().fold(text.to_owned(), |text, repair| repair.applied_to(&text)))
    }

    #[test]
    fn only_what_breaks_the_code_is_undone() {
        for (language, text, typed) in [
            ("python", "f(“a – ‘b’”, ‘it’s’, 1 – 2) # “c”", "f(\"a – ‘b’\", 'it’s', 1 - 2) # “c”"),
            ("python", "“””Two\n“lines”.”””\nf(\"a”)", "\"\"\"Two\n“lines”.\"\"\"\nf(\"a\")"),
            (
                "c",
                "i–; –j; a = b — c; p→x –= 1; cout « a;",
                "i--; --j; a = b - c; p->x -= 1; cout << a;",
            ),
            ("sql", "– the “first”\nSELECT a – 1; — done", "-- the “first”\nSELECT a - 1; -- done"),
            (
                "shell",
                "ls –lart –a; git log –oneline; tar —help; java –jar a; npm i –-save; docker run –it –rm",
                "ls -lart -a; git log --oneline; tar --help; java -jar a; npm i --save; docker run -it --rm",
            ),
        ] {
            assert_eq!(undone(language, text).as_deref(), Some(typed));
        }
        assert_eq!(undone("python", "f(“He said “no” twice”)"), None);
        assert_eq!(undone("python", "f(«да»)"), None);
        assert_eq!(undone("java", "f(‘’mer’’);"), None);
    }
}
