//! Whether a reader would say that a block is from a file. Likeness is not enough, since every program
//! has the same idioms: the two must share names of their own.

use foldhash::HashSet;

use super::fit::Fit;
use super::index::Index;
use super::matching::{Hunk, Role};
use crate::code::{is_common_word, likeness};

/// The share of a block that its source must have, and the share that makes the two much alike.
const HALF: f32 = 0.5;
const MOST: f32 = 0.7;

/// How many characters a block needs, to be no quotation by chance.
const SHORT: usize = 24;
const MEDIUM: usize = 40;
const LONG: usize = 60;

/// A block that differs in more tokens than this may be other code, if anything speaks for that.
pub(super) const SLIP: usize = 3;

/// What speaks for a file as the source of a block, and what against.
pub(super) struct Evidence<'f> {
    fit: &'f Fit,
    /// The block's size, without white space and the comments that only it has.
    characters: usize,
    lines: usize,
    /// How many tokens differ.
    distance: usize,
    /// How many stretches of code the block leaves out with no mark.
    omissions: usize,
    /// The names that both have, and those of them that few other files have.
    shared_names: usize,
    rare_names: usize,
    /// The names that only the block has.
    own_names: usize,
}

impl<'f> Evidence<'f> {
    /// `None` if the file has too little of the block to be worth weighing.
    pub fn of(fit: &'f Fit, index: &Index) -> Option<Self> {
        if fit.coverage() < HALF {
            return None;
        }
        let (book, alignment) = (&fit.book, &fit.alignment);
        let names = |tokens: &mut dyn Iterator<Item = usize>| -> HashSet<_> {
            let words = tokens.filter(|&at| book.is_word(at)).map(|at| book.at(at));
            words.filter(|word| !is_common_word(word)).collect()
        };
        let shared = names(&mut alignment.pairs.iter().map(|pair| pair.0));
        let changed = names(&mut alignment.differences().flat_map(|hunk| hunk.book.clone()));
        let mut is_own_comment = vec![false; book.tokens.len()];
        fit.own_comments().into_iter().for_each(|comment| is_own_comment[comment].fill(true));
        let tokens = || (0..book.tokens.len()).filter(|&at| !is_own_comment[at]);
        Some(Self {
            fit,
            characters: tokens().map(|at| book.at(at).len()).sum(),
            lines: tokens().filter(|&at| book.starts_line(at)).count(),
            distance: alignment.distance(),
            omissions: fit.omitted_code().count(),
            shared_names: shared.len(),
            rare_names: shared.iter().filter(|name| !index.is_widespread(name)).count(),
            own_names: changed.difference(&shared).count(),
        })
    }

    /// Whether the block's text alone shows that this is its source.
    pub fn is_enough(&self) -> bool {
        match (self.distance, self.omissions) {
            _ if self.is_commented_out() => false,
            (0, 0) => self.is_copy(),
            (0, _) => self.is_shortened_copy(),
            _ => self.is_changed_copy(),
        }
    }

    /// Whether it bears out the block's number or label, which points to the file.
    pub fn is_enough_if_named(&self) -> bool {
        !self.is_commented_out() && (self.shared_names > 0 || self.fit.coverage() >= MOST)
    }

    /// Whether it bears out the blocks before and after it, whose sources lie around this one. Output
    /// has words of its program too, so the block must also have most of the lines that it is found in.
    pub fn is_enough_between_neighbours(&self) -> bool {
        let Fit { source, alignment, .. } = self.fit;
        let lines = self.fit.lines();
        let first = source.tokens.partition_point(|token| token.line < lines.start);
        let on_lines =
            (first..source.tokens.len()).take_while(|&at| source.tokens[at].line < lines.end);
        let whole = source.weight(on_lines.filter(|&at| !source.is_comment(at)));
        let shared = source.weight(alignment.pairs.iter().map(|pair| pair.1));
        !self.is_commented_out()
            && self.fit.coverage() >= MOST
            && shared as f32 >= whole as f32 * MOST
            && self.shared_names > usize::from(self.distance > SLIP)
            && self.omissions == 0
    }

    /// The file has the block's lines only behind comment marks: all of them, or most of a long block.
    fn is_commented_out(&self) -> bool {
        let Fit { book, source, alignment, .. } = self.fit;
        let adds_a_mark = |hunk: &&Hunk| {
            hunk.source.clone().any(|at| source.tokens[at].role == Role::CommentMark)
        };
        let is_hidden =
            |pair: &(usize, usize)| source.is_comment(pair.1) && !book.is_comment(pair.0);
        let allowed =
            if alignment.pairs.iter().all(is_hidden) { 0 } else { (self.lines / 2).max(2) };
        alignment.differences().filter(adds_a_mark).count() > allowed
    }

    /// A short block must have names of its own.
    fn is_copy(&self) -> bool {
        (self.lines >= 3 && self.characters >= LONG)
            || (self.characters >= SHORT && self.shared_names >= 2)
    }

    /// Each gap makes it easier to find the lines by chance, and so asks for one more name.
    fn is_shortened_copy(&self) -> bool {
        self.characters >= MEDIUM && self.shared_names >= 2 + self.omissions
    }

    fn is_changed_copy(&self) -> bool {
        self.characters >= MEDIUM
            && self.is_much_alike()
            && !self.is_another_use()
            && !self.is_quoted_there()
            && (self.shares_its_names() || self.has_one_slip_among_rare_names())
    }

    /// The file has most of the block, adds at most half as much, and has few gaps to bridge.
    fn is_much_alike(&self) -> bool {
        let Fit { book, source, alignment, .. } = self.fit;
        let added = source.weight(alignment.differences().flat_map(|hunk| hunk.source.clone()));
        self.fit.coverage() >= MOST
            && added * 2 <= book.weight(book.significant.iter().copied())
            && self.omissions <= self.lines / 4 + 1
    }

    /// A line or two with other values are as likely another use of the same call.
    fn is_another_use(&self) -> bool {
        self.lines <= 2 && self.distance > 1 && !self.is_mistyped()
    }

    /// Notes quote code as the book does, and a bundle is built from other people's files. Neither is the
    /// place where the block is kept up to date. A short text file is more likely a program's output.
    fn is_quoted_there(&self) -> bool {
        const NOTES: [&str; 6] = [".md", ".markdown", ".txt", ".rst", ".adoc", ".tex"];
        const LINES_OF_A_BUNDLE: usize = 20_000;
        let (name, lines) = (self.fit.file.to_ascii_lowercase(), self.fit.source.line_count());
        let is_notes = NOTES.iter().any(|ending| name.ends_with(ending))
            && !name.ends_with("cmakelists.txt")
            && self.fit.lines().len() * 10 < lines;
        is_notes || lines > LINES_OF_A_BUNDLE
    }

    /// The more that differs, the more names the two must share.
    fn shares_its_names(&self) -> bool {
        let least = if self.distance <= SLIP { 3 } else { 5 };
        let has_rare_ones = self.rare_names >= self.own_names.max(1);
        self.shared_names >= least.max(2 * self.own_names) && (has_rare_ones || self.distance == 1)
    }

    fn has_one_slip_among_rare_names(&self) -> bool {
        self.own_names <= 1 && self.rare_names >= 2 && self.lines >= 3 && self.is_mistyped()
    }

    /// All that differs is one short stretch, which has most of its letters still.
    fn is_mistyped(&self) -> bool {
        const LONGEST: usize = 100;
        let changes = self.fit.alignment.differences().chain(self.fit.omitted_code());
        let [hunk] = Vec::from_iter(changes)[..] else { return false };
        let (own, other) = self.fit.words_of(hunk);
        own.len() + other.len() < LONGEST && likeness(&own, &other) >= 0.55
    }
}
