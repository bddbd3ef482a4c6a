//! The boundaries that docs/architecture.md draws, held against the imports in the source.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use regex::Regex;

/// A module may use only those of earlier rows. The first are helpers that know no document.
const ORDER: [&[&str]; 16] = [
    &["diff", "digest", "error", "parallel", "pattern", "portable"],
    &["limits"],
    &["paragraph", "stored"],
    &["package", "terminal"],
    &["finding", "xml"],
    &["format"],
    &["document"],
    &["config", "edit"],
    &["code"],
    &["detect"],
    &["extract"],
    &["sync"],
    &["book"],
    &["project"],
    &["verify"],
    &["fs", "report", "test"],
];

type Module = Vec<String>;

/// Each file's code, without comments and unit tests, by its module's path.
fn read(folder: &Path, module: &[String], sources: &mut BTreeMap<Module, String>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let stem = path.file_stem().unwrap().to_str().unwrap();
        let own = module
            .iter()
            .cloned()
            .chain((!["mod", "lib", "main"].contains(&stem)).then(|| stem.into()));
        if path.is_dir() {
            read(&path, &own.collect::<Module>(), sources);
        } else if path.extension().unwrap() == "rs" {
            let text = fs::read_to_string(&path).unwrap();
            let lines = text.lines().take_while(|line| *line != "#[cfg(test)]");
            let code: Vec<_> = lines.filter(|line| !line.trim().starts_with("//")).collect();
            sources.insert(own.collect(), code.join("\n"));
        }
    }
}

/// The paths in a tree such as `a::{b, c::d}`, which `tokens` start with.
fn paths<'t>(tokens: &mut &[&'t str], start: &[&'t str]) -> Vec<Vec<&'t str>> {
    let mut path = start.to_vec();
    loop {
        match **tokens {
            ["{", ..] => {
                let mut found = Vec::new();
                while tokens[0] != "}" {
                    *tokens = &tokens[1..];
                    found.extend(paths(tokens, &path));
                    *tokens =
                        &tokens[tokens.iter().position(|end| [",", "}"].contains(end)).unwrap()..];
                }
                *tokens = &tokens[1..];
                return found;
            }
            ["}", ..] | [] => return Vec::new(),
            [name, "::", ..] => {
                path.push(name);
                *tokens = &tokens[2..];
            }
            [name, ..] => return vec![[path, vec![name]].concat()],
        }
    }
}

struct Crate(BTreeMap<Module, Vec<Module>>);

impl Crate {
    fn read(name: &str) -> Self {
        let mut sources = BTreeMap::new();
        read(
            &Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(name).join("src"),
            &[],
            &mut sources,
        );
        let token = Regex::new(r"::|\w+|\S").unwrap();
        let imports = |(module, code): (&Module, &String)| {
            let tokens: Vec<_> = token.find_iter(code).map(|found| found.as_str()).collect();
            let starts = (1..tokens.len() - 1).filter(|&at| {
                let is_path = ["crate", "super"].contains(&tokens[at]) && tokens[at - 1] != "::";
                tokens[at + 1] == "::"
                    && (is_path || tokens[at - 1] == "use")
                    && tokens[at - 1] != "in"
            });
            let absolute = |path: Vec<&str>| {
                path.into_iter().fold(module.clone(), |mut module, step| {
                    match step {
                        "crate" => module.clear(),
                        "super" => drop(module.pop()),
                        "self" => {}
                        _ => module.push(step.to_owned()),
                    }
                    module
                })
            };
            (
                module.clone(),
                starts.flat_map(|at| paths(&mut &tokens[at..], &[])).map(absolute).collect(),
            )
        };
        Self(sources.iter().map(imports).collect())
    }

    /// The file that defines what `path` names, through any re-exports.
    fn home(&self, path: &[String]) -> Module {
        let length = (0..=path.len()).rfind(|&end| self.0.contains_key(&path[..end])).unwrap();
        let module = &path[..length];
        let is_export = |other: &&Module| {
            other.last() == path.get(length)
                && other.starts_with(module)
                && other.len() > length + 1
                && self.0.contains_key(&other[..=length])
        };
        self.0[module].iter().find(is_export).map_or(module.to_vec(), |other| self.home(other))
    }

    /// A folder's `mod.rs` and the files within that folder are one piece.
    fn uses(&self, module: &Module) -> BTreeSet<Module> {
        let homes = self.0[module].iter().map(|path| self.home(path));
        homes.filter(|home| !module.starts_with(home) && !home.starts_with(module)).collect()
    }
}

#[test]
fn a_module_knows_only_those_before_it() {
    let code = Crate::read("codex-core");
    let row = |module: &Module| ORDER.iter().position(|row| row.contains(&&*module[0])).unwrap();
    let mut wrong = Vec::new();
    for module in code.0.keys().filter(|module| !module.is_empty()) {
        let others = code.uses(module).into_iter().filter(|other| other[0] != module[0]);
        let later = others.filter(|other| row(other) >= row(module) || other[0] == "edit");
        wrong.extend(later.map(|other| format!("{} uses {}", module.join("/"), other.join("/"))));
    }
    assert!(code.uses(&vec!["book".into()]).contains(&vec!["extract".into(), "naming".into()]));
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn no_files_import_one_another_in_a_circle() {
    for name in ["codex-core", "codex-cli"] {
        let code = Crate::read(name);
        let mut left: BTreeMap<_, _> =
            code.0.keys().map(|module| (module.clone(), code.uses(module))).collect();
        assert!(left.values().any(|uses| uses.len() > 3));
        // A file that uses none of the rest, or that none of them uses, is in no circle.
        while let Some(free) = left.keys().find(|module| {
            !left[*module].iter().any(|other| left.contains_key(other))
                || !left.values().any(|uses| uses.contains(*module))
        }) {
            left.remove(&free.clone());
        }
        let line = |(module, uses): (&Module, &BTreeSet<Module>)| {
            let within = uses.iter().filter(|other| left.contains_key(*other));
            format!(
                "{} uses {}",
                module.join("/"),
                Vec::from_iter(within.map(|other| other.join("/"))).join(", ")
            )
        };
        assert!(left.is_empty(), "{:#?}", Vec::from_iter(left.iter().map(line)));
    }
}
