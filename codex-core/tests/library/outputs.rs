//! Output that has no style of its own, and results in comments.

use codex_core::test::{Local, Plan};

use crate::testing::{book_of, chapter, check};

const HONEY: &str = "fn main() {\n    println!(\"Jars of honey: {}\", 12 + 7);\n}";

#[test]
fn the_next_block_is_output_if_it_is_like_it_or_a_transcript() {
    let transcript = |command: &str, jars| {
        format!(
            "$ {command}\n   Compiling honey\n     Running `target/honey`\nJars of honey: {jars}"
        )
    };
    for (next, verdict) in [
        ("Jars of honey: 19", "skipped by output"),
        ("Jars of honey: 11", "skipped warned by wrong-output"),
        ("north hive opened on Monday", "skipped"),
        (&transcript("cargo run", 19), "skipped by output"),
        (&transcript("cargo run", 11), "skipped warned by wrong-output"),
        (&transcript("cargo run -- north", 12), "skipped by transcript"),
        (&HONEY.replace("12", "13"), "ok"),
    ] {
        check("rust", true, &[(HONEY, "ok"), (next, verdict)]);
    }
}

#[test]
fn a_comment_beside_a_line_that_prints_is_compared() {
    let stating = |comment: &str| HONEY.replace("7);", &format!("7); // {comment}"));
    check(
        "rust",
        true,
        &[
            (&stating("prints \"Jars of honey: 19\""), "ok"),
            (&stating("prints \"Jars of honey: 11\""), "failed 2 by wrong-output"),
            (&stating("prints what the hives gave"), "ok"),
        ],
    );
}

#[test]
#[ignore = "needs python3 and node"]
fn a_script_is_held_to_the_values_in_its_comments() {
    check(
        "python",
        true,
        &[
            ("depth = 2 / 3  # => 0.667\nmax(1, 2)  # → 2\nprint('a')\n# prints a", "ok"),
            ("depth + 1  # => 5", "failed 1 by wrong-output"),
            ("tide = 'High'.lower()  # tide = 'High'", "ok warned by wrong-output"),
            ("print(7)  # 1\nprint(8)  # 2", "ok"),
            ("print(7)  # 7\nprint(8)  # 9", "ok warned by wrong-output"),
            ("for n in (1, 2):\n    print(n)  # => 1", "ok"),
            (">>> import os\n>>> os.urandom(8)\nb'12345678'", "ok"),
            ("from json import weigh", "fragment warned by unknown-standard-name"),
        ],
    );
    check(
        "javascript",
        true,
        &[
            ("console.log([1, 2]);\nconsole.log('b');\n// → [1, 2]\n// → b", "ok"),
            ("const sum = (a, b) => a + b;\nsum(3, 4);\n// → 8", "failed 3 by wrong-output"),
        ],
    );
}

#[test]
fn the_summary_counts_outputs_and_names_packages() {
    let book = book_of(&chapter(&[HONEY, "Jars of honey: 19", "use hivescale::Scale;"]), "rust");
    let report = Plan::for_book(&book).with_run(true).run(&Local::new().with_cache(None)).unwrap();
    assert!(report.summary().ends_with("; 1 output compared; missing (hivescale: 1)"), "{report}");
}

#[test]
#[ignore = "needs python3"]
fn a_session_is_not_blamed_for_what_an_earlier_block_has_left_undone() {
    check(
        "python",
        true,
        &[
            ("depths = []\nfor line in read_gauge():\n    depths.append(line)", "fragment"),
            (">>> len(depths)\n3", "fragment by an earlier block"),
            (">>> depths = [1]\n>>> len(depths)\n3", "failed 2 by wrong-output"),
        ],
    );
}

#[test]
#[ignore = "needs python3"]
fn a_session_is_not_blamed_for_chance_tabs_or_elisions() {
    check(
        "python",
        true,
        &[
            (">>> import random\n>>> random.choice([1, 1, 1])\n2", "ok"),
            (">>> set('abcdefgh')\n{'d', 'a', 'h', 'c', 'f', 'b', 'e', 'g'}", "ok"),
            (
                ">>> set('abcdefgh')\n{'d', 'a', 'h', 'c', 'f', 'b', 'e', 'z'}",
                "failed 1 by wrong-output",
            ),
            (">>> print('low\\ttide')\nlow    tide", "ok"),
            (">>> list(range(100))\n[0, 1,...\n   ...many more...\n...98, 99]", "ok"),
            (
                ">>> list(range(100))\n[0, 1,...\n   ...many more...\n...99, 100]",
                "failed 1 by wrong-output",
            ),
        ],
    );
}

#[test]
#[ignore = "needs python3"]
fn the_start_of_a_loop_need_not_end() {
    check("python", true, &[("score = 0", "ok"), ("while True:\n    score += 1", "fragment")]);
}

#[test]
#[ignore = "needs python3"]
fn a_part_is_not_blamed_for_a_value_that_chance_has_given_it() {
    let (chosen, part) = ("import random\nword = random.choice(['ebb'])", "print(word[4])");
    check("python", true, &[(chosen, "ok"), (part, "fragment")]);
    check("python", true, &[("word = 'ebb'", "ok"), (part, "failed 1 by program-failed")]);
}

#[test]
fn a_crash_that_the_book_explains_is_no_error() {
    let main = |body: &str| format!("fn main() {{\n    {body}\n}}");
    let crash = "let tides: Vec<u8> = Vec::new(); println!(\"{}\", tides[9]);";
    let report = "thread 'main' panicked at src/main.rs:2:5:\nindex out of bounds";
    check(
        "rust",
        true,
        &[
            (&main(crash), "failed 2 by program-failed"),
            (&main(&format!("{crash} // this will panic")), "fragment by the text announces"),
            (&main(&format!("{crash} // is there a bug?")), "fragment warned by program-failed"),
            (&main("std::fs::read(\"tides.csv\").unwrap();"), "fragment by it needs a file"),
            (&main("loop {} // until Ctrl-C"), "fragment by it is meant to be endless"),
            (&main(crash), "fragment by the text announces"),
            (report, "skipped"),
        ],
    );
}
