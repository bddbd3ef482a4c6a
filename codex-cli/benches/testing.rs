//! Times `--test` on a C++ book, beside one `g++ -fsyntax-only` for each block on as many threads.
//!
//! `cargo bench --bench testing -- BOOK`

mod timing;

use std::process::{Command, Stdio};

use timing::{median, run, seconds};

const CODEX: &str = env!("CARGO_BIN_EXE_codex");

/// The exit status does not matter, since a book has deliberate errors.
fn quietly(command: &mut Command) {
    command.stdout(Stdio::null()).stderr(Stdio::null()).status().unwrap();
}

/// The seconds of g++, of the first run, and of a run with nothing changed.
fn round(book: &str) -> [f64; 3] {
    let folder = tempfile::tempdir().unwrap();
    let code = folder.path().join("code");
    run(Command::new(CODEX).args(["-q", "-l", "cpp", book, "-o"]).arg(&code));
    let files = std::sync::Mutex::new(code.read_dir().unwrap());
    let next = || files.lock().unwrap().next();
    let compile = || {
        std::iter::from_fn(next).for_each(|file| {
            quietly(Command::new("g++").args(["-xc++", "-fsyntax-only"]).arg(file.unwrap().path()))
        })
    };
    let threads = std::thread::available_parallelism().unwrap().get();
    let baseline = seconds(|| {
        std::thread::scope(|scope| (0..threads).for_each(|_| drop(scope.spawn(compile))))
    });
    let test = || {
        seconds(|| {
            quietly(
                Command::new(CODEX)
                    .args(["--test", "-l", "cpp", book])
                    .env("XDG_CACHE_HOME", folder.path()),
            )
        })
    };
    [baseline, test(), test()]
}

fn main() {
    let Some(book) = std::env::args().skip(1).find(|argument| !argument.starts_with('-')) else {
        return println!("name a C++ book, by its absolute path");
    };
    let rounds: Vec<_> = (0..3).map(|_| round(&book)).collect();
    let ratio =
        |over: usize, under: usize| median(rounds.iter().map(|round| round[over] / round[under]));
    println!(
        "first run ÷ g++: {:.2}\nfirst run ÷ a run with nothing changed: {:.0}",
        ratio(1, 0),
        ratio(1, 2)
    );
}
