//! Times the editor beside Python's odfdo, each from opening or creating a file to saving it.
//!
//! `pip install odfdo && cargo bench --bench editor`

mod timing;

use std::{fs, path::Path, process::Command};

use codex_core::Result;
use codex_core::edit::{Editor, Kind, NewTable};
use timing::{median, run, seconds};

const COLUMNS: usize = 10;
const LINE: &str = "Dear {name}, here are some more words, which make this about as long as a short paragraph of a letter is.";

/// The table is added while it is empty, since odfdo takes minutes to move a full one.
const FILL: &str = "import sys, odfdo
document = odfdo.Document('spreadsheet'); document.body.clear(); table = odfdo.Table('Data')
document.body.append(table)
table.set_values([[row * 10 + column for column in range(10)] for row in range(int(sys.argv[2]))])
document.save(sys.argv[1] + '.ods')";

const REPLACE: &str = "import sys, odfdo
document = odfdo.Document(sys.argv[1]); document.body.replace('[{]name[}]', 'Ann'); document.save(sys.argv[1] + '.odt')";

fn fill(path: &Path, rows: usize) -> Result<()> {
    let mut editor = Editor::new(Kind::Spreadsheet)?;
    let sheet = editor.append(NewTable::new("Data", 1, 1))?;
    editor.set_values(
        sheet,
        "A1",
        (0..rows).map(|row| (0..COLUMNS).map(move |column| row * COLUMNS + column)),
    )?;
    editor.write_to(fs::File::create(path.with_extension("ours")).unwrap())
}

fn replace(path: &Path, lines: usize) -> Result<()> {
    let mut editor = Editor::from_bytes(fs::read(path).unwrap())?;
    assert_eq!(editor.replace_text("{name}", "Ann")?, lines);
    editor.write_to(fs::File::create(path.with_extension("ours")).unwrap())
}

fn letter(lines: usize) -> Result<Vec<u8>> {
    let mut editor = Editor::new(Kind::Text)?;
    (0..lines)
        .try_for_each(|number| editor.append(format!("{number} {LINE}").as_str()).map(drop))?;
    editor.to_bytes()
}

fn main() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("letter.odt");
    let python = |script: &str, size: usize| {
        run(Command::new("python3").args(["-c", script]).arg(&path).arg(size.to_string()))
    };
    type Work = fn(&Path, usize) -> Result<()>;
    println!("| Work | codex | odfdo ÷ codex | ÷ time for a tenth |\n|---|---|---|---|");
    for (name, ours, theirs, size) in [
        ("100,000 cells", fill as Work, FILL, 10_000),
        ("replacing in 10 MB", replace, REPLACE, 80_000),
    ] {
        let time = |size| {
            fs::write(&path, letter(size).unwrap()).unwrap();
            median((0..5).map(|_| seconds(|| ours(&path, size).unwrap())))
        };
        let (small, large) = (time(size / 10), time(size));
        // Starting Python is no part of the work.
        let other = python(theirs, size) - python("import odfdo", 0);
        println!("| {name} | {large:.2} s | {:.1} | {:.1} |", other / large, large / small);
    }
}
