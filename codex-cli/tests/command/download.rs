//! `--auto` and `--layout`, and what a newcomer meets first.

use codex_fixtures::escape;
use codex_fixtures::odf::{PROSE, caption, code, odt};

use crate::folder::Folder;

const HIVES: &str = "import sys\nharvest = [12, 7]\nprint(sum(harvest), file=sys.stderr)";

fn chapter(listings: &[(&str, &str)]) -> Vec<u8> {
    let block = |(title, text): &(&str, &str)| {
        let title = if title.is_empty() { String::new() } else { caption(title) };
        [PROSE, &title, &code(&escape(text))].concat()
    };
    odt(&listings.iter().map(block).collect::<String>())
}

fn names(folder: &Folder, options: &str) -> Vec<String> {
    let list = folder.run(&format!("--list {options}")).ok().stdout;
    list.lines().skip(1).map(|line| line.split('\t').next().unwrap().to_owned()).collect()
}

#[test]
fn a_layout_gives_files_the_books_names_within_the_folder() {
    let folder = Folder::new();
    let (header, program) = (
        "#ifndef HIVE_H\n#define HIVE_H\nint frames(void);\n#endif",
        "#include \"Hive.h\"\nint main(void) { return frames(); }",
    );
    folder.write(
        "book/1.odt",
        chapter(&[
            ("Listing 1-1. A hive", header),
            ("Listing 1-2. A first honey.py", HIVES),
            ("Listing 1-3. A better honey.py", HIVES),
            ("", HIVES),
        ]),
    );
    folder.write(
        "book/last words.odt",
        chapter(&[
            ("", program),
            ("", &format!("# ../../honey.py\n{HIVES}")),
            ("", &format!("# .git/honey.py\n{HIVES}")),
        ]),
    );
    assert_eq!(
        names(&folder, "-a --layout {chapter}/{name} book"),
        [
            "01/Hive.h",
            "01/honey.py",
            "01/honey-2.py",
            "01/snip0101.py",
            "last words/snip01.cpp",
            "last words/snip02.py",
            "last words/snip03.py"
        ]
    );
    assert_eq!(
        names(&folder, "-a --layout {document}/{number}.txt book")[2..4],
        ["1/1-3.txt", "1/snip0101.txt"]
    );
    folder.run("--layout {chaptre}/{name} book").expect(2, &["{chapter}"]);
    for outside in ["../{name}", "/{name}", ".git/{name}"] {
        folder.run(&format!("--layout {outside} book")).expect(2, &["below the output directory"]);
    }
}

#[test]
fn a_sync_with_no_options_takes_those_of_the_record() {
    for first in ["", "-a --layout ch{chapter}/{name}"] {
        let folder =
            Folder::with(chapter(&[("Listing 1-1. The file hives.json", "{\"north\": 12}")]));
        folder.run(&format!("--sync -o code {first} doc.odt")).ok();
        let before = folder.state("code");
        let run = folder.run("--sync --test -o code doc.odt").ok();
        assert!(run.stdout.contains("1 ok"));
        assert_eq!(run.stderr.contains("its files were made with"), !first.is_empty());
        assert_eq!(folder.state("code"), before);
    }
}

#[test]
fn a_preface_draws_only_a_note_and_the_guess_is_told_once() {
    let folder = Folder::new();
    folder.write("book/0.odt", odt(PROSE));
    folder.write("book/1.odt", chapter(&[("Listing 1-1. Honey", HIVES)]));
    let said = folder.run("-a --strict -o code book").ok().stderr;
    assert!(
        said.contains("note: book/0.odt: no code") && said.matches("-f auto chose").count() == 1,
        "{said}"
    );
    folder.run("-a --strict -o code book/0.odt").expect(1, &["[no-code]"]);
}

#[test]
fn one_numbered_line_loses_its_number_as_its_program_does() {
    let program =
        "1. import sys\n2. frames = int(sys.argv[1])\n3. jars = frames * 3\n4. print(jars)";
    let folder =
        Folder::with(chapter(&[("", program), ("", "3. jars = frames * 3"), ("", "3 * frames")]));
    folder.run("-a -o code doc.odt").ok();
    let files =
        folder.state("code").into_values().map(|(bytes, _)| String::from_utf8(bytes).unwrap());
    assert_eq!(Vec::from_iter(files)[1..], ["jars = frames * 3\n", "3 * frames\n"]);
}
