//! Random trees, from the forms of the [grammar](super::grammar).

use super::grammar::{EQUATIONS, OF_RECURRENCES, RECURRENCES, RULES};
use super::tree::{Limit, Loop, Name, Node, Range, Source};
use crate::Rational;

const INDICES: [Name; 5] = ["k", "n", "j", "i", "m"];

/// SplitMix64.
pub(crate) struct Random(pub u64);

impl Random {
    pub(crate) fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) % bound as u64) as usize
    }

    pub(crate) fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    pub(crate) fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }
}

pub(crate) fn generate(random: &mut Random) -> Source {
    let (has_y, depth, kind) = (random.one_in(4), 2 + random.below(4), random.below(10));
    let mut generator = Generator {
        random,
        has_y,
        has_b: false,
        is_in_number: false,
        depth,
        indices: Vec::new(),
        rest: "",
    };
    match kind {
        0 => {
            let (form, count) = generator.random.pick(RECURRENCES);
            let initial =
                (0..count).map(|_| generator.random.pick(&[1, 0, 2, -3]).into()).collect();
            Source::Recurrence { equation: generator.equation(form), initial }
        }
        1 | 2 => {
            generator.depth = depth.min(3);
            let (forms, stated) = generator.random.pick(EQUATIONS);
            let equations = forms.split(';').map(|form| generator.equation(form)).collect();
            Source::Equations {
                equations,
                conditions: stated.iter().map(|&c| c.into()).enumerate().collect(),
            }
        }
        _ => {
            let b = generator.nested("<any>", 2);
            generator.has_b = true;
            Source::Formula { b, value: generator.nested("<any>", depth) }
        }
    }
}

struct Generator<'a> {
    random: &'a mut Random,
    has_y: bool,
    has_b: bool,
    is_in_number: bool,
    /// How many more rules may be nested.
    depth: usize,
    indices: Vec<Name>,
    /// What is left of the form in hand.
    rest: &'static str,
}

fn binary(op: char, a: Node, b: Node) -> Node {
    Node::Binary(op, [a, b].into())
}

impl Generator<'_> {
    fn equation(&mut self, form: &'static str) -> [Node; 2] {
        let (left, right) = form.split_once('=').unwrap();
        [self.nested(left, self.depth), self.nested(right, self.depth)]
    }

    fn nested(&mut self, form: &'static str, depth: usize) -> Node {
        let outer =
            (std::mem::replace(&mut self.rest, form), std::mem::replace(&mut self.depth, depth));
        let node = self.sum();
        assert_eq!(self.rest.trim(), "", "{form}");
        (self.rest, self.depth) = outer;
        node
    }

    /// One of the forms of the rule whose name comes next.
    fn draw(&mut self) -> &'static str {
        let name = self.until('>');
        let rule = RULES.iter().chain(OF_RECURRENCES).find(|rule| rule.name == name).expect(name);
        let count =
            if self.depth <= 1 && rule.shallow > 0 { rule.shallow } else { rule.forms.len() };
        // With one variable nothing can act on the second.
        let acts_on_y =
            |form: &str| form.contains(", y)") || form.contains("A(x, ") || form == "<across>";
        loop {
            let form = self.random.pick(&rule.forms[..count]);
            if (self.has_y || !acts_on_y(form)) && (self.has_b || !form.starts_with('B')) {
                return form;
            }
        }
    }

    fn take(&mut self, symbols: &str) -> Option<char> {
        let next = self.rest.trim_start().chars().next().filter(|&next| symbols.contains(next))?;
        self.rest = &self.rest.trim_start()[1..];
        Some(next)
    }

    fn until(&mut self, end: char) -> &'static str {
        let (taken, rest) = self.rest.split_once(end).unwrap();
        self.rest = rest;
        taken
    }

    fn sum(&mut self) -> Node {
        let mut sum = self.product();
        while let Some(op) = self.take("+-") {
            sum = binary(op, sum, self.product());
        }
        sum
    }

    fn product(&mut self) -> Node {
        let mut product = self.power();
        while let Some(op) = self.take("*/") {
            product = binary(op, product, self.power());
        }
        product
    }

    fn power(&mut self) -> Node {
        if self.take("-").is_some() {
            return Node::Negation(self.power().into());
        }
        let base = self.atom();
        if self.take("^").is_some() { binary('^', base, self.power()) } else { base }
    }

    fn list(&mut self, end: &str) -> Vec<Node> {
        let mut items = Vec::new();
        while self.take(end).is_none() {
            items.push(self.sum());
            self.take(",");
        }
        items
    }

    fn atom(&mut self) -> Node {
        let word = match self.take("<([{") {
            Some('<') => {
                // A number has a depth of its own, so that even the deepest may be of any form.
                let is_number = ["c>", "n>", "scalar>", "degree>"]
                    .iter()
                    .any(|rule| self.rest.starts_with(rule));
                let outer = (self.depth, self.is_in_number);
                if is_number && !self.is_in_number {
                    (self.depth, self.is_in_number) = (1 + self.random.below(3), true);
                }
                let form = self.draw();
                let node = self.nested(form, self.depth.saturating_sub(1));
                (self.depth, self.is_in_number) = outer;
                return node;
            }
            Some('(') => return self.list(")").remove(0),
            Some('[') => return Node::List(self.list("]")),
            Some(_) => {
                let choices: Vec<_> = self.until('}').split('|').collect();
                self.random.pick(&choices)
            }
            None => {
                let text = self.rest.trim_start();
                let end =
                    text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len());
                self.rest = &text[end..];
                &text[..end]
            }
        };
        match (word, word.parse::<Rational>()) {
            (_, Ok(number)) if number < Rational::ZERO => {
                Node::Negation(Node::Number(-number).into())
            }
            (_, Ok(number)) => Node::Number(number),
            ("sum" | "prod", _) => self.looped(word == "sum"),
            _ if self.take("(").is_some() => Node::Call(word, self.list(")")),
            ("oo", _) => Node::Infinity,
            ("k", _) => Node::Name(self.indices[self.indices.len() - 1]),
            ("outer", _) => Node::Name(self.indices[self.indices.len() - 2]),
            ("j", _) if !self.indices.is_empty() => Node::Name(self.random.pick(&self.indices)),
            ("y", _) if self.has_y => Node::Name(word),
            ("j" | "y", _) => Node::Number(self.random.pick(&[1, 2, 3]).into()),
            _ => Node::Name(word),
        }
    }

    fn limit(&mut self) -> Limit {
        if ["<from>", "<to>"].iter().any(|rule| self.rest.trim_start().starts_with(rule)) {
            self.take("<");
            let form = self.draw();
            let outer = std::mem::replace(&mut self.rest, form);
            let limit = self.limit();
            self.rest = outer;
            return limit;
        }
        let (is_strict, value) = (self.take("!").is_some(), self.sum());
        let is_infinite = matches!(&value, Node::Infinity)
            || matches!(&value, Node::Negation(inner) if matches!(**inner, Node::Infinity));
        Limit { value: (!is_infinite).then_some(value), is_strict }
    }

    fn looped(&mut self, is_sum: bool) -> Node {
        self.take("(");
        let range = if self.rest.starts_with("<n>") {
            Range::Divisors(self.sum())
        } else {
            let lower = self.limit();
            self.take(",");
            Range::Between([lower, self.limit()])
        };
        self.take(",");
        let free: Vec<_> = INDICES
            .into_iter()
            .chain(["r", "s", "p"])
            .filter(|name| !self.indices.contains(name))
            .take(2)
            .collect();
        let index = self.random.pick(&free);
        self.indices.push(index);
        let body = self.list(")").remove(0);
        self.indices.pop();
        Node::Loop(Loop { is_sum, index, range, body }.into())
    }
}
