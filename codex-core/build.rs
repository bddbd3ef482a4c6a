//! Tells the compiler where the built-in configurations are.
#![allow(
    clippy::disallowed_methods,
    clippy::disallowed_macros,
    reason = "a build script is not the library"
)]

fn main() {
    // `cargo package` copies the directory behind the `configs` link into the crate. A checkout
    // without symbolic links has a plain file there, and uses the workspace's directory.
    let directory = if std::path::Path::new("configs").is_dir() { "configs" } else { "../configs" };
    println!("cargo::rustc-env=CODEX_CONFIGS={directory}");
    println!("cargo::rerun-if-changed=build.rs");
}
