//! Seeded property tests of `--pull`.

use codex_core::project::Match;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::project::Desk;

/// `@` becomes the line's number, so that each has names of its own.
const LINES: [&str; 9] = [
    "let level@ = gauge@.read(station, depth@);",
    "log@.record(\"tide @ is high\", level@);",
    "// Note @: mind the swell@ here and now",
    "if level@ > limit@ { alarm@(); }",
    "total@ += fee@ * 2; // per berth@",
    "moor@(berth@, [1, 2, 3]);",
    "",
    "for boat@ in fleet@ {\n    count@(boat@);\n}",
    "let dock@ = Dock {\n    name@: 1,\n    size@: 2,\n};",
];

fn program() -> impl Strategy<Value = Vec<String>> {
    prop::collection::vec(select(&LINES[..]), 6..14).prop_map(|lines| {
        let numbered =
            [LINES[0], LINES[1]].into_iter().chain(lines).chain([LINES[5], LINES[0]]).zip(10..);
        numbered
            .flat_map(|(line, number): (_, u32)| {
                Vec::from_iter(
                    line.replace('@', &number.to_string()).split('\n').map(str::to_owned),
                )
            })
            .collect()
    })
}

fn edited(mut lines: Vec<String>, edits: &[(u8, Index, Index)]) -> Vec<String> {
    for (count, (kind, line, word)) in edits.iter().enumerate() {
        let (at, inner) = (line.index(lines.len()), 1 + line.index(lines.len() - 2));
        let starts: Vec<_> = lines[at].match_indices(['(', '[']).map(|(start, _)| start).collect();
        match (kind, starts.get(word.index(starts.len().max(1)))) {
            (0, Some(&start)) => lines[at].insert_str(start, "_new"),
            (1, Some(&start)) => lines[at].insert_str(start + 1, "extra, "),
            (2, _) if lines[at].ends_with(';') && !lines[at].contains("//") => {
                lines[at] += " // checked"
            }
            (3, _) => lines.insert(inner, format!("flush{count}(now);")),
            (4, _) => drop(lines.remove(inner)),
            (5, _) => lines[inner] = format!("return Err(Flood::new({count}));"),
            (6, _) => lines.insert(inner, format!("// Added {count}")),
            _ => lines[at] = lines[at].replacen(", ", " + ", 1),
        }
    }
    lines
}

fn file(lines: &[String]) -> String {
    let body: String = lines.iter().flat_map(|line| ["\t", line, "\n"]).collect();
    format!("use tides::*;\n\nfn main() {{\n{body}}}\n")
}

/// The first list of each statement gets a line for its rest.
fn printed(lines: &[String], wraps: bool) -> String {
    let wrapped = |line: &String| {
        if wraps && line.ends_with(");") {
            line.replacen(", ", ",\n        ", 1)
        } else {
            line.clone()
        }
    };
    lines.iter().map(|line| wrapped(line) + "\n").collect()
}

/// The text without white space, but with the end of each comment.
fn ink(text: &str) -> String {
    text.lines()
        .flat_map(|line| line.split_whitespace().chain(line.contains("//").then_some("\n")))
        .collect()
}

/// The same without comments, which only one side need have.
fn code_ink(text: &str) -> String {
    text.lines().map(|line| ink(line.split("//").next().unwrap())).collect()
}

fn edits() -> impl Strategy<Value = Vec<(u8, Index, Index)>> {
    prop::collection::vec((0..8_u8, any::<Index>(), any::<Index>()), 1..4)
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2006), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn after_any_edit_a_linked_pull_gives_the_source(old in program(), edits in edits(), wraps in any::<bool>()) {
        let new = edited(old.clone(), &edits);
        let mut desk = Desk::default().book(&[&printed(&old, wraps)]).file("main.rs", file(&old)).accept().file("main.rs", file(&new));
        let code = match desk.pull() {
            Err(why) if why.contains("unpairs-brackets") && new.concat().matches('{').count() != new.concat().matches('}').count() => return Ok(()),
            pulled => pulled.unwrap(),
        };
        prop_assert_eq!(ink(&code), ink(&new.join("\n")), "{}", code);
        prop_assert_eq!(desk.matches(), [Match::Same]);
        prop_assert_eq!(desk.pull().unwrap(), code);
    }

    #[test]
    fn after_any_edit_a_pull_and_the_project_agree(old in program(), edits in edits(), wraps in any::<bool>()) {
        let new = edited(old.clone(), &edits);
        let mut desk = Desk::default().book(&[&printed(&old, wraps)]).file("main.rs", file(&new));
        let before = desk.matches();
        // Without a link, it can be unclear where the block ends.
        let Ok(code) = desk.pull() else { return Err(TestCaseError::reject("left alone")) };
        prop_assert!(before != [Match::Differs] || code_ink(&new.join("\n")).contains(&code_ink(&code)), "{}", code);
        prop_assert_ne!(desk.matches(), [Match::Differs]);
        prop_assert_eq!(desk.pull().unwrap(), code);
    }

    #[test]
    fn a_first_pull_keeps_the_limits_whatever_both_sides_have_changed(old in program(), theirs in edits(), ours in edits(), ends in any::<(Index, Index)>(), wraps in any::<bool>()) {
        let (new, own) = (edited(old.clone(), &theirs), edited(old, &ours));
        let own = own.iter().map(|line| line.replace("flush", "explain").replace("// Added", "// The reader should know that this is step"));
        let own: Vec<_> = own.collect();
        let before = printed(&own[ends.0.index(3)..own.len() - ends.1.index(3)], wraps);
        let mut desk = Desk::default().book(&[&before]).file("main.rs", file(&new));
        let after = desk.pull().unwrap_or(before.clone());
        let is_own = |line: &&str| line.contains("reader should") || (line.contains("explain") && !file(&new).contains("flush"));
        for line in before.lines().filter(is_own) {
            prop_assert!(after.contains(line.trim()), "{} is lost from\n{}", line, after);
        }
        // A line may give way to one like it, so those of a kind are counted.
        for kind in ["let level", "log", "if ", "total", "moor", "for ", "count", "let dock", "return", "// Note"] {
            let count = |text: &str| text.lines().filter(|line| line.trim().starts_with(kind)).count();
            prop_assert!(count(&after) >= count(&before), "{} is lost from\n{}", kind, after);
        }
        let starts = |text: &str| Vec::from_iter(text.lines().filter(|line| !line.is_empty()).map(|line| line.chars().take(2).collect::<String>()));
        let (had, has) = (starts(&before), starts(&after));
        prop_assert!(had[..3].contains(&has[0]) && had[had.len() - 3..].contains(&has[has.len() - 1]), "an end has moved:\n{}", after);
        let open = |text: &str| ["()", "[]", "{}"].map(|pair| text.matches(&pair[..1]).count() as isize - text.matches(&pair[1..]).count() as isize);
        prop_assert!([open(&before), [0; 3]].contains(&open(&after)), "{}", after);
        prop_assert_eq!(after.matches('"').count() % 2, 0);
    }

    #[test]
    fn a_pull_never_undoes_a_fix(old in program(), edits in edits(), line in any::<Index>()) {
        let (new, mut fixed) = (edited(old.clone(), &edits), old.clone());
        fixed.insert(line.index(old.len()), "authors_fix();".to_owned());
        let desk = Desk::default().book(&[&printed(&old, false)]).file("main.rs", file(&old)).accept();
        let mut desk = desk.book(&[&printed(&fixed, false)]).file("main.rs", file(&new));
        for _ in 0..2 {
            prop_assert!(desk.pull().ok().is_none_or(|code| code.contains("authors_fix();")));
        }
    }
}
