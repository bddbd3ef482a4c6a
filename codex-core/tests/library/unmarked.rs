//! Code that no style marks, found by its look and its text, and the language of each block.

use codex_core::book::{Book, Memory, Options};
use codex_core::{Config, Document, Extractor, Survey};
use codex_fixtures::word::{self, p, run, run_with};

use crate::{extract, rewritten};

const PROSE: [&str; 2] = [
    "The program below adds up the numbers, and then it prints what it has found.",
    "Das Ergebnis steht danach in der Tabelle, die wir im nächsten Abschnitt besprechen.",
];
const C: &str = "int total = 0;\n// add them all up\nfor (int i = 0; i < n; i++) {\n\n    total += values[i];\n}";

fn lines(text: &str) -> String {
    text.split('\n').map(|line| p("Normal", &run(line))).collect()
}

fn amid_prose(xml: &str) -> Vec<u8> {
    word::docx(&(lines(PROSE[0]) + xml + &lines(PROSE[1])))
}

/// By the configuration as it is when it has been saved and read again.
fn saved_guess(document: &[u8]) -> Extractor {
    let config = Survey::of(&Document::from_bytes(document).unwrap()).unwrap().suggest_config();
    Extractor::new(Config::from_xml(config.to_xml().unwrap()).unwrap()).unwrap()
}

fn found(document: &[u8]) -> Vec<String> {
    let book = Book::open(
        ["a"],
        &Memory::new().with_file("a", document),
        &Options::new().with_config_name("auto"),
    )
    .unwrap();
    let codes: Vec<_> =
        book.blocks().map(|block| block.block().code().trim_end().to_owned()).collect();
    let again = extract(&saved_guess(document), document);
    assert!(again.blocks().iter().map(|block| block.code().trim_end()).eq(&codes));
    codes
}

fn shapes() -> [Vec<u8>; 3] {
    let after_break = p("Normal", &run(&format!("{}\n{C}", PROSE[0])));
    [amid_prose(&lines(C)), amid_prose(&word::table(&[&lines(C)])), amid_prose(&after_break)]
}

#[test]
fn code_in_the_body_font_keeps_its_comments_and_blank_lines() {
    shapes().iter().for_each(|document| assert_eq!(found(document), [C]));
}

#[test]
fn code_that_was_found_by_its_text_can_be_written_back() {
    let code = C.replace("total = 0", "total = 1;\nint other = 2");
    for document in shapes() {
        assert_eq!(
            found(&rewritten(&saved_guess(&document), &document, &format!("{code}\n")).unwrap()),
            [code.as_str()]
        );
    }
}

#[test]
fn a_command_on_its_own_is_code_and_a_sentence_about_one_is_not() {
    for command in ["sudo apt install nginx", "npm install react", "ada@host:~$ ls -l"] {
        assert_eq!(found(&amid_prose(&lines(command))), [command]);
    }
    assert!(
        found(&amid_prose(&lines("git is the tool that keeps the history of our files.")))
            .is_empty()
    );
}

#[test]
fn a_typed_list_whose_items_end_with_a_semicolon_is_prose() {
    for dash in ["-", "–", "—"] {
        let items =
            ["титульный лист", "содержание", "введение", "заключение (выводы)", "Oracle и другие"];
        let list = items.map(|item| format!("{dash} {item};")).join("\n");
        assert_eq!(found(&amid_prose(&lines(&list))), [""; 0], "{dash}");
    }
}

#[test]
fn prose_in_a_fixed_pitch_font_and_tables_of_names_are_left_out() {
    let courier = |text| {
        p("Normal", &run_with(r#"<w:rFonts w:ascii="Courier New" w:hAnsi="Courier New"/>"#, text))
    };
    assert!(found(&amid_prose(&PROSE.map(courier).concat())).is_empty());
    let row = |name| word::table(&[&courier(name), &lines("Returns the number of items.")]);
    assert!(found(&amid_prose(&(row("size()") + &row("max_size")))).is_empty());
}

#[test]
fn line_numbers_are_left_out_but_for_those_of_basic() {
    let code = "int main() {\n    puts(\"hi\");\n}";
    let typed: Vec<_> =
        (1..).zip(code.lines()).map(|(number, line)| format!("{number} {line}")).collect();
    assert_eq!(found(&amid_prose(&lines(&typed.join("\n")))), [code]);
    assert_eq!(found(&amid_prose(&word::table(&[&lines("1\n2\n3"), &lines(code)]))), [code]);
    let basic = "1 LET A = 0\n2 PRINT \"HELLO\"; A\n3 GOTO 2";
    assert_eq!(found(&word::docx(&word::code(basic))), [basic]);
}

#[test]
fn a_numbered_listing_is_not_cut_at_blank_lines_or_at_lines_that_read_as_prose() {
    let code = "import random\n\ntries = 0\n\ndef wins(a, b):\n    return (a and b) or not a and not b\n\n\
                while tries < 3:\n    tries = tries + 1\n    if wins(tries, random.random()):\n        break\n\nfinish()";
    let numbered: Vec<_> =
        code.split('\n').zip(1..).map(|(line, number)| format!("{number:2}. {line}")).collect();
    assert_eq!(found(&amid_prose(&lines(&numbered.join("\n")))), [code]);
}

#[test]
fn a_numbered_step_in_words_does_not_join_the_commands_before_it() {
    let steps = "1. git init\n2. git add -A\n3. git commit -m first\n4. Open the page in your browser and sign in.";
    let blocks = found(&amid_prose(&lines(steps)));
    assert_eq!(blocks, ["git init\ngit add -A\ngit commit -m first"]);
}

#[test]
fn code_keeps_its_closing_bracket_and_the_plain_words_nested_in_it() {
    for code in [
        "fn main() {\n    let words: Vec<String> = read().collect();\n    dbg!(words);\n}",
        "fn all() -> Vec<u8> {\n    let mut answers = Vec::new();\n    answers.push(1);\n    answers\n}",
        "DROP TRIGGER IF EXISTS count_rows;\nCREATE OR REPLACE TRIGGER count_rows\n\tafter\n\tinsert or\n\tdelete\n\ton orders for each statement\n\texecute function count_rows();",
        "[package]\nname = \"hello\"\nversion = \"0.1.0\"\n[dependencies]",
    ] {
        assert_eq!(found(&amid_prose(&lines(&format!("{code}\nA first try")))), [code]);
    }
}

#[test]
fn a_lead_in_after_code_is_not_part_of_it() {
    for lead in ["Output:", "Zweiter Versuch:"] {
        assert_eq!(found(&amid_prose(&lines(&format!("{C}\n{lead}\n{C}")))), [C, C]);
    }
}

#[test]
fn jottings_after_dashes_are_not_yaml() {
    let jottings =
        "- Pages:\n- list view\n- create view\n- update view\n- delete view\n- detail view";
    assert_eq!(found(&amid_prose(&lines(jottings))), [""; 0]);
    let yaml = "- name: Install the server\n  apt:\n    name: nginx\n    state: present";
    assert_eq!(found(&amid_prose(&lines(yaml))), [yaml]);
}

#[test]
fn each_block_gets_the_extension_of_its_own_language() {
    let blocks = [
        ("#include <iostream>\nint main() { std::cout << 1; }", ".cpp"),
        ("def area(self):\n    return self.width * 2", ".py"),
        ("fn main() {\n    let mut x = vec![1];\n}", ".rs"),
        ("{\"name\": \"Ada\"}", ".json"),
        ("SELECT name FROM people WHERE age > 3;", ".sql"),
        ("$ make\ncc -o a a.c", ".txt"),
    ];
    let document = word::docx(&blocks.map(|(code, _)| word::code(code) + word::PROSE).concat());
    let extractor =
        Extractor::new(Config::builtin("default").unwrap().with_auto_language()).unwrap();
    let names: Vec<_> = extract(&extractor, document)
        .blocks()
        .iter()
        .map(|block| block.file_name()[6..].to_owned())
        .collect();
    assert_eq!(names, blocks.map(|(_, extension)| extension));
}

#[test]
fn a_class_diagram_and_a_list_of_words_have_no_language() {
    for text in ["<<Iterable<Tide>>>\nAlmanac", "\"high water\", \"low water\""] {
        let files = Memory::new().with_file("a", amid_prose(&word::code(text)));
        let book = Book::open(["a"], &files, &Options::new().with_guesses(true)).unwrap();
        assert_eq!(book.blocks().next().unwrap().block().language(), None, "{text}");
    }
}

#[test]
fn a_line_above_a_block_names_its_language_unless_it_says_example() {
    let code = word::code("if (amount > balance) {\n    throw new IllegalStateException();\n}");
    for (label, extension) in [("Kotlin:", ".kt"), ("cs", ".cs"), ("Ex:", ".java")] {
        let files = Memory::new().with_file("a", amid_prose(&(lines(label) + &code)));
        let book = Book::open(["a"], &files, &Options::new().with_guesses(true)).unwrap();
        assert_eq!(book.blocks().next().unwrap().block().file_name()[6..], *extension);
    }
}

#[test]
fn prose_that_was_left_in_the_code_style_parts_the_listings() {
    use codex_fixtures::word;
    let line = |font: &str, text: &str| {
        word::p("Code", &word::run_with(&format!(r#"<w:rFonts w:ascii="{font}"/>"#), text))
    };
    let sentence = "That was the first way to ring the bell, and it is the one that most of our readers will have met.";
    let heading =
        word::p_with("Code", r#"<w:outlineLvl w:val="1"/>"#, &word::run("Another way to ring"));
    for (first, between, count) in [
        ("ring(1);", line("Arial", sentence), 2),
        ("ring(1);", heading, 2),
        ("ring(1);", line("Courier New", sentence), 1),
        ("/* Rings once.", line("Arial", sentence), 1),
    ] {
        let body = [
            word::PROSE.to_owned(),
            line("Courier New", first),
            between,
            line("Courier New", "peal(2);"),
        ]
        .concat();
        let files = codex_core::book::Memory::new().with_file("a.docx", word::docx(&body));
        let options = codex_core::book::Options::new().with_config_name("auto");
        assert_eq!(
            codex_core::book::Book::open(["a.docx"], &files, &options).unwrap().blocks().count(),
            count,
            "{body}"
        );
    }
}
