//! A book against its project: matches, links, pins and pulls.

use codex_core::book::{Book, Memory, Options};
use codex_core::project::{Comparison, Links, Match};
use codex_core::{ErrorKind, sync::WriteOptions};
use codex_fixtures::escape;
use codex_fixtures::odf::{PROSE, caption, code, comment, odt};

pub const BODY: &str = "let level = gauge.read(station);\nlet height = level * FEET_PER_METRE;\nlog.record(station, height);\nOk(height)\n";

pub fn source(body: &str) -> String {
    let indented: String = body.lines().flat_map(|line| ["    ", line, "\n"]).collect();
    format!("use crate::Gauge;\n\nfn tide(station: u32) -> Result<f32> {{\n{indented}}}\n")
}

/// A manuscript, a project and their links.
#[derive(Clone, Default)]
pub struct Desk {
    manuscript: Vec<u8>,
    project: Memory,
    links: Links,
    prefers_files: bool,
}

impl Desk {
    /// A first line can be a caption, or a comment that starts with `codex:`.
    pub fn book(mut self, blocks: &[&str]) -> Self {
        let typed = |text: &str| escape(text).replace(' ', "<text:s/>");
        let block = |text: &&str| match text.trim_end().split_once('\n') {
            Some((first, rest)) if first.starts_with("Listing") => {
                caption(first) + &code(&typed(rest)) + PROSE
            }
            Some((first, rest)) if first.starts_with("codex:") => {
                code(&(comment(first) + &typed(rest))) + PROSE
            }
            _ => code(&typed(text.trim_end())) + PROSE,
        };
        self.manuscript = odt(&blocks.iter().map(block).collect::<String>());
        self
    }

    pub fn file(mut self, name: &str, text: impl AsRef<[u8]>) -> Self {
        self.project = self.project.with_file(name, text);
        self
    }

    pub fn prefer_files(self) -> Self {
        Self { prefers_files: true, ..self }
    }

    pub fn compare<R>(&self, look: impl FnOnce(Comparison, &Memory) -> R) -> R {
        let files = Memory::new().with_file("a.odt", &self.manuscript);
        let book = Book::open(["a.odt"], &files, &Options::new()).unwrap().whole().unwrap();
        let comparison = Comparison::new(&book, &self.project, &self.links).unwrap();
        look(comparison.with_files_preferred(self.prefers_files), &files)
    }

    pub fn matches(&self) -> Vec<Match> {
        self.compare(|comparison, _| {
            comparison.results().iter().map(|compared| compared.status()).collect()
        })
    }

    fn files(&self) -> Vec<String> {
        self.compare(|comparison, _| {
            comparison
                .results()
                .iter()
                .map(|compared| compared.source().map_or("", |source| source.file()).to_owned())
                .collect()
        })
    }

    pub fn accept(mut self) -> Self {
        self.links =
            Links::from_json(self.compare(|mut comparison, _| comparison.accept().to_json()))
                .unwrap();
        self
    }

    /// The first block's code afterwards, or why it is left alone.
    pub fn pull(&mut self) -> Result<String, String> {
        let (bytes, links, left) = self.compare(|comparison, files| {
            let pull = comparison.plan_pull(files, &WriteOptions::new());
            assert!(pull.refusals().is_empty());
            let bytes = pull.revisions().first().map(|revision| revision.new_bytes().to_vec());
            let rule =
                pull.findings().pop().map(|finding| finding.rule().name()).unwrap_or_default();
            (
                bytes,
                pull.links().clone(),
                pull.left().first().map(|(_, why)| format!("{why} [{rule}]")),
            )
        });
        (self.manuscript, self.links) = (bytes.unwrap_or(self.manuscript.clone()), links);
        left.map_or_else(
            || {
                Ok(self.compare(|comparison, _| {
                    comparison.results()[0].block().block().code().to_owned()
                }))
            },
            Err,
        )
    }
}

pub fn desk(block: &str, file: &str) -> Desk {
    Desk::default().book(&[block]).file("tide.rs", file).file("other.rs", "fn other() {}\n")
}

#[test]
fn what_print_does_to_code_is_no_difference() {
    let long = format!(
        "// Reads the gauge and keeps a note of it\nwarn(\"the tide is high at this station\");\n{BODY}"
    );
    for block in [
        BODY.replace("(station, height)", "(\n    station,\n    height,\n)"),
        BODY.replace("let height = level * FEET_PER_METRE;", "// --snip—"),
        BODY.replace("let height = level * FEET_PER_METRE;", "// conversion omitted"),
        BODY.replace("station, height", "..."),
        BODY.replace("METRE;", "METRE;   #2")
            .replace("read(", "❶ read(")
            .replace("height);", "height); (#3)"),
        BODY.lines().zip(4..).map(|(line, number)| format!("{number}. {line}\n")).collect(),
        format!("// src/tide.rs\n{BODY}"),
        BODY.replace("Ok(height)", "Ok(height);"),
        long.replace("station\"", "sta\\\n    tion\""),
        long.replace("and keeps", "and\n// keeps"),
        long.replace("high at", "high \\\n    at"),
        long.replace("high at", "high \" +\n    \"at"),
        long.replace("high at", "high \"\n    \"at"),
    ] {
        let file = source(&long.replace("let height", "// ANCHOR: feet\nlet height"));
        assert_eq!(desk(&block, &file).matches(), [Match::Same], "{block}");
    }
    assert_eq!(
        desk(&BODY.replace("let height = level * FEET_PER_METRE;\n", ""), &source(BODY)).matches(),
        [Match::Shortened]
    );
}

#[test]
fn any_other_character_is_one() {
    let body = format!("{BODY}// Keep a note.\nwarn(\"high tide\", (level,));\nreturn height\n");
    for (old, new) in [
        ("record", "recrod"),
        ("station, height", "station height"),
        ("a note", "notes"),
        ("high tide", "high  tide"),
        ("(level,)", "(level)"),
        ("warn", "// warn"),
        ("note.\n", "note. "),
        ("let level", "level"),
        ("return height", "return"),
    ] {
        assert_eq!(
            desk(&body.replace(old, new), &source(&body)).matches(),
            [Match::Differs],
            "{new}"
        );
    }
}

#[test]
fn white_space_counts_on_every_line_of_a_string() {
    for (name, opening, closing) in
        [("a.rs", "\"", "\""), ("a.js", "`", "`"), ("a.go", "`", "`"), ("a.cs", "@\"", "\"")]
    {
        let text = format!("{BODY}show({opening}Tides\n  high  at noon\nlow at six{closing});\n");
        for changed in [text.replace("high  at", "high at"), text.replace("  high", "high")] {
            let mut desk = Desk::default().file(name, &text).book(&[&changed, &text]);
            assert_eq!(desk.matches(), [Match::Differs, Match::Same], "{name}: {changed}");
            assert_eq!(desk.pull().unwrap(), text);
        }
    }
}

#[test]
fn callouts_that_only_the_source_has_are_no_difference() {
    for callout in ["// <.>", "// <1> <2>", "<!--1-->"] {
        let file = source(&BODY.replace("station);", &format!("station); {callout}")));
        assert_eq!(desk(BODY, &file).matches(), [Match::Same], "{callout}");
    }
}

#[test]
fn a_comment_that_only_one_side_has_is_no_difference_and_hides_none() {
    let long =
        "this sentence is here for the reader, and goes on for much longer than the code does";
    let commented = [
        BODY.replace('\n', &format!(" // {long}\n")),
        BODY.replace("let height", &format!("// {long}\n//\n// {long}\nlet height")),
        BODY.replace("log.", &format!("/*\n * {long}\n */\nlog.")),
        BODY.replace("station, ", "station, /* in feet */ "),
    ];
    for text in &commented {
        assert_eq!(desk(text, &source(BODY)).matches(), [Match::Same], "{text}");
        assert_eq!(desk(BODY, &source(text)).matches(), [Match::Shortened], "{text}");
        let mut own = desk(&text.replace("record", "recrod"), &source(BODY));
        assert_eq!((own.matches(), own.pull().unwrap()), (vec![Match::Differs], text.clone()));
        let mut other = desk(&BODY.replace("record", "recrod"), &source(text));
        assert_eq!(
            (other.matches(), other.pull().unwrap()),
            (vec![Match::Differs], BODY.to_owned())
        );
    }
    let around = format!("// {long}\n{BODY}// {long}\n");
    assert_eq!(desk(&around, &source(BODY)).matches(), [Match::Same]);
    assert_eq!(desk(BODY, &source(&around)).matches(), [Match::Same]);
    let translated = desk(&commented[0], &source(&commented[0].replace(long, "Pegel in Fuß")));
    assert_eq!(translated.matches(), [Match::Shortened]);
}

#[test]
fn a_comment_that_both_have_is_compared_beside_one_that_only_the_book_has() {
    let text = format!("// Read the gauge first\n{BODY}// Initialise\n")
        .replace("Ok(", "// My own words\nOk(");
    for (old, new) in [("gauge first", "dial first"), ("Initialise", "Initialize")] {
        let file = source(&text.replace("// My own words\n", "").replace(old, new));
        assert_eq!(desk(&text, &file).pull().unwrap(), text.replace(old, new));
    }
}

#[test]
fn a_step_that_the_project_has_gone_beyond_is_shortened() {
    let (head, tail) =
        ("let harbour = Harbour::named(port_name);\n", "harbour.announce(tide_table);\n");
    let file = format!(
        "{head}fn tide(station: u32) {{\n    if open {{\n        drain();\n    }}\n{BODY}}}\n{tail}"
    );
    for body in ["{}", "{\n}", "{\n    // comes in the next step\n}", "{\n    todo!()\n}"] {
        for tail in ["", tail] {
            let block = format!("{head}fn tide(station: u32) {body}\n{tail}");
            assert_eq!(desk(&block, &file).matches(), [Match::Shortened], "{block}");
        }
    }
    let head = "harbour = open_harbour(port_name)\n\ndef tide_height(station):\n";
    let desk = Desk::default().file("a.py", format!("{head}    return gauge(station)\n"));
    assert_eq!(desk.book(&[&format!("{head}    pass")]).matches(), [Match::Shortened]);
}

#[test]
fn nesting_counts_in_python_and_yaml() {
    for (name, text) in [
        (
            "fees.py",
            "for berth in harbour.berths:\n    total += berth.fee\n    announce('Fee so far:', total)\n",
        ),
        (
            "fees.yml",
            "harbour:\n    berths: twelve of them\n    announce: on the hour, by the harbour master\n",
        ),
    ] {
        let mut desk = Desk::default()
            .file(name, text)
            .book(&[&text.replace("    announce", "announce"), &text.replace("    ", "  ")]);
        assert_eq!(desk.matches(), [Match::Differs, Match::Same]);
        assert_eq!(desk.pull().unwrap(), text);
    }
}

#[test]
fn an_idiom_that_resembles_a_file_is_absent() {
    let hello = "public class Hello {\n    public static void main(String[] args) {\n        System.out.println(\"Hello\");\n    }\n}\n";
    let desk = Desk::default()
        .file("Tide.java", hello.replace("Hello", "Tide"))
        .book(&[hello, "}", "Tide"]);
    assert_eq!(desk.matches(), [Match::Absent; 3]);
}

#[test]
fn another_use_of_the_same_call_is_absent() {
    let call = |values: &str| {
        format!("harbour_tool --berths {values} --station-file stations.csv --verbose-report\n")
    };
    assert_eq!(
        desk(&call("$COUNT --depth $DEPTH"), &call("12 --depth 4")).matches(),
        [Match::Absent]
    );
    let buoy = |at: u8| {
        format!(
            "<Buoy Kind=\"Lateral\" North=\"{at}\" East=\"{at}\" Depth=\"{at}\">\n  <Lantern Colour=\"Green\"/>\n</Buoy>\n"
        )
    };
    assert_eq!(desk(&buoy(1), &(buoy(2) + &buoy(3))).matches(), [Match::Absent]);
}

#[test]
fn notes_and_bundles_are_no_source_of_a_changed_block() {
    let changed = BODY.replace("record", "append");
    for (name, lines, status) in [
        ("notes.md", 100, Match::Absent),
        ("bundle.rs", 30_000, Match::Absent),
        ("output.txt", 0, Match::Differs),
        ("tide.rs", 100, Match::Differs),
    ] {
        let desk = Desk::default().file(name, "filler\n".repeat(lines) + BODY);
        assert_eq!(desk.clone().book(&[&changed]).matches(), [status], "{name}");
        assert_eq!(desk.book(&[BODY]).matches(), [Match::Same], "{name}");
    }
}

#[test]
fn a_comment_stays_beside_the_value_that_a_pull_changes() {
    let file =
        "FIRST_BERTH = 10\nLAST_BERTH = 90\nMOST_RETRIES = 1\nWAIT_SECONDS = 50\n\nboats = []\n";
    let block = "FIRST_BERTH = 10\nLAST_BERTH = 90\nMOST_RETRIES = 1\nWAIT_SECONDS = 10  # then the boat is gone\n";
    let mut desk = Desk::default().book(&[block]).file("port.py", file);
    assert_eq!(desk.pull().unwrap(), block.replace("10  #", "50  #"));
}

#[test]
fn a_changed_last_line_is_not_taken_from_another_function() {
    let last = "assert_eq!(gauge.read(station).rounded(), EXPECTED_LEVEL + 1);\n";
    let file = source(&format!("{BODY}{}", last.replace('1', "2")))
        + &source(&format!("drain();\n{last}"));
    assert_eq!(desk(&format!("{BODY}{last}"), &file).matches(), [Match::Differs]);
}

#[test]
fn number_label_and_neighbours_pick_a_version_before_likeness() {
    let newer = source(&BODY.replace("read(", "sample("));
    for (first, old, new) in [
        ("Listing 3-2. Tides", "listing-03-01/tide.rs", "listing-03-02/tide.rs"),
        ("Listing 3-2. Tides", "Chapter02/tide.rs", "Chapter03/tide.rs"),
        ("Listing 3-2. Tides in later/tide.rs", "early/tide.rs", "later/tide.rs"),
    ] {
        let desk = Desk::default()
            .file(old, source(BODY))
            .file(new, &newer)
            .book(&[&format!("{first}\n{BODY}")]);
        assert_eq!((desk.matches(), desk.files()), (vec![Match::Differs], vec![new.to_owned()]));
    }
    let other = "let moon = almanac.phase(today);\nlet surge = moon.pull() * SPRING_FACTOR;\nharbour.warn(surge);\n";
    let desk = Desk::default()
        .file("v1/tide.rs", source(BODY))
        .file("v2/tide.rs", &newer)
        .file("v2/moon.rs", other);
    assert_eq!(desk.book(&[other, BODY]).files(), ["v2/moon.rs", "v2/tide.rs"]);
}

#[test]
fn files_are_read_as_people_save_them() {
    let (block, text) =
        (BODY.replace("station", "Straße"), source(&BODY.replace("station", "Straße")));
    let utf16: Vec<_> =
        format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [
        format!("\u{FEFF}{}", text.replace('\n', "\r\n")).into(),
        text.replace('\n', "\r").into(),
        utf16,
        text.chars().map(|sign| sign as u8).collect(),
    ] {
        assert_eq!(desk(&block, "").file("tide.rs", bytes).matches(), [Match::Same]);
    }
}

#[test]
fn a_legacy_source_is_read_in_the_encoding_that_agrees_with_the_book() {
    for (encoding, word) in [(encoding_rs::WINDOWS_1251, "Уровень"), (encoding_rs::GBK, "水位")]
    {
        let text = format!("{BODY}show(\"{word}\");\n");
        let file = |text: &str| encoding.encode(&source(text)).0.into_owned();
        assert_eq!(desk(&text, "").file("tide.rs", file(&text)).matches(), [Match::Same]);
        let new = text.replace("record", "append");
        assert_eq!(desk(&text, "").file("tide.rs", file(&new)).pull().unwrap(), new);
    }
    let text = BODY.replace("station", "Größe");
    let damaged = [source(&text).as_bytes(), b"// caf\xE9\n"].concat();
    assert_eq!(desk(&text, "").file("tide.rs", damaged).matches(), [Match::Same]);
}

#[test]
fn the_cells_of_a_notebook_are_source() {
    let text = "def tide_height(station):\n    level = gauges[station].read(\"now\")\n    return level * FEET\n";
    let cell = serde_json::json!({"cell_type": "code", "source": Vec::from_iter(text.split_inclusive('\n'))});
    let notebook = serde_json::to_string_pretty(&serde_json::json!({ "cells": [cell] })).unwrap();
    let mut desk =
        Desk::default().file("tides.ipynb", notebook).book(&[&text.replace("read", "raed")]);
    assert_eq!(desk.compare(|comparison, _| comparison.results()[0].source().unwrap().start()), 6);
    assert_eq!(desk.pull().unwrap(), text);
}

#[test]
fn a_stale_copy_never_stands_in_for_the_source() {
    let new = BODY.replace("record", "append");
    for copy in ["build/lib/tide.rs", "node_modules/tide/tide.rs", "tide.rs~", "tide.rs.orig"] {
        let old = desk(BODY, &source(BODY)).file(copy, source(BODY));
        for desk in [old.clone(), old.clone().accept()] {
            assert_eq!(desk.file("tide.rs", source(&new)).pull().unwrap(), new, "{copy}");
        }
        let mut deleted = old.accept();
        deleted.project = Memory::new().with_file(copy, source(BODY));
        assert_eq!(deleted.matches(), [Match::Differs], "{copy}");
    }
}

#[test]
fn hidden_binary_and_extracted_files_prove_nothing() {
    let record = include_str!("../../../fixtures/sync-record-2.json");
    let recorded = serde_json::from_str::<serde_json::Value>(record).unwrap()["files"]
        .as_object()
        .unwrap()
        .keys()
        .next()
        .unwrap()
        .clone();
    let desk = desk(BODY, "")
        .file(".cache/a.rs", BODY)
        .file("a.bin", format!("\0{BODY}"))
        .file("out/snip01.rs", BODY);
    assert_eq!(
        desk.file("code/.codex-sync.json", record)
            .file(&format!("code/{recorded}"), BODY)
            .matches(),
        [Match::Absent]
    );
}

#[test]
fn an_empty_project_is_an_error_and_a_huge_file_is_named() {
    let files = Memory::new().with_file("a.odt", odt(&code("x")));
    let book = Book::open(["a.odt"], &files, &Options::new()).unwrap();
    assert_eq!(
        Comparison::new(&book, &Memory::new(), &Links::new()).unwrap_err().kind(),
        ErrorKind::NotFound
    );
    let unread = desk(BODY, &"x\n".repeat(3 << 20))
        .compare(|comparison, _| comparison.unread()[0].message().to_owned());
    assert_eq!(unread, "tide.rs is past the limit of 4 MiB");
}

#[test]
fn a_difference_is_drawn_with_both_places() {
    let desk =
        desk(&format!("Listing 3-4. Tides\n{}", BODY.replace("record", "recrod")), &source(BODY));
    insta::assert_snapshot!(desk.compare(|comparison, _| format!(
        "{comparison}\n{}",
        comparison.results()[0].github_command("./src/")
    )));
}

#[test]
fn a_pull_keeps_the_page() {
    let new = source(
        &BODY
            .replace("record", "append")
            .replace("Ok(", "if log.is_full() {\n    log.flush();\n}\nOk("),
    );
    for (block, wanted) in [
        (
            "let level = gauge.read(station); ❶\n// --snip--\nlog.record(station,\n           height); ❷\nOk(height)\n",
            "let level = gauge.read(station); ❶\n// --snip--\nlog.append(station,\n           height); ❷\nif log.is_full() {\n    log.flush();\n}\nOk(height)\n",
        ),
        (
            "fn tide(station: u32) -> Result<f32> {\n  let level = gauge.read(station);\n  ...\n  log.record(station, height);\n  Ok(height)\n}\n",
            "fn tide(station: u32) -> Result<f32> {\n  let level = gauge.read(station);\n  ...\n  log.append(station, height);\n  if log.is_full() {\n    log.flush();\n  }\n  Ok(height)\n}\n",
        ),
        (
            " 8  let level = gauge.read(station);\n 9  let height = level * FEET_PER_METRE;\n10  log.record(station, height);\n11  Ok(height)\n",
            " 8  let level = gauge.read(station);\n 9  let height = level * FEET_PER_METRE;\n10  log.append(station, height);\n11  if log.is_full() {\n12      log.flush();\n13  }\n14  Ok(height)\n",
        ),
    ] {
        assert_eq!(desk(block, &new).pull().unwrap(), wanted);
        assert_eq!(
            desk(block, &source(BODY)).accept().file("tide.rs", &new).pull().unwrap(),
            wanted
        );
    }
}

#[test]
fn a_pull_leaves_what_is_in_doubt() {
    let changed = |new| source(&BODY.replace("record", new));
    let left =
        |mut desk: Desk, words: &str| assert!(desk.pull().unwrap_err().contains(words), "{words}");
    left(desk(BODY, &changed("append")).file("b.rs", changed("insert")), "equally likely");
    left(desk(BODY, &(changed("append") + &changed("insert"))), "equally likely");

    left(desk(&BODY.replace("Ok(", "log.flush(); ❶\nOk("), &source(BODY)), "callout");
    let linked = desk(BODY, &source(BODY)).file("old/tide.rs", changed("insert")).accept();
    left(linked.clone().file("tide.rs", "fn gone() {}\n"), "gone");
    left(linked.clone().book(&[&BODY.replace("record", "keep")]), "has been changed");
    left(
        linked.book(&[&BODY.replace("record", "keep")]).file("tide.rs", changed("append")),
        "both changed",
    );
}

#[test]
fn a_pull_brings_only_what_the_project_has_changed_since() {
    let accepted = BODY.replace("FEET_PER_METRE", "3.28");
    let desk = desk(&accepted, &source(BODY)).accept();
    assert_eq!(desk.matches(), [Match::Known]);
    let mut desk = desk.file("tide.rs", source(&BODY.replace("record", "append")));
    let mut fixed = desk.clone().book(&[&accepted.replace("read", "sample")]);
    assert_eq!(desk.pull().unwrap(), accepted.replace("record", "append"));
    assert_eq!(desk.matches(), [Match::Known]);
    assert_eq!(
        fixed.pull().unwrap(),
        accepted.replace("read", "sample").replace("record", "append")
    );
    assert_eq!(fixed.matches(), [Match::Differs]);
    assert!(fixed.pull().is_err());
}

#[test]
fn a_link_outlives_moves_and_notices_every_change() {
    let linked = desk(&format!("Listing 1-1. Tides\n{BODY}"), &source(BODY))
        .accept()
        .book(&["other();", &format!("Listing 9-9. Tides\n{BODY}")]);
    let status = |desk: Desk| desk.matches()[1];
    assert_eq!(
        status(linked.clone().file("tide.rs", source(&format!("setup();\n{BODY}done();\n")))),
        Match::Same
    );
    assert_eq!(
        status(linked.clone().file("tide.rs", "").file("sea/level.rs", source(BODY))),
        Match::Same
    );
    assert_eq!(
        status(linked.clone().file("tide.rs", source(&BODY.replace("Ok(", "log.flush();\nOk(")))),
        Match::Differs
    );
    assert_eq!(
        status(
            linked
                .clone()
                .file("copy.rs", source(BODY))
                .file("tide.rs", source(&BODY.replace("record", "add")))
        ),
        Match::Differs
    );
    assert_eq!(
        status(
            linked.clone().book(&["other();", &BODY.replace("log.record(station, height);\n", "")])
        ),
        Match::Differs
    );
    let mut moved = linked
        .book(&[BODY])
        .file("tide.rs", "")
        .file("sea.rs", source(&BODY.replace("record", "append")));
    assert_eq!(moved.pull().unwrap(), BODY.replace("record", "append"));
}

#[test]
fn a_link_is_not_disturbed_by_what_the_block_leaves_out() {
    for mark in ["", "...\n"] {
        let linked =
            desk(&BODY.replace("let height = level * FEET_PER_METRE;\n", mark), &source(BODY))
                .accept();
        let before = linked.matches();
        assert_eq!(
            linked
                .file("tide.rs", source(&BODY.replace("* FEET_PER_METRE;", "+ 1;\nrest();")))
                .matches(),
            before
        );
    }
}

#[test]
fn links_of_each_version_are_read_and_become_those_of_the_last() {
    let versions = [
        include_str!("../../../fixtures/links-1.json"),
        include_str!("../../../fixtures/links-2.json"),
    ];
    let mut desk = desk(&BODY.replace("FEET_PER_METRE", "3.28"), &source(BODY))
        .file("old.rs", source(&BODY.replace("read", "get")));
    assert_eq!(desk.clone().accept().links.to_json(), versions[1]);
    for stored in versions {
        desk.links = Links::from_json(stored).unwrap();
        assert_eq!(desk.matches(), [Match::Known]);
        assert_eq!(desk.clone().accept().links.to_json(), versions[1]);
    }
    assert_eq!(Links::from_json(r#"{"version": 3}"#).unwrap_err().kind(), ErrorKind::Record);
}

#[test]
fn accepting_a_document_keeps_the_links_of_every_other() {
    let chapter = |text: &str| odt(&code(&escape(text.trim_end())));
    let other = BODY.replace("level", "depth").replace("gauge", "lead").replace("log", "chart");
    let project =
        Memory::new().with_file("tide.rs", source(BODY)).with_file("sea.rs", source(&other));
    let accept = |files: &Memory, name: &str, links: Links| {
        let book = Book::open([name], files, &Options::new()).unwrap();
        let links =
            Comparison::new(&book, &project, &links.in_folder("code", files)).unwrap().accept();
        let stored: serde_json::Value = serde_json::from_str(&links.to_json()).unwrap();
        let paths = stored["links"]
            .as_array()
            .unwrap()
            .iter()
            .map(|link| link["path"].as_str().unwrap_or("none"));
        (links, paths.collect::<Vec<_>>().join(" "))
    };
    for text in [BODY, &other] {
        let files =
            Memory::new().with_file("1/a.odt", chapter(BODY)).with_file("2/a.odt", chapter(text));
        let (links, _) = accept(&files, "1/a.odt", Links::new());
        assert_eq!(accept(&files, "2/a.odt", links).1, "../1/a.odt ../2/a.odt");
    }
    let files = Memory::new().with_file("2/a.odt", chapter(&other));
    let old = Links::from_json(include_str!("../../../fixtures/links-1.json")).unwrap();
    let (links, paths) = accept(&files, "2/a.odt", old);
    assert_eq!(paths, "none ../2/a.odt");
    assert_eq!(
        accept(&Memory::new().with_file("b.odt", chapter(&other)), "b.odt", links).1,
        "none ../b.odt"
    );
}

#[test]
fn accepting_keeps_the_link_to_a_source_that_cannot_be_read_whole() {
    let linked = desk(BODY, &source(BODY)).accept();
    for text in
        ["x\n".repeat(3 << 20), "\0".repeat(50), String::new(), source(BODY)[..110].to_owned()]
    {
        let desk = linked.clone().file("tide.rs", &text);
        assert_eq!(desk.matches(), [Match::Differs]);
        assert!(!desk.compare(|comparison, _| comparison.to_string()).contains("is gone"));
        assert_eq!(desk.accept().links, linked.links);
    }
}

#[test]
fn a_link_into_a_minified_line_holds_only_its_own_part() {
    let function = |number: usize| {
        format!("function scale_shape{number}(a,b){{return measure_edge{number}(a)+b*2}}")
    };
    let bundle = Vec::from_iter((0..500).map(function)).join(";");
    let desk = Desk::default().book(&[&function(7).replace('{', " {\n").replace('}', "\n}")]);
    let desk = desk.file("app.js", &bundle).accept();
    assert!(desk.links.to_json().len() < 1_000);
    assert_eq!(desk.matches(), [Match::Same]);
    let mut desk = desk.file("app.js", bundle.replace("measure_edge7(", "weigh_edge7("));
    assert_eq!(
        desk.pull().unwrap(),
        "function scale_shape7(a,b) {\nreturn weigh_edge7(a)+b*2\n}\n"
    );
}

#[test]
fn a_pin_fills_a_placeholder_and_then_holds_all_of_its_region() {
    let marked = |body: &str| source(&format!("// tag::read[]\n{body}// end::read[]\n"));
    let mut desk = desk("codex: source=tide.rs#read\nto do", &marked(BODY));
    assert_eq!((desk.pull().unwrap(), desk.matches()), (BODY.to_owned(), vec![Match::Same]));
    let longer = format!("{BODY}done();\n");
    for mut desk in [
        desk.clone().file("tide.rs", marked(&longer)),
        desk.accept().file("tide.rs", marked(&longer)),
    ] {
        assert_eq!((desk.matches(), desk.pull().unwrap()), (vec![Match::Differs], longer.clone()));
    }
}

#[test]
fn the_marks_of_an_inner_region_leave_no_blank_line() {
    let inner = BODY.replace("let height", "// ANCHOR: feet\nlet height");
    let inner = inner.replace("Ok(", "// ANCHOR_END: feet\nOk(");
    let file = source(&format!("// ANCHOR: all\n{inner}// ANCHOR_END: all\n"));
    let shorter = BODY.replace("let height = level * FEET_PER_METRE;\n", "");
    for code in ["to do", &shorter] {
        assert_eq!(
            desk(&format!("codex: source=tide.rs#all\n{code}"), &file).pull().unwrap(),
            BODY
        );
    }
}

#[test]
fn a_pin_that_leads_nowhere_is_an_error() {
    for (pin, words) in [
        ("tide.rs#gone", "no region \"gone\""),
        ("../tide.rs", "not in the project"),
        (".env", "not in the project"),
    ] {
        let desk =
            desk(&format!("codex: source={pin}\nto do"), &source(BODY)).file(".env", "KEY=1");
        let error =
            desk.compare(|comparison, _| comparison.results()[0].error().unwrap().to_string());
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn a_short_block_is_looked_for_between_its_neighbours() {
    let after =
        "let lamp = install_beacon(south_mole_tower);\npublish_period(mariner_notices, lamp);\n";
    let desk = Desk::default().file("tide.rs", format!("{BODY}\nreset(gauge, 40);\n\n{after}"));
    for (blocks, expected) in [
        (&[BODY, "reset(gauge, 40);", after][..], Match::Same),
        (&[BODY, "reset(gauge, 45);", after], Match::Differs),
        (&[BODY, "gauge 40", after], Match::Absent),
        (&[BODY, "reset(gauge, 45);"], Match::Absent),
    ] {
        assert_eq!(desk.clone().book(blocks).matches()[1], expected, "{blocks:?}");
    }
}

#[test]
fn a_difference_is_told_in_words() {
    let body = format!("{BODY}warn(\"it's high\");\n");
    for (book, told) in [
        (body.replace('\'', "’"), "the book has a curly apostrophe, the program a straight one"),
        (body.replace("record", "append"), "the book has \"append\", the program \"record\""),
        (body.replace("log.", "flush();\nlog."), "the book has a line that the program lacks"),
        (body.replace("(station, ", "("), "^ the project has more here"),
    ] {
        let drawn = Desk::default()
            .book(&[&book])
            .file("tide.rs", &body)
            .compare(|comparison, _| comparison.to_string());
        assert!(drawn.contains(told), "{drawn}");
    }
}
