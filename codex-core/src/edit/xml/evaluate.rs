//! Evaluates a parsed XPath, by the rules of XPath 1.0.

use std::iter::successors;

use foldhash::HashSet;

use super::attribute_of;
use super::xpath::{Axis, Expression, Path, Step};
use crate::xml::{NodeId, Ns, Tree};

enum Value {
    /// The text of each node.
    Nodes(Vec<String>),
    Text(String),
    Number(f64),
    Truth(bool),
}

impl Value {
    fn is_true(&self) -> bool {
        match self {
            Self::Nodes(nodes) => !nodes.is_empty(),
            Self::Text(text) => !text.is_empty(),
            Self::Number(number) => *number != 0.0 && !number.is_nan(),
            Self::Truth(truth) => *truth,
        }
    }

    fn texts(&self) -> Vec<String> {
        match self {
            Self::Nodes(nodes) => nodes.clone(),
            Self::Text(text) => vec![text.clone()],
            Self::Number(number) => vec![number.to_string()],
            Self::Truth(truth) => vec![truth.to_string()],
        }
    }

    fn number(&self) -> f64 {
        match self {
            Self::Truth(truth) => f64::from(*truth),
            other => other.text().trim().parse().unwrap_or(f64::NAN),
        }
    }

    fn text(&self) -> String {
        self.texts().into_iter().next().unwrap_or_default()
    }
}

fn compare(operator: &str, left: &Value, right: &Value) -> bool {
    let has = |test: fn(&Value) -> bool| test(left) || test(right);
    if has(|value| matches!(value, Value::Truth(_))) && matches!(operator, "=" | "!=") {
        return (left.is_true() == right.is_true()) == (operator == "=");
    }
    let is_numeric = has(|value| matches!(value, Value::Number(_)));
    let holds = |one: &String, other: &String| {
        let [first, second] = [one, other].map(|text| text.trim().parse().unwrap_or(f64::NAN));
        match operator {
            "=" | "!=" => {
                (if is_numeric { first == second } else { one == other }) == (operator == "=")
            }
            "<" => first < second,
            "<=" => first <= second,
            ">" => first > second,
            _ => first >= second,
        }
    };
    let others = right.texts();
    left.texts().iter().any(|one| others.iter().any(|other| holds(one, other)))
}

/// In document order. A path to an attribute or to text gives the elements that have it.
pub(super) fn select(tree: &Tree, start: NodeId, paths: &[Path]) -> Vec<NodeId> {
    let owners = |path: &Path| {
        let mut nodes = follow(tree, start, path);
        let leaf =
            path.steps.last().filter(|step| matches!(step.axis, Axis::Attribute | Axis::Text));
        nodes.retain(|&node| leaf.is_none() || !texts_at(tree, node, path).is_empty());
        nodes
    };
    let found: HashSet<_> = paths.iter().flat_map(owners).collect();
    tree.descendants(tree.root()).filter(|node| found.contains(node)).take(found.len()).collect()
}

/// The elements that the path leads to. A last step to an attribute or to text is left to the caller.
fn follow(tree: &Tree, start: NodeId, path: &Path) -> Vec<NodeId> {
    let mut nodes = match &path.group {
        Some((paths, predicates)) => filtered(tree, select(tree, start, paths), predicates),
        None if path.is_absolute => vec![tree.parent(tree.root()).unwrap_or(start)],
        None => vec![start],
    };
    for step in path.steps.iter().filter(|step| !matches!(step.axis, Axis::Attribute | Axis::Text))
    {
        let mut seen = HashSet::default();
        nodes = nodes
            .iter()
            .flat_map(|&node| take_step(tree, node, step))
            .filter(|&node| seen.insert(node))
            .collect();
    }
    nodes
}

fn has_name(tree: &Tree, node: NodeId, name: &str) -> bool {
    let spelled = tree.spelled_name(node);
    let local_of = |name| str::rsplit(name, ':').next();
    let is_in_namespace = match name.split_once(':') {
        Some((prefix, _)) => {
            let is_usual = Ns::split_usual(name).0 != Ns::Other
                && tree.name(node).split(':').next() == Some(prefix);
            is_usual || spelled.split_once(':').is_some_and(|(own, _)| own == prefix)
        }
        None => name == "*" || !spelled.contains(':'),
    };
    tree.is_element(node)
        && is_in_namespace
        && (name.ends_with('*') || local_of(name) == local_of(spelled))
}

fn take_step(tree: &Tree, node: NodeId, step: &Step) -> Vec<NodeId> {
    let mut nodes: Vec<_> = match step.axis {
        Axis::Child => tree.elements(node).collect(),
        Axis::Descendant => tree.descendants(node).skip(1).collect(),
        Axis::DescendantOrSelf => {
            tree.descendants(node).filter(|&node| !tree.is_text(node)).collect()
        }
        Axis::Parent => tree.parent(node).into_iter().collect(),
        Axis::Ancestor => tree.ancestors(node).collect(),
        Axis::AncestorOrSelf => [node].into_iter().chain(tree.ancestors(node)).collect(),
        Axis::FollowingSibling => successors(tree.next(node), |&node| tree.next(node)).collect(),
        Axis::PrecedingSibling => {
            successors(tree.previous(node), |&node| tree.previous(node)).collect()
        }
        Axis::Itself | Axis::Attribute | Axis::Text => vec![node],
    };
    nodes.retain(|&node| step.name.is_none_or(|name| has_name(tree, node, name)));
    filtered(tree, nodes, &step.predicates)
}

fn filtered(tree: &Tree, mut nodes: Vec<NodeId>, predicates: &[Expression]) -> Vec<NodeId> {
    for predicate in predicates {
        let (size, mut position) = (nodes.len(), 0);
        nodes.retain(|&node| {
            position += 1;
            match value_of(tree, predicate, (node, position, size)) {
                Value::Number(number) => number == position as f64,
                value => value.is_true(),
            }
        });
    }
    nodes
}

/// The texts that a path's last step gives for one of the elements that it leads to.
fn texts_at(tree: &Tree, node: NodeId, path: &Path) -> Vec<String> {
    match path.steps.last().map(|step| (step.axis, step.name)) {
        Some((Axis::Attribute, Some(name))) => attribute_of(tree, node, name).into_iter().collect(),
        Some((Axis::Text, _)) => tree
            .children(node)
            .filter(|&node| tree.is_text(node))
            .map(|node| tree.text(node))
            .collect(),
        _ => vec![tree.text(node)],
    }
}

/// Of the first node that `arguments` lead to, or with none, of `node`.
fn name_of(tree: &Tree, node: NodeId, arguments: &[Expression]) -> String {
    let first = match arguments {
        [] => Some(node),
        [Expression::Paths(paths)] => select(tree, node, paths).first().copied(),
        _ => None,
    };
    first.map(|node| tree.spelled_name(node).to_owned()).unwrap_or_default()
}

/// The context is a node, its position from 1, and the number of nodes.
fn value_of(tree: &Tree, expression: &Expression, context: (NodeId, usize, usize)) -> Value {
    let (name, arguments) = match expression {
        Expression::Paths(paths) => {
            let nodes = paths.iter().flat_map(|path| {
                follow(tree, context.0, path).into_iter().map(move |node| (node, path))
            });
            return Value::Nodes(
                nodes.flat_map(|(node, path)| texts_at(tree, node, path)).collect(),
            );
        }
        Expression::Call("name", arguments) => {
            return Value::Text(name_of(tree, context.0, arguments));
        }
        Expression::Call("local-name", arguments) => {
            return Value::Text(name_of(tree, context.0, arguments).rsplit(':').take(1).collect());
        }
        Expression::Text(text) => return Value::Text((*text).to_owned()),
        Expression::Number(number) => return Value::Number(*number),
        Expression::Call(name, arguments) => (
            *name,
            arguments.iter().map(|argument| value_of(tree, argument, context)).collect::<Vec<_>>(),
        ),
    };
    match (name, &arguments[..]) {
        ("position", _) => Value::Number(context.1 as f64),
        ("last", _) => Value::Number(context.2 as f64),
        ("count", [nodes]) => Value::Number(nodes.texts().len() as f64),
        ("not", [value]) => Value::Truth(!value.is_true()),
        ("and", [left, right]) => Value::Truth(left.is_true() && right.is_true()),
        ("or", [left, right]) => Value::Truth(left.is_true() || right.is_true()),
        ("contains", [whole, part]) => Value::Truth(whole.text().contains(&part.text())),
        ("starts-with", [whole, part]) => Value::Truth(whole.text().starts_with(&part.text())),
        ("+", [left, right]) => Value::Number(left.number() + right.number()),
        ("-", [left, right]) => Value::Number(left.number() - right.number()),
        ("*", [left, right]) => Value::Number(left.number() * right.number()),
        ("div", [left, right]) => Value::Number(left.number() / right.number()),
        ("mod", [left, right]) => Value::Number(left.number() % right.number()),
        (operator, [left, right]) => Value::Truth(compare(operator, left, right)),
        (function, argument) => {
            let text = argument.first().map_or_else(|| tree.text(context.0), Value::text);
            match function {
                "string" => Value::Text(text),
                "string-length" => Value::Number(text.chars().count() as f64),
                _ => Value::Text(text.split_ascii_whitespace().collect::<Vec<_>>().join(" ")),
            }
        }
    }
}
