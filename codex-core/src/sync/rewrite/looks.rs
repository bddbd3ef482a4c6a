//! Makes new text look like the code around it.

use foldhash::HashMap;

use super::align::Tokens;
use super::raw::Raw;
use crate::code::{Code, Kind, Profile, words_and_signs};
use crate::format::rewriting::{Dialect, Formatting};
use crate::xml::Tree;

/// For each paragraph, the formatting for a new line beside it.
///
/// That is the one which most of the block's tokens have, since a single line may be bold or a comment.
/// But where that would change the font, it is the one which most of the paragraph's own have.
pub(super) fn usual_formattings(raw: &Raw, tree: &Tree, dialect: &dyn Dialect) -> Vec<Formatting> {
    let formatting = |offset: usize| {
        let node = raw.piece_at(offset).map(|piece| tree.node_at(piece.offset));
        node.map(|node| dialect.formatting_of(tree, node)).unwrap_or_default()
    };
    let mut looks = HashMap::default();
    let tokens_of = |index: usize| {
        let (paragraph, start) = (&raw.paragraphs[index], raw.range_of(index).start);
        let code = paragraph.code_range();
        let offsets = words_and_signs(&paragraph.text()[code.clone()])
            .map(|token| start + code.start + token.start);
        let nonblank =
            offsets.filter(|&offset| raw.can_host(offset) && !raw.char_at(offset).is_whitespace());
        let look = |offset| {
            let next = looks.len();
            (*looks.entry(dialect.look_of(tree, &formatting(offset))).or_insert(next), offset)
        };
        Vec::from_iter(nonblank.map(look))
    };
    let tokens: Vec<_> = (0..raw.paragraphs.len()).map(tokens_of).collect();
    let Some(usual) = commonest(&tokens.concat()) else {
        return vec![Formatting::new(); tokens.len()];
    };
    let font = |offset: usize| raw.span_at(offset).and_then(crate::Span::font);
    let model =
        |own: &Vec<_>| commonest(own).filter(|&own| font(own) != font(usual)).unwrap_or(usual);
    tokens.iter().map(model).map(formatting).collect()
}

/// The offset of the first token that has the commonest look.
fn commonest(tokens: &[(usize, usize)]) -> Option<usize> {
    let mut counts = HashMap::<_, usize>::default();
    tokens.iter().for_each(|(look, _)| *counts.entry(look).or_default() += 1);
    tokens.iter().rev().max_by_key(|(look, _)| counts[look]).map(|&(_, offset)| offset)
}

/// In a block that has been coloured by its syntax: for each new token, an old one whose colour it
/// takes. That is the same word, or for part of a string or a comment, any other such.
pub(super) fn colour_models(raw: &Raw, old: &Tokens, new: &Tokens) -> Vec<Option<usize>> {
    if !raw.paragraphs.iter().any(|paragraph| paragraph.layout.has_colours) {
        return vec![None; new.texts.len()];
    }
    let mut first = HashMap::default();
    for (token, class) in
        classes(old).into_iter().enumerate().filter(|(_, class)| !class.is_empty())
    {
        first.entry(class).or_insert(token);
    }
    classes(new).iter().map(|class| first.get(class).copied()).collect()
}

/// What a highlighter would colour each token by. It is empty for a sign.
fn classes<'t>(tokens: &Tokens<'t>) -> Vec<&'t str> {
    let code = Code::new(tokens.lines.join("\n"), Profile::of_file("", ""));
    let class = |(&text, (line, range)): (&&'t str, &(usize, std::ops::Range<usize>))| {
        let offset = code.line_start(line + 1) + range.start;
        let holder = |tokens: &[crate::code::Token]| {
            let next = tokens.get(tokens.partition_point(|token| token.end <= offset));
            next.filter(|token| token.start <= offset).map(|token| token.kind)
        };
        match holder(&code.comments).or(holder(&code.tokens)) {
            Some(Kind::Comment | Kind::OpenComment) => "a comment",
            Some(Kind::String) => "a string",
            Some(Kind::Number) => "a number",
            Some(Kind::Word) => text,
            _ => "",
        }
    };
    tokens.texts.iter().zip(&tokens.places).map(class).collect()
}
