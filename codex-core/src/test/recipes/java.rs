//! The recipe for Java.

use crate::test::patterns::{ALWAYS, NEVER, Pattern};
use crate::test::recipe::{BARE, Form, PLAIN, Recipe, Split};

macro_rules! after_imports {
    ($text:literal) => {
        concat!(
            "import java.io.*; import java.math.*; import java.nio.file.*; import java.time.*; import java.util.*; ",
            "import java.util.concurrent.*; import java.util.function.*; import java.util.stream.*; ",
            $text
        )
    };
}

const TYPES: Form = Form {
    suits: Pattern(r"^((public|abstract|final|sealed) )*(class|@?interface|enum|record) \w"),
    split: Split::AfterImports,
    opening: after_imports!(""),
    ..BARE
};

const MEMBERS: Form = Form {
    suits: Pattern(
        r"^\s{0,4}(public|private|protected|static|abstract|@Override)\b|^[\w<>\[\]]+ \w+\([^;]*\)[\w\s,]*\{",
    ),
    after_error: Pattern("class, interface|illegal start of expression|not allowed here"),
    opening: after_imports!("abstract class Codex {"),
    closing: "}",
    ..TYPES
};

const BODY: Form = Form {
    suits: ALWAYS,
    after_error: Pattern("class, interface|<identifier> expected|illegal start of type"),
    opening: after_imports!(
        "class Codex { public static void main(String[] codex) throws Throwable {"
    ),
    closing: "} }",
    is_runnable: true,
    ..TYPES
};

pub(super) const JAVA: Recipe = Recipe {
    language: "java",
    variable: "JAVAC",
    programs: &["javac"],
    version_options: &["-version"],
    editions: &[(
        ALWAYS,
        &[
            "-J-Duser.language=en",
            "-J-XX:TieredStopAtLevel=1",
            "-J-XX:-UsePerfData",
            "-encoding",
            "UTF-8",
            "-proc:none",
            "-nowarn",
        ],
    )],
    files: &[
        (
            Pattern(
                r"^\s{0,3}public (?:abstract |final |sealed )*(?:class|@?interface|enum|record) (\w+)",
            ),
            "{}.java",
        ),
        (Pattern(r"(?s:.*)^(?:final )?class (\w+)(?s:.*)static void main\b"), "{}.java"),
        (ALWAYS, "Codex.java"),
    ],
    package: Pattern(r"^package ([\w.]+);"),
    check: &["{tool}", "-d", "codex_classes", "{file}", "{sources}"],
    run: &[
        &["{tool}", "-d", "codex_classes", "{file}", "{sources}"],
        &["java", "-XX:-UsePerfData", "-Dfile.encoding=UTF-8", "-cp", "codex_classes", "{name}"],
    ],
    whole: Pattern(r"\bclass \w(?s:.*)\bstatic void main\b"),
    forms: &[
        TYPES,
        MEMBERS,
        Form {
            suits: Pattern(r"\A[^;{}@]*[^;{}\s][^;{}]*\z"),
            unless: Pattern(r" = |System\.out|\w \w"),
            after_error: NEVER,
            opening: after_imports!("class Codex { Object codex = ("),
            closing: "); }",
            is_partial: true,
            ..TYPES
        },
        BODY,
    ],
    import: Pattern(r"\A\s*(import|package)\b"),
    reads_input: Pattern(r"System\.in\b|\bconsole\(\)|\bargs\["),
    lexical: Pattern("illegal character|unclosed"),
    missing: Pattern(
        "cannot find symbol|does not exist|does not override|return type required|unexpected return value|outside (of )?(switch|loop)|non-static variable (this|super)|missing method body",
    ),
    never_missing: Pattern(
        r"location: .*(class (System|Math|String|Integer)$|of type (String|PrintStream))|package (system|java\.\w+) does",
    ),
    keywords: "String System Integer return void boolean double true false null",
    ..PLAIN
};
