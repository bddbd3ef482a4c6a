//! `-f auto` and `-l auto` on ordinary documents: each listing is one block, in its own language.

use codex_core::book::{Book, Memory, Options};
use codex_core::{Config, Extractor, Language};
use codex_fixtures::{odf, word};

use crate::{extract, rewritten};

const PROSE: &str = "This paragraph explains at some length what the reader is going to see in the next part of the text.";

fn detector() -> Extractor {
    Extractor::new(Config::new().with_detect(true)).unwrap()
}

fn plain(text: &str) -> String {
    text.split('\n').map(|line| word::p("Normal", &word::run(line))).collect()
}

/// The blocks of a document that has all of this in the body font.
fn found(text: &str) -> Vec<String> {
    let document = word::docx(&plain(&format!("{PROSE}\n{text}\n{PROSE}")));
    extract(&detector(), document)
        .blocks()
        .iter()
        .map(|block| block.code().trim_end().to_owned())
        .collect()
}

#[test]
fn short_prose_parts_two_pieces_of_code() {
    let [first, second] =
        ["SELECT name FROM boats WHERE length > 12;", "DELETE FROM boats WHERE name = 'Gull';"];
    for between in [
        "7. Remove boat 'Gull'",
        "Delete the boat called 'Gull'",
        "Запрос:",
        "boats.sql:",
        "Solution:",
    ] {
        assert_eq!(found(&format!("{first}\n{between}\n{second}")), [first, second], "{between}");
    }
    assert_eq!(found(&format!("a) {first}\nb) {second}")).len(), 2);
}

#[test]
fn comments_and_quiet_statements_do_not() {
    for program in [
        "Sub Tidy()\nDim total As Long\ntotal = Range(\"A1\").Value\n'Now we clear what is left of the old sheet\nActiveSheet.Cells.Clear\nDebug.Print total\nEnd Sub",
        "level = zeros(1, 24);\nfprintf('%d', level);\n%Work out the mean of the whole day\nmean_level = sum(level) / 24;\ndisp(mean_level);",
        "import tides\ndef greet(chat):\n    chat.answer(\"Добрый день! \"\n                \"Напишите название порта чтобы получить подробную таблицу приливов на эту неделю\")",
        "labels.de {\n   1 = frei zugänglich\n   2 = nur im Hafen\n}",
    ] {
        assert_eq!(found(program), [program]);
    }
}

#[test]
fn one_line_can_be_code() {
    for line in [
        "harbour.berths.max=12",
        "tidecalc --station 4 -v levels.csv",
        "./gradlew bootRun",
        "[{\"boat\":\"Gull\",\"length\":12}]",
        "USE HARBOUR;",
    ] {
        assert_eq!(found(line), [line]);
    }
}

#[test]
fn formulas_and_blanks_to_fill_are_none() {
    for text in [
        "<signature>\n<first name> <surname>",
        "h(t) = A · cos(ω t + φ)\nω = 2π / T",
        "## data: x\n## df = 1, p = 0.007",
    ] {
        assert_eq!(found(text), [""; 0]);
    }
}

#[test]
fn an_excerpt_keeps_its_indentation_behind_its_numbers() {
    let text = format!(
        "1. def fee(boat):\n2.     rate = RATES[boat.kind]\n3.     return rate * 2\n{PROSE}\n2.     rate = RATES[boat.kind]\n3.     return rate * 2"
    );
    assert_eq!(found(&text)[1], "    rate = RATES[boat.kind]\n    return rate * 2");
}

#[test]
fn a_table_with_a_row_for_each_line_is_one_block_and_takes_edits() {
    let lines = ["int fee(int days) {", "    int rate = 12;", "    return rate * days;", "}"];
    let rows = || lines.iter().zip(1..).map(|(line, number): (_, u8)| (number.to_string(), *line));
    let in_word: String =
        rows().map(|(number, line)| word::table(&[&plain(&number), &plain(line)])).collect();
    let paragraph =
        |text: &str| odf::p("Standard", &text.replace("    ", "<text:s text:c=\"4\"/>"));
    let in_writer: String =
        rows().map(|(number, line)| odf::table(&[&paragraph(&number), &paragraph(line)])).collect();
    let code = lines.join("\n") + "\n";
    for document in [
        word::docx(&(plain(PROSE) + &in_word.replace("</w:tbl><w:tbl>", ""))),
        odf::odt(
            &(paragraph(PROSE)
                + &in_writer.replace("</table:table><table:table><table:table-column/>", "")),
        ),
    ] {
        assert_eq!(
            Vec::from_iter(
                extract(&detector(), &document).blocks().iter().map(|block| block.code())
            ),
            [&code]
        );
        rewritten(&detector(), &document, &code.replace("12", "15")).unwrap();
        for changed in [
            code.replace("    int rate = 12;\n", ""),
            code.replace("12;\n", "12;\n    rate++;\n"),
            code.replace("12;\n   ", "12;"),
        ] {
            assert!(
                rewritten(&detector(), &document, &changed).unwrap_err().message().contains("row"),
                "{changed}"
            );
        }
    }
}

#[test]
fn a_style_for_output_is_known_in_other_languages() {
    for name in ["Programmausgabe", "Salida del programa", "程序输出"] {
        let styles = odf::style(name, "Standard", odf::COURIER);
        let document =
            odf::Odf::new(&(odf::code("print(fee(12))") + &odf::p(name, "fee(12) = 144;")))
                .styles(&styles)
                .odt();
        let book = Book::open(
            ["a"],
            &Memory::new().with_file("a", document),
            &Options::new().with_guesses(true),
        )
        .unwrap();
        assert_eq!(
            Vec::from_iter(book.blocks().map(|block| block.block().code())),
            ["print(fee(12))\n"],
            "{name}"
        );
    }
}

#[test]
fn languages_are_told_by_their_marks() {
    for (code, name) in [
        ("protocol Gauge {\n    func read(station: Int) -> Double\n}", "swift"),
        ("@interface Gauge : NSObject\n- (double)read;\n@end", "objective-c"),
        ("x = linspace(0, 1);\nplot(x, x.^2);", "matlab"),
        ("Get-ChildItem logs | Remove-Item", "powershell"),
        ("[package]\nname = \"tides\"\nedition = 2024", "toml"),
        ("; The harbour\n[Server]\nhost = tides.example.org", "ini"),
        ("FROM debian:12\nRUN apt-get update", "dockerfile"),
        ("<berth id=\"4\">\n  <boat name=\"Gull\"/>\n</berth>", "xml"),
        ("<form>\n  <input name=\"boat\">\n</form>", "html"),
        ("global:\n  interval: 15s\njobs:\n  - name: tides", "yaml"),
        ("-- The longest\nSELECT max(length) FROM boats", "sql"),
        ("if level ~= 0 then\n  print(level)\nelseif dry then\n  local n = 1\nend", "lua"),
        ("pragma solidity ^0.8.0;\ncontract Toll { uint fee; }", ""),
        ("server.port=8080\nserver.name=tides", ""),
    ] {
        let extractor =
            Extractor::new(Config::builtin("default").unwrap().with_auto_language()).unwrap();
        let language = extract(&extractor, word::docx(&word::code(code))).blocks()[0].language();
        assert_eq!(language.map_or("", Language::name), name, "{code}");
    }
}

#[test]
fn a_file_name_after_an_arrow_is_no_code() {
    let code = "class Tide:\n    def height(self):\n        return self.level * 2";
    for label in ["-> tide.py", "=> tide.py:", "→tide.py", "• File: tide.py"] {
        assert_eq!(found(&format!("{label}\n{code}")), [code], "{label}");
    }
}
