//! A program as the generator makes it.

use crate::Rational;

pub(crate) type Name = &'static str;

#[derive(Clone, Debug)]
pub(crate) enum Node {
    Number(Rational),
    /// A variable, an index or a series.
    Name(Name),
    Infinity,
    Negation(Box<Node>),
    /// One of `+ - * / ^`.
    Binary(char, Box<[Node; 2]>),
    List(Vec<Node>),
    /// A function, or a series at some arguments.
    Call(Name, Vec<Node>),
    Loop(Box<Loop>),
}

#[derive(Clone, Debug)]
pub(crate) struct Loop {
    pub is_sum: bool,
    pub index: Name,
    pub range: Range,
    pub body: Node,
}

#[derive(Clone, Debug)]
pub(crate) enum Range {
    Between([Limit; 2]),
    Divisors(Node),
}

#[derive(Clone, Debug)]
pub(crate) struct Limit {
    /// `None` if it is infinite.
    pub value: Option<Node>,
    pub is_strict: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Source {
    /// A formula, which may use `B`.
    Formula { b: Node, value: Node },
    /// Equations in `A`, or in `A` and `C`; and then those between constant terms, such as `A'(0) = 1`.
    Equations { equations: Vec<[Node; 2]>, conditions: Vec<(usize, Rational)> },
    /// An equation in `a(n)` and earlier terms, and the first terms.
    Recurrence { equation: [Node; 2], initial: Vec<Rational> },
}

impl Node {
    pub(crate) fn mentions(&self, name: &str) -> bool {
        match self {
            Self::Number(_) | Self::Infinity => false,
            Self::Name(own) => *own == name,
            Self::Negation(operand) => operand.mentions(name),
            Self::Binary(_, operands) => operands.iter().any(|operand| operand.mentions(name)),
            Self::Call(own, _) if *own == name => true,
            Self::List(items) | Self::Call(_, items) => {
                items.iter().any(|item| item.mentions(name))
            }
            Self::Loop(looped) => looped.body.mentions(name),
        }
    }
}
