//! Matches styles against a configuration.

use std::sync::Arc;

use foldhash::HashMap;

use crate::{
    Config, Role, Style,
    paragraph::{fold_name, is_heading_name},
};

/// Roles by folded name: of the style itself, and of those that derive from it.
#[derive(Debug)]
pub(super) struct Rules {
    own: HashMap<String, Role>,
    derived: HashMap<String, Role>,
}

impl Rules {
    pub fn new(config: &Config) -> Self {
        let mut rules = Self { own: HashMap::default(), derived: HashMap::default() };
        let captions =
            config.caption_styles().iter().map(|rule| (rule, Role::Caption(rule.position())));
        // Code comes last, so it wins if a style is named as both.
        let labels = config.label_styles().iter().map(|rule| (rule, Role::Label));
        let outputs = config.output_styles().iter().map(|rule| (rule, Role::Output));
        for (rule, role) in labels
            .chain(outputs)
            .chain(captions)
            .chain(config.code_styles().iter().map(|rule| (rule, Role::Code)))
        {
            for name in [rule.name(), rule.name().trim()].map(fold_name) {
                rules.derived.extend(rule.derived().then(|| (name.clone(), role)));
                rules.own.insert(name, role);
            }
        }
        rules
    }
}

#[derive(Clone, Copy)]
pub(super) struct Class {
    pub role: Role,
    /// Its name says that it is a heading. Publishers' templates often give those no outline level.
    pub is_heading: bool,
    /// What a style that derives from it gets.
    bequest: Role,
}

impl Class {
    pub fn needs_text(self) -> bool {
        self.is_heading || self.role != Role::Prose
    }
}

/// Classifies each style once.
pub(super) struct Roles {
    rules: Arc<Rules>,
    /// Holds on to each style, so that no other can take its identity.
    known: HashMap<usize, (Style, Class)>,
}

impl Roles {
    pub fn new(rules: Arc<Rules>) -> Self {
        Self { rules, known: HashMap::default() }
    }

    #[inline]
    pub fn of(&mut self, style: &Style) -> Class {
        match self.known.get(&style.identity()) {
            Some((_, class)) => *class,
            None => self.classify(style),
        }
    }

    fn classify(&mut self, style: &Style) -> Class {
        let mut class = Class { role: Role::Prose, is_heading: false, bequest: Role::Prose };
        let mut unknown = Vec::new();
        for ancestor in std::iter::successors(Some(style), |style| style.parent()) {
            if let Some((_, known)) = self.known.get(&ancestor.identity()) {
                class = *known;
                break;
            }
            unknown.push(ancestor);
        }
        for style in unknown.into_iter().rev() {
            let find = |table: &HashMap<String, Role>| {
                style
                    .folded_names()
                    .find_map(|name| table.get(&name).copied())
                    .unwrap_or(class.bequest)
            };
            class = Class {
                role: find(&self.rules.own),
                is_heading: is_heading_name(style.name()),
                bequest: find(&self.rules.derived),
            };
            self.known.insert(style.identity(), (style.clone(), class));
        }
        class
    }
}
