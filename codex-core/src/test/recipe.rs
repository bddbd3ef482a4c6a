//! What a recipe says. Patterns see the code with its comments and strings blanked out.

use super::patterns::{ALWAYS, NEVER, Pattern};

/// How a compiler says what is wrong.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    /// GCC's JSON, or lines such as `file:3:7: error: …`, which Clang, javac and bash also print.
    Gnu,
    Rustc,
    Node,
}

/// The line of a block before which a form's `opening` goes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Split {
    First,
    AfterImports,
    /// The first statement that no definition follows. With none, nothing is added.
    AfterDefinitions,
}

/// One way to complete what is no whole program.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Form {
    /// The first form that suits the code is tried first.
    pub suits: Pattern,
    pub unless: Pattern,
    /// It is also tried when another form has drawn this error.
    pub after_error: Pattern,
    pub split: Split,
    pub opening: &'static str,
    pub closing: &'static str,
    /// It supplies so much that the block is a fragment at best.
    pub is_partial: bool,
    /// With it, the block is a program.
    pub is_runnable: bool,
}

pub(super) const BARE: Form = Form {
    suits: ALWAYS,
    unless: NEVER,
    after_error: NEVER,
    split: Split::First,
    opening: "",
    closing: "",
    is_partial: false,
    is_runnable: false,
};

/// A header that is given to what is no whole program.
#[derive(Debug)]
pub(super) struct Prelude {
    pub file: &'static str,
    pub text: &'static str,
    pub options: &'static [&'static str],
    pub precompile: &'static [&'static str],
    /// What is precompiled for a whole program that starts by including just that.
    pub of_programs: (Pattern, &'static str),
    /// After the error, the block is tried with this text for a header.
    pub others: &'static [(Pattern, &'static str)],
}

/// How to test one language. In a command, `{tool}` is the compiler with its options, `{file}` the
/// block, `{name}` what it is called when run, and `{sources}` the earlier files to link with it.
#[derive(Debug)]
pub(super) struct Recipe {
    pub language: &'static str,
    /// The environment variable that names the compiler, and what is tried without it.
    pub variable: &'static str,
    pub programs: &'static [&'static str],
    pub version_options: &'static [&'static str],
    /// An option for machine-readable diagnostics, if the compiler's version matches.
    pub reporting: (Pattern, &'static str),
    /// The options for the first pattern that the code matches.
    pub editions: &'static [(Pattern, &'static [&'static str])],
    /// The file's name for the first pattern that the code matches. `{}` is its group.
    pub files: &'static [(Pattern, &'static str)],
    pub package: Pattern,
    pub check: &'static [&'static str],
    /// The last command is the program, and the others make it.
    pub run: &'static [&'static [&'static str]],
    pub dialect: Dialect,

    /// Comments and strings.
    pub inert: Pattern,
    /// What makes a block a whole program. In a language with none, every block runs as it is.
    pub whole: Pattern,
    /// What this compiler cannot read, although it is in the language's books.
    pub foreign: Pattern,
    /// A last line that only opens something, so that the rest is left out.
    pub opens: Pattern,
    pub is_dedented: bool,
    pub prelude: Option<Prelude>,
    pub forms: &'static [Form],
    pub import: Pattern,
    pub definition: Pattern,
    pub statement: Pattern,
    /// A file of the book's own that the code needs, in the code as it is.
    pub include: Pattern,
    pub reads_input: Pattern,

    /// Errors that no surroundings could mend.
    pub lexical: Pattern,
    /// Errors for a name or a context that is elsewhere, and those among them that are not.
    pub missing: Pattern,
    pub never_missing: Pattern,
    /// Errors that can follow from a missing name.
    pub consequences: Pattern,
    /// Syntax errors, if the compiler passes over the rest of a statement after a missing name.
    pub hidden_syntax: Pattern,
    /// Words that a missing name can be a slip for.
    pub keywords: &'static str,
}

pub(super) const PLAIN: Recipe = Recipe {
    language: "",
    variable: "",
    programs: &[],
    version_options: &["--version"],
    reporting: (NEVER, ""),
    editions: &[],
    files: &[],
    package: NEVER,
    check: &[],
    run: &[&["{tool}", "{file}"]],
    dialect: Dialect::Gnu,
    inert: Pattern(
        r#"//.*|/\*(?s:.*?)\*/|R"\((?s:.*?)\)"|"(?:[^"\\\n]|\\(?s:.))*"|'(?:[^'\\\n]|\\.){1,10}'"#,
    ),
    whole: NEVER,
    foreign: NEVER,
    opens: Pattern(r"\A[^}]*\{\s*\z"),
    is_dedented: false,
    prelude: None,
    forms: &[BARE],
    import: NEVER,
    definition: NEVER,
    statement: NEVER,
    include: NEVER,
    reads_input: NEVER,
    lexical: NEVER,
    missing: NEVER,
    never_missing: NEVER,
    consequences: NEVER,
    hidden_syntax: NEVER,
    keywords: "",
};
