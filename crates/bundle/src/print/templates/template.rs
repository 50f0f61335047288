//! Code with holes: what two stretches have in common, and whether a third has it too.

use std::ops::Range;

use crate::print::Token;

/// What a group must have in common with another not to be left whole in a hole, in bytes.
const GROUP_BYTES_MIN: usize = 8;

/// Tokens, with what is needed to compare stretches of them quickly.
pub struct Text<'a> {
    pub tokens: &'a [Token],
    /// For each token, the first that is spelt the same.
    pub spellings: Vec<usize>,
    /// For a bracket the other of its pair, and for any other token itself.
    partners: Vec<usize>,
    /// About how many bytes come before each token, once long words are abbreviated.
    offsets: Vec<usize>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    /// A token, by its spelling.
    Fixed(usize),
    /// The spelling of an opening bracket, and what is in the brackets.
    Group(usize, Vec<Part>),
    /// A hole for one token.
    Single(usize),
    /// A hole for any trees. There is at most one between a pair of brackets.
    Many(usize),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Hole {
    Single,
    Many,
    /// A variable that is mentioned nowhere else, so that the macro can have one of its own.
    Private,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Template {
    pub parts: Vec<Part>,
    pub holes: Vec<Hole>,
}

/// For each hole, the stretches that fill it. They are spelt the same.
pub type Filling = Vec<Vec<Range<usize>>>;

impl<'a> Text<'a> {
    pub fn new(tokens: &'a [Token]) -> Self {
        let mut text =
            Self { tokens, spellings: Vec::new(), partners: Vec::new(), offsets: vec![0] };
        let mut firsts = std::collections::HashMap::new();
        let mut open = Vec::new();
        let mut attribute = None;
        for (at, token) in tokens.iter().enumerate() {
            text.spellings.push(*firsts.entry(&token.text).or_insert(at));
            text.partners.push(at);
            let bytes = if attribute.is_some() { 0 } else { token.text.len().min(2) };
            text.offsets.push(text.offsets[at] + bytes);
            match token.text.as_str() {
                "[" if at > 0 && tokens[at - 1].text == "#" => {
                    attribute = Some(at);
                    open.push(at);
                }
                "(" | "[" | "{" => open.push(at),
                ")" | "]" | "}" => {
                    let start = open.pop().unwrap_or(at);
                    text.partners.swap(start, at);
                    attribute = attribute.filter(|&opening| opening != start);
                }
                _ => {}
            }
        }
        text
    }

    pub fn bytes(&self, range: &Range<usize>) -> usize {
        self.offsets[range.end] - self.offsets[range.start]
    }

    pub fn closing(&self, opening: usize) -> &Token {
        &self.tokens[self.partners[opening]]
    }

    fn trees(&self, range: Range<usize>) -> Vec<usize> {
        let next = |&at: &usize| self.partners.get(at).map(|partner| partner + 1);
        std::iter::successors(Some(range.start), next).take_while(|at| *at < range.end).collect()
    }

    fn inside(&self, opening: usize) -> Option<Range<usize>> {
        (self.partners[opening] > opening).then(|| opening + 1..self.partners[opening])
    }

    fn are_alike(&self, a: &Range<usize>, b: &Range<usize>) -> bool {
        self.spellings[a.clone()] == self.spellings[b.clone()]
    }

    /// Whether stretches that are spelt alike are all the mentions of a variable.
    fn is_private(&self, mentions: &[Range<usize>]) -> bool {
        let variable = self.tokens[mentions[0].start].variable;
        variable.is_some_and(|variable| variable.mentions == mentions.len())
            && mentions.iter().all(|mention| self.tokens[mention.start].variable == variable)
    }

    /// The most specific template that is found to fit both stretches.
    pub fn common(&self, a: Range<usize>, b: Range<usize>) -> Template {
        let mut common = Common { text: self, holes: Vec::new() };
        let mut parts = common.sequence(a, b).0;
        let mut merged = Vec::<(Hole, [Vec<Range<usize>>; 2])>::new();
        renumber(&mut parts, &mut |hole, kind| {
            let sides = &common.holes[hole];
            let is_same = |(other, seen): &(Hole, [Vec<Range<usize>>; 2])| {
                *other == kind && (0..2).all(|side| self.are_alike(&seen[side][0], &sides[side]))
            };
            let at = merged.iter().position(is_same).unwrap_or_else(|| {
                merged.push((kind, Default::default()));
                merged.len() - 1
            });
            (0..2).for_each(|side| merged[at].1[side].push(sides[side].clone()));
            at
        });
        let kind = |(kind, sides): &(Hole, [Vec<Range<usize>>; 2])| match kind {
            Hole::Single if sides.iter().all(|side| self.is_private(side)) => Hole::Private,
            _ => *kind,
        };
        Template { parts, holes: merged.iter().map(kind).collect() }
    }

    pub fn fill(&self, template: &Template, range: Range<usize>) -> Option<Filling> {
        let mut filling = vec![Vec::new(); template.holes.len()];
        self.fit(&template.parts, range, &mut filling)?;
        let is_sound = |(hole, stretches): (&Hole, &Vec<Range<usize>>)| {
            stretches.iter().all(|stretch| self.are_alike(stretch, &stretches[0]))
                && (*hole != Hole::Private || self.is_private(stretches))
        };
        template.holes.iter().zip(&filling).all(is_sound).then_some(filling)
    }

    fn fit(&self, parts: &[Part], mut rest: Range<usize>, filling: &mut Filling) -> Option<()> {
        let gap =
            parts.iter().position(|part| matches!(part, Part::Many(_))).unwrap_or(parts.len());
        for part in &parts[..gap] {
            let at = rest.clone().next()?;
            self.fit_tree(part, at, filling)?;
            rest.start = self.partners[at] + 1;
        }
        for part in parts.iter().skip(gap + 1).rev() {
            rest.end = self.partners[rest.clone().next_back()?];
            self.fit_tree(part, rest.end, filling)?;
        }
        match parts.get(gap) {
            Some(&Part::Many(hole)) => filling[hole].push(rest),
            _ if !rest.is_empty() => return None,
            _ => {}
        }
        Some(())
    }

    fn fit_tree(&self, part: &Part, at: usize, filling: &mut Filling) -> Option<()> {
        match (part, self.inside(at)) {
            (&Part::Fixed(spelling), None) if self.spellings[at] == spelling => {
                self.tokens[at].variable.is_none().then_some(())
            }
            (Part::Group(spelling, parts), Some(inside)) if self.spellings[at] == *spelling => {
                self.fit(parts, inside, filling)
            }
            (&Part::Single(hole), None) if self.tokens[at].stands_alone() => {
                filling[hole].push(at..at + 1);
                Some(())
            }
            _ => None,
        }
    }
}

fn renumber(parts: &mut [Part], number: &mut impl FnMut(usize, Hole) -> usize) {
    for part in parts {
        match part {
            Part::Fixed(_) => {}
            Part::Group(_, parts) => renumber(parts, number),
            Part::Single(hole) => *hole = number(*hole, Hole::Single),
            Part::Many(hole) => *hole = number(*hole, Hole::Many),
        }
    }
}

struct Common<'a> {
    text: &'a Text<'a>,
    /// What fills each hole on the two sides.
    holes: Vec<[Range<usize>; 2]>,
}

impl Common<'_> {
    fn hole(&mut self, a: Range<usize>, b: Range<usize>) -> usize {
        self.holes.push([a, b]);
        self.holes.len() - 1
    }

    /// What two trees have in common, and its bytes. If they `may_differ`, it may be just a hole.
    fn tree(&mut self, a: usize, b: usize, may_differ: bool) -> Option<(Part, usize)> {
        let text = self.text;
        let tokens = [a, b].map(|at| &text.tokens[at]);
        let is_alike = text.spellings[a] == text.spellings[b];
        match (text.inside(a), text.inside(b)) {
            (Some(left), Some(right)) if is_alike => {
                let (parts, bytes) = self.sequence(left, right);
                let has_gap = parts.iter().any(|part| matches!(part, Part::Many(_)));
                (may_differ || !has_gap || bytes >= GROUP_BYTES_MIN)
                    .then_some((Part::Group(text.spellings[a], parts), bytes + 2))
            }
            (None, None) if is_alike && tokens.iter().all(|token| token.variable.is_none()) => {
                Some((Part::Fixed(text.spellings[a]), text.bytes(&(a..a + 1))))
            }
            (None, None)
                if tokens
                    .iter()
                    .all(|it| it.variable.is_some() || (may_differ && it.stands_alone())) =>
            {
                Some((Part::Single(self.hole(a..a + 1, b..b + 1)), 0))
            }
            _ => None,
        }
    }

    /// A common start and a common end, or, if the trees pair off, all that the pairs share.
    fn sequence(&mut self, a: Range<usize>, b: Range<usize>) -> (Vec<Part>, usize) {
        let (left, right) = (self.text.trees(a.clone()), self.text.trees(b.clone()));
        let spellings = &self.text.spellings;
        let pairs = || left.iter().zip(&right);
        let unlike = pairs().filter(|&(&a, &b)| {
            spellings[a] != spellings[b] && self.text.tokens[a].variable.is_none()
        });
        let may_differ = left.len() == right.len() && 4 * unlike.count() <= left.len();
        let mut start: Vec<_> = pairs().map_while(|(&a, &b)| self.tree(a, b, may_differ)).collect();
        if start.len() < left.len().max(right.len()) {
            let rest = left[start.len()..].iter().rev().zip(right[start.len()..].iter().rev());
            let mut end: Vec<_> = rest.map_while(|(&a, &b)| self.tree(a, b, false)).collect();
            for side in [&mut start, &mut end] {
                while side.pop_if(|(part, _)| matches!(part, Part::Single(_))).is_some() {}
            }
            let gap = |trees: &[usize], all: Range<usize>| {
                let place = |index: usize| trees.get(index).copied().unwrap_or(all.end);
                place(start.len())..place(trees.len() - end.len())
            };
            let hole = self.hole(gap(&left, a), gap(&right, b));
            start.push((Part::Many(hole), 0));
            start.extend(end.into_iter().rev());
        }
        let bytes = start.iter().map(|(_, bytes)| bytes).sum();
        (start.into_iter().map(|(part, _)| part).collect(), bytes)
    }
}
