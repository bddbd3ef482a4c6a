//! JavaScript's syntax and scopes, by oxc.

use oxc_allocator::Allocator;
use oxc_parser::{ParseOptions, Parser};
use oxc_semantic::{Semantic, SemanticBuilder};
use oxc_span::SourceType;

use crate::pattern::Pattern;
use crate::verify::diagnostic::{Diagnostic, Fault};

/// What the language, browsers and Node.js provide.
const GLOBALS: &str = "AbortController Array ArrayBuffer Atomics BigInt Blob Boolean Buffer CustomEvent DataView Date Error Event \
    EventTarget File FileReader Float32Array Float64Array FormData Function HTMLElement Headers Image Infinity Int32Array Intl JSON \
    Map Math NaN Number Object Promise Proxy RangeError ReferenceError Reflect RegExp Request Response Set String Symbol SyntaxError \
    TextDecoder TextEncoder TypeError URL URLSearchParams Uint8Array WeakMap WeakRef WeakSet WebSocket Worker XMLHttpRequest __dirname \
    __filename alert arguments atob btoa clearInterval clearTimeout confirm console crypto decodeURI decodeURIComponent document \
    encodeURI encodeURIComponent eval exports fetch global globalThis history isFinite isNaN localStorage location module navigator \
    parseFloat parseInt performance process prompt queueMicrotask requestAnimationFrame require self sessionStorage setImmediate \
    setInterval setTimeout structuredClone undefined window";

fn syntax_error(message: &str, offset: Option<usize>, text: &str) -> Diagnostic {
    let fault = match message {
        _ if message.contains("already been declared") || message.contains("Duplicated export") => Fault::Redefinition,
        _ if Pattern(r"(?i)illegal (break|continue)|only (be )?(allowed|valid|used|referenced)|not permitted|outside|must be declared in|is not defined|undefined label|new\.target|super").matches(message) => Fault::Surroundings,
        _ => Fault::Syntax,
    };
    let name = Pattern(r"`(\w+)`").capture(message).unwrap_or_default().to_owned();
    Diagnostic { name, ..Diagnostic::new(fault, message) }.at_offset(text, offset.unwrap_or(0))
}

fn name_errors(semantic: &Semantic, text: &str) -> Vec<Diagnostic> {
    let (scoping, mut errors) = (semantic.scoping(), Vec::new());
    for (name, references) in scoping.root_unresolved_references() {
        let references = || references.iter().map(|id| scoping.get_reference(*id));
        // An assignment makes a global variable.
        if GLOBALS.split(' ').any(|global| global == *name)
            || references().any(|reference| !reference.is_read())
            || errors.len() > 200
        {
            continue;
        }
        let Some(first) = references().next() else { continue };
        let scopes = scoping.scope_ancestors(semantic.nodes().get_node(first.node_id()).scope_id());
        let bound = scopes
            .flat_map(|scope| scoping.iter_bindings_in(scope))
            .map(|symbol| scoping.symbol_name(symbol));
        let in_scope = bound
            .chain(GLOBALS.split(' '))
            .filter(|other| other.len().abs_diff(name.len()) < 2)
            .map(str::to_owned)
            .collect();
        let error = Diagnostic {
            name: (*name).to_owned(),
            in_scope,
            ..Diagnostic::new(Fault::MissingName, format!("{name} is not defined"))
        };
        errors.push(error.at_offset(text, semantic.reference_span(first).start as usize));
    }
    for symbol in
        scoping.symbol_ids().filter(|symbol| scoping.symbol_flags(*symbol).is_const_variable())
    {
        let message =
            format!("{} is a constant, and cannot be assigned", scoping.symbol_name(symbol));
        let written =
            scoping.get_resolved_references(symbol).find(|reference| reference.is_write());
        errors.extend(written.map(|reference| {
            Diagnostic::new(Fault::Other, message)
                .at_offset(text, semantic.reference_span(reference).start as usize)
        }));
    }
    errors
}

fn check_as(text: &str, source_type: SourceType) -> Vec<Diagnostic> {
    let allocator = Allocator::default();
    let options = ParseOptions { allow_return_outside_function: true, ..ParseOptions::default() };
    let parsed = Parser::new(&allocator, text, source_type).with_options(options).parse();
    let built = (!parsed.panicked)
        .then(|| SemanticBuilder::new().with_check_syntax_error(true).build(&parsed.program));
    let said = parsed.errors.iter().chain(built.iter().flat_map(|built| &built.errors)).take(50);
    let mut errors: Vec<_> = said
        .map(|error| {
            syntax_error(
                &error.message,
                error.labels.iter().flatten().map(|label| label.offset()).max(),
                text,
            )
        })
        .collect();
    errors.extend(built.iter().flat_map(|built| name_errors(&built.semantic, text)));
    errors.sort_by_key(|error| (error.line, error.column));
    errors
}

/// As a script or as a module, whichever reads better.
pub(super) fn check(text: &str) -> Vec<Diagnostic> {
    let faults =
        |errors: &Vec<Diagnostic>| errors.iter().filter(|error| !error.lacks_name()).count();
    let script = check_as(text, SourceType::cjs());
    let may_be_module =
        faults(&script) > 0 && ["import", "export", "await"].iter().any(|word| text.contains(word));
    let module = may_be_module.then(|| check_as(text, SourceType::mjs()));
    module.filter(|module| faults(module) <= faults(&script)).unwrap_or(script)
}

/// Only the syntax, since the names and types are for tsc.
pub(super) fn check_typescript(text: &str) -> Vec<Diagnostic> {
    let allocator = Allocator::default();
    let options = ParseOptions { allow_return_outside_function: true, ..ParseOptions::default() };
    let parsed = Parser::new(&allocator, text, SourceType::ts()).with_options(options).parse();
    // What the parser gets past is mostly right in a file of declarations.
    let fatal = parsed.errors.last().filter(|_| parsed.panicked);
    let Some(error) = fatal else { return Vec::new() };
    vec![syntax_error(
        &error.message,
        error.labels.iter().flatten().map(|label| label.offset()).max(),
        text,
    )]
}
