//! The recipes for C and C++, with GCC or Clang.

use crate::test::patterns::{ALWAYS, NEVER, Pattern};
use crate::test::recipe::{BARE, Form, PLAIN, Prelude, Recipe, Split};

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

const ALL_CPP_HEADERS: &str = "#include <bits/stdc++.h>\nnamespace codex_names {}\n";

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
        "not allowed here|at block scope|local class|qualified-id in declaration|must be at|invalid storage class|non-member function|inside a function",
    ),
    split: Split::AfterDefinitions,
    opening: "void codex_body() {",
    closing: "}",
    ..BARE
};

const INSIDE: Form = Form {
    after_error: Pattern(
        "expected (unqualified-id|identifier or '.') before '(for|while|if|do|return|switch|try|else|delete|.)'|initializer element is not constant",
    ),
    opening: "int main(void) { {",
    closing: "} }",
    is_runnable: true,
    ..BARE
};

pub(super) const C: Recipe = Recipe {
    language: "c",
    variable: "CC",
    programs: &["gcc", "cc", "clang"],
    // GCC 16 has dropped the format.
    reporting: (
        Pattern(r"\A.* (9|1[0-4])\.\d+\.\d+.*\nCopyright.*Free Software"),
        "-fdiagnostics-format=json",
    ),
    editions: &[(ALWAYS, &["-Werror=implicit-function-declaration"])],
    files: &[(ALWAYS, "codex_block.c")],
    check: &["{tool}", "-I.", "-fsyntax-only", "{file}"],
    run: &[
        &["{tool}", "-I.", "{file}", "{sources}", "-o", "codex_program.exe", "-lm", "-pthread"],
        &["{folder}/codex_program.exe"],
    ],
    whole: Pattern(r"\bmain\s*\([^;{}]*\)[^;{}()]*\{"),
    prelude: Some(Prelude {
        file: "codex_prelude.h",
        text: C_HEADERS,
        options: &["-include", "codex_prelude.h"],
        precompile: &[],
        of_programs: (NEVER, ""),
        others: &[(Pattern("redefinition|redeclared|conflicting"), "")],
    }),
    opens: Pattern(r"\A[^}]*\{\s*\z|^\s*(else|(else )?(if|for|while) ?\(.*\))\s*\z"),
    forms: &[EXPRESSION, SIGNATURE, AFTER_IF, OUTSIDE, INSIDE],
    definition: DEFINITION,
    statement: Pattern(
        r"\A\s*((for|while|if|do|return|switch|try|delete|throw)\b|[\w:.\[\]>*-]+\s*([-+*/|&]?=|<<|>>|\+\+|--|\()|\+\+|--|\{)",
    ),
    include: Pattern(r#"^\s*#\s*include\s*"([^"\n]+)""#),
    reads_input: Pattern(r"\b(scanf|getchar|gets|stdin|w?cin|argv)\b"),
    lexical: Pattern(
        "stray '|missing terminating|unterminated comment|is not valid in an identifier|invalid preprocessing directive",
    ),
    missing: Pattern(concat!(
        "undeclared|not (been )?declared|does not name a|unknown type name|no template named|implicit declaration",
        "|incomplete|undefined type|isn't known|is not a (class )?template|expected (class-name|template-name)",
        "|No such file|file not found|not within (a )?(loop|switch)|unterminated #if|#e\\w+ without #if",
        "|return-statement with|'return' with|converting to 'int'|invalid use of 'this'|Codex|with no type|only constructors",
        "|expected initializer before '<'|variable or field .* declared void",
    )),
    never_missing: Pattern(r"(in namespace|member of) 'std'|^\w+(\.h)?: No such|to 'int' in init"),
    consequences: ALWAYS,
    hidden_syntax: Pattern("^expected |^two or more"),
    keywords: "int char void long float double return struct const static unsigned while else break continue printf include sizeof",
    ..PLAIN
};

pub(super) const CPP: Recipe = Recipe {
    language: "cpp",
    variable: "CXX",
    programs: &["g++", "c++", "clang++"],
    editions: &[
        (
            Pattern(
                r"\b(concept|requires|consteval|constinit|co_\w+|char8_t)\b|<=>|::(ranges|views|span|jthread|numbers|format|print|expected|erase_if|ssize)\b|<(ranges|span|concepts|compare|numbers|bit)>|\.(starts_with|ends_with|contains)\(",
            ),
            &["-w", "-std=gnu++2b"],
        ),
        (ALWAYS, &["-w", "-std=gnu++17"]),
    ],
    files: &[(ALWAYS, "codex_block.cpp")],
    prelude: Some(Prelude {
        file: "codex_prelude.h",
        text: CPP_HEADERS,
        options: &["-include", "codex_prelude.h"],
        precompile: &["{tool}", "-x", "c++-header", "codex_prelude.h", "-o", "codex_prelude.h.gch"],
        of_programs: (
            Pattern(r"\A\s*(#include <\w+>\s*)*#include <iostream>"),
            "#include <iostream>\n",
        ),
        others: &[
            (
                Pattern(
                    "member of 'std'|in namespace 'std'|'std::\\w+' has not|'std::.*incomplete|incomplete type 'std::",
                ),
                ALL_CPP_HEADERS,
            ),
            (Pattern("redefinition|redeclared|ambiguous|conflict"), "namespace codex_names {}\n"),
        ],
    }),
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
                "non-member function|non-?static member function|outside (of )?class|before '(public|private|protected)'|can be 'explicit'|only constructors",
            ),
            opening: "struct Codex {",
            closing: "};",
            is_partial: true,
            ..BARE
        },
    ],
    keywords: "int char void long float double bool return struct class const static unsigned while else break continue auto std cout endl string vector template true false nullptr",
    ..C
};
