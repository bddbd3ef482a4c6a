//! Confines a command with Landlock, for files, and seccomp, for the network.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io, thread};

use landlock::{
    ABI, Access, AccessFs, CompatLevel, Compatible, Ruleset, RulesetAttr, RulesetCreatedAttr,
    Scope, path_beneath_rules,
};
use rustix::thread::{CapabilitySet, CapabilitySets, set_capabilities};
use seccompiler::{
    BpfProgram, SeccompAction, SeccompCmpArgLen, SeccompCmpOp, SeccompCondition, SeccompFilter,
    SeccompRule,
};

use super::environment;

const SYSTEM: [&str; 12] = [
    "/bin",
    "/etc",
    "/lib",
    "/lib32",
    "/lib64",
    "/nix/store",
    "/proc",
    "/sbin",
    "/sys",
    "/usr",
    "/dev/random",
    "/dev/urandom",
];
const DEVICES: [&str; 3] = ["/dev/full", "/dev/null", "/dev/zero"];

/// What a toolchain needs to find itself, beside the search paths.
const KEPT: [&str; 16] = [
    "CONDA_PREFIX",
    "DOTNET_ROOT",
    "GOROOT",
    "JAVA_HOME",
    "LANG",
    "LC_ALL",
    "NVM_DIR",
    "PYENV_ROOT",
    "PYENV_VERSION",
    "RBENV_ROOT",
    "RBENV_VERSION",
    "RUSTUP_HOME",
    "RUSTUP_TOOLCHAIN",
    "SDKROOT",
    "TZ",
    "VIRTUAL_ENV",
];

/// The first that can forbid truncating a file.
const NEEDED: ABI = ABI::V3;

type Failure = Box<dyn std::error::Error + Send + Sync>;

fn rustup_home() -> Option<PathBuf> {
    env::var_os("RUSTUP_HOME").map(PathBuf::from).or_else(|| Some(env::home_dir()?.join(".rustup")))
}

/// The folders that a program's installation takes up. One that also holds the user's own files,
/// such as the home folder, gives only its programs and libraries.
fn installation(program: &Path) -> Vec<PathBuf> {
    let holds_more = |folder: &Path| {
        let own = [env::home_dir(), env::current_dir().ok(), Some(env::temp_dir())];
        own.iter().flatten().any(|own| own.starts_with(folder))
            || folder.ends_with(".local")
            || folder.ends_with(".cargo")
    };
    let folder = program.parent().unwrap_or(program);
    match folder.parent().filter(|_| folder.ends_with("bin") || folder.ends_with("shims")) {
        Some(root) if holds_more(root) => vec![program.to_owned(), root.join("lib")],
        Some(root) => vec![root.to_owned()],
        None if holds_more(folder) => vec![program.to_owned()],
        None => vec![folder.to_owned()],
    }
}

fn toolchain(program: &Path) -> Vec<PathBuf> {
    // A virtual environment names the Python that it was made from.
    let settings = program
        .ancestors()
        .nth(2)
        .and_then(|root| fs::read_to_string(root.join("pyvenv.cfg")).ok())
        .unwrap_or_default();
    let base = settings
        .lines()
        .find_map(|line| line.strip_prefix("home = "))
        .map(|folder| Path::new(folder).join("python"));
    let programs = [Some(program.to_owned()), program.canonicalize().ok(), base];
    let mut folders: Vec<_> =
        programs.iter().flatten().flat_map(|program| installation(program)).collect();
    let is_for_programs = |folder: &PathBuf| folder.ends_with("bin") || folder.ends_with("shims");
    folders.extend(environment::entries("PATH").into_iter().filter(is_for_programs));
    folders.extend(
        rustup_home()
            .into_iter()
            .chain(environment::entries("LD_LIBRARY_PATH"))
            .chain(environment::entries("LIBRARY_PATH")),
    );
    folders.into_iter().chain(environment::source_folders()).collect()
}

fn find(program: &OsStr) -> Option<PathBuf> {
    let is_program = |path: &PathBuf| {
        path.metadata().is_ok_and(|file| file.is_file() && file.permissions().mode() & 0o111 != 0)
    };
    match Path::new(program).is_absolute() {
        true => Some(PathBuf::from(program)).filter(is_program),
        false => environment::entries("PATH")
            .into_iter()
            .map(|folder| folder.join(program))
            .find(is_program),
    }
}

/// A command that starts `program` once its input is closed, and what that may read. Until then the
/// thread that started it lives, through which it could read the variables of codex.
pub(super) fn command(program: &OsStr, scratch: &Path) -> io::Result<(Command, Vec<PathBuf>)> {
    let program = find(program).ok_or(io::Error::from_raw_os_error(libc::ENOENT))?;
    let mut command = Command::new("/bin/sh");
    command
        .args(["-c", "read -r gate; exec \"$@\"", "sh"])
        .arg(&program)
        .env_clear()
        .env("HOME", scratch);
    command
        .envs(KEPT.into_iter().filter_map(|name| Some((name, env::var_os(name)?))))
        .envs(rustup_home().map(|home| ("RUSTUP_HOME", home)));
    // What an earlier command has made brings no toolchain with it.
    let readable = if program.starts_with(scratch) {
        environment::entries("LD_LIBRARY_PATH")
    } else {
        toolchain(&program)
    };
    Ok((command, readable))
}

fn confine_files(scratch: &Path, readable: &[PathBuf]) -> Result<(), Failure> {
    let ruleset = Ruleset::default()
        .set_compatibility(CompatLevel::HardRequirement)
        .handle_access(AccessFs::from_all(NEEDED))?;
    let system = SYSTEM.into_iter().map(Path::new).chain(readable.iter().map(PathBuf::as_path));
    ruleset
        .set_compatibility(CompatLevel::BestEffort)
        .scope(Scope::Signal)?
        .create()?
        .add_rules(path_beneath_rules(system, AccessFs::from_read(NEEDED)))?
        .add_rules(path_beneath_rules(DEVICES, AccessFs::from_file(NEEDED)))?
        .add_rules(path_beneath_rules(
            [scratch],
            AccessFs::from_all(NEEDED) & !(AccessFs::MakeBlock | AccessFs::MakeChar),
        ))?
        .restrict_self()?;
    Ok(())
}

/// Landlock knows only TCP. Without sockets there is no UDP and no local service either.
#[allow(clippy::unnecessary_cast, reason = "the numbers have 32 bits on some systems")]
fn confine_network() -> Result<(), Failure> {
    const X32: i64 = 0x4000_0000;
    let of_type = |kind: i32| {
        SeccompRule::new(vec![SeccompCondition::new(
            1,
            SeccompCmpArgLen::Dword,
            SeccompCmpOp::MaskedEq(0xF),
            kind as u64,
        )?])
    };
    // One of a pair of datagram sockets can send to any other.
    let mut rules = BTreeMap::from([(
        libc::SYS_socketpair as i64,
        vec![of_type(libc::SOCK_DGRAM)?, of_type(libc::SOCK_RAW)?],
    )]);
    let forbidden = [
        libc::SYS_socket,
        libc::SYS_io_uring_setup,
        libc::SYS_ptrace,
        libc::SYS_process_vm_readv,
        libc::SYS_keyctl,
    ];
    rules.extend(forbidden.map(|call| (call as i64, Vec::new())));
    rules.extend(rules.clone().into_iter().map(|(call, rule)| (call | X32, rule)));
    let filter = SeccompFilter::new(
        rules,
        SeccompAction::Allow,
        SeccompAction::Errno(libc::EACCES as u32),
        env::consts::ARCH.try_into()?,
    )?;
    Ok(seccompiler::apply_filter(&BpfProgram::try_from(filter)?)?)
}

/// With root's capabilities, a program could read any process's variables in spite of Landlock.
fn drop_capabilities() -> Result<(), Failure> {
    let none = CapabilitySet::empty();
    Ok(set_capabilities(
        None,
        CapabilitySets { effective: none, permitted: none, inheritable: none },
    )?)
}

/// Does `work` on a thread that is confined, as all its children then are.
pub(super) fn confined<R: Send>(
    scratch: &Path,
    readable: &[PathBuf],
    work: impl FnOnce() -> R + Send,
) -> Result<R, String> {
    let inside = || {
        confine_files(scratch, readable)
            .and_then(|()| confine_network())
            .and_then(|()| drop_capabilities())
            .map(|()| work())
            .map_err(|error| error.to_string())
    };
    thread::scope(|scope| {
        let thread = thread::Builder::new()
            .spawn_scoped(scope, inside)
            .map_err(|error| error.to_string())?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
