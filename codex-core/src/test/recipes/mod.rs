//! The built-in recipes. A language whose tool checks a file's syntax needs only a few lines here.

mod c_family;
mod java;
mod rust;

use super::patterns::{ALWAYS, NEVER, Pattern};
use super::recipe::{BARE, Dialect, Form, PLAIN, Recipe};
use crate::Language;

static RECIPES: [Recipe; 7] =
    [c_family::C, c_family::CPP, rust::RUST, java::JAVA, PYTHON, JAVASCRIPT, SHELL];

pub(super) fn of(language: Language) -> Option<&'static Recipe> {
    RECIPES.iter().find(|recipe| recipe.language == language.name())
}

/// Compiles a file without running it. It is one line, which every system passes on unharmed.
const COMPILE_PYTHON: &str = "import sys; \
    sys.excepthook = lambda kind, error, trace: print('%s:%s:%s: error: %s' % (sys.argv[1], \
    getattr(error, 'lineno', 0) or 1, getattr(error, 'offset', 0) or 1, getattr(error, 'msg', error))); \
    compile(open(sys.argv[1], encoding='utf-8').read(), sys.argv[1], 'exec')";

const PYTHON: Recipe = Recipe {
    language: "python",
    variable: "PYTHON",
    programs: &["python3", "python", "py"],
    files: &[(ALWAYS, "codex_block.py")],
    // `-I` keeps a file of the book from being imported in place of a standard module.
    check: &["{tool}", "-I", "-S", "-X", "utf8", "-W", "ignore", "-c", COMPILE_PYTHON, "{file}"],
    run: &[&["{tool}", "-B", "-X", "utf8", "{file}"]],
    inert: Pattern(r#"#.*|"""(?s:.*?)"""|'''(?s:.*?)'''|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'"#),
    foreign: Pattern(r"^(In \[\d*\]:|%\w|!\w)"),
    opens: Pattern(r"\A\s*(@.*\n)*\s*(def|class|for|if|elif|else|while|with|async)\b.*:\s*\z"),
    is_dedented: true,
    forms: &[
        Form {
            suits: Pattern(r"\A\s*(elif|else)\b"),
            opening: "if 0: pass",
            is_partial: true,
            ..BARE
        },
        Form {
            suits: Pattern(r"\A\s*(except|finally)\b"),
            opening: "try: pass",
            is_partial: true,
            ..BARE
        },
        BARE,
    ],
    reads_input: Pattern(r"\binput\(|\bstdin\b|\bgetpass\(|\bfileinput\b"),
    lexical: Pattern("invalid (non-printable )?character|unterminated string"),
    missing: Pattern(
        "' outside|not properly in loop|no binding for nonlocal|^NameError|^ModuleNotFoundError",
    ),
    keywords: "print range return import True False None input self else lambda",
    ..PLAIN
};

const JAVASCRIPT: Recipe = Recipe {
    language: "javascript",
    variable: "NODE",
    programs: &["node", "nodejs"],
    files: &[
        (Pattern(r"^\s*(import\s*[\w{*0]|export\s)|^(\S.*)?\bawait\s"), "codex_block.mjs"),
        (ALWAYS, "codex_block.cjs"),
    ],
    check: &["{tool}", "--check", "{file}"],
    dialect: Dialect::Node,
    inert: Pattern(r#"//.*|/\*(?s:.*?)\*/|`[^`]*`|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'"#),
    // JSX, a page with a script in it, and a session in a console.
    foreign: Pattern(r"</[A-Za-z][\w.]*>|<[A-Z]\w*[^<>]*/>|\A\s*> "),
    forms: &[
        Form { suits: Pattern(r"\A\s*\.\w"), opening: "codex", is_partial: true, ..BARE },
        Form {
            suits: Pattern(r"\A\s*\{\s*(\w+|0)\s*:(?s:.*)\}\s*\z"),
            opening: "(",
            closing: ")",
            ..BARE
        },
        BARE,
        Form {
            suits: NEVER,
            after_error: Pattern(r"Unexpected token '\{'"),
            opening: "class Codex {",
            closing: "}",
            is_partial: true,
            ..BARE
        },
        Form {
            suits: NEVER,
            after_error: Pattern("Unexpected token ':'|require a function name"),
            opening: "({",
            closing: "})",
            is_partial: true,
            ..BARE
        },
    ],
    reads_input: Pattern(r"\bstdin\b|\bprompt\("),
    lexical: Pattern("Invalid or unexpected token"),
    missing: Pattern(
        "Illegal (break|continue|return)|await is only valid|is not defined|Cannot find (module|package)",
    ),
    keywords: "console function return const true false null undefined require",
    ..PLAIN
};

const SHELL: Recipe = Recipe {
    language: "shell",
    programs: &["bash", "sh"],
    version_options: &["-c", "echo $BASH_VERSION"],
    files: &[(ALWAYS, "codex_block.sh")],
    check: &["{tool}", "-n", "{file}"],
    inert: Pattern(r#"#.*|"(?:[^"\\]|\\.)*"|'[^']*'"#),
    // A place for the reader to fill in.
    foreign: Pattern(r"\s<[A-Za-z][\w -]*\w>"),
    reads_input: Pattern(r"\b(read|select)\s"),
    ..PLAIN
};
