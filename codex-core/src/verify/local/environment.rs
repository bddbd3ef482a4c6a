//! The user's variables, as a tool gets them in a folder that is not the user's.

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

/// Those that name folders of the user's sources and libraries.
const SOURCE_PATHS: [&str; 7] = [
    "CPATH",
    "C_INCLUDE_PATH",
    "CPLUS_INCLUDE_PATH",
    "CLASSPATH",
    "NODE_PATH",
    "PYTHONPATH",
    "RUBYLIB",
];

/// Those in which tools look for programs and settings.
const TOOL_PATHS: [&str; 8] = [
    "PATH",
    "COMPILER_PATH",
    "DYLD_LIBRARY_PATH",
    "GCC_EXEC_PREFIX",
    "LD_LIBRARY_PATH",
    "LIBRARY_PATH",
    "PERL5LIB",
    "PHP_INI_SCAN_DIR",
];

/// The other variables that change a compiler's answer.
pub(super) const SETTINGS: [&str; 6] = [
    "JDK_JAVAC_OPTIONS",
    "JDK_JAVA_OPTIONS",
    "NODE_OPTIONS",
    "RUBYOPT",
    "RUSTC_BOOTSTRAP",
    "SDKROOT",
];

/// An empty or relative entry would mean the job's folder, which holds the manuscript's files. So
/// each is taken from the user's directory, and one for tools is dropped if it is that directory.
pub(super) fn entries(name: &str) -> Vec<PathBuf> {
    let value = env::var_os(name).unwrap_or_default();
    let is_meant = |entry: &PathBuf| {
        !(entry.as_os_str().is_empty() || (TOOL_PATHS.contains(&name) && entry == Path::new(".")))
    };
    env::split_paths(&value)
        .filter(is_meant)
        .filter_map(|entry| std::path::absolute(entry).ok())
        .collect()
}

/// Each search path that is set, with its safe value or none.
pub(super) fn search_paths() -> impl Iterator<Item = (&'static str, Option<OsString>)> {
    let set = SOURCE_PATHS.into_iter().chain(TOOL_PATHS).filter(|name| env::var_os(name).is_some());
    set.map(|name| (name, env::join_paths(entries(name)).ok().filter(|value| !value.is_empty())))
}

/// The folders and files that the user's variables give to compilers.
pub(super) fn source_folders() -> Vec<PathBuf> {
    let commands = ["CC", "CXX", "JAVAC", "RUSTC", "CSC"]
        .into_iter()
        .filter_map(|name| shlex::split(&env::var(name).ok()?));
    let options: Vec<_> = commands.flat_map(|words| words.into_iter().skip(1)).collect();
    let paths = options.iter().flat_map(|word| {
        let path = word.strip_prefix("-I").or(word.strip_prefix("-L")).unwrap_or(word);
        env::split_paths(path.rsplit('=').next().unwrap_or(path))
    });
    let named = paths.filter_map(|path| std::path::absolute(path).ok());
    let without_wildcard =
        |path: PathBuf| if path.ends_with("*") { path.with_file_name("") } else { path };
    SOURCE_PATHS
        .into_iter()
        .flat_map(entries)
        .chain(named)
        .map(without_wildcard)
        .filter(|path| path.exists())
        .collect()
}
