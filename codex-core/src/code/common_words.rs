//! The words that any program may have, and that so tell nothing of which program it is.

use std::sync::LazyLock;

use foldhash::HashSet;

use super::Profile;
use crate::Language;

/// Besides keywords: standard libraries, boilerplate, and the names that everyone picks.
const USUAL: &str = "action add android app append arg argc args argv array artifactid assert assert_eq body bool buf buffer \
    cerr charset cin clone close cmath com config console content context count cout create cstdio data \
    debug dependency derive dict display div doctype document echo element encoding endl env equals err errno error \
    exception exit expect f32 f64 file fmt foreach format function get groupid head hello href html http https i32 i64 \
    index init __init__ __main__ __name__ input integer ioexception iostream item iter java javax key lang len \
    length line link linq list log main map message meta module msg name next none null num number obj object \
    open option org out output parse path pop print printf println printstacktrace push range read readline \
    req request require res response result run scanf scanner script self set size some span src std stderr \
    stdin stdio stdlib stdout str string sum sys system temp test tests text title tmp to_string tostring type \
    u32 u64 unwrap url using usize utf util val value values var vec vector version void window world write \
    writeline www xml xmlns";

pub(crate) fn is_common_word(word: &str) -> bool {
    static WORDS: LazyLock<HashSet<String>> = LazyLock::new(|| {
        let keywords = Language::all().map(|language| Profile::of_language(language).keywords);
        keywords.chain([USUAL]).flat_map(str::split_whitespace).map(str::to_lowercase).collect()
    });
    word.len() < 3
        || word.starts_with(|first: char| first.is_ascii_digit())
        || WORDS.contains(&word.to_lowercase())
}
