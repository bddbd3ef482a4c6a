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
    list.lines().map(|line| line.split('\t').next().unwrap().to_owned()).collect()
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
            "last words/snip01.c",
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
