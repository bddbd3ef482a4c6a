//! The recipe for C#, with the compiler of the .NET SDK or Mono's.

use std::path::Path;

use super::{NO_QUIRKS, Quirks, Recipe};
use crate::Language;
use crate::Result;
use crate::pattern::{ALWAYS, NEVER, Pattern};
use crate::verify::Runner;
use crate::verify::complete::{AS_PRINTED, BARE, Completion, Form};
use crate::verify::diagnostic::Fault;
use crate::verify::tool::{Batch, Compiler, NO_COMPILER, Tool, messages::Format};

/// A project has these usings without saying so, and so whole programs get them too.
const TYPES: Form = Form {
    suits: Pattern(
        r"\A\s*(using [\w.= ]+;\s*)*(\[[^\n]*\]\s*)*(((public|internal|abstract|sealed|static|partial|readonly)\s+)*(class|interface|enum|record|struct|namespace|delegate)\s|\z)",
    ),
    imports: "using System; using System.Collections.Generic; using System.IO; using System.Linq; using System.Threading; using System.Threading.Tasks;",
    ..BARE
};

const MEMBERS: Form = Form {
    suits: Pattern(
        r"\A\s*\[[A-Z]|^\s*(public|private|protected|internal|static|abstract|override|virtual)\b|^(async )?[\w<>\[\]]+ \w+\([^;]*\)\s*\{",
    ),
    after_error: Pattern("^CS(0106|0116|1513|1518|1525|1547|1530|1527|8803)"),
    opening: "abstract class Codex {",
    closing: "}",
    ..TYPES
};

const BODY: Form = Form {
    suits: ALWAYS,
    after_error: Pattern("^CS(0116|1519|1520|1525|0825|8803|8805)"),
    opening: "class Codex { static void Main() { Body().GetAwaiter().GetResult(); } static async Task Body() {",
    closing: "} }",
    is_runnable: true,
    ..TYPES
};

const FAULTS: &[(Fault, Pattern)] = &[
    (
        Fault::Version,
        Pattern(
            r"^CS(1644|8652|8107|8370|8400|8773|8936|9058|9202|0012|1069|0518|0656|8137|8179|0584|0589)",
        ),
    ),
    (Fault::Package, Pattern(r"^CS0234 [^']*'(\w+)")),
    (
        Fault::StandardName,
        Pattern(
            r"^CS(?:0117|1061) (?:Type )?'(?:System\.|Console|Math|List<|Dictionary<|string|int).*?definition for '(\w+)",
        ),
    ),
    (Fault::MissingMember, Pattern(r"^CS(?:0117|1061|0426) .*?definition for '(\w+)|^CS0426")),
    // CS0122: a type of the book can have the name of one that the library keeps private.
    (
        Fault::MissingName,
        Pattern(r"^CS(?:0103|0246) [^']*'(\w+)|^CS(?:0115|0538|0305|0308|1935)|^CS0122 'System\."),
    ),
    (
        Fault::Surroundings,
        Pattern(
            r"Codex|^CS(0026|0027|0104|0712|072[1-3]|0139|0159|0501|1520|1511|1997|1027|1028|1038|1029|0227|0106|1527|1530|8803|8805|1529|0825|4033|1106|1109|1624|5001)",
        ),
    ),
    (Fault::Redefinition, Pattern(r"^CS0128 [^']*'(\w+)|^CS(?:0101|0102|0111|0136)")),
    (Fault::Arguments, Pattern("^CS(?:1501|7036)")),
    (
        Fault::Syntax,
        Pattern(
            r"^CS(10[0-5]\d|15[0-9]\d|0116|0201|0443|1646|1733|8025|8124|8641|8635|9010)\b.*(?i:expect|unexpected|invalid|newline|cannot|only|literal|must)",
        ),
    ),
];

const ASSEMBLIES: &str = "Private.CoreLib Runtime Console Collections Collections.Concurrent Linq Linq.Expressions Linq.Queryable \
    Memory Net.Http Net.Primitives Private.Uri Runtime.Numerics Text.Json Text.RegularExpressions Threading Threading.Thread ObjectModel";

/// The version and the folder of the last line such as `8.0.1 [/usr/lib/dotnet/sdk]` that starts so.
fn newest<'l>(list: &'l str, start: &str) -> Option<(&'l str, &'l Path)> {
    let (version, folder) =
        list.lines().filter_map(|line| line.strip_prefix(start)).next_back()?.split_once(" [")?;
    Some((version, Path::new(folder.trim().trim_end_matches(']'))))
}

/// `dotnet build` would restore packages and read project files, so its compiler is called itself.
fn adapt(tool: Tool, runner: &dyn Runner) -> Result<Option<Tool>> {
    let with = |words: &[String], more: &[&str]| {
        words.iter().cloned().chain(more.iter().map(|word| (*word).to_owned())).collect()
    };
    if !tool.words[0].to_lowercase().trim_end_matches(".exe").ends_with("dotnet") {
        let is_dated = tool.version.contains("Mono");
        return Ok(Some(Tool { launcher: vec!["mono".to_owned()], is_dated, ..tool }));
    }
    let ask = |option| {
        Tool::ask(runner, &tool.words[..1], &[option], CSHARP.compiler.variables)
            .map(Option::unwrap_or_default)
    };
    let (kits, runtimes) = (ask("--list-sdks")?, ask("--list-runtimes")?);
    let Some(((kit, kits), (runtime, runtimes))) =
        newest(&kits, "").zip(newest(&runtimes, "Microsoft.NETCore.App "))
    else {
        return Ok(None);
    };
    let compiler = kits.join(kit).join("Roslyn/bincore/csc.dll").display().to_string();
    let library = format!("-lib:{}", runtimes.join(runtime).display());
    let mut words: Vec<String> = with(
        &tool.words[..1],
        &["exec", &compiler, "-nologo", "-noconfig", "-nostdlib", "-preferreduilang:en", &library],
    );
    words.extend(
        ASSEMBLIES
            .split_whitespace()
            .map(|name| format!("-r:System.{name}.dll"))
            .chain(tool.words[1..].iter().cloned()),
    );
    let settings = serde_json::json!({ "runtimeOptions": { "framework": { "name": "Microsoft.NETCore.App", "version": runtime } } });
    let files = vec![("codex_program.runtimeconfig.json".to_owned(), settings.to_string())];
    Ok(Some(Tool { launcher: with(&tool.words[..1], &["exec"]), words, files, ..tool }))
}

pub(super) const CSHARP: Recipe = Recipe {
    language: Some(Language::CSHARP),
    completion: Completion {
        whole: Pattern(r"\bclass \S(?s:.*)\bstatic (async )?[\w<>]+ Main\s*\("),
        whole_form: TYPES,
        forms: &[
            TYPES,
            MEMBERS,
            Form {
                suits: Pattern(r"\A[^;{}]*[^;{}\s][^;{}]*\z"),
                after_error: NEVER,
                opening: "class Codex { object codex = (",
                closing: "); }",
                is_partial: true,
                ..TYPES
            },
            BODY,
        ],
        import: Pattern(r"\A\s*(global )?using (static )?[\w.]+\s*[;=]"),
        takes_definitions: true,
        ..AS_PRINTED
    },
    compiler: Compiler {
        variable: "CSC",
        programs: &["dotnet", "mcs"],
        adapt,
        options: |_, _| vec!["-warn:0", "-unsafe", "-codepage:65001"],
        file: |_| "codex_block.cs",
        extensions: &["cs"],
        variables: &[
            ("DOTNET_CLI_HOME", crate::verify::Job::FOLDER),
            ("DOTNET_CLI_TELEMETRY_OPTOUT", "1"),
            ("DOTNET_EnableDiagnostics", "0"),
            ("DOTNET_NOLOGO", "1"),
            ("DOTNET_SYSTEM_GLOBALIZATION_INVARIANT", "1"),
            ("DOTNET_TieredPGO", "0"),
        ],
        check: &["{tool}", "-target:library", "-out:codex_program.dll", "{file}", "{sources}"],
        batch: Some(Batch {
            build: None,
            size: 400,
            files: &[],
            command: &["{tool}", "-target:library", "-out:codex_program.dll", "{files}"],
            stops_early: Some(Pattern("error")),
            wrapping: Some(("namespace {block} {\n#line 1\n", "}\n")),
            // These cannot stand within a namespace, or would be another's names.
            leaks: Pattern(
                r"^\s*(namespace [\w.]+\s*;|global using|extern alias|\[(assembly|module)\s*:|#\s*(define|undef|line))|\bnamespace System\b|global::",
            ),
        }),
        run: &[
            &["{tool}", "-target:exe", "-out:codex_program.exe", "{file}", "{sources}"],
            &["{launcher}", "codex_program.exe"],
        ],
        format: Format::Microsoft,
        faults: FAULTS,
        ..NO_COMPILER
    },
    quirks: Quirks {
        printing: super::printing(r#"System.Console.WriteLine("{}")"#, None),
        known_names: "Console WriteLine ReadLine Append Length Count Contains ToString",
        foreign: Pattern(r"<%|^\s*@\w|</\w+>"),
        other_version: Pattern(r"=\s*\[|\bclass \w+\(|\b(required|field|file)\b"),
        reads_input: Pattern(r"\bConsole\.(Read|In\b)|\bargs(\[[^\]]|\.Length)"),
        ..NO_QUIRKS
    },
};
