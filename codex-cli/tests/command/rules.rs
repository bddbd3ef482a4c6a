//! A fixture for each rule, which asserts that this rule has decided.

use codex_core::finding::Rule;
use codex_fixtures::odf::{Odf, PROSE, caption, code, comment, odt, p, style};
use codex_fixtures::{config, escape};

use crate::folder::{CODEX, Folder, Run};

const BODY: &str = "let level = gauge.read(station);\nlet height = level * FEET_PER_METRE;\nlog.record(station, height);\nwarn(\"the tide is high\");\nOk(height)\n";
/// Their fixtures need python3 or g++.
const NEED_OTHER_TOOLS: [&str; 5] = [
    "outdated-print",
    "unknown-standard-name",
    "stray-indentation",
    "missing-semicolon",
    "missing-header",
];

fn block(text: &str) -> String {
    code(&escape(text.trim_end()).replace("\n ", "\n<text:s/>"))
}

fn with_block(text: &str) -> Folder {
    Folder::with(odt(&block(text)))
}

fn with_blocks(texts: &[&str]) -> Folder {
    Folder::with(odt(&texts.iter().map(|text| block(text) + PROSE).collect::<String>()))
}

fn steered(steering: &str, text: &str) -> Folder {
    Folder::with(odt(&code(&(comment(&format!("codex: {steering}")) + &escape(text)))))
}

impl Folder {
    fn and(self, name: &str, bytes: impl AsRef<[u8]>) -> Self {
        self.write(name, bytes);
        self
    }

    fn after(self, arguments: &str) -> Self {
        self.run(arguments).ok();
        self
    }
}

fn of_code(rule: &str) -> Option<(Folder, &'static str)> {
    let commands = config(
        "<code>Code</code><extension>.x</extension><test extension=\".x\" build=\"rustc -V\"/>",
    );
    Some(match rule {
        "missing-header" => (
            with_block("#include \"crad.h\"\nint main() { return suit(); }")
                .and("include/card.h", ""),
            "--test -l cpp doc.odt",
        ),
        "nearly-known-name" => (
            with_blocks(&["function readDepth() {}", "readdepth();"]),
            "--test -l javascript doc.odt",
        ),
        "outdated-print" => (
            with_blocks(&["print(1)", "print(2)", "print \"Casting off\""]),
            "--test -l python doc.odt",
        ),
        "does-not-fail" => (steered("fails", "[1]"), "--test -l json doc.odt"),
        "program-failed" => {
            (with_block("fn main() { std::process::exit(3) }"), "--test --run -l rust doc.odt")
        }
        "wrong-output" => (
            Folder::with(odt(&(block("fn main() { println!(\"42\") }") + &caption("41"))))
                .and("own.xml", config("<code>Code</code><output>Caption</output>")),
            "--test --run -l rust -f own.xml doc.odt",
        ),
        "not-fixed" => (with_block("f(“a”);"), "--test --fix -l javascript --strip \" doc.odt"),
        "command-failed" => (with_block("x"), "--exec rustc␣--no-such-option doc.odt"),
        "untrusted-commands" => (
            Folder::with(Odf::new(&block("x")).property("codex-configfile", "own.xml").odt())
                .and("own.xml", commands),
            "--test doc.odt",
        ),
        "recorded-commands" => {
            (with_block("x").and("own.xml", commands).after("--sync -f own.xml doc.odt"), "--test")
        }
        _ => return None,
    })
}

fn of_prose(rule: &str) -> Option<(Folder, &'static str)> {
    let listing = caption("Listing 1-1. Tides") + &block(BODY);
    let after = match rule {
        "excerpt-differs" => {
            p("Standard", "Look again at Listing 1-1.")
                + &block("log.append(station, height);\nwarn(\"the tide is high\");")
        }
        "missing-listing" => p("Standard", "See Listing 1-9."),
        "name-in-prose" => p(
            "Standard",
            r#"It uses <text:span text:style-name="Source_20_Text">FEET_PER_METER</text:span>."#,
        ),
        _ => return None,
    };
    Some((Folder::with(odt(&(listing + &after))), "--test -f default -l javascript doc.odt"))
}

fn of_project(rule: &str) -> Option<(Folder, &'static str)> {
    let (compare, pull) = ("--project src doc.odt", "--project src --pull doc.odt");
    let pair = |book: &str, file: &str| with_block(book).and("src/tide.rs", file);
    let edited = |old, new| pair(BODY, &BODY.replace(old, new));
    let linked = || pair(BODY, BODY).after("--project src --accept doc.odt");
    let commented =
        |text: &str| BODY.replace("log.", &format!("// Keep a note of the height{text}\nlog."));
    let settings = |port: u8| {
        format!(
            "interface harbour_uplink {port}\nencapsulation tagged_frames always\naddress of_gateway 1{port} with_netmask\n"
        )
    };
    Some(match rule {
        "project-differs" => (edited("record", "append"), compare),
        "source-gone" => (linked().and("src/tide.rs", "fn other() {}\n"), compare),
        "broken-pin" => (steered("source=gone.rs", "x").and("src/tide.rs", BODY), compare),
        "shortened" => (edited("log.", "gauge.reset();\nlog."), compare),
        "not-in-project" => (pair(BODY, "fn other() {}\n"), compare),
        "source-passed-over" => {
            (pair(BODY, BODY).and("src/table.txt", "x\n".repeat(3 << 20)), compare)
        }
        "not-patched" => (
            pair(&BODY.replace("log.", "flush();\nlog."), BODY),
            "--project src --patch a.patch doc.odt",
        ),
        "deletes-line" => (pair(&BODY.replace("log.", "flush();\nlog."), BODY), pull),
        "deletes-comment" => (pair(&commented(", as auditors ask us"), &commented("")), pull),
        "beyond-the-ends" => {
            let call = |end: &str| format!("{BODY}send(height, harbour, master,{end});");
            (pair(&call(" today"), &call("\ntomorrow")), pull)
        }
        "text-of-another-file" => {
            (edited("record", "append").and("src/log.rs", "log.record(station, height);\n"), pull)
        }
        "changes-most-lines" => (pair(&settings(1), &settings(2)), pull),
        "half-written-source" => {
            (linked().and("src/tide.rs", BODY.replace("Ok(height)\n", "")), pull)
        }
        "unpairs-brackets" => (edited("read(station)", "read(station"), pull),
        "unpairs-quotes" => (edited("high\");", "high\"); \""), pull),
        "guessed-encoding" => (edited("tide", "\u{FFFD}"), pull),
        "left-alone" => (linked().and("src/tide.rs", "fn other() {}\n"), pull),
        _ => return None,
    })
}

fn of_files(rule: &str) -> Option<(Folder, &'static str)> {
    let listing = |text| odt(&(caption("Listing 1-1. Sort") + &block(text)));
    let synced = || Folder::with(listing("a();")).after("--sync -l c doc.odt");
    Some(match rule {
        "sync-conflict" => {
            (synced().and("doc.odt", listing("b();")).and("list0101.c", "c();\n"), "--sync")
        }
        "file-drift" => (synced().and("doc.odt", listing("b();")), "--check"),
        "stray-file" => (synced().and("list0109.c", ""), "--check"),
        "leftover-file" => (
            Folder::with(odt(&(block("a") + PROSE + &block("b"))))
                .after("--sync doc.odt")
                .and("doc.odt", odt(&block("a"))),
            "--sync",
        ),
        "edited-header" => {
            let folder = synced();
            let reworded = folder.text("list0101.c").replace("Sort", "Order");
            (folder.and("list0101.c", reworded), "--sync")
        }
        "changed-guess" => (
            with_block("import os\nprint(os.name)").after("--sync -l auto doc.odt").and(
                "snip01.py",
                "#include <stdio.h>\nint main(void) { printf(\"a\"); return 0; }\n",
            ),
            "--sync",
        ),
        "other-options" => (synced(), "--check -l rust doc.odt"),
        _ => return None,
    })
}

fn of_manuscript(rule: &str) -> Option<(Folder, &'static str)> {
    let listings = |captions: &[&str]| {
        Folder::with(odt(&String::from_iter(
            captions.iter().map(|text| caption(text) + &block("x")),
        )))
    };
    let in_style = |name: &str| {
        Folder::with(
            Odf::new(&(block("x") + PROSE + &p("Own", "int main() { return 0; }")))
                .styles(&style("Own", "Standard", "").replace(
                    "style:name=\"Own\"",
                    &format!("style:name=\"Own\" style:display-name=\"{name}\""),
                ))
                .odt(),
        )
    };
    Some(match rule {
        "listing-number" => (listings(&["Listing 1-1", "Listing 1-3"]), "doc.odt"),
        "unnumbered-caption" => (listings(&["Sorting a list"]), "doc.odt"),
        "caption-without-code" => {
            (Folder::with(odt(&(caption("Listing 1-1. Sort") + PROSE + &block("x")))), "doc.odt")
        }
        "name-taken" => (listings(&["Listing 1-1", "Listing 1-1"]), "doc.odt"),
        "windows-name" => (steered("file=aux.c", "x"), "doc.odt"),
        "line-too-wide" => (with_block("123456"), "--width 5 doc.odt"),
        "unknown-width" => (with_block("x"), "--width auto doc.odt"),
        "unread-content" => {
            let object = p("Standard", "<draw:frame><draw:object-ole/></draw:frame>");
            (Folder::with(odt(&(caption("Listing 1-1. Sort") + &object))), "doc.odt")
        }
        "no-code" => (Folder::with(odt(PROSE)), "doc.odt"),
        "style-left-out" => (in_style("Sidebar Code"), "doc.odt"),
        "guessed-styles" => (with_block("int main() { return 0; }"), "-f auto doc.odt"),
        "bad-comment" => (steered("skpi", "x"), "doc.odt"),
        "bad-property" => {
            (Folder::with(Odf::new(&block("x")).property("codex-colour", "red").odt()), "doc.odt")
        }
        "passed-over" => (with_block("x").and("old.doc", ""), "."),
        "document-error" => (Folder::with("no zip"), "doc.odt"),
        _ => return None,
    })
}

/// An example in a code fence is the rule's fixture.
fn fixture(rule: Rule) -> (Folder, String) {
    if let Some((language, text)) =
        rule.example().strip_prefix("```").and_then(|rest| rest.split_once('\n'))
    {
        return (with_block(text.trim_end_matches("```")), format!("--test -l {language} doc.odt"));
    }
    let found = [of_code, of_prose, of_project, of_files, of_manuscript]
        .iter()
        .find_map(|of| of(rule.name()));
    let (folder, arguments) = found.unwrap_or_else(|| panic!("the rule {rule} has no fixture"));
    (folder, arguments.to_owned())
}

fn lines_of(rule: Rule, options: &str) -> String {
    let (folder, arguments) = fixture(rule);
    let arguments = format!("--message-format short {options} {arguments}");
    let arguments = arguments.split_whitespace().map(|argument| argument.replace('␣', " "));
    let mut command = folder.command(CODEX);
    if rule.name() == "missing-header" {
        command.env("CPATH", "include");
    }
    Run::from(command.args(arguments).output().unwrap()).stdout
}

fn check(rules: impl Iterator<Item = Rule>) {
    let mut wrong = String::new();
    for rule in rules {
        let (severity, tag) = (rule.severity().name(), format!("[{rule}]"));
        let has_it = |lines: &str| {
            lines.lines().any(|line| line.starts_with(severity) && line.ends_with(&tag))
        };
        let lines = lines_of(rule, "");
        if !has_it(&lines) {
            wrong += &format!("{rule} has not decided:\n{lines}");
        }
        let must_stay = ["document-error", "sync-conflict"].contains(&rule.name());
        if has_it(&lines_of(rule, &format!("--ignore {rule}"))) != must_stay {
            wrong += &format!("--ignore has the wrong effect on {rule}\n");
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn each_rule_decides_its_fixture_and_can_be_ignored() {
    // On Windows such a name is an error.
    let applies = |rule: &Rule| !(cfg!(windows) && rule.name() == "windows-name");
    check(Rule::all().filter(applies).filter(|rule| !NEED_OTHER_TOOLS.contains(&rule.name())));
}

#[test]
#[ignore = "needs python3 and g++"]
fn so_does_each_rule_that_needs_another_tool() {
    check(NEED_OTHER_TOOLS.iter().map(|name| name.parse().unwrap()));
}
