//! Verdicts, with the real compilers. Those for other languages than Rust run in `.ci/run`.

use std::time::Duration;

use codex_core::book::{Book, Memory, Options};
use codex_core::test::{Ending, Job, Known, Local, Outcome, Plan, Runner};
use codex_core::{Config, Document, Result, sync::WriteOptions};
use codex_fixtures::{odf, word, zips};

/// Each text is a block. A line that starts with `Listing` is a caption, one with `=> ` is output,
/// and one with `¶` is prose, with its code in backticks.
pub fn chapter(texts: &[&str]) -> Vec<u8> {
    let line = |line: &str| match line.strip_prefix("=> ") {
        Some(output) => word::p("Shown", &word::run(output)),
        None if line.starts_with("Listing") => word::caption(&word::run(line)),
        None if line.starts_with('¶') => {
            let part = |(number, text)| {
                if number % 2 == 1 {
                    word::run_with(r#"<w:rFonts w:ascii="Consolas"/>"#, text)
                } else {
                    word::run(text)
                }
            };
            word::p(
                "Normal",
                &line.trim_start_matches('¶').split('`').enumerate().map(part).collect::<String>(),
            )
        }
        None => word::p("Code", &word::run(line)),
    };
    let body: String = texts
        .iter()
        .map(|text| word::PROSE.to_owned() + &text.split('\n').map(line).collect::<String>())
        .collect();
    word::Word::new(&body).styles(&word::style("paragraph", "Shown", "Shown", "")).docx()
}

pub fn book_of(document: &[u8], language: &str) -> Book {
    let xml = codex_fixtures::config(&format!(
        "<code>Code</code><caption>caption</caption><output>Shown</output><language>{language}</language>"
    ));
    let options = Options::new()
        .with_overrides(Config::from_xml(xml).unwrap())
        .with_prose(true)
        .with_threads(2);
    Book::open(["book"], &Memory::new().with_file("book", document), &options)
        .unwrap()
        .whole()
        .unwrap()
}

/// Each case is a block and its verdict, with the line if it fails, or `warned`. After ` by ` can follow what has
/// decided: the rule of a finding, or the start of any other verdict's message.
#[track_caller]
pub fn check(language: &str, runs: bool, cases: &[(&str, &str)]) {
    let book = book_of(&chapter(&cases.iter().map(|case| case.0).collect::<Vec<_>>()), language);
    let report = Plan::for_book(&book)
        .with_run(runs)
        .with_timeout(Duration::from_secs(3))
        .run(&Local::new().with_cache(None))
        .unwrap();
    assert_eq!(report.results().len(), cases.len());
    let wrong = report.results().iter().zip(cases).filter_map(|(tested, (code, expected))| {
        let line = tested
            .line()
            .filter(|_| tested.verdict().name() == "failed")
            .map(|line| format!(" {line}"));
        let finding = tested.findings().into_iter().find(|finding| !finding.awaits_test());
        let warned = finding
            .as_ref()
            .filter(|_| line.is_none() && tested.verdict().name() != "failed")
            .map(|_| " warned".to_owned());
        let found = tested.verdict().name().to_owned() + &line.or(warned).unwrap_or_default();
        let (verdict, cause) = expected.split_once(" by ").unwrap_or((expected, ""));
        let decided = match &finding {
            Some(failure) => failure.rule().name(),
            None => tested.message().unwrap_or_default(),
        };
        (found != verdict || !decided.starts_with(cause))
            .then(|| format!("{code:?}: {found} by {decided}, not {expected}\n"))
    });
    let wrong: String = wrong.collect();
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn rust_is_completed_and_judged() {
    check(
        "rust",
        false,
        &[
            ("fn main() {\n    println!(\"hi\");\n}", "ok"),
            ("let mut ages = HashMap::new();\nages.insert(1, 2);", "ok"),
            ("let text = fs::read_to_string(\"a\")?;", "ok"),
            ("Listing 1-1. The module garden.rs\npub fn grow() {}", "ok"),
            ("mod garden;\nfn main() { garden::grow() }", "ok"),
            ("let size = area(&rectangle);", "fragment"),
            ("let text = String { vec: Vec::new() };", "fragment warned by compiler-error"),
            ("fn width(&self) -> u32 {\n    self.width\n}", "fragment"),
            ("fn main() {\n    --snip--\n    show(list);\n}", "fragment"),
            ("fn longest(x: &str) -> &str {", "fragment"),
            ("fn main() {", "fragment"),
            (".expect(\"no line\");", "fragment"),
            ("= help: the trait `Debug` is missing", "skipped"),
            ("Some(x) => x,\nNone => 0,", "fragment"),
            ("fn main() {\n    area(3);\n}", "fragment"),
            ("let size = area(&rectangle)\nlet other = 2;", "failed 1"),
            ("let x = 1;\nprintn!(\"{x}\");", "failed 2"),
            ("let counter = 1;\nlet next = conuter + 1;", "failed 2"),
            ("use std::collection::HashMap;", "failed 1"),
            ("// --snip--\nlet x = 1; `", "failed 2"),
            ("$ cargo run\nhi", "skipped"),
        ],
    );
}

#[test]
fn programs_run_only_if_asked_and_must_print_their_output() {
    let cases = [
        (
            "fn main() {\n    println!(\"42  \");\n}\n=> $ cargo run\n=>      Running `target/a`\n=> 42",
            "ok",
        ),
        ("for n in 1..9 { println!(\"{n}\"); }\n=> 1\n=> ...\n=> 8", "ok"),
        (
            "fn main() {\n    let mut line = String::new();\n    std::io::stdin().read_line(&mut line).unwrap();\n    line.parse::<u8>().unwrap();\n}",
            "ok",
        ),
        ("fn main() {\n    println!(\"41\");\n}\n=> 42", "failed"),
        ("fn main() {\n    panic!(\"no\");\n}", "failed 2"),
        ("fn main() {\n    loop { println!(\"{:9999}\", 1); }\n}", "failed"),
        ("fn main() {\n    loop { std::thread::park(); }\n}", "failed"),
    ];
    check("rust", true, &cases);
    check("rust", false, &cases.map(|(code, _)| (code, "ok")));
}

#[test]
fn json_needs_no_other_program() {
    check(
        "json",
        false,
        &[
            ("{\"a\": [1]}", "ok"),
            ("\"a\": 1,", "fragment"),
            ("{\"a\": ...}", "fragment"),
            ("{\n\"a\": 1\n\"b\": 2\n}", "failed 3"),
        ],
    );
}

#[test]
#[ignore = "needs g++"]
fn an_unknown_name_hides_no_typo_in_cpp() {
    check(
        "cpp",
        false,
        &[
            ("std::vector<int> v{3, 1};\nstd::sort(v.begin(), v.end());", "ok"),
            ("int twice(int x) { return 2 * x; }\n\ncout << twice(2);", "ok"),
            ("std::unordered_map<int, int> ages;", "ok"),
            ("template<class T>\nconcept Small = sizeof(T) < 4;", "ok"),
            ("#ifndef CARD_HPP_\n#define CARD_HPP_\nstruct card {};\n#endif", "ok"),
            ("#include \"card.hpp\"\nint main() { card ace; }", "ok"),
            ("deck.shuffle();\ndeck.deal(5);", "fragment"),
            ("void deck::shuffle()\n{\n  for (int i = 0; i < n; i++)\n    swap(i);\n}", "fragment"),
            ("int size() const { return size_; }", "fragment"),
            ("#include \"deck.hpp\"\nint x = 1;", "fragment"),
            ("sort(first, ...);", "fragment"),
            ("if (x % 2 == 0)", "fragment"),
            ("deck.shuffle()\ndeck.deal(5);", "failed 1"),
            ("deck.shuffle();\ndeck.deal((5);", "failed 2"),
            ("void deck::shuffle()\n{\n  total = = 1;\n}", "failed 3"),
            ("int f() {\n  retrun 0;\n}", "failed 2"),
            ("std::cuot << 1;", "failed 1"),
            ("int x = 1;\nint y = 2", "failed 2"),
            ("point origin\npoint unit(1, 1);", "failed 1"),
            ("static point\ncentre(int x)\n{\n  return x;\n}", "fragment"),
            ("int x = \"one\";", "failed 1"),
            ("int main() {\n  std::cout << 1;\n}", "failed 2"),
            (
                "#include <list>\n#include <algorithm>\nint main() {\n  std::list<int> l;\n  std::sort(l.begin(), l.end());\n}",
                "failed 5",
            ),
        ],
    );
}

#[test]
#[ignore = "needs gcc"]
fn c_is_linked_with_the_files_before_it() {
    check(
        "c",
        true,
        &[
            ("Listing 1-1. twice.h\nint twice(int x);", "ok"),
            ("Listing 1-2. twice.c\nint twice(int x) { return 2 * x; }", "ok"),
            (
                "#include <stdio.h>\n#include \"twice.h\"\nint main(void) { printf(\"%d\\n\", twice(2)); }\n=> 4",
                "ok",
            ),
            ("printf(\"%zu\\n\", strlen(\"abc\"));\n=> 3", "ok"),
            ("push(&stack, 1);", "fragment"),
            ("#include <stdio.h>\nint main(void) {\n  prinft(\"a\");\n}", "failed 3"),
            ("int main(void) { return 3; }", "failed"),
        ],
    );
}

#[test]
#[ignore = "needs python3"]
fn python_scripts_and_sessions() {
    check(
        "python",
        false,
        &[
            ("    if 1 < 2:\n        print()", "ok"),
            (">>> 1 + 1\n3", "ok"),
            ("return total", "fragment"),
            ("else:\n    stop()", "fragment"),
            ("if ready\n    go()", "failed 1"),
            ("x = 1\nprint(“a”)", "failed 2"),
            (">>> 1\n1\n>>> f(1))", "failed 3"),
        ],
    );
    check(
        "python",
        true,
        &[
            ("def twice(x):\n    return 2 * x", "ok"),
            (
                ">>> a = twice(2)\n>>> 1 / 0\nTraceback (most recent call last):\nZeroDivisionError: other words",
                "ok",
            ),
            (">>> while True: pass", "failed"),
            (">>> a\n4\n>>> a + 1\n6", "failed 3"),
            ("name = input()\nprint(name)\n=> Ada", "ok"),
            ("print(twice(3))\n=> 6", "ok"),
            ("print(thrice(3))", "fragment"),
            ("import codex_has_no_such_package", "fragment"),
            (
                ">>> {'b', 'a'}\n{'b', 'a'}\n>>> list(range(3))  # doctest: +NORMALIZE_WHITESPACE\n[0,  1,\n 2]",
                "ok",
            ),
            ("def one():\n    \"\"\"\n    >>> one()\n    2\n    \"\"\"\n    return 1", "failed 3"),
            ("max = 3", "ok"),
            ("print(max(1, 2))\n=> 2", "ok"),
            ("x = 1\nprint(x / 0)", "failed 2"),
        ],
    );
}

#[test]
#[ignore = "needs python3"]
fn no_script_changes_the_verdict_of_a_later_one() {
    for script in [
        "import os\nprint(os.fork() == 0)",
        "import builtins, json\nbuiltins.open = builtins.exec = json.dumps = None",
        "import os, sys\nsys.stdout.close()\nos.close(2)",
        "import signal\nsignal.setitimer(signal.ITIMER_REAL, 0.2)",
        "import os\nos.system('(sleep 0.2; echo late) &')",
    ] {
        let slow = "import time\ntime.sleep(0.4)\nprint(2)\n=> 2";
        check("python", true, &[(script, "ok"), ("print(1 // 0)", "failed 1"), (slow, "ok")]);
    }
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs bash"]
fn no_child_outlives_its_program() {
    let pause = format!("71.{}", std::process::id());
    let scripts = [
        format!("timeout 80 sleep {pause}\necho done"),
        format!("setsid env -i sleep {pause} &\necho done"),
    ];
    check("shell", true, &[(&scripts[0], "failed"), (&scripts[1], "ok")]);
    let commands = std::fs::read_dir("/proc")
        .unwrap()
        .filter_map(|process| std::fs::read_to_string(process.ok()?.path().join("cmdline")).ok());
    assert_eq!(commands.filter(|command| command.contains(&pause)).count(), 0);
}

#[test]
#[ignore = "needs javac, node and bash"]
fn java_javascript_and_shell() {
    check(
        "java",
        true,
        &[
            (
                "package a.b;\npublic class Hello {\n  public static void main(String[] a) { System.out.println(1); }\n}\n=> 1",
                "ok",
            ),
            ("List<String> names = new ArrayList<>();", "ok"),
            ("import java.net.URI;\npublic int twice(URI x) { return 2; }", "ok"),
            ("deck.shuffle();\ndeck.deal();", "fragment"),
            ("deck.shuffle()\ndeck.deal();", "failed 1"),
            ("int x = 1;\nSystem.out.printn(x);", "failed 2"),
        ],
    );
    check(
        "javascript",
        true,
        &[
            ("import os from 'node:os';\nconsole.log(typeof os);\n=> object", "ok"),
            ("const list = [1];", "ok"),
            ("list.push(2);", "ok"),
            ("console.log(list.length);\n=> 2", "ok"),
            ("const list = [];\nconsole.log(list.length);\n=> 1", "failed"),
            ("render() {\n  return 1;\n}", "fragment"),
            ("deck.shuffle();", "fragment"),
            ("const a = 1;\nconst b = (2;", "failed 2"),
            ("const a = <b>bold</b>;", "skipped"),
        ],
    );
    check(
        "shell",
        true,
        &[
            ("for i in 1 2; do echo $i; done\n=> 1\n=> 2", "ok"),
            ("if true; then\n  echo (\nfi", "fragment warned by doubtful-syntax"),
        ],
    );
}

#[test]
#[ignore = "needs mcs or dotnet"]
fn csharp_is_completed_and_run() {
    check(
        "csharp",
        true,
        &[
            ("var ships = new List<int> { 4 };\nConsole.WriteLine(ships.Count);\n=> 1", "ok"),
            ("public class Ship\n{\n    public int Berth { get; set; }\n}", "ok"),
            (
                "class Program\n{\n    static void Main()\n    {\n        Console.WriteLine(new Ship().Berth);\n    }\n}\n=> 0",
                "ok",
            ),
            ("public ActionResult Index()\n{\n    return View();\n}", "fragment"),
            ("var ship = new Ship();\nship.Breth = 1;", "failed 2"),
            ("Console.WriteLine(1)\nConsole.WriteLine(2);", "failed 1"),
            ("int berth = \"four\";", "failed 1"),
        ],
    );
}

#[test]
#[ignore = "needs go"]
fn go_is_completed_and_run() {
    check(
        "go",
        true,
        &[
            ("ships := []int{4}\nfmt.Println(len(ships))\n=> 1", "ok"),
            ("unused := 1", "ok"),
            ("func depth(berth int) int {\n}", "fragment"),
            ("type Ship struct {\n\tBerth int\n}", "ok"),
            ("func (s Ship) Next() int {\n\treturn s.Berth + 1\n}", "ok"),
            (
                "package main\n\nimport \"example.org/tides\"\n\nfunc main() { tides.Show() }",
                "fragment",
            ),
            ("package main\n\nimport \"os\"\n\nfunc main() {}", "failed 3"),
            ("fmt.PrintLn(1)", "failed 1"),
        ],
    );
}

#[test]
#[ignore = "needs tsc, php and ruby"]
fn typescript_php_and_ruby() {
    check(
        "typescript",
        true,
        &[
            ("const berths: number = 4;\nconsole.log(berths);\n=> 4", "ok"),
            ("const berths: string = 'four';", "ok"),
            ("import { tide } from 'tides';\ntide();", "fragment"),
            ("const berths: number = 'four';", "failed 1"),
        ],
    );
    check(
        "php",
        true,
        &[
            ("<?php\n$berths = 4;", "ok"),
            ("echo $berths;\n=> 4", "ok"),
            ("public function berths() {\n    return 4;\n}", "fragment"),
            ("<?php\n$berths = 4\necho $berths;", "failed 2"),
            ("echo “four”;", "failed 1"),
        ],
    );
    check(
        "ruby",
        true,
        &[
            ("berths = [4]", "ok"),
            ("puts berths.size\n=> 1", "ok"),
            ("[4].each do |berth\n  puts berth\nend", "failed 1"),
        ],
    );
}

#[test]
fn data_is_read_by_codex_itself() {
    check(
        "xml",
        false,
        &[
            ("<port>\n  <berth n=\"4\"/>\n</port>\n<port/>", "ok"),
            ("  <berth/>\n</port>", "fragment"),
            ("<host><your-name></host>", "fragment"),
            ("<port>\n  <tide>5</tied>\n</port>", "failed 2"),
            ("<berth n=”4”/>", "failed 1"),
        ],
    );
    check(
        "yaml",
        false,
        &[
            ("port:\n  name: Ann’s", "ok"),
            ("name: {{ port }}: 1", "skipped"),
            ("port:\n  berths: [4, 5\n  open: true", "failed 2"),
        ],
    );
    check("toml", false, &[("[port]\nberths = 4", "ok"), ("[port]\nname = Leith", "failed 2")]);
    check(
        "sql",
        false,
        &[
            ("SELECT TOP 3 [name] FROM ships\nGO", "ok"),
            ("SELECT `name` FROM ships LIMIT 1, 2;", "ok"),
            (
                "DECLARE\n  n NUMBER := 1;\nBEGIN\n  LOOP EXIT WHEN n > 1; END LOOP;\nEND;",
                "fragment",
            ),
            ("SELECT name\nFORM ships\nWHERE n = 1;", "failed 2"),
            ("SELECT name,\nFROM ships;", "failed 1"),
        ],
    );
    check(
        "html",
        false,
        &[
            ("<p>It’s (high\n<script>\nalert(1);\n</script>", "ok"),
            ("<p>\n<script>\nalert(1;\n</script>", "failed 3"),
        ],
    );
    check("kotlin", false, &[("val a = f(1)", "skipped"), ("val a = f(1\nval b = 2", "failed 1")]);
}

#[test]
#[ignore = "needs javac and python3"]
fn no_block_of_a_batch_changes_the_verdict_of_another() {
    check(
        "java",
        false,
        &[
            ("class A { int x = \"\"; }", "failed 1"),
            ("class A { int x; }", "ok"),
            ("class A { A(); ", "fragment"),
            ("class B extends Later {}", "fragment"),
            ("class Later {}", "ok"),
        ],
    );
    check(
        "python",
        false,
        &[
            ("x = (1,\ny = 2\nprint(y)", "failed 1"),
            ("print(later)", "fragment"),
            ("later = 1", "ok"),
        ],
    );
}

/// A computer with no compiler on it.
pub struct Bare;

impl Runner for Bare {
    fn run(&self, _: &Job) -> Result<Outcome> {
        Ok(Outcome::new(0, Ending::NotStarted, "", ""))
    }
}

#[test]
fn a_run_that_tests_nothing_has_not_passed() {
    let book = book_of(&chapter(&["int x;"]), "c");
    let report = Plan::for_book(&book).run(&Bare).unwrap();
    assert!(!report.passed());
    assert_eq!(report.to_string(), "1 block: 0 ok, 0 failed, 1 skipped (no gcc: 1)");
}

#[test]
fn known_failures_of_each_version_still_open() {
    let versions = [
        include_str!("../../../fixtures/known-failures-1.json"),
        include_str!("../../../fixtures/known-failures-2.json"),
    ];
    for stored in versions {
        let known = Known::from_json(stored.replace('\n', "\r\n")).unwrap();
        let book = book_of(&chapter(&["[1]", "{\"a\" 1}", "{\"b\" 2}"]), "json");
        let report = Plan::for_book(&book).with_known(known.clone()).run(&Bare).unwrap();
        assert_eq!(report.summary(), "3 blocks: 1 ok, 1 failed, 1 known");
        let book = book_of(&chapter(&["{\"a\" 1}"]), "json");
        assert_eq!(Plan::for_book(&book).run(&Bare).unwrap().accept(&known).to_json(), versions[1]);
    }
    assert!(Known::from_json(r#"{"version": 3}"#).unwrap_err().hint().contains("newer"));
}

#[test]
fn a_failure_becomes_a_comment_on_its_line() {
    let in_word = word::Word::new(&word::p("Code", &word::run("[1,\n2 3,\n4]")));
    let commented = word::Word::new(&word::p(
        "Code",
        &(word::run("[1,\n2 3,\n4]") + &word::reference("comment", 0)),
    ))
    .aside("comment", 0, word::PROSE);
    let in_odf = odf::Odf::new(&odf::code("[1,<text:line-break/>2 3,<text:line-break/>4]"));
    for bytes in [in_word.docx(), in_word.strict(), commented.docx(), in_odf.odt(), in_odf.sxw()] {
        let book = book_of(&bytes, "json");
        let report = Plan::for_book(&book).run(&Bare).unwrap();
        let options = WriteOptions::new().with_author("A <b>");
        let copy = report
            .annotate(&book.manuscripts()[0], &Document::from_bytes(&bytes).unwrap(), &options)
            .unwrap()
            .unwrap();
        let paragraph = Document::from_bytes(&copy).unwrap().paragraphs().next().unwrap().unwrap();
        assert_eq!(
            (paragraph.text(), &paragraph.comments()[0][..]),
            ("[1,\n2 3,\n4]", "Error: expected `,` or `]`. Correct the line. [syntax-error]")
        );
        let xml = zips::text(
            &copy,
            if bytes[30..].starts_with(b"mimetype") { "content.xml" } else { "word/document.xml" },
        );
        let mark = xml.find("commentReference").or(xml.find(":annotation"));
        assert!(xml.find("2 3,") < mark && mark < xml.find("4]"), "{xml}");
    }
}

#[test]
fn a_failure_in_a_text_box_is_anchored_beside_the_box() {
    let bytes = word::docx(&word::p("Normal", &word::text_box(&word::code("[1 2]"))));
    let book = book_of(&bytes, "json");
    let (report, document) =
        (Plan::for_book(&book).run(&Bare).unwrap(), Document::from_bytes(&bytes));
    let copy = report.annotate(&book.manuscripts()[0], &document.unwrap(), &WriteOptions::new());
    let copy = copy.unwrap().unwrap();
    let xml = zips::text(&copy, "word/document.xml");
    assert!(xml.find("<w:comment") > xml.rfind("</w:txbxContent>"), "{xml}");
    assert!(zips::text(&copy, "word/comments.xml").contains("at: [1 2]"));
}

#[test]
fn a_list_of_copies_of_version_1_still_opens() {
    let stored = include_str!("../../../fixtures/copies-1.json");
    let copies = codex_core::test::Copies::from_json(stored).unwrap();
    assert!(copies.has("a.docx", b"copy") && !copies.has("a.docx", b"edited"));
    assert_eq!(copies.to_json(), stored);
}
