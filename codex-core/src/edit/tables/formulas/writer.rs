//! Formulas as a table in text stores them. Writer's operators bind otherwise than a spreadsheet's, and
//! its functions take all that follows them, so a formula is parsed and given the brackets that it needs.

use super::tokens::{Kind, Token};
use crate::edit::tables::references::{Reference, Syntax};
use crate::pattern::Pattern;

/// Each function that Writer's tables have, by its name in Calc, and whether it takes a list.
const FUNCTIONS: [(&str, &str, bool); 8] = [
    ("SUM", "sum", true),
    ("MIN", "min", true),
    ("MAX", "max", true),
    ("AVERAGE", "mean", true),
    ("PRODUCT", "product", true),
    ("COUNT", "count", true),
    ("ABS", "abs", false),
    ("SQRT", "sqrt", false),
];

const COMPARISONS: [(&str, &str); 6] =
    [("=", "eq"), ("<>", "neq"), ("<", "l"), (">", "g"), ("<=", "leq"), (">=", "geq")];

/// From the loosest to the tightest, after the comparisons.
const OPERATORS: [&[&str]; 3] = [&["+", "-"], &["*", "/"], &["^"]];

/// It bounds the depth of nesting too.
const MOST_TOKENS: usize = 1_000;

/// The error says what is wrong with the formula.
type Parsed = Result<Term, String>;

struct Term {
    /// With the white space before it.
    text: String,
    shape: Shape,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    /// A number, a cell, or something in brackets.
    Atom,
    Arithmetic,
    /// A function, a comparison or a sign, which needs brackets within anything.
    Loose,
}

impl Term {
    fn unless(self, shapes: &[Shape]) -> String {
        let (gap, text) = self.text.split_at(self.text.len() - self.text.trim_start().len());
        if shapes.contains(&self.shape) { self.text } else { format!("{gap}({text})") }
    }

    fn atom(self) -> String {
        self.unless(&[Shape::Atom])
    }
}

struct Parser<'p> {
    tokens: &'p [Token<'p>],
    /// Turns a reference into Writer's terms, or says why it cannot be.
    address: &'p dyn Fn(&Reference) -> Result<Reference, String>,
}

pub(super) fn stored(
    tokens: &[Token],
    address: &dyn Fn(&Reference) -> Result<Reference, String>,
) -> Result<String, String> {
    if tokens.len() > MOST_TOKENS {
        return Err(format!("it has more than {MOST_TOKENS} parts"));
    }
    let mut parser = Parser { tokens, address };
    let term = parser.comparison()?;
    if parser.tokens.is_empty() { Ok(term.text) } else { Err(parser.unexpected()) }
}

impl<'p> Parser<'p> {
    fn take(&mut self, texts: &[&str]) -> Option<&'p Token<'p>> {
        self.tokens.first().filter(|token| texts.contains(&token.text))?;
        self.tokens.split_off_first()
    }

    fn unexpected(&self) -> String {
        match self.tokens.first() {
            None => "it is not complete".to_owned(),
            Some(Token { kind: Kind::Function(name), .. }) => {
                format!("a table in text has no function {name}")
            }
            Some(Token { kind: Kind::Reference(reference), text, .. })
                if reference.end.is_some() =>
            {
                format!("{text} can only be an argument of a function such as SUM")
            }
            Some(token) => format!("a table in text cannot have {} there", token.text),
        }
    }

    fn close(&mut self) -> Result<String, String> {
        self.take(&[")"]).map(|token| format!("{})", token.gap)).ok_or_else(|| self.unexpected())
    }

    fn comparison(&mut self) -> Parsed {
        let mut left = self.arithmetic(0)?;
        while let Some((_, word)) =
            COMPARISONS.iter().find(|(sign, _)| self.take(&[sign]).is_some())
        {
            let right = self.arithmetic(0)?.atom();
            left = Term {
                text: format!("{} {word} {}", left.atom(), right.trim_start()),
                shape: Shape::Loose,
            };
        }
        Ok(left)
    }

    fn arithmetic(&mut self, level: usize) -> Parsed {
        let Some(operators) = OPERATORS.get(level) else { return self.signed() };
        // Of two powers, the left comes first.
        let bare: &[_] =
            if operators == &["^"] { &[Shape::Atom] } else { &[Shape::Atom, Shape::Arithmetic] };
        let mut left = self.arithmetic(level + 1)?;
        while let Some(operator) = self.take(operators) {
            let right = self.arithmetic(level + 1)?.unless(bare);
            left = Term {
                text: [&left.unless(bare), operator.gap, operator.text, &right].concat(),
                shape: Shape::Arithmetic,
            };
        }
        Ok(left)
    }

    fn signed(&mut self) -> Parsed {
        if let Some(sign) = self.take(&["-", "+"]) {
            let operand = self.signed()?.atom();
            return Ok(Term {
                text: [sign.gap, sign.text.trim_matches('+'), &operand].concat(),
                shape: Shape::Loose,
            });
        }
        let mut term = self.operand()?;
        while self.take(&["%"]).is_some() {
            term = Term { text: term.atom() + "/100", shape: Shape::Loose };
        }
        Ok(term)
    }

    fn operand(&mut self) -> Parsed {
        let unexpected = self.unexpected();
        let token = self.tokens.split_off_first().ok_or(&unexpected)?;
        let (text, shape) = match &token.kind {
            Kind::Number => (
                token
                    .text
                    .parse::<f64>()
                    .ok()
                    .filter(|number| number.is_finite())
                    .ok_or(unexpected)?
                    .to_string(),
                Shape::Atom,
            ),
            Kind::Reference(reference) if reference.end.is_none() => {
                (self.written(reference)?, Shape::Atom)
            }
            Kind::Function(name) => {
                let (_, own, takes_list) =
                    FUNCTIONS.iter().find(|(known, ..)| known == name).ok_or(unexpected)?;
                let arguments = if *takes_list { self.list()? } else { self.comparison()?.text };
                (format!("{own}({arguments}{}", self.close()?), Shape::Loose)
            }
            _ if token.text == "(" => {
                (format!("({}{}", self.comparison()?.text, self.close()?), Shape::Atom)
            }
            _ => return Err(unexpected),
        };
        Ok(Term { text: token.gap.to_owned() + &text, shape })
    }

    fn list(&mut self) -> Result<String, String> {
        let mut list = String::new();
        loop {
            list += &match self.tokens {
                [Token { kind: Kind::Reference(reference), gap, .. }, rest @ ..]
                    if reference.end.is_some() =>
                {
                    self.tokens = rest;
                    format!("{gap}{}", self.written(reference)?)
                }
                _ => {
                    let argument = self.comparison()?.atom();
                    // Writer would go on with the outer list by the inner one's function.
                    let has_list = FUNCTIONS
                        .iter()
                        .any(|(_, name, takes_list)| *takes_list && argument.contains(name));
                    if has_list {
                        return Err(
                            "a table in text cannot have a function such as SUM within another"
                                .to_owned(),
                        );
                    }
                    argument
                }
            };
            let Some(separator) = self.take(&[",", ";"]) else { return Ok(list) };
            list.extend([separator.gap, "|"]);
        }
    }

    fn written(&self, reference: &Reference) -> Result<String, String> {
        Ok(format!("<{}>", (self.address)(reference)?.written(Syntax::Writer)))
    }
}

/// `stored` has its references in the terms of the grid already.
pub(super) fn typed(stored: &str) -> String {
    const PART: Pattern =
        Pattern(r#""[^"]*"|<(?:([^<>]*)\.)?([^<>]*)>|([a-z]+)\(| (eq|neq|l|g|leq|geq) |\|"#);
    let plain = |found: &regex::Captures| match [1, 2, 3, 4]
        .map(|group| found.get(group).map(|group| group.as_str()))
    {
        [Some(table), Some(cells), ..]
            if table.contains(|sign: char| !sign.is_alphanumeric() && sign != '_') =>
        {
            format!("'{}'.{cells}", table.replace('\'', "''"))
        }
        [_, Some(_), ..] => found[0].trim_matches(['<', '>']).to_owned(),
        [.., Some(name), _] => format!(
            "{}(",
            FUNCTIONS.iter().find(|(_, own, _)| *own == name).map_or(name, |(known, ..)| known)
        ),
        [.., Some(word)] => {
            COMPARISONS.iter().filter(|(_, own)| *own == word).map(|(sign, _)| *sign).collect()
        }
        _ => if &found[0] == "|" { ";" } else { &found[0] }.to_owned(),
    };
    without_brackets_around_calls(
        &PART.regex().map_or(stored.into(), |part| part.replace_all(stored, plain)),
    )
}

/// Turns each `(SUM(…))` back into `SUM(…)`.
fn without_brackets_around_calls(formula: &str) -> String {
    let (mut plain, mut open, mut last_call) = (String::new(), Vec::new(), None);
    for sign in formula.chars() {
        let name = plain.trim_end_matches(|letter: char| letter.is_ascii_alphabetic()).len();
        let call = last_call.take();
        if sign == '(' {
            open.push((name, name < plain.len()));
        } else if let Some((start, is_call)) = open.pop_if(|_| sign == ')') {
            if !is_call && call == Some(start + 1) {
                plain.remove(start);
                continue;
            }
            last_call = is_call.then_some(start);
        }
        plain.push(sign);
    }
    plain
}
