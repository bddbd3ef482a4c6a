//! Times `codex --json` on generated books beside `unzip -p`, and beside odfdo if Python has it.
//!
//! `cargo bench --bench speed`

mod timing;

use std::process::{Command, Stdio};
use std::{fs, path::Path};

use codex_fixtures::book;
use timing::{median, run, seconds};

const CODEX: &str = env!("CARGO_BIN_EXE_codex");
const ROUNDS: usize = 9;

/// Prints the text of each paragraph of code, which is less than codex does.
const ODFDO: &str = "import sys, odfdo
for path in sys.argv[1:]:
    for paragraph in odfdo.Document(path).body.get_paragraphs(style='Code'):
        print(paragraph.inner_text)";

fn peak_mebibytes(arguments: &[&Path]) -> String {
    let time = Command::new("time")
        .args(["-f", "%M", CODEX, "-q", "--json"])
        .args(arguments)
        .stdout(Stdio::null())
        .output();
    let kibibytes = time
        .ok()
        .and_then(|output| String::from_utf8(output.stderr).ok()?.trim().parse::<u32>().ok());
    kibibytes.map_or("-".to_owned(), |kibibytes| format!("{} MiB", kibibytes / 1024))
}

fn reading(name: &str, extension: &str, chapters: usize, listings: usize) {
    let folder = tempfile::tempdir().unwrap();
    let (build, parts): (fn(_, _) -> _, _) = match extension {
        "odt" => (book::odt, ["content.xml", "styles.xml"]),
        _ => (book::docx, ["word/document.xml", "word/styles.xml"]),
    };
    let files: Vec<_> = (1..=chapters)
        .map(|chapter| folder.path().join(format!("{chapter}.{extension}")))
        .collect();
    (1..)
        .zip(&files)
        .for_each(|(chapter, file)| fs::write(file, build(chapter, listings)).unwrap());

    let (mut codex, mut unzip) = (Command::new(CODEX), Command::new("unzip"));
    codex.args(["-q", "--json"]).args(&files);
    unzip.arg("-p").arg(folder.path().join("*")).args(parts);
    let megabytes = unzip.output().unwrap().stdout.len() as f64 / 1e6;
    let pairs: Vec<_> = (0..ROUNDS).map(|_| (run(&mut codex), run(&mut unzip))).collect();
    let mut auto = Command::new(CODEX);
    auto.args(["-q", "--json", "-f", "auto"]).args(&files);
    let guessing = median((0..ROUNDS).map(|_| run(&mut auto) / run(&mut codex)));
    let has_peer = extension == "odt"
        && Command::new("python3")
            .args(["-c", "import odfdo"])
            .output()
            .is_ok_and(|output| output.status.success());
    let peer = has_peer.then(|| {
        median((0..3).map(|_| {
            run(Command::new("python3").args(["-c", ODFDO]).args(&files)) / run(&mut unzip)
        }))
    });
    println!(
        "| {name} | {megabytes:.1} MB | {:.0} ms | {:.2} | {} | {guessing:.2} | {} |",
        1e3 * median(pairs.iter().map(|pair| pair.0)),
        median(pairs.iter().map(|(ours, theirs)| ours / theirs)),
        peer.map_or("-".to_owned(), |ratio| format!("{ratio:.1}")),
        peak_mebibytes(&[folder.path()]),
    );
}

/// Holds extraction against the system calls that it cannot do without.
fn writing(files: usize) {
    let round = || {
        let folder = tempfile::tempdir().unwrap();
        let [chapter, ours, bare] =
            ["chapter.odt", "ours", "bare"].map(|name| folder.path().join(name));
        fs::write(&chapter, book::odt(1, files)).unwrap();
        let extract = || run(Command::new(CODEX).arg("-o").args([&ours, &chapter]));
        let (first, second) = (extract(), extract());
        let written: Vec<_> = fs::read_dir(&ours)
            .unwrap()
            .map(|file| file.unwrap())
            .map(|file| (bare.join(file.file_name()), fs::read(file.path()).unwrap()))
            .collect();
        fs::create_dir(&bare).unwrap();
        let replace = |(path, bytes): &(_, Vec<u8>)| {
            fs::write(bare.join("new"), bytes)
                .and_then(|()| fs::rename(bare.join("new"), path))
                .unwrap()
        };
        let replacing = seconds(|| written.iter().for_each(replace));
        let comparing = seconds(|| {
            written.iter().for_each(|(path, bytes)| assert_eq!(&fs::read(path).unwrap(), bytes))
        });
        [run(Command::new(CODEX).arg("--json").arg(&chapter)), first, replacing, second, comparing]
    };
    let rounds: Vec<_> = (0..5).map(|_| round()).collect();
    let [json, first, replacing, second, comparing] =
        [0, 1, 2, 3, 4].map(|step| 1e3 * median(rounds.iter().map(|round| round[step])));
    println!(
        "\n{files} files: --json {json:.0} ms; written {first:.0} ms (bare write and rename {replacing:.0} ms); unchanged {second:.0} ms (bare read {comparing:.0} ms)"
    );
}

fn main() {
    println!(
        "| Workload | XML | codex | codex ÷ unzip | odfdo ÷ unzip | -f auto ÷ named | Peak memory |\n|---|---|---|---|---|---|---|"
    );
    reading("34 Writer chapters", "odt", 34, 50);
    reading("6 Word chapters", "docx", 6, 100);
    reading("one book", "odt", 1, 3_200);
    reading("one huge book", "odt", 1, 32_000);
    writing(5_000);
}
