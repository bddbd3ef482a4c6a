//! What a formatter's changes must leave as it was, and what keeps a file valid.

use codex_fixtures::odf::*;
use codex_fixtures::{word, xml, zips};

use crate::{blocks, builtin, extractor_with, odf_body, only_code, rewritten, texts};

fn word_after(body: &str, code: &str) -> String {
    zips::text(
        &rewritten(&builtin("default"), word::docx(body), code).unwrap(),
        "word/document.xml",
    )
}

#[test]
fn joined_and_split_lines_keep_their_callouts() {
    let lines = ["void start()   #1", "{", "  open(door);", "}", "call(a,  #2", "  b);  #3"];
    let document = word::Word::new(&lines.map(|line| word::p("C", &word::run(line))).concat())
        .styles(&word::style("paragraph", "C", ".Code", ""));
    let new = rewritten(
        &builtin("manning"),
        document.docx(),
        "void start() { open(door); }\ncall(a, b);\n",
    );
    assert_eq!(texts(new.unwrap()), ["void start() { open(door); }   #1", "call(a, b);  #2 #3"]);

    let body = code(&xml!["f(|| {\n", span("Callout", "❶"), "g(x)\n});"]);
    let new = rewritten(&extractor_with("<omit>Callout</omit>"), odt(&body), "f(|| g(x))\n;\n");
    assert_eq!(texts(new.unwrap()), ["f(|| ❶g(x))", ";"]);
}

#[test]
fn a_moved_line_takes_its_callout_and_its_formatting_along() {
    let body = code(&xml!["use ", span("Bold", "b"), "; #A\nuse a;\nuse c;"]);
    let new = rewritten(
        &extractor_with("<strip> #[A-Z]$</strip>"),
        odt(&body),
        "use a;\nuse c;\nuse b;\n",
    )
    .unwrap();
    assert_eq!(texts(&new), ["use a;", "use c;", "use b; #A"]);
    assert!(odf_body(&new).contains(&span("Bold", "b")));
}

#[test]
fn anchors_and_formatting_stay_with_their_tokens() {
    let (bold, note) = (span("Bold", "x"), comment("Why?"));
    let new = rewritten(
        &builtin("default"),
        odt(&code(&xml!["f(a,", note, "\n", bold, ");"])),
        "f(\na, x);\n",
    )
    .unwrap();
    assert_eq!(odf_body(&new), code(&xml!["f(\na,<text:s/>", note, bold, ");"]));
}

#[test]
fn typed_line_numbers_count_on_at_their_width() {
    for (old, new) in [
        ("8: a\n9: b", ["8: a", "9: new", "10: b"]),
        ("08: a\n09: b", ["08: a", "09: new", "10: b"]),
        ("<text:s/>8: a\n<text:s/>9: b", [" 8: a", " 9: new", "10: b"]),
    ] {
        let edited =
            rewritten(&extractor_with(r"<strip>^ *\d+: </strip>"), odt(&code(old)), "a\nnew\nb\n");
        assert_eq!(texts(edited.unwrap()), new);
    }
}

#[test]
fn a_page_break_outlives_its_line() {
    let body = word::p_with("Code", "<w:pageBreakBefore/>", &word::run("a")) + &word::code("b");
    assert_eq!(word_after(&body, "b\n").matches("<w:pageBreakBefore").count(), 1);
    let automatic = style("P1", "Code", r#"<style:paragraph-properties fo:break-before="page"/>"#);
    let document = Odf::new(&(p("P1", "a") + &code("b"))).automatic(&automatic).odt();
    let xml = zips::text(&rewritten(&builtin("default"), document, "b\n").unwrap(), "content.xml");
    assert_eq!(xml.matches("fo:break-before").count(), 2, "{xml}");
    assert!(!xml.contains(&code("b")));
}

#[test]
fn a_range_keeps_its_start_before_its_end() {
    let ended = word::p("Code", &(word::run("b") + r#"<w:bookmarkEnd w:id="1"/>"#));
    let body =
        xml![word::code("a"), r#"<w:bookmarkStart w:id="1" w:name="m"/>"#, ended, word::code("c")];
    for code in ["a\nc\n", "a\n", "a b c\n"] {
        let xml = word_after(&body, code);
        assert!(xml.find("bookmarkStart").unwrap() < xml.find("bookmarkEnd").unwrap(), "{xml}");
    }
}

#[test]
fn a_list_that_continued_a_deleted_one_continues_what_that_did() {
    let list = |attributes: &str, line| {
        format!(
            "<text:list {attributes}><text:list-item>{}</text:list-item></text:list>",
            code(line)
        )
    };
    let (first, last) = (list(r#"xml:id="a""#, "a"), |id: &str| {
        list(&format!(r#"text:continue-list="{id}""#), "c")
    });
    let body = xml![first, list(r#"xml:id="b" text:continue-list="a""#, "b"), last("b")];
    assert_eq!(
        odf_body(&rewritten(&builtin("default"), odt(&body), "a\nc\n").unwrap()),
        first + &last("a")
    );
}

#[test]
fn a_link_follows_its_text_only_if_that_was_its_address() {
    let link = |address: &str, text: &str| {
        code(&format!(r#"<text:a xlink:href="{address}">{text}</text:a>"#))
    };
    let after =
        |body: String, code| odf_body(&rewritten(&builtin("default"), odt(&body), code).unwrap());
    assert_eq!(
        after(link("http://a.org", "http://a.org"), "http://b.org"),
        link("http://b.org", "http://b.org")
    );
    assert_eq!(after(link("http://a.org", "x.y"), "x.z"), link("http://a.org", "x.z"));
    let field =
        word::p("Code", &word::field("HYPERLINK \"http://a.org\"", &word::run("http://a.org")));
    assert!(!word_after(&field, "http://b.org").contains("a.org"));
}

#[test]
fn a_plain_text_control_keeps_one_paragraph_and_stops_being_a_placeholder() {
    let body = format!(
        "<w:sdt><w:sdtPr><w:showingPlcHdr/><w:text w:multiLine=\"1\"/></w:sdtPr><w:sdtContent>{}</w:sdtContent></w:sdt>",
        word::code("a")
    );
    let xml = word_after(&body, "a\nb\n");
    assert!(
        xml.matches("<w:p>").count() == 1 && xml.contains("<w:br/>") && !xml.contains("PlcHdr"),
        "{xml}"
    );
    let one_line = word::docx(&body.replace(" w:multiLine=\"1\"", ""));
    let refusal = rewritten(&builtin("default"), &one_line, "a\nb\n").unwrap_err();
    assert!(refusal.message().contains("only one line"), "{refusal}");
}

#[test]
fn new_text_goes_into_every_branch_and_into_no_symbol_font() {
    let branches = format!(
        "<mc:AlternateContent><mc:Choice Requires=\"w\">{0}</mc:Choice><mc:Fallback>{0}</mc:Fallback></mc:AlternateContent>",
        word::run("old")
    );
    assert_eq!(word_after(&word::p("Code", &branches), "new\n").matches(">new<").count(), 2);
    let arrow = word::run_with(r#"<w:rFonts w:ascii="Wingdings"/>"#, "\u{F0E0}");
    assert!(!word_after(&word::p("Code", &arrow), "=\n").contains("Wingdings"));
}

#[test]
fn a_part_declared_as_ascii_stays_ascii() {
    let flat = Odf::new(&code("a")).fodt().replace("UTF-8", "ASCII");
    let new = rewritten(&builtin("default"), flat, "é €\n").unwrap();
    assert!(new.is_ascii());
    assert_eq!(only_code(new), "é €\n");
}

#[test]
fn a_conflict_marker_is_refused_unless_the_book_prints_one() {
    let merge = "<<<<<<< HEAD\nx\n=======\ny\n>>>>>>> other\n";
    let error = rewritten(&builtin("default"), odt(&code("x")), merge).unwrap_err();
    assert!(error.message().contains("conflict marker"));
    let printed = odt(&code(&codex_fixtures::escape(merge.trim_end())));
    let new = rewritten(&builtin("default"), printed, &merge.replace('y', "z")).unwrap();
    assert!(blocks(new)[0].contains("\nz\n"));
}

/// The properties of the run that has this text.
fn look_of(xml: &str, text: &str) -> String {
    let run = xml
        .split("<w:r>")
        .find(|run| run.split("<w:t").nth(1).is_some_and(|own| own.contains(text)));
    run.unwrap_or_else(|| panic!("{text} is not in {xml}")).split("<w:t").next().unwrap().to_owned()
}

#[test]
fn a_new_line_looks_like_most_of_its_block() {
    let line = |look: &str, text: &str| word::p("Code", &word::run_with(look, text));
    let body =
        line("<w:i/>", "open(gate);") + &line("<w:i/>", "wait(tide);") + &line("<w:b/>", "sail();");
    let xml = word_after(&body, "open(gate);\nwait(tide);\nsail();\nmoor();\n");
    assert_eq!(look_of(&xml, "moor"), "<w:rPr><w:i/></w:rPr>");

    let body = code(&[span("Italic", "open(gate);"), span("Italic", "wait(tide);")].join("\n"));
    let new = rewritten(&builtin("default"), odt(&body), "open(gate);\nmoor();\nwait(tide);\n");
    assert!(odf_body(&new.unwrap()).contains(&span("Italic", "moor();")));
}

#[test]
fn a_new_word_takes_the_colour_that_it_has_in_the_block() {
    let [blue, green] =
        ["0000FF", "008000"].map(|colour| format!(r#"<w:color w:val="{colour}"/>"#));
    let runs = [
        word::run("if (late) "),
        word::run_with(&blue, "break"),
        word::run("; "),
        word::run_with(&green, "// if so"),
    ];
    let body = word::p("Code", &runs.concat()) + &word::p("Code", &word::run("sail(far, away);"));
    let xml =
        word_after(&body, "if (late) break; // if so\nsail(far, away);\nmoor(); break; // never\n");
    let added = &xml[xml.find("sail").unwrap()..];
    assert!(
        look_of(added, "break").contains(&blue) && look_of(added, "never").contains(&green),
        "{added}"
    );
    assert!(!look_of(added, "moor").contains("w:color"), "{added}");
}

#[test]
fn an_edit_that_tips_a_guess_is_made_with_a_warning() {
    use codex_core::book::{Book, Memory, Options, SyncOptions};
    let lines =
        "int base = tariff.lookup(zone);\nledger.record(serial, base);\nreturn base - rebate;";
    let body: String = lines.lines().map(|line| word::p("Normal", &word::run(line))).collect();
    let files =
        Memory::new().with_file("a.docx", word::docx(&xml![word::PROSE, body, word::PROSE]));
    let book =
        Book::open(["a.docx"], &files, &Options::new().with_config_name("auto").with_sync(true))
            .unwrap();
    let sentence = "And that is all that there is to say about the fare of the ferry.";
    let mut folder = Memory::new().with_file("snip01.txt", format!("{lines}\n{sentence}\n"));
    let options = SyncOptions::new().with_prefer(codex_core::sync::Prefer::Files);
    let sync = book.plan_sync(&files, &mut folder, &Default::default(), &options).unwrap();
    let [revision] = sync.revisions() else { panic!("{:?}", sync.refusals()) };
    assert_eq!(texts(revision.new_bytes())[4], sentence);
    assert_eq!(revision.findings()[0].rule().name(), "changed-guess");
}
