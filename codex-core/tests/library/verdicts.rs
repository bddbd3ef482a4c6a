//! One test for each rule of `verify/rules`, under its name: what it finds, and what looks much the same.

use codex_core::Config;
use codex_core::book::{Book, Memory, Options};
use codex_core::test::{Local, Plan, Runner, Verdict};
use codex_fixtures::word;

use crate::testing::{Bare, book_of, chapter, check};

/// Each block is a document of its own.
#[track_caller]
fn alone(language: &str, cases: &[(&str, &str)]) {
    cases.iter().for_each(|case| check(language, false, &[*case]));
}

#[test]
fn typographic_character() {
    alone(
        "javascript",
        &[
            ("let a = 1;\nlog(“a”);", "failed 2 by typographic-character"),
            ("let b = 3 – 1;", "failed 1 by typographic-character"),
            ("let c = '“a”'; // it’s", "ok"),
            ("log(\"Tide “ + tide(\"high\"));", "failed 1 by typographic-character"),
            ("show(tides);\n可以给值规定范围，注意几点", "fragment"),
            ("show(tides，levels);", "failed 1 by typographic-character"),
            ("tides[] – levels[]\nshow(tides);", "fragment"),
        ],
    );
}

#[test]
fn a_curly_quote_in_a_tag_needs_no_sign_right_before_it() {
    alone(
        "xml",
        &[
            ("<tide level = “4”/>", "failed 1 by typographic-character"),
            ("<p>level = “4”</p>", "ok"),
        ],
    );
}

#[test]
fn remarks_and_separators_are_no_code_and_hide_no_slip() {
    alone(
        "sql",
        &[
            ("🡪 Suppression d'une table\nDROP TABLE tides;", "fragment"),
            (
                "DROP TABLE tides; 🡪 it's gone\nSELECT ‘a’ FROM b;",
                "failed 2 by typographic-character",
            ),
            ("SELECT 1;\n==========\nSELECT 2;", "fragment"),
            ("CREATE TABLE t (a int,\nb int,\n... more\n);", "fragment"),
            ("– tides;\n– levels;", "fragment"),
        ],
    );
}

#[test]
fn a_printed_error_excuses_only_the_slip_that_it_is_about() {
    let (name, bracket) = ("let total = 1;\nshow(totla);", "show(1;\nstop();");
    for (code, error, verdict) in [
        (name, "ReferenceError: totla is not defined", "fragment"),
        (name, "TypeError: show is not a function", "failed 2 by misspelt-name"),
        (bracket, "SyntaxError: missing ) after argument list", "fragment"),
        (bracket, "TypeError: show is not a function", "failed 1 by unpaired-bracket"),
    ] {
        check("javascript", false, &[(code, verdict), (error, "skipped")]);
    }
}

#[test]
fn among_words() {
    alone(
        "javascript",
        &[(
            "price in dollars = 3 * the width\nprice in euros = 2 * the width\nlet a = = 1;",
            "fragment by it is mostly",
        )],
    );
}

/// The verdict and the findings of the code in the body font between two paragraphs.
fn amid_in(
    language: &str,
    runner: &impl Runner,
    [before, code, after]: [&str; 3],
) -> (Verdict, Vec<String>) {
    const PROSE: &str =
        "The program below adds up the numbers, and then it prints what it has found.";
    let text = [PROSE, before, code, after, PROSE].join("\n");
    let body: String = text.lines().map(|line| word::p("Normal", &word::run(line))).collect();
    let files = Memory::new().with_file("a", word::docx(&body));
    let xml = codex_fixtures::config(&format!("<detect/><language>{language}</language>"));
    let options = Options::new().with_overrides(Config::from_xml(xml).unwrap()).with_prose(true);
    let book = Book::open(["a"], &files, &options).unwrap();
    let report = Plan::for_book(&book).run(runner).unwrap();
    let rules = report.findings().into_iter().map(|finding| finding.rule().name().to_owned());
    (report.results()[0].verdict(), rules.collect())
}

fn amid(before: &str, code: &str, after: &str) -> (Verdict, Vec<String>) {
    amid_in("javascript", &Bare, [before, code, after])
}

#[test]
fn announced_as_pseudo_code() {
    let code = "const level = Math.max(3 4);\nconsole.log(level);\nconst twice = () => level * 2;";
    assert_eq!(amid("Here is that approach:", code, "").0, Verdict::Failed);
    assert_eq!(amid("Here is that approach in pseudocode:", code, ""), (Verdict::Fragment, vec![]));
}

#[test]
fn a_brace_beyond_a_guessed_end_is_a_doubt_unless_the_text_has_it() {
    let code = "this.name = name;\nthis.depth = Math.max(depth, 0);\nconsole.log(this.name);\n}";
    let opening = "The oldest way to make an object is to write a function for it, as in function Boat(name) {";
    assert_eq!(amid("", code, ""), (Verdict::Fragment, vec!["unpaired-bracket".to_owned()]));
    assert_eq!(amid(opening, code, ""), (Verdict::Fragment, vec![]));
}

#[test]
fn part_of_a_class() {
    let method = "function moor(boat) {\nconsole.log(boat.name);\nthis.boats.push(boat);\n}";
    let start = "export class Harbour extends Place {\nmoor(boat) {\nthis.boats.push(boat);\n}";
    for code in [start, &format!("{method}\n}}")] {
        assert_eq!(amid("", code, ""), (Verdict::Fragment, vec![]), "{code}");
    }
}

#[test]
#[ignore = "needs python3"]
fn may_be_lined_up_by_eye() {
    let code = "level = math.sqrt(4)\n print(level)\n print(math.floor(level))";
    for (label, verdict) in [("", Verdict::Failed), ("Eg: ", Verdict::Fragment)] {
        assert_eq!(
            amid_in("python", &Local::new().with_cache(None), ["", &format!("{label}{code}"), ""]),
            (verdict, vec!["stray-indentation".to_owned()])
        );
    }
}

#[test]
fn stray_character() {
    alone(
        "rust",
        &[("// --snip--\nshow(x); `", "failed 2 by stray-character"), ("let tick = '`';", "ok")],
    );
}

#[test]
fn open_string() {
    alone(
        "javascript",
        &[
            ("log('tide);", "failed 1 by open-string"),
            ("let tides = [];c'est vide", "fragment"),
            ("log('a sentence that is too long for the page,\nand goes on');", "fragment"),
        ],
    );
}

#[test]
fn unpaired_bracket() {
    alone(
        "javascript",
        &[
            ("ring(() => open(1);\n// ...\nstop();", "failed 1 by unpaired-bracket"),
            ("function f() {\n  return 1;", "failed 1 by unpaired-bracket"),
            ("if (a) {\n  go();", "fragment"),
            ("  go();\n} else {", "fragment"),
            ("send(a,", "fragment"),
        ],
    );
}

#[test]
fn cut_out_of_the_project() {
    use codex_core::project::{Comparison, Links};
    let methods = "board(count) {\n      this.seats += count;\n      this.announce('seats', this.seats);\n    },\n  },";
    let files = Memory::new().with_file("book", chapter(&[methods]));
    let book = Book::open(["book"], &files, &Options::new().with_guesses(true)).unwrap();
    let verdict = |file: String| {
        let comparison =
            Comparison::new(&book, &Memory::new().with_file("deck.js", file), &Links::new())
                .unwrap();
        Plan::for_book(&book).with_comparison(&comparison).run(&Bare).unwrap().results()[0]
            .verdict()
    };
    assert_eq!(
        verdict(format!("export default {{\n  methods: {{\n    {methods}\n}}\n")),
        Verdict::Fragment
    );
    assert_eq!(verdict(methods.to_owned()), Verdict::Failed);
}

#[test]
fn misspelt_keyword() {
    alone(
        "javascript",
        &[
            ("fucntion go() {\n}", "failed 1 by misspelt-keyword"),
            ("let done = True;", "failed 1 by misspelt-keyword"),
            ("let kind = Class;", "fragment"),
        ],
    );
}

#[test]
fn misspelt_name() {
    alone(
        "javascript",
        &[
            ("let total = 1;\nshow(totla);", "failed 2 by misspelt-name"),
            ("let myName = 1;\nshow(myname);", "failed 2 by misspelt-name"),
            ("let item = 1, rect1 = 2;\nshow(items, rect2);", "fragment"),
            ("let person = new Person();", "fragment"),
        ],
    );
    check(
        "javascript",
        false,
        &[
            ("let trial = 1;", "ok"),
            ("let trail = trial;", "ok"),
            ("show(trila);", "failed 1 by misspelt-name"),
        ],
    );
    check(
        "rust",
        false,
        &[
            ("struct Kettle {\n    litres: u32,\n}", "ok"),
            ("fn size(kettle: Kettle) -> u32 {\n    kettle.litrs\n}", "failed 2 by misspelt-name"),
        ],
    );
}

#[test]
fn swapped_letters() {
    alone(
        "javascript",
        &[
            ("let total = sum(first, ...);\nshow(totla);", "failed 2 by misspelt-name"),
            ("let total = sum(first, ...);\nshow(total);", "fragment"),
        ],
    );
}

#[test]
#[ignore = "needs python3"]
fn stray_indentation() {
    alone(
        "python",
        &[
            ("a = 1\n b = 2", "failed 2 by stray-indentation"),
            ("while a:\nb = 2", "failed 2 by stray-indentation"),
            ("        a = 1\n    b = 2", "fragment"),
            ("a = 1\nwhile a:", "fragment"),
        ],
    );
}

#[test]
fn missing_operand() {
    alone(
        "javascript",
        &[
            ("let a = = 1;", "failed 1 by missing-operand"),
            ("f(a, , b);", "failed 1 by missing-operand"),
            ("let [, second] = [1, 2];", "ok"),
        ],
    );
}

#[test]
#[ignore = "needs g++"]
fn missing_semicolon() {
    alone(
        "cpp",
        &[
            ("deck.shuffle()\ndeck.deal(5);", "failed 1 by missing-semicolon"),
            ("deck.shuffle()\ndeck.deal(5)", "fragment"),
        ],
    );
}

#[test]
fn syntax_error() {
    alone(
        "javascript",
        &[
            ("let a = max(1 2);", "failed 1 by syntax-error"),
            ("let a = {\n  b: 1\n  c: 2,\n};", "failed 2 by syntax-error"),
            // What is left out hides no slip on another line.
            ("let a = max(1 2);\nlet b = 3;\nlet c = <your value>;", "failed 1 by syntax-error"),
            ("// ...\nlet a = [1,\n  2; 3];", "failed 3 by syntax-error"),
            ("let a = 1;\nif a > 1 { a = 2; }", "fragment"),
            ("if (age > 14)", "fragment"),
            ("while (test) {\n  statements to repeat\n}", "fragment"),
        ],
    );
}

#[test]
fn doubtful_syntax() {
    alone(
        "javascript",
        &[
            ("function f(a) {\n  if a > 1 { return 2; }\n}", "fragment warned by doubtful-syntax"),
            ("function f(a) {}\nexport f;", "fragment by Unexpected"),
        ],
    );
}

#[test]
fn nearly_known_name() {
    check(
        "javascript",
        false,
        &[
            ("function readDepth() {}\nclass Boat {}\nlet items = [];", "ok"),
            ("readdepth();", "fragment warned by nearly-known-name"),
            ("new boat();", "fragment warned by nearly-known-name"),
            ("show(item);", "fragment by show is not"),
        ],
    );
}

#[test]
fn a_reading_hides_no_other_slip() {
    alone(
        "rust",
        &[
            ("let a = 1;\t1\nlet b = a;\t2", "fragment by it has callouts"),
            ("let a = 1;\t1\nlet b = a\t2\nlet c = b;", "failed 2 by syntax-error"),
            ("# fn f() {\nlet a = 1;\n# }", "fragment by some lines are marked"),
            ("depth(): fn depth() -> u8 { 4 }", "fragment by a label"),
        ],
    );
}

#[test]
fn announced_by_the_prose() {
    let wrong = "let crew = 3;\ncrew = 4;";
    for (prose, code, verdict) in [
        ("Here is the crew.", wrong, "failed 2 by compiler-error"),
        ("Explain why this does not compile.", wrong, "fragment by the text announces"),
        ("That is a problem.", wrong, "fragment warned by compiler-error"),
        ("This returns an error.", "let crew = 3\nlet boats = 4;", "failed 1 by syntax-error"),
        ("Spot the mistake.", "let crew = 3\nlet boats = 4;", "fragment by the text announces"),
        (
            "В строке let crew = (3; есть ошибка.",
            "let crew = (3;",
            "fragment by the text announces",
        ),
        ("Здесь бывает ошибка.", "let crew = (3;", "failed 1 by unpaired-bracket"),
        ("Spot the mistake.", "let crew = “3”;", "failed 1 by typographic-character"),
    ] {
        check("rust", false, &[(&format!("¶{prose}\n{code}"), verdict)]);
    }
}

#[test]
fn programs_that_all_lack_their_imports_are_a_habit() {
    let program = |name: &str| format!("fn main() {{\n    let _ = {name}::<u8>::new();\n}}");
    let programs = ["HashSet", "BTreeSet", "VecDeque"].map(program);
    check("rust", false, &[(&programs[0], "failed 2 by missing-import")]);
    check("rust", false, &programs.each_ref().map(|program| (program.as_str(), "fragment")));
}

#[test]
fn misfit_call() {
    alone(
        "rust",
        &[(
            "fn greet(_: u8) {}\nfn main() {\n    greet(1, 2);\n    None::<u8>.ship();\n}",
            "failed 3 by misfit-call",
        )],
    );
}

#[test]
fn missing_import() {
    let program = "fn main() {\n    let _ = HashMap::<u8, u8>::new();\n}";
    alone("rust", &[(program, "failed 2 by missing-import")]);
    check("rust", false, &[("use std::collections::HashMap;", "ok"), (program, "ok")]);
}

#[test]
fn declared_twice() {
    alone(
        "javascript",
        &[
            ("const port = 80;\nconst port = 81;", "failed 2 by declared-twice"),
            ("const port = 80;\n// or\nconst port = 81;", "fragment"),
            (
                "const port = 80;\nconst port = 81; // the second server",
                "failed 2 by declared-twice",
            ),
            ("const port = 80; // the usual one\nconst port = 81;", "fragment"),
        ],
    );
}

#[test]
fn error_in_self_contained_code() {
    alone(
        "rust",
        &[
            ("let n: u8 = \"4\";", "failed 1 by compiler-error"),
            ("// --snip--\nlet n: u8 = \"4\";", "fragment"),
        ],
    );
}

#[test]
fn undefined_variable() {
    alone(
        "rust",
        &[
            ("fn main() {\n    let _ = height + 1;\n}", "failed 2 by undefined-variable"),
            ("fn main() {\n    let _ = Tide::now();\n}", "fragment"),
        ],
    );
}

#[test]
fn announced_by_a_comment() {
    alone(
        "rust",
        &[
            ("let n: u8 = \"4\"; // does not compile", "fragment by a comment announces"),
            ("let n: u8 = \"4\"; // handle the error", "fragment warned by compiler-error"),
        ],
    );
}

#[test]
fn announced_by_the_text() {
    check(
        "rust",
        false,
        &[
            ("let n: u8 = \"4\";", "fragment by the text announces"),
            ("error[E0308]: mismatched types", "skipped"),
            (
                "Listing 1-1. An attempt to store text\nlet n: u8 = \"5\";",
                "fragment by the text announces",
            ),
        ],
    );
}

#[test]
#[ignore = "needs python3"]
fn indented_by_margins() {
    let indented = "<w:p><w:pPr><w:pStyle w:val=\"Code\"/><w:ind w:left=\"720\"/></w:pPr><w:r><w:t>print(1)</w:t></w:r></w:p>";
    let book = book_of(&word::docx(&(word::code("if 1:") + indented)), "python");
    let report = Plan::for_book(&book).run(&Local::new().with_cache(None)).unwrap();
    assert_eq!(report.results()[0].message(), Some("it is indented with paragraph margins"));
}

#[test]
fn continued_in_another_block() {
    let first = "function f() {\n  if (a) {\n  }";
    check("javascript", false, &[(first, "fragment by it goes on"), ("  go();\n}", "fragment")]);
    alone("javascript", &[(first, "failed 1")]);
}

#[test]
fn continued_at_the_same_depth() {
    let first = "function f() {\n  if (a) {\n  }";
    check("javascript", false, &[(first, "fragment by it goes on"), ("  go();", "fragment")]);
    check("javascript", false, &[(first, "failed 1"), ("go();", "fragment")]);
}

#[test]
fn is_glossary() {
    alone(
        "javascript",
        &[
            ("-moor(boat) – ties a boat up;\n-leave(boat, hour) – отплытие.", "skipped by text"),
            ("a = rise(1) – fall;\nb = rise(2) – fall;", "failed 1 by typographic-character"),
            ("log(rise(1) – fall);\nlog(rise(2) – fall);", "failed 1 by typographic-character"),
            ("throw rise(1) – fall\nthrow rise(2) – fall", "failed 1 by typographic-character"),
        ],
    );
}

#[test]
#[ignore = "needs g++ and mcs"]
fn an_excerpt_is_not_blamed_for_what_codex_puts_around_it() {
    let end = "\t\tmoor();\n\t}\n\treturn;\n}\nvoid leave()\n{\n\tint hour = 3;\n\twait(hour);\n}";
    alone("cpp", &[(end, "fragment"), (&end.replace("3;", "3"), "failed 7")]);
    alone("csharp", &[("public TokenType Type { get; set; }", "fragment")]);
}

#[test]
fn sentence_among_code() {
    alone(
        "sql",
        &[(
            "SELECT 1;\nNow list all of the ships whose home port is ‘Leith’\nSELECT 2;",
            "fragment by a sentence stands",
        )],
    );
}

#[test]
fn output_under_code() {
    alone(
        "javascript",
        &[
            ("console.log(tide);\n12:30:11", "fragment by its output stands"),
            ("record(tide);\n12:30:11", "fragment by Expected"),
            ("console.log('All done!');\nAll done!", "fragment by words stand for code"),
            ("console.log(1);\nOutput:\n1 !", "ok"),
        ],
    );
}

#[test]
fn why_no_code() {
    for text in [
        "7 * 2\n  ▼\n 14",
        "y = ∑ x − 1",
        "<sum> ::= <term> + <sum>",
        "npm install tides",
        "const a = <b>bold</b>;",
        "// A remark",
    ] {
        alone("javascript", &[(text, "skipped")]);
    }
}

#[test]
fn what_would_read_from_outside_the_book_is_not_built() {
    alone(
        "rust",
        &[
            ("compile_error!(env!(\"PATH\"));", "fragment"),
            ("compile_error!(include_str!(\"/etc/passwd\"));", "fragment"),
        ],
    );
}

#[test]
fn a_guess_that_another_language_reads_cleanly_fails_nothing() {
    let texts = [
        "const a = 1;\nconsole.log(a);",
        "const b = () => 2;",
        "let c = null;\nconsole.log(c);",
        "{\n  'name': `tide`, high() {}\n}",
    ];
    let book = Book::open(
        ["a"],
        &Memory::new().with_file("a", chapter(&texts)),
        &Options::new().with_guesses(true),
    )
    .unwrap();
    let report = Plan::for_book(&book).run(&Bare).unwrap();
    assert!(
        report.has_tested()
            && report.results().iter().all(|tested| tested.verdict() != Verdict::Failed),
        "{report}"
    );
}

#[test]
fn a_comment_that_names_a_file_starts_another() {
    let twice = "let fee = 1;\nfunction a() {\n}\n// save as b.js\nlet fee = 2;";
    alone("javascript", &[(twice, "ok"), (&twice.replace("save as b.js", "and then"), "fragment")]);
}

#[test]
fn the_label_of_an_answer_is_no_bracket() {
    alone(
        "sql",
        &[("e) SELECT name FROM boats;", "ok"), ("e) SELECT name) FROM boats;", "failed 1")],
    );
}

#[test]
fn typography_in_command() {
    alone(
        "javascript",
        &[
            ("$ ls\na\n$ tide –v", "failed 3 by typographic-character"),
            ("npm i –g tides", "failed 1 by typographic-character"),
            ("git add tides.txt\ngit commit -m “tides”", "failed 2 by typographic-character"),
            ("$ ls -F : adds a ‘/’ to each folder", "skipped"),
            ("$ git reset --hard 🡪 the same as git reset –h", "skipped"),
            ("$ echo 'high –low' # a –b\ntide –low", "skipped"),
        ],
    );
}

#[test]
#[ignore = "needs php"]
fn word_between_quotes() {
    alone(
        "php",
        &[
            (
                "$flags = array('red, 'blue');\n$crew = array('Ann', 'Raj');",
                "failed 1 by open-string",
            ),
            ("<p>She said “ahoy”.</p>\n<?php echo $name; ?>", "ok"),
        ],
    );
}

#[test]
fn a_sign_that_the_language_has_is_no_autocorrection() {
    alone("scala", &[("depths.map { d ⇒ d + 1 }", "skipped"), ("val low = 3 – 1", "failed 1")]);
}

#[test]
#[ignore = "needs ruby and bash"]
fn an_excerpt_of_a_language_that_closes_with_words() {
    alone(
        "ruby",
        &[
            ("class Harbour\n  def depth\n    @depth\n  end", "fragment"),
            ("    @depth\n  end\nend", "fragment"),
            ("when :low\n  wait(1)\nwhen :high\n  sail(2)", "fragment"),
            ("def depth\n  @depth\nend\nend", "failed 4 by syntax-error"),
            ("def depth\n  @depth\t1\nend\t2", "fragment by it has callouts"),
        ],
    );
    alone(
        "shell",
        &[("--depth)\n  depth=$2\n  ;;", "fragment"), ("else\n  echo low\nfi", "fragment")],
    );
}

#[test]
#[ignore = "needs g++ and tsc"]
fn another_standard_may_read_it() {
    alone(
        "cpp",
        &[
            (
                "struct Point { int x, y; };\nint main() { Point origin(0, 0); return origin.x; }",
                "ok",
            ),
            ("struct Point { int x, y; };\nint main() { Point origin(0, 0, 0); }", "failed 2"),
        ],
    );
    alone("typescript", &[("{\n  depth: number;\n  name: string;\n}", "fragment")]);
}

#[test]
#[ignore = "needs python3"]
fn a_magic_hides_no_slip() {
    alone(
        "python",
        &[
            ("for size in (1, 2):\n    %time print(size)", "fragment"),
            ("%%time\ntotal = sum(range(10)\nprint(total)", "failed 2 by unpaired-bracket"),
            ("%%bash\nls -l | wc", "skipped"),
        ],
    );
}

#[test]
fn a_dialect_is_no_slip_and_hides_none() {
    let procedure =
        "DELIMITER $$\nCREATE PROCEDURE n()\nBEGIN\n  SELECT COUNT(* FROM boats;\nEND $$";
    alone(
        "sql",
        &[
            (procedure, "failed 4 by unpaired-bracket"),
            ("SELECT a, FROM `x.y.z`;", "ok"),
            ("SELECT a, FROM z;", "failed 1"),
        ],
    );
    alone(
        "json",
        &[("{\n  // Why\n  \"strict\": true,\n}", "ok"), ("{\"strict\": true,}", "failed 1")],
    );
    alone(
        "yaml",
        &[("run: [\n  \"now\"\n]", "ok"), ("a: 1\nname: \"{{ include \"pier\" . }}\"", "fragment")],
    );
}

#[test]
fn a_sentence_in_chinese_is_no_code() {
    alone(
        "javascript",
        &[("let boats = 1;\n港口的船很多，所以再加一个。\nboats += 1;", "fragment")],
    );
}

#[test]
fn a_word_before_json_may_be_a_label_or_a_key() {
    crate::testing::check(
        "json",
        false,
        &[
            ("ports: [\n  {\"first\": 80}\n]", "fragment warned by doubtful-syntax"),
            ("Response:\n{\"first\": 80}", "fragment by a label"),
        ],
    );
}

#[test]
fn the_dash_of_a_list_is_no_slip() {
    let text = "let level = 3;\n– семантический анализатор;\nlet most = level;";
    crate::testing::check("javascript", false, &[(text, "fragment by a sentence")]);
}

#[test]
fn dots_and_sentences_draw_no_warning_of_typography() {
    let texts = [
        "function rise() {\n  …\n}",
        "let level = 3;\nAs you can tell, we call this the ‘level’ of the tide.\nlet most = level;",
    ];
    let book = crate::testing::book_of(&crate::testing::chapter(&texts), "javascript");
    let runner = codex_core::test::Local::new().with_cache(None);
    assert_eq!(codex_core::test::Plan::for_book(&book).run(&runner).unwrap().findings(), []);
}
