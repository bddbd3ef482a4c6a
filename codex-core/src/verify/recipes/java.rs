//! The recipe for Java.

use std::path::Path;

use super::{NO_QUIRKS, Quirks, Recipe};
use crate::Language;
use crate::Result;
use crate::pattern::{ALWAYS, Pattern};
use crate::verify::Runner;
use crate::verify::complete::{AS_PRINTED, BARE, Completion, Form};
use crate::verify::diagnostic::Fault;
use crate::verify::tool::{Batch, Compiler, NO_COMPILER, OUR_CHECKER, Tool, messages::Format};

const TYPES: Form = Form {
    suits: Pattern(
        r"\A\s*((package|import)\b[^;]*;\s*)*(@\w+(\([^)]*\))?\s*)*((public|abstract|final|sealed)\s+)*(class|@?interface|enum|record)\s|\A\s*((package|import)\b[^;]*;\s*)+\z",
    ),
    imports: "import java.io.*; import java.math.*; import java.nio.file.*; import java.time.*; import java.util.*; \
        import java.util.concurrent.*; import java.util.function.*; import java.util.stream.*;",
    ..BARE
};

const MEMBERS: Form = Form {
    suits: Pattern(
        r"\A\s*(public|private|protected|static|abstract|@\w+)\b|^\s{0,4}(public|private|protected|static|abstract|@Override)\b|^[\w<>\[\]]+ \w+\([^;]*\)[\w\s,]*\{",
    ),
    after_error: Pattern(
        "class, interface|illegal start of expression|not allowed here|';' expected|unnamed class|implicitly declared",
    ),
    opening: "abstract class Codex {",
    closing: "}",
    ..TYPES
};

const BODY: Form = Form {
    suits: ALWAYS,
    after_error: Pattern(
        "class, interface|<identifier> expected|illegal start of type|return type required",
    ),
    opening: "class Codex { public static void main(String[] codex) throws Throwable {",
    closing: "} }",
    is_runnable: true,
    ..TYPES
};

const EXPRESSION: Form = Form {
    suits: Pattern(r"\A[^;{}@]*[^;{}\s][^;{}]*\z"),
    unless: Pattern(r" = |System\.out|\w \w"),
    opening: "class Codex { Object codex = (",
    closing: "); }",
    is_partial: true,
    ..TYPES
};

const FAULTS: &[(Fault, Pattern)] = &[
    (
        Fault::Version,
        Pattern("preview feature|not supported in -source|is not visible|restricted|as of release"),
    ),
    (
        Fault::StandardName,
        Pattern(
            r"cannot find symbol '(\w+)' location: (?:package java\.|.*(?:class|interface|type) (?:java\.\w+\.)?(?:System|Math|String|Integer|PrintStream|Scanner|List|ArrayList|Map|HashMap)\b)",
        ),
    ),
    (Fault::MissingMember, Pattern(r"cannot find symbol '(\w+)' location: variable")),
    (
        Fault::MissingName,
        Pattern(
            r"cannot find symbol '(\w+)'|package (\w+) does not exist|cannot find symbol|does not override|static import only",
        ),
    ),
    (Fault::Package, Pattern(r"package ([\w.]+) does not exist|module not found")),
    (
        Fault::Surroundings,
        Pattern(concat!(
            r"Codex|return type required|unexpected return value|outside (?:of )?(?:switch|loop)|non-static variable (?:this|super)|missing method body",
            r"|should be declared in a file|is ambiguous|not initialized in the default|undefined label|must be first statement|module declarations|modifier \w+ not allowed",
        )),
    ),
    (
        Fault::Redefinition,
        Pattern(r"variable (\w+) is already defined|already defined|duplicate class"),
    ),
    (Fault::Arguments, Pattern("^method .* cannot be applied")),
    (
        Fault::Syntax,
        Pattern(
            "expected|illegal (?:start|character|parenthesized|'.')|not a statement|reached end of file|' without|orphaned|unclosed|malformed|not allowed here",
        ),
    ),
];

/// Programs run on the `java` that lies beside a `javac` which is named by its path.
fn with_launcher(tool: Tool, runner: &dyn Runner) -> Result<Option<Tool>> {
    let java = Path::new(&tool.words[0]).with_file_name("java").display().to_string();
    let option =
        tool.words.iter().skip_while(|word| !matches!(word.as_str(), "-cp" | "-classpath")).nth(1);
    let separator = if cfg!(windows) { ';' } else { ':' };
    let users = option
        .cloned()
        .or_else(|| runner.variable("CLASSPATH"))
        .map(|path| format!("{separator}{path}"));
    Ok(Some(Tool {
        classpath: format!(".{}", users.unwrap_or_default()),
        launcher: vec![java, "-XX:-UsePerfData".to_owned(), "-Dfile.encoding=UTF-8".to_owned()],
        ..tool
    }))
}

fn main_class(source: &str) -> String {
    let package =
        Pattern(r"^\s*package ([\w.]+);").capture(source).map(|package| format!("{package}."));
    let before = source.rsplit_once("void main").map_or(source, |(before, _)| before);
    let classes = Pattern(
        r"^([ \t]*)(?:(?:public|abstract|final)\s+)*(?:class|enum|record|interface)\s+([^\s<({]+)",
    )
    .regex();
    let found = classes.iter().flat_map(|classes| classes.captures_iter(before));
    let outermost = found.max_by_key(|class| {
        std::cmp::Reverse(class[1].len() / 2 * usize::from(!class[1].starts_with("       ")))
    });
    package.unwrap_or_default() + outermost.as_ref().map_or("Codex", |class| &class[2])
}

pub(super) const JAVA: Recipe = Recipe {
    language: Some(Language::JAVA),
    completion: Completion {
        whole: Pattern(r"\bclass \S(?s:.*)\bstatic void main\b"),
        // A class that is not public can be in a file of any name, and beside others.
        dropped: Pattern(
            r"^[ \t]*(public)\s+(?:(?:abstract|final|sealed)\s+)*(?:class|@?interface|enum|record)\s",
        ),
        forms: &[TYPES, MEMBERS, EXPRESSION, BODY],
        standard: Some(TYPES),
        import: Pattern(r"\A\s*(import|package)\b"),
        takes_definitions: true,
        ..AS_PRINTED
    },
    compiler: Compiler {
        variable: "JAVAC",
        programs: &["javac"],
        version_options: &["-J-XX:-UsePerfData", "-J-XX:TieredStopAtLevel=1", "-version"],
        adapt: with_launcher,
        options: |_, _| {
            vec![
                "-J-Duser.language=en",
                "-J-XX:TieredStopAtLevel=1",
                "-J-XX:-UsePerfData",
                "-encoding",
                "UTF-8",
                "-proc:none",
                "-nowarn",
            ]
        },
        file: |_| "Codex.java",
        name: main_class,
        extensions: &["java"],
        // A class is a file, whose name the C locale would keep to ASCII.
        variables: &[("LC_ALL", "C.UTF-8")],
        check: &["{tool}", "-d", "{folder}", "{file}", "{sources}"],
        batch: Some(Batch {
            files: &[("CodexCheck.java", include_str!("CodexCheck.java"))],
            command: &[
                "{launcher}",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "CodexCheck.java",
                "{options}",
                "--",
                "{files}",
            ],
            ..OUR_CHECKER
        }),
        run: &[
            &["{tool}", "-d", "{folder}", "{file}", "{sources}"],
            &["{launcher}", "-cp", "{classpath}", "{name}"],
        ],
        format: Format::Gnu,
        faults: FAULTS,
        ..NO_COMPILER
    },
    quirks: Quirks {
        printing: super::printing(r#"System.out.println("{}")"#, None),
        known_names: "String System Integer Scanner println printf length equals toString",
        foreign: Pattern(r"^\s*(open )?module [\w.]+\s*\{|<%"),
        other_version: Pattern(
            r"\bcase \w+(\(| \w+)|\binstanceof \w+\(|\.(getFirst|getLast|reversed|ofVirtual|gather)\(|\bIO\.|\b_\b",
        ),
        reads_input: Pattern(r"System\.in\b|\bconsole\(\)|\bargs(\[[^\]]|\.length)"),
        ..NO_QUIRKS
    },
};
