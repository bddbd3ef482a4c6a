//! Parses the subset of XPath 1.0 that selects elements.

use std::sync::LazyLock;

use regex::Regex;

use crate::{Error, ErrorKind, Result, error::excerpt};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Axis {
    Child,
    Descendant,
    DescendantOrSelf,
    Parent,
    Ancestor,
    AncestorOrSelf,
    Itself,
    FollowingSibling,
    PrecedingSibling,
    Attribute,
    /// Stands for `text()`.
    Text,
}

#[derive(Debug)]
pub(super) struct Step<'x> {
    pub axis: Axis,
    /// `None` matches any node, even the document.
    pub name: Option<&'x str>,
    pub predicates: Vec<Expression<'x>>,
}

#[derive(Debug)]
pub(super) struct Path<'x> {
    pub is_absolute: bool,
    /// The paths in brackets that it starts with, and their predicates.
    pub group: Option<(Vec<Path<'x>>, Vec<Expression<'x>>)>,
    pub steps: Vec<Step<'x>>,
}

#[derive(Debug)]
pub(super) enum Expression<'x> {
    Paths(Vec<Path<'x>>),
    Text(&'x str),
    Number(f64),
    /// A function or an operator.
    Call(&'x str, Vec<Expression<'x>>),
}

const AXES: [(&str, Axis); 9] = [
    ("descendant-or-self", Axis::DescendantOrSelf),
    ("ancestor-or-self", Axis::AncestorOrSelf),
    ("child", Axis::Child),
    ("descendant", Axis::Descendant),
    ("parent", Axis::Parent),
    ("ancestor", Axis::Ancestor),
    ("self", Axis::Itself),
    ("following-sibling", Axis::FollowingSibling),
    ("preceding-sibling", Axis::PrecedingSibling),
];

/// With the number of arguments.
const FUNCTIONS: [(&str, usize); 16] = [
    ("string", 0),
    ("string", 1),
    ("string-length", 0),
    ("string-length", 1),
    ("name", 0),
    ("name", 1),
    ("local-name", 0),
    ("local-name", 1),
    ("not", 1),
    ("contains", 2),
    ("starts-with", 2),
    ("normalize-space", 0),
    ("normalize-space", 1),
    ("count", 1),
    ("position", 0),
    ("last", 0),
];

/// From the loosest to the tightest.
const OPERATORS: [&[&str]; 5] =
    [&["or"], &["and"], &["=", "!=", "<", "<=", ">", ">="], &["+", "-"], &["*", "div", "mod"]];

/// It bounds the depth of nesting too.
const MOST_TOKENS: usize = 500;

struct Parser<'x, 'p> {
    tokens: Vec<&'x str>,
    next: usize,
    is_known: &'p dyn Fn(&str) -> bool,
}

pub(super) fn parse<'x>(xpath: &'x str, is_known: &dyn Fn(&str) -> bool) -> Result<Vec<Path<'x>>> {
    static TOKEN: LazyLock<Option<Regex>> = LazyLock::new(|| {
        Regex::new(r#"'[^']*'|"[^"]*"|[0-9]+(\.[0-9]+)?|[\pL_][\w.-]*(:([\pL_][\w.-]*|\*))?|//|::|\.\.|[!<>]=|\S"#).ok()
    });
    let tokens: Vec<_> = TOKEN
        .iter()
        .flat_map(|token| token.find_iter(xpath))
        .map(|token| token.as_str())
        .take(MOST_TOKENS + 1)
        .collect();
    let mut parser = Parser { tokens, next: 0, is_known };
    let parsed = if parser.tokens.len() > MOST_TOKENS {
        Err(format!("more than {MOST_TOKENS} parts"))
    } else {
        parser.paths()
    };
    let problem = match parsed {
        Ok(_) if parser.next < parser.tokens.len() => parser.unexpected(),
        Ok(paths) => return Ok(paths),
        Err(problem) => problem,
    };
    Err(Error::new(
        ErrorKind::Unsupported,
        format_args!("the XPath {:?} has {problem}", excerpt(xpath)),
        "see `XmlPart::select` for what it may have",
    ))
}

/// The error says what the path has that it may not.
type Parsed<T> = std::result::Result<T, String>;

impl<'x> Parser<'x, '_> {
    fn peek(&self, ahead: usize) -> &'x str {
        self.tokens.get(self.next + ahead).copied().unwrap_or_default()
    }

    fn take(&mut self, token: &str) -> bool {
        let is_there = self.peek(0) == token;
        self.next += usize::from(is_there);
        is_there
    }

    fn expect(&mut self, token: &str) -> Parsed<()> {
        if self.take(token) { Ok(()) } else { Err(self.unexpected()) }
    }

    fn unexpected(&self) -> String {
        match (self.peek(0), self.peek(1)) {
            ("", _) => "no end".to_owned(),
            (name, "::") => format!("the axis {name}, which is not supported"),
            (name, "(") if name.starts_with(char::is_alphabetic) => {
                format!("{name}(), which is not supported there")
            }
            (token, _) => format!("\"{token}\", which is not supported there"),
        }
    }

    fn paths(&mut self) -> Parsed<Vec<Path<'x>>> {
        let mut paths = vec![self.path()?];
        while self.take("|") {
            paths.push(self.path()?);
        }
        Ok(paths)
    }

    fn path(&mut self) -> Parsed<Path<'x>> {
        let mut path =
            Path { is_absolute: self.peek(0).starts_with('/'), group: None, steps: Vec::new() };
        if self.take("(") {
            let paths = self.paths()?;
            self.expect(")")?;
            path.group = Some((paths, self.predicates()?));
        }
        loop {
            if self.take("//") {
                path.steps.push(Step {
                    axis: Axis::DescendantOrSelf,
                    name: None,
                    predicates: Vec::new(),
                });
            } else if !self.take("/") && (path.group.is_some() || !path.steps.is_empty()) {
                return Ok(path);
            }
            path.steps.push(self.step()?);
        }
    }

    fn step(&mut self) -> Parsed<Step<'x>> {
        let named = AXES.iter().find(|(name, _)| (*name, "::") == (self.peek(0), self.peek(1)));
        let (axis, length, has_name) = match (named, self.peek(0), self.peek(1), self.peek(2)) {
            (Some((_, axis)), ..) => (*axis, 2, true),
            (_, ".", ..) => (Axis::Itself, 1, false),
            (_, "..", ..) => (Axis::Parent, 1, false),
            (_, "@", ..) => (Axis::Attribute, 1, true),
            (_, "text", "(", ")") => (Axis::Text, 3, false),
            _ => (Axis::Child, 0, true),
        };
        self.next += length;
        let name = has_name.then(|| self.name()).transpose()?;
        let is_leaf = matches!(axis, Axis::Attribute | Axis::Text);
        if is_leaf
            && (self.peek(0).starts_with(['[', '/'])
                || name.is_some_and(|name| name.ends_with('*')))
        {
            return Err("a step or a predicate after an attribute or text(), or @*, which are not supported".to_owned());
        }
        Ok(Step { axis, name, predicates: self.predicates()? })
    }

    fn predicates(&mut self) -> Parsed<Vec<Expression<'x>>> {
        let mut predicates = Vec::new();
        while self.take("[") {
            predicates.push(self.expression(0)?);
            self.expect("]")?;
        }
        Ok(predicates)
    }

    fn name(&mut self) -> Parsed<&'x str> {
        let name = self.peek(0);
        if !name.starts_with(|first: char| first.is_alphabetic() || "_*".contains(first))
            || matches!(self.peek(1), "(" | "::")
        {
            return Err(self.unexpected());
        }
        if let Some((prefix, _)) =
            name.split_once(':').filter(|(prefix, _)| !(self.is_known)(prefix))
        {
            return Err(format!("the prefix {prefix}, which the member does not declare"));
        }
        self.next += 1;
        Ok(name)
    }

    fn expression(&mut self, level: usize) -> Parsed<Expression<'x>> {
        let Some(operators) = OPERATORS.get(level) else { return self.operand() };
        let mut left = self.expression(level + 1)?;
        while let Some(operator) = operators.iter().find(|operator| self.take(operator)) {
            left = Expression::Call(operator, vec![left, self.expression(level + 1)?]);
        }
        Ok(left)
    }

    fn operand(&mut self) -> Parsed<Expression<'x>> {
        let token = self.peek(0);
        let literal = match token.as_bytes() {
            [b'\'' | b'"', _, ..] => Some(Expression::Text(&token[1..token.len() - 1])),
            [b'0'..=b'9', ..] => token.parse().ok().map(Expression::Number),
            _ => None,
        };
        if let Some(literal) = literal {
            self.next += 1;
            return Ok(literal);
        }
        // A predicate or a step after the bracket shows that it holds paths.
        let mut depth = 0;
        let closing = self.tokens[self.next..].iter().position(|token| {
            depth += i32::from(*token == "(") - i32::from(*token == ")");
            depth <= 0
        });
        if !closing.is_some_and(|at| self.peek(at + 1).starts_with(['[', '/'])) && self.take("(") {
            let inner = self.expression(0)?;
            return self.expect(")").map(|()| inner);
        }
        if self.peek(1) != "(" || !FUNCTIONS.iter().any(|(name, _)| *name == token) {
            return self.paths().map(Expression::Paths);
        }
        self.next += 2;
        let mut arguments = Vec::new();
        while !self.take(")") {
            if !arguments.is_empty() {
                self.expect(",")?;
            }
            arguments.push(self.expression(0)?);
        }
        match FUNCTIONS.contains(&(token, arguments.len())) {
            true => Ok(Expression::Call(token, arguments)),
            false => Err(format!("{token}() with {} arguments", arguments.len())),
        }
    }
}
