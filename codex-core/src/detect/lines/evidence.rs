//! Weighs each line: its text, its look against the body's, and the lines that share that look.
//! All weights are log odds.

use foldhash::HashMap;

use super::line::{Line, Look};
use crate::Role;
use crate::detect::styles::Hint;
use crate::detect::text::{model::likelihood, phrases, shapes};

/// No one line counts for more than this, since the model is too sure of odd ones.
const MOST_ODDS: f32 = 7.0;

/// The lines that have one look.
#[derive(Default, Clone, Copy)]
struct Group {
    lines: f32,
    /// How many of them read as code.
    code: f32,
    /// The bytes of those that read as prose, and where the first line is.
    prose: usize,
    first: usize,
}

impl Group {
    /// A few lines say little, so the share starts from a half.
    fn share(self) -> f32 {
        (self.code + 0.5) / (self.lines + 1.0)
    }
}

/// How a document as a whole sets its code.
struct Habits {
    body: Look,
    groups: HashMap<Look, Group>,
    /// What counts against unmarked code, where the author takes the trouble to mark it.
    discipline: f32,
}

impl Habits {
    fn of(lines: &[Line]) -> Self {
        let mut groups = HashMap::<Look, Group>::default();
        for (index, line) in lines.iter().enumerate().filter(|(_, line)| line.is_open()) {
            let group =
                groups.entry(line.look).or_insert(Group { first: index, ..Group::default() });
            group.lines += 1.0;
            group.code += likelihood(line.odds);
            group.prose += if line.odds < -2.0 { line.text.len() } else { 0 };
        }
        let body = groups
            .iter()
            .filter(|(_, group)| group.prose > 0 && group.share() < 0.7)
            .max_by_key(|(_, group)| (group.prose, std::cmp::Reverse(group.first)));
        let mut habits =
            Self { body: body.map(|(look, _)| *look).unwrap_or_default(), groups, discipline: 0.0 };
        let styled = lines.iter().filter(|line| line.role == Role::Code && !line.is_blank).count();
        let (mut marked, mut unmarked) = (styled, 0);
        for line in lines.iter().filter(|line| line.is_open() && line.odds > 2.0) {
            *if habits.marking(line) >= 2.0 { &mut marked } else { &mut unmarked } += 1;
        }
        habits.discipline = match () {
            () if styled >= 10 && styled >= 15 * (marked - styled + unmarked) => 3.0,
            () if marked >= 10 && marked >= 5 * unmarked => 1.5,
            () => 0.0,
        };
        habits
    }

    /// How far a line's formatting sets it apart as code is set apart.
    fn marking(&self, line: &Line) -> f32 {
        let (look, body) = (line.look, self.body);
        let marks = [
            (look.is_monospace && !body.is_monospace, 3.0),
            (line.hint == Hint::Code && look.style != body.style, 2.0),
            (look.is_shaded && !body.is_shaded && !look.is_tabular, 1.5),
            (look.has_border && !body.has_border, 1.5),
            (look.is_boxed && !body.is_boxed, 1.5),
            (look.is_coloured && !body.is_coloured, 0.7),
            (look.font != body.font, 0.5),
        ];
        marks.iter().filter(|(is_set, _)| *is_set).map(|(_, weight)| weight).sum::<f32>().min(4.0)
    }

    /// What a line's look says before its text is read.
    fn prior(&self, line: &Line) -> f32 {
        let (marking, share) = (self.marking(line), self.groups[&line.look].share());
        // In steps, so that an edit elsewhere in the document seldom changes it.
        let share_of_code: f32 = match share {
            ..0.2 => -1.0,
            ..0.4 => -0.3,
            ..0.6 => 0.3,
            ..0.75 => 0.7,
            _ => 1.0,
        };
        let discipline = if marking >= 2.0 { self.discipline / 3.0 } else { self.discipline };
        let table = if line.look.is_tabular { 1.5 } else { 0.0 };
        -1.0 + share_of_code + marking * (0.4 + 0.6 * share_of_code).max(0.0) - discipline - table
    }
}

/// Gives each open line its score.
pub(super) fn weigh(lines: &mut [Line]) {
    let habits = Habits::of(lines);
    let mut before = "";
    for line in lines.iter_mut().filter(|line| line.is_open()) {
        // Within a page or a statement, words are part of the code.
        let is_inside = || before.trim_end().ends_with(['>', '{', '(', ',', '"', '\\']);
        let is_phrase = || {
            shapes::is_lead_in(line.text)
                || phrases::is_heading(line.text)
                || (line.odds > -MOST_ODDS && phrases::is_instruction(line.text) && !is_inside())
        };
        line.score = match line.hint {
            Hint::NoCode => -MOST_ODDS,
            _ if is_phrase() && habits.marking(line) < 2.0 => -MOST_ODDS,
            _ => adjusted_odds(line) + habits.prior(line),
        };
        before = line.text;
    }
    favour_comments(lines);
    favour_captioned(lines);
}

/// The model's verdict, held to what the line can show.
fn adjusted_odds(line: &Line) -> f32 {
    let (text, odds) = (line.text.trim(), line.odds.clamp(-MOST_ODDS, MOST_ODDS));
    let is_address = ["http://", "https://", "www."].iter().any(|start| text.starts_with(start));
    let is_word = !text
        .contains(|character: char| character.is_whitespace() || "(){}[];=<>".contains(character));
    let is_indented = line.text.starts_with(['\t', ' ', '\u{A0}']);
    match () {
        () if is_address => odds.min(-1.0),
        () if shapes::is_comment(text) => odds.max(1.5),
        () if shapes::is_section(line.text.trim_end()) => odds.max(3.0),
        // It can stand alone among prose.
        () if odds >= MOST_ODDS && shapes::is_unmistakable(text) => odds + 2.5,
        () if is_word && shapes::is_method_statement(text) => odds.clamp(-2.0, 2.5),
        // A name or a number alone can be anything.
        () if is_word => odds.clamp(-2.0, 1.0),
        () if is_indented && odds >= 3.0 => odds + 1.5,
        () if is_indented && odds > -3.0 => odds + 0.5,
        () => odds,
    }
}

/// What lies within a comment or a long string is code, although it reads as prose.
fn favour_comments(lines: &mut [Line]) {
    const LONGEST: usize = 60;
    const PAIRS: [(&str, &str); 4] =
        [("/*", "*/"), ("\"\"\"", "\"\"\""), ("'''", "'''"), ("<!--", "-->")];
    let mut index = 0;
    while index < lines.len() {
        let text = if lines[index].is_open() { lines[index].text.trim() } else { "" };
        let open = PAIRS
            .iter()
            .find(|(start, end)| text.strip_prefix(start).is_some_and(|rest| !rest.contains(end)));
        let length = open.and_then(|(_, end)| {
            lines[index + 1..]
                .iter()
                .take(LONGEST)
                .take_while(|line| line.is_open() || line.is_blank)
                .position(|line| line.text.contains(end))
        });
        let end = length.map_or(index, |length| index + length + 1);
        if end > index {
            lines[index..=end].iter_mut().for_each(|line| line.score = line.score.max(1.5));
        }
        index = end + 1;
    }
}

/// What a listing's caption stands over is likely code, as far as it keeps its look.
fn favour_captioned(lines: &mut [Line]) {
    let captions: Vec<_> = (0..lines.len())
        .filter(|&index| lines[index].is_caption && lines[index].role == Role::Prose)
        .collect();
    for index in captions {
        let own = lines[index].look;
        let mut following = lines[index + 1..]
            .iter_mut()
            .filter(|line| !line.is_blank)
            .take_while(|line| line.is_open());
        let Some(first) = following.next() else { continue };
        first.score += 1.5;
        let (look, flow) = (first.look, first.paragraph.flow());
        if (look.is_boxed && !own.is_boxed) || (look.is_monospace && !own.is_monospace) {
            first.score += 2.5;
            following
                .take_while(|line| line.look == look && line.paragraph.flow() == flow)
                .for_each(|line| line.score += 2.5);
        }
    }
}
