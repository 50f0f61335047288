//! The tokens of a bundle.

/// A token of the bundle.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Token {
    pub text: String,
    pub variable: Option<Variable>,
    /// If it is really several, the kind of a macro's parameter that takes them.
    pub fragment: Option<&'static str>,
}

/// A variable, a label or `self`. If a macro writes one mention of it, hygiene hides it from the rest.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Variable {
    /// Tells it from the others in its function.
    pub number: usize,
    /// How often it is mentioned, or zero if it cannot be renamed.
    pub mentions: usize,
}

impl Token {
    pub fn new(text: &str) -> Self {
        Self { text: text.into(), variable: None, fragment: None }
    }

    /// Whether a macro's argument may stand for it, as long as one does at every mention.
    pub fn is_movable(&self) -> bool {
        self.variable.is_none_or(|variable| variable.mentions == 0)
    }

    /// Whether it is no punctuation, which may fuse with a neighbour.
    pub fn stands_alone(&self) -> bool {
        self.fragment.is_some()
            || self.text.starts_with(|c: char| c.is_alphanumeric() || "_'\"".contains(c))
    }
}

pub(super) fn texts(code: &[Token]) -> Vec<String> {
    code.iter().map(|token| token.text.clone()).collect()
}

pub(super) fn words(text: &str) -> Vec<String> {
    text.split(' ').map(String::from).collect()
}
