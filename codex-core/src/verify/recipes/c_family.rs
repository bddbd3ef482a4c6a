//! The recipes for C and C++, with GCC or Clang.

use super::{NO_QUIRKS, Quirks, Recipe};
use crate::Language;
use crate::pattern::{NEVER, Pattern};
use crate::verify::complete::{AS_PRINTED, BARE, Completion, Form, Prelude, Split};
use crate::verify::diagnostic::Fault;
use crate::verify::tool::{Compiler, NO_COMPILER, Tool, messages::Format, outside};

const C_HEADERS: &str = "#include <assert.h>\n#include <ctype.h>\n#include <errno.h>\n#include <float.h>\n\
    #include <inttypes.h>\n#include <limits.h>\n#include <math.h>\n#include <signal.h>\n\
    #include <stdarg.h>\n#include <stdbool.h>\n#include <stddef.h>\n#include <stdio.h>\n\
    #include <stdlib.h>\n#include <string.h>\n#include <time.h>\n";

const CPP_HEADERS: &str = "#include <algorithm>\n#include <array>\n#include <bitset>\n#include <cassert>\n#include <cctype>\n\
    #include <climits>\n#include <cmath>\n#include <cstdint>\n#include <cstdio>\n#include <cstdlib>\n\
    #include <cstring>\n#include <deque>\n#include <fstream>\n#include <functional>\n\
    #include <iomanip>\n#include <iostream>\n#include <iterator>\n#include <limits>\n\
    #include <list>\n#include <locale>\n#include <map>\n#include <memory>\n#include <numeric>\n\
    #include <set>\n#include <sstream>\n#include <stdexcept>\n#include <string>\n#include <utility>\n\
    #include <vector>\n\
    namespace codex_names { using std::cerr; using std::cin; using std::cout; using std::endl;\n\
    using std::map; using std::string; using std::vector; }\n";

/// Only GCC's library has one header for all.
const ALL_CPP_HEADERS: &str = "#if __has_include(<bits/stdc++.h>)\n#include <bits/stdc++.h>\n#else\n\
    #include <algorithm>\n#include <any>\n#include <array>\n#include <atomic>\n#include <bitset>\n#include <cassert>\n\
    #include <chrono>\n#include <cmath>\n#include <complex>\n#include <cstring>\n#include <filesystem>\n#include <fstream>\n\
    #include <functional>\n#include <future>\n#include <iomanip>\n#include <iostream>\n#include <list>\n#include <map>\n\
    #include <numeric>\n#include <optional>\n#include <queue>\n#include <random>\n#include <regex>\n#include <set>\n\
    #include <sstream>\n#include <stack>\n#include <thread>\n#include <unordered_map>\n#include <unordered_set>\n\
    #include <valarray>\n#include <variant>\n#endif\n\
    namespace codex_names { using namespace std; }\n";

/// What cannot stand in a function.
const DEFINITION: Pattern = Pattern(concat!(
    r"^\s*(template\s*<|namespace\b[^=;]*$|extern\s+0|#\s*include|inline\b|friend\b|virtual\b|(class|struct)\s[^;=]*\{)",
    r"|^[ \t]*([\w:<>,*&]+[ \t*&]+)+([\w:<>]*operator[^(\n]+|[\w:~<>,]+)\s*\([^;{}]*\)[\s\w]*(->[^;{]*|:[^;{]*)?\{",
    r"|^[\w<>,]+::~?\w+\s*\([^;{}]*\)\s*(:[^;{]*)?\{",
));

const EXPRESSION: Form = Form {
    suits: Pattern(r"\A[^;{}#]*[^;{}#\s][^;{}#]*\z"),
    unless: Pattern(r"cout|printf|puts\(| = |\w[*&>]*\s+[*&]*[A-Za-z_]"),
    opening: "void codex_body() { (void)(",
    closing: "); }",
    is_partial: true,
    ..BARE
};

const SIGNATURE: Form = Form {
    suits: Pattern(r"\A[^;{}#=(]*[\w>][\s*&]+[\w:~]+[^;{}=]*\)[\s\w]*\z"),
    unless: Pattern(r"<<|\breturn\b"),
    closing: ";",
    is_partial: true,
    ..BARE
};

const AFTER_IF: Form = Form {
    suits: Pattern(r"\A\s*else\b"),
    opening: "int codex_body() { if (0) {}",
    closing: "}",
    is_partial: true,
    ..BARE
};

const OUTSIDE: Form = Form {
    suits: DEFINITION,
    unless: Pattern(r"\A\s*(for|while|if|do|switch|try)\b"),
    after_error: Pattern(
        "not allowed here|is not allowed|at block scope|local class|qualified-id in declaration|must be at|invalid storage class|non-member function|inside a function",
    ),
    split: Split::AfterDefinitions,
    opening: "void codex_body() {",
    closing: "}",
    ..BARE
};

const INSIDE: Form = Form {
    after_error: Pattern(
        "expected (unqualified-id|identifier or '.') before '(for|while|if|do|return|switch|try|else|delete|.)'|initializer element is not|non-local lambda|expected (unqualified-id|identifier or '.')$",
    ),
    opening: "int main(void) { {",
    closing: "} }",
    is_runnable: true,
    ..BARE
};

const FAULTS: &[(Fault, Pattern)] = &[
    (Fault::Package, Pattern(r"([\w./+-]+): No such file|'([\w./+-]+)' file not found")),
    (
        Fault::Version,
        Pattern(
            r"only available with|ISO C\+\+\d* (does not allow|forbids)|C\+\+\d\d extension|'::main' must return|must return 'int'|'(?:gets|auto_ptr|random_shuffle)'",
        ),
    ),
    (
        Fault::StandardName,
        Pattern(concat!(
            r"'(\w+)' (?:is not a member of|in namespace) 'std|named '(\w+)' in (?:namespace )?'std|'std::(\w+)' has not",
            r"|'(?:const )?(?:class |struct )?std::.*has no member named '(\w+)'|'std::(\w+).*incomplete type|undefined template 'std::(\w+)",
        )),
    ),
    (
        Fault::MissingMember,
        Pattern(
            r"no member named '(\w+)'|'(\w+)' is not a member of|no declaration matches|does not match any declaration",
        ),
    ),
    (
        Fault::MissingName,
        Pattern(concat!(
            r"'(\w+)' (?:was not declared|has not been declared|undeclared|does not name a|is not a (?:class )?template)",
            r"|(?:undeclared identifier|unknown type name|no template named|declaration of function|undeclared (?:library )?function|declaring library function) '(\w+)'",
            r"|incomplete|undefined type|isn't known|expected (?:class.name|template-name)|expected initializer before '<'|declared void",
            r"|no matching function for call to '(log|exp|abs|time|remove|rename|index|signal|div|clock|read|write|open|close)\(|no arguments to '(\w+)' that|explicit specialization of (?:non-template|undeclared)|has not been declared",
        )),
    ),
    (
        Fault::Surroundings,
        Pattern(concat!(
            r"not (?:with)?in (?:a )?(?:loop|switch)|unterminated (?:#if|conditional)|#e\w+ without #if|return-statement with|'return' with|should (?:not )?return a value",
            r"|invalid use of 'this'|Codex|codex_|with no type|only constructors|type specifier|non-member function|member function|label '\w+' used|undeclared label|#error",
            r"|non-local lambda|inconsistent deduction|deduced as|cannot deduce|returning initializer list",
        )),
    ),
    (
        Fault::Redefinition,
        Pattern(
            r"(?:redefinition|redeclaration|conflicting declaration) (?:of )?'[^'(]*?(\w+)(?:['(\[])|redefinition|redeclared|conflicting|ambiguat|cannot be overloaded",
        ),
    ),
    (Fault::Arguments, Pattern(r"too (?:few|many) arguments to function")),
    (Fault::Malformed, Pattern("invalid preprocessing directive|#include expects")),
    (
        Fault::Syntax,
        Pattern(
            r"^expected |^two or more|stray '|missing terminating|unterminated|not valid in an identifier|^extraneous|not allowed here|invalid suffix",
        ),
    ),
];

fn options(tool: &Tool, own: &[&'static str]) -> Vec<&'static str> {
    let counts_screen_columns =
        Pattern(r"\A.* (1[1-9]|[2-9]\d)\.\d+\.\d+.*\nCopyright.*Free Software")
            .matches(&tool.version);
    let columns = counts_screen_columns.then_some("-fdiagnostics-column-unit=byte");
    own.iter().copied().chain(["-fdiagnostics-color=never"]).chain(columns).collect()
}

const COMPLETION: Completion = Completion {
    whole: Pattern(r"\bmain\s*\([^;{}]*\)[^;{}()]*\{"),
    forms: &[EXPRESSION, SIGNATURE, AFTER_IF, OUTSIDE, INSIDE],
    standard: Some(BARE),
    prelude: Some(Prelude { usual: C_HEADERS, all: C_HEADERS, none: "" }),
    import: Pattern(r"\A\s*(#\s*include|using namespace)\b"),
    definition: DEFINITION,
    statement: Pattern(
        r"\A\s*((for|while|if|do|return|switch|try|delete|throw)\b|[\w:.\[\]>*-]+\s*([-+*/|&]?=|<<|>>|\+\+|--|\()|\+\+|--|\{|\d)",
    ),
    takes_definitions: true,
    ..AS_PRINTED
};

/// `codex_absent` holds an empty file for each header that is not here.
const COMPILER: Compiler = Compiler {
    variable: "CC",
    programs: &["gcc", "cc", "clang"],
    // Each release has other defaults, and the newer ones refuse what old books print.
    options: |tool, _| {
        options(
            tool,
            &[
                "-std=gnu17",
                "-Werror=implicit-function-declaration",
                "-Wno-error=implicit-int",
                "-Wno-error=int-conversion",
                "-Wno-error=incompatible-pointer-types",
            ],
        )
    },
    other_standards: &[&["-std=gnu2x"]],
    file: |_| "codex_block.c",
    extensions: &["c", "h", "cc", "cpp", "cxx", "hh", "hpp", "hxx", "inc", "ipp", "tpp"],
    check: &["{tool}", "-I.", "-idirafter", "codex_absent", "-fsyntax-only", "{file}"],
    precompile: &["{tool}", "-x", "c-header", "codex_prelude.h", "-o", "codex_prelude.h.gch"],
    run: &[
        &["{tool}", "-I.", "{file}", "{sources}", "-o", "codex_program.exe", "-lm", "-pthread"],
        &["{folder}/codex_program.exe"],
    ],
    format: Format::Gnu,
    faults: FAULTS,
    reaches_outside: outside::in_c,
    ..NO_COMPILER
};

const QUIRKS: Quirks = Quirks {
    hides_syntax: true,
    printing: super::printing(r#"puts("{}")"#, None),
    known_names: "printf scanf fprintf malloc strlen strcpy strcmp putchar getchar NULL",
    foreign: Pattern(r"^\s*@(interface|implementation|end)\b|__global__|<<<.*>>>"),
    other_version: Pattern(r"\b(nullptr|constexpr|typeof_unqual)\b"),
    reads_input: Pattern(
        r"\b(scanf|getchar|gets|stdin|w?cin)\b|\bargv\s*(\[[^\]]|\+)|\bargc\s*[<>=!]",
    ),
    ..NO_QUIRKS
};

pub(super) const C: Recipe = Recipe {
    language: Some(Language::C),
    completion: COMPLETION,
    compiler: COMPILER,
    quirks: QUIRKS,
};

const CPP_20: Pattern = Pattern(
    r"\b(concept|requires|consteval|constinit|co_\w+|char8_t|using enum)\b|<=>|::(ranges|views|span|jthread|numbers|format|print|expected|erase_if|ssize)\b|<(ranges|span|concepts|compare|numbers|bit)>|\.(starts_with|ends_with|contains)\(",
);

pub(super) const CPP: Recipe = Recipe {
    language: Some(Language::CPP),
    completion: Completion {
        forms: &[
            EXPRESSION,
            SIGNATURE,
            AFTER_IF,
            Form {
                suits: Pattern(r"\A\s*catch\b"),
                opening: "auto codex_body() { using namespace codex_names; try {}",
                ..AFTER_IF
            },
            Form { opening: "auto codex_body() { using namespace codex_names;", ..OUTSIDE },
            Form {
                opening: "auto codex_body() { using namespace codex_names; {",
                closing: "} } int main() { codex_body(); }",
                ..INSIDE
            },
            Form {
                suits: NEVER,
                after_error: Pattern(
                    "non-member function|non-?static member function|outside (of )?class|before '(public|private|protected)'|can be 'explicit'|only constructors|^expected expression",
                ),
                opening: "struct Codex {",
                closing: "};",
                is_partial: true,
                ..BARE
            },
        ],
        standard: Some(Form { imports: "using namespace codex_names;", ..BARE }),
        prelude: Some(Prelude {
            usual: CPP_HEADERS,
            all: ALL_CPP_HEADERS,
            none: "namespace codex_names {}\n",
        }),
        ..COMPLETION
    },
    compiler: Compiler {
        variable: "CXX",
        programs: &["g++", "c++", "clang++"],
        options: |tool, bare| {
            options(
                tool,
                &["-w", if CPP_20.matches(bare) { "-std=gnu++2b" } else { "-std=gnu++17" }],
            )
        },
        other_standards: &[&["-std=gnu++2b"]],
        file: |_| "codex_block.cpp",
        precompile: &["{tool}", "-x", "c++-header", "codex_prelude.h", "-o", "codex_prelude.h.gch"],
        ..COMPILER
    },
    quirks: Quirks {
        printing: super::printing(r#"std::cout << "{}\n""#, None),
        known_names: "std cout cerr endl string vector printf push_back begin size length getline",
        other_version: Pattern(
            r"\b(import|export|module)\b|::(format|print|println|expected|generator|mdspan|flat_map|ranges|views|stacktrace)\b|\(this ",
        ),
        ..QUIRKS
    },
};
