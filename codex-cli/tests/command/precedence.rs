//! Command line, then document property, then configuration file, then default.

use codex_fixtures::config;
use codex_fixtures::odf::{Odf, PROSE, caption, code};

use crate::{both, folder::Folder};

/// What each level says, from the lowest up, and what the files then show. The first is the default.
type Levels = &'static [(Level, &'static str)];

enum Level {
    Default,
    File(&'static str),
    Property(&'static str, &'static str),
    Option(&'static str),
}
use Level::{Default, File, Option, Property};

/// Each setting, with what the configuration needs for it to show.
#[rustfmt::skip]
const SETTINGS: [(&str, Levels); 16] = [
    ("", &[(Default, "list0302"), (File("<prefix>f</prefix>"), "f0302"), (Option("-p o"), "o0302")]),
    ("", &[(Default, "0302.txt"), (File("<extension>.f</extension>"), "0302.f"), (Option("-e .o"), "0302.o")]),
    ("", &[(Default, "snip01"), (File("<snippet-prefix>f</snippet-prefix>"), "f01"), (Option("-r o"), "o01")]),
    ("<extension>.e</extension>", &[(Default, "01.e"), (File("<snippet-extension>.f</snippet-extension>"), "01.f"), (Option("-x .o"), "01.o")]),
    ("", &[(Default, ": sort"), (File("<comment-start>f</comment-start>"), ": fListing"), (Option("-c o"), ": oListing")]),
    ("<comment-start>#</comment-start>", &[(Default, "Sorting\n"), (File("<comment-end>F</comment-end>"), "SortingF"), (Option("-C O"), "SortingO")]),
    ("<comment-start>#</comment-start><doxygen/>", &[(Default, "#@file"), (File("<file-tag>f</file-tag>"), "#f "), (Option("-t o"), "#o ")]),
    ("<comment-start>#</comment-start>", &[(Default, ": #Listing"), (File("<doxygen/>"), ": #@file"), (Property("codex-doxygen", "no"), ": #Listing"), (Option("-d"), ": #@file")]),
    ("<comment-start>#</comment-start>", &[(Default, ": #Listing"), (Property("codex-doxygen", ""), ": #@file"), (Option("-D"), ": #Listing")]),
    ("", &[(Default, "snip01."), (Property("codex-chapter-number", "3"), "snip0301"), (Option("-n 4"), "snip0401")]),
    ("", &[(Default, "\n|snip"), (Property("codex-nosnippets", ""), "sort();\n$"), (Option("-s"), "\n|snip")]),
    ("", &[(Default, "\n|snip"), (Property("codex-snippets", "0"), "sort();\n$"), (Option("--snippets"), "\n|snip")]),
    ("", &[(Property("codex-snippets", ""), "\n|snip"), (Option("-S"), "sort();\n$")]),
    ("", &[(Default, "0302.txt"), (File("<language>rust</language>"), "0302.rs: //"), (Option("-l python"), "0302.py: #")]),
    ("", &[(Default, "0302.txt"), (File("<extension>.f</extension>"), "0302.f"), (Option("-l go"), "0302.go"), (Option("-e .o"), "0302.o: //")]),
    ("", &[(Default, "list0302"), (File("<tag>Example</tag>"), "snip02"), (Option("--tag Listing"), "list0302")]),
];

#[test]
fn each_level_beats_those_below_it() {
    for (needed, levels) in SETTINGS {
        let (mut elements, mut document, mut options) =
            (needed.to_owned(), Odf::new(&both()), String::new());
        let mut previous = String::new();
        for (level, expected) in levels {
            match level {
                Default => {}
                File(element) => elements += element,
                Property(name, value) => document = document.property(name, value),
                Option(option) => options += &format!(" {option}"),
            }
            let folder = Folder::with(document.odt());
            folder.write(
                "default.xml",
                config(&format!("<code>Code</code><caption>Caption</caption>{elements}")),
            );
            let files = folder.extract(&options).join("|") + "$";
            assert!(
                files.contains(expected) && files != previous,
                "{elements} {options}: {files:?} lacks {expected:?}"
            );
            previous = files;
        }
    }
}

#[test]
fn the_configuration_is_chosen_for_each_document_afresh() {
    let folder = Folder::new();
    folder.write(
        "a.odt",
        Odf::new(&code("a"))
            .property("codex-configfile", "oreilly-perl")
            .property("codex-chapter-number", "1")
            .odt(),
    );
    folder.write("b.odt", Odf::new(&code("b")).odt());
    let names = |options| {
        let table = folder.run(&format!("--list {options} a.odt b.odt")).ok().stdout;
        table
            .split(['\t', '\n'])
            .filter(|cell| cell.starts_with("snip"))
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(names(""), "snip0101.pl snip01.txt");
    assert_eq!(names("-f oreilly-java"), "snip0101.java snip01.java");
}

#[test]
fn style_options_replace_the_configurations() {
    let folder = || Folder::with(Odf::new(&(code("a") + &caption("Listing 1") + PROSE)).odt());
    assert_eq!(folder().extract("--captions-below"), ["list01.txt: a\n"]);
    assert_eq!(folder().extract("--captions-below --caption-style Other"), ["snip01.txt: a\n"]);
    assert_eq!(folder().extract("--code-style standard"), ["list01.txt: Some prose.\n"]);
}
