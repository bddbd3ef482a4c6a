//! The limits that every pull must keep.

use codex_core::project::Match;

use crate::project::{BODY, Desk, desk, source};

/// Asserts that this limit stops the pull, and gives what `--prefer files` makes of the block.
#[track_caller]
fn stopped_by(limit: &str, desk: Desk) -> Result<String, String> {
    let drawing = desk.compare(|comparison, _| comparison.to_string());
    assert!(drawing.contains(limit) && !drawing.contains("--pull"), "{drawing}");
    let why = desk.clone().pull().unwrap_err();
    assert!(why.contains(limit), "{why}");
    desk.prefer_files().pull()
}

#[test]
fn a_line_that_only_the_book_has_stays() {
    for block in [
        BODY.replace("Ok(", "log.flush();\nOk("),
        format!("{BODY}list_ferries();\n"),
        format!("open_gates();\n{BODY}"),
        BODY.replace("Ok(", "->\nOk("),
        BODY.replace("height);", "height, Unit::Feet);"),
        BODY.replace("Ok(", "log.record(station, height);\nOk("),
    ] {
        assert_eq!(stopped_by("deletes-line", desk(&block, &source(BODY))).unwrap(), BODY);
    }
}

#[test]
fn a_line_with_only_the_keywords_of_the_old_one_is_another_line() {
    let with = |line: &str| BODY.replace("Ok(", &format!("{line}\nOk("));
    let (own, other) = (
        with("let mut xyz: Xyz = Default::default();"),
        with("let mut ebb: Ebb = Default::default();"),
    );
    assert_eq!(stopped_by("deletes-line", desk(&own, &source(&other))).unwrap(), other);
}

#[test]
fn a_comment_that_only_the_book_has_stays() {
    let text = BODY.replace("log.", "// Keep a note of the height\nlog.");
    let longer = text.replace("the height", "the height, as auditors ask us");
    assert_eq!(stopped_by("deletes-comment", desk(&longer, &source(&text))).unwrap(), text);
}

#[test]
fn a_link_shows_what_the_project_has_deleted() {
    for (old, new) in [
        ("log.", "// Keep a note\nlog."),
        ("log.", "flush();\nlog."),
        ("let level", "#[inline]\nlet level"),
    ] {
        let text = BODY.replace(old, new);
        let mut desk = desk(&text, &source(&text)).accept().file("tide.rs", source(BODY));
        assert_eq!(desk.pull().unwrap(), BODY);
    }
    let text = "def tide_height(station, hour):\n    return gauges[station].read(hour) * FEET\n";
    let file = |first: &str, last: &str| {
        format!("import functools\n\n{first}{text}{last}\nprint(tide_height)\n")
    };
    let (first, last) = ("@functools.cache\n", "cache(tide_height)\n");
    let desk =
        Desk::default().book(&[&format!("{first}{text}{last}")]).file("a.py", file(first, last));
    assert_eq!(desk.accept().file("a.py", file("", "")).pull().unwrap(), text);
}

#[test]
fn text_that_another_file_has_stays_unless_the_source_is_named() {
    let new = BODY.replace("record", "append");
    let with_other =
        |block: &str| desk(block, &source(&new)).file("log.rs", "log.record(station, height);\n");
    assert_eq!(stopped_by("text-of-another-file", with_other(BODY)).unwrap(), new);
    assert_eq!(with_other(&format!("Listing 1-1. Tides in tide.rs\n{BODY}")).pull().unwrap(), new);
}

#[test]
fn a_block_with_other_words_in_most_lines_stays() {
    let text = |port: u8, host: u8| {
        format!(
            "interface harbour_uplink {port}\nencapsulation tagged_frames always\naddress of_gateway {host} with_netmask\n"
        )
    };
    assert_eq!(
        stopped_by("changes-most-lines", desk(&text(1, 2), &text(3, 4))).unwrap(),
        text(3, 4)
    );
    let renamed = BODY.replace("height", "rise");
    assert_eq!(desk(BODY, &source(&renamed)).pull().unwrap(), renamed);
}

#[test]
fn brackets_and_quotes_stay_paired_whatever_is_preferred() {
    let text = BODY.replace("Ok(", "warn(\"high tide\");\nOk(");
    for (limit, old, new) in [
        ("unpairs-brackets", "read(station)", "read(station"),
        ("unpairs-quotes", "tide\");", "tide\"); \""),
    ] {
        let fresh = desk(&text, &source(&text.replace(old, new)));
        let linked =
            desk(&text, &source(&text)).accept().file("tide.rs", source(&text.replace(old, new)));
        for desk in [fresh, linked] {
            assert!(stopped_by(limit, desk).is_err());
        }
    }
}

#[test]
fn a_pinned_region_may_leave_a_bracket_open() {
    let file = "// ANCHOR: head\nfn tide(station: u32) {\n// ANCHOR_END: head\n}\n";
    assert_eq!(
        desk("codex: source=tide.rs#head\nto do", file).pull().unwrap(),
        "fn tide(station: u32) {\n"
    );
}

#[test]
fn a_pin_replaces_a_placeholder_but_no_listing() {
    let other = "moor(boat);\nunload(cargo);\nrefuel(tank);\ncast_off();\n";
    let desk = desk(&format!("codex: source=tide.rs\n{other}"), BODY);
    assert_eq!(stopped_by("deletes-line", desk).unwrap(), BODY);
}

#[test]
fn no_text_is_written_whose_encoding_is_a_guess() {
    let text = BODY.replace("Ok(", "warn(\"tide\");\nOk(");
    let changed = source(&text.replace("tide", "да"));
    for file in [
        &*encoding_rs::WINDOWS_1251.encode(&changed).0,
        changed.replace("да", "\u{FFFD}").as_bytes(),
    ] {
        assert!(stopped_by("guessed-encoding", desk(&text, "").file("tide.rs", file)).is_err());
    }
}

#[test]
fn a_half_written_source_is_neither_gone_nor_pulled() {
    let linked = desk(BODY, BODY).accept();
    let cut = linked.clone().file("tide.rs", BODY.replace("Ok(height)\n", ""));
    assert_eq!(stopped_by("half-written-source", cut).unwrap(), BODY.replace("Ok(height)\n", ""));
    for length in 0..BODY.len() - 1 {
        let mut desk = linked.clone().file("tide.rs", &BODY[..length]);
        let why = desk.pull().unwrap_err();
        assert!(!why.contains("is gone"), "{length}: {why}");
        assert_eq!(desk.file("tide.rs", BODY).matches(), [Match::Same], "{length}");
    }
}

#[test]
fn what_the_project_has_only_in_a_comment_is_no_source() {
    for lines in [2, 4] {
        let block: String = BODY.split_inclusive('\n').take(lines).collect();
        for (start, mark, end) in [("", "/// ", ""), ("", "// ", ""), ("/**\n", " * -> ", " */\n")]
        {
            let comment: String = block.lines().map(|line| format!("{mark}{line}\n")).collect();
            let desk = desk(&block, &format!("{start}{comment}{end}fn moor() {{}}\n"));
            assert_eq!(desk.matches(), [Match::Absent], "{comment}");
        }
    }
}
