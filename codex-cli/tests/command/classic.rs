//! Command lines, properties and configurations of the 2006 tool.

use codex_fixtures::odf::*;
use codex_fixtures::{config, xml};

use crate::{both, folder::Folder};

const LISTING: &str = "list0302.txt: sort();\n";
const SNIPPET: &str = "snip01.txt: x;\n";

#[test]
fn options_name_and_head_the_files() {
    let cases: [(&str, &[&str]); 12] = [
        ("", &[LISTING, SNIPPET]),
        ("-n 3", &[LISTING, "snip0301.txt: x;\n"]),
        ("-pex -e.c -r s -x _h", &["ex0302.c: sort();\n", "s01_h: x;\n"]),
        ("--ext=.py", &["list0302.py: sort();\n", "snip01.py: x;\n"]),
        ("-sS", &[LISTING]),
        ("-Ss", &[LISTING, SNIPPET]),
        ("--nosn --noverbose --nowarning --nodoxygen", &[LISTING]),
        ("-c --␣", &["list0302.txt: -- Listing 3-2. Sorting\nsort();\n", SNIPPET]),
        (
            "-Sf apress-cpp --code-style Code --caption-style Caption --comment-start=",
            &["list0302.cpp: sort();\n"],
        ),
        (
            "-Sd -c ///␣ -t \\file",
            &["list0302.txt: /// \\file list0302.txt\n\n/// Listing 3-2. Sorting\nsort();\n"],
        ),
        (
            "-l python -n auto",
            &["list0302.py: # Listing 3-2. Sorting\nsort();\n", "snip0301.py: x;\n"],
        ),
        ("-S --strip ;$ --strip ^s", &["list0302.txt: ort()\n"]),
    ];
    for (options, files) in cases {
        assert_eq!(Folder::with(odt(&both())).extract(options), files, "{options}");
    }
}

#[test]
fn properties_configure_the_run_and_are_echoed() {
    let body = xml![
        p("Code Caption", "Listing 3-2. Sorting"),
        p("Code First", "a"),
        p("Code Last", "b"),
        PROSE,
        code(&(mark(".txt") + "x;"))
    ];
    let document = Odf::new(&body)
        .property("codex-configfile", "apress-cpp-dox.xml")
        .property("codex-chapter-number", "3")
        .property("codex-doxygen", "")
        .property("codex-chapter-number", "4")
        .property("codex-config-file", "x");
    let folder = Folder::with(document.odt());
    let run = folder.run("-o out doc.odt").expect(0, &["codex-config-file"]);
    assert_eq!(
        run.stdout,
        "doc.odt: codex-configfile: apress-cpp-dox.xml\ndoc.odt: codex-chapter-number: 3\n"
    );
    let listing = "list0302.cpp: /** @file list0302.cpp */\n/** Listing 3-2. Sorting */\na\nb\n";
    assert_eq!(folder.output(), [listing, "snip0301.txt: /** @file snip0301.txt */\nx;\n"]);
    let quiet = folder.run("-q -o out doc.odt").ok();
    assert_eq!(quiet.stdout + &quiet.stderr, "");
}

#[test]
fn a_property_that_makes_no_sense_is_ignored_with_a_warning() {
    let folder = Folder::with(Odf::new(&both()).property("codex-chapter-number", "###").odt());
    folder.run("-o out doc.odt").expect(0, &["###"]);
    assert_eq!(folder.output(), [LISTING, SNIPPET]);
}

#[test]
fn a_configuration_is_looked_up_in_order() {
    let folder = Folder::new();
    folder.write("book/doc.odt", Odf::new(&both()).property("codex-configfile", "packt").odt());
    for (place, extension) in
        [("xdg/codex/packt.xml", ".user"), ("book/packt.xml", ".beside"), ("packt", ".given")]
    {
        folder
            .write(place, config(&format!("<code>Code</code><extension>{extension}</extension>")));
        assert!(
            folder.run("--list book/doc.odt").ok().stdout.contains(&format!("snip02{extension}")),
            "{place}"
        );
    }
}

#[test]
fn a_bad_configuration_writes_nothing() {
    let folder = Folder::with(odt(&both()));
    folder.write("my.xml", config("<code>Code</code>\n<prefx>a</prefx>"));
    folder
        .run("-o out -f my doc.odt")
        .expect(2, &["my.xml", "line 3, column 1", "prefx", "prefix"]);
    folder.run("-o out -f apress-ccp doc.odt").expect(2, &["apress-ccp", "apress-cpp"]);
    assert_eq!(folder.output(), [""; 0]);
}

#[test]
fn numbering_warnings_can_be_turned_off_or_made_fatal() {
    let folder = Folder::with(odt(&both()));
    folder.run("-n4 doc.odt").expect(0, &["doc.odt", "listing 3-2"]);
    assert_eq!(folder.run("-wWn4 --strict doc.odt").ok().stderr, "");
    folder.run("-Wwn4 --strict doc.odt").expect(1, &["--strict"]);
}

#[test]
fn each_level_of_verbosity_adds_to_stdout() {
    let folder = Folder::with(odt(&both()));
    let expected = [
        "",
        "doc.odt\n",
        "doc.odt\n  list0302.txt\n",
        "doc.odt\n  list0302.txt\n    Listing 3-2. Sorting\n",
    ];
    assert_eq!(
        ["-S", "-vS", "-vvS", "-vvvS"]
            .map(|options| folder.run(&format!("{options} doc.odt")).ok().stdout),
        expected
    );
}

#[test]
fn a_bad_document_does_not_stop_the_rest() {
    let folder = Folder::new();
    folder.write("a.odt", odt(&code("a")));
    folder.write("b.odt", odt(&xml![code("b"), PROSE, "<broken>"]));
    folder.write("c.odt", odt(&code("c")));
    folder.run("-o out a.odt b.odt missing.odt c.odt").expect(2, &["b.odt", "missing.odt"]);
    assert_eq!(folder.output(), ["snip01.txt: a\n", "snip02.txt: c\n"]);
}

#[test]
fn an_unchanged_file_is_not_touched() {
    let folder = Folder::with(odt(&both()));
    folder.extract("");
    let before = folder.state("out");
    folder.write("doc.odt", odt(&both().replace("x;", "y;")));
    assert_eq!(folder.extract(""), [LISTING, "snip01.txt: y;\n"]);
    assert_eq!(folder.state("out")["list0302.txt"], before["list0302.txt"]);
}

#[test]
fn a_document_can_neither_leave_the_output_directory_nor_overwrite_an_input() {
    let folder = Folder::with(Odf::new(&both()).property("codex-configfile", "my.xml").odt());
    folder.write("my.xml", config("<code>Code</code><snippet-prefix>../escaped</snippet-prefix>"));
    folder.write("self.odt", odt(&code(&(comment("codex: file=self.odt") + "x"))));
    let before = folder.state("");
    folder.run("-o out doc.odt").expect(2, &["../escaped"]);
    folder.run("self.odt").expect(2, &["overwrite an input"]);
    assert_eq!(folder.state(""), before);
}

#[test]
fn help_usage_and_version_exit_with_0() {
    let folder = Folder::new();
    let help = folder.run("--help").ok().stdout;
    assert_eq!(folder.run("-?").ok().stdout, help);
    let short = folder.run("-h").ok().stdout;
    assert!(short.lines().count() < 40 && short.contains("--help"), "{short}");
    insta::assert_snapshot!(help);
    assert_eq!(folder.run("--usage").ok().stdout, "Usage: codex [OPTIONS] DOCUMENTS...\n");
    assert_eq!(folder.run("-V").ok().stdout, format!("codex {}\n", env!("CARGO_PKG_VERSION")));
    folder.run("").expect(2, &["DOCUMENTS"]);
}
