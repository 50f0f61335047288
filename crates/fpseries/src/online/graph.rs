//! The arena that holds lazy series, and the loop that computes their terms.
//!
//! Nodes refer to each other by index, so cycles neither leak nor recurse when they are dropped.
//! Demands wait on an explicit stack, so no depth of definitions can overflow the real one.

use super::node::Op;
use super::terms::{Id, Stop, Terms};
use crate::domain::{Algebra, Element};
use crate::support::limits::check_room;
use crate::{Error, Result};

pub(super) struct Node<T: Element> {
    pub op: Op<T>,
    /// Whether it may depend on a series that is defined in terms of it.
    pub is_recursive: bool,
    /// Whether the constant terms of the declared series below it have been found.
    is_settled: bool,
    /// Whether it is on the stack of demands.
    is_waiting: bool,
}

/// The constant term of a declared series, while it is sought.
struct Guess<T: Element> {
    id: Id,
    definition: Id,
    value: T,
    is_given: bool,
}

pub(super) struct Graph<T: Element> {
    pub nodes: Vec<Node<T>>,
    pub terms: Terms<T>,
}

impl<T: Element> Graph<T> {
    pub(super) fn new(ring: T::Ring) -> Self {
        Self { nodes: Vec::new(), terms: Terms { ring, of: Vec::new() } }
    }

    pub(super) fn push(&mut self, op: Op<T>) -> Id {
        let is_recursive = matches!(op, Op::Link { name: Some(_), .. })
            || op.operands().iter().any(|&id| self.nodes[id].is_recursive);
        let is_settled = matches!(op, Op::Known { .. });
        self.nodes.push(Node { op, is_recursive, is_settled, is_waiting: false });
        self.terms.of.push(Vec::new());
        self.nodes.len() - 1
    }

    pub(super) fn known(&mut self, terms: Vec<T>, exact: bool) -> Id {
        let id = self.push(Op::Known { exact });
        self.terms.of[id] = terms;
        id
    }

    /// The first `len` terms of a node.
    pub(super) fn compute(&mut self, id: Id, len: usize) -> Result<&[T]> {
        if self.terms.of[id].len() < len {
            check_room(len, 4 * self.terms.ring.element_bytes())?;
            self.settle(id)?;
            self.force(id, len)?;
        }
        Ok(&self.terms.of[id][..len])
    }

    fn force(&mut self, id: Id, len: usize) -> Result<()> {
        let mut demands = vec![(id, len)];
        self.nodes[id].is_waiting = true;
        let outcome = self.meet(&mut demands);
        demands.iter().for_each(|&(id, _)| self.nodes[id].is_waiting = false);
        outcome
    }

    fn meet(&mut self, demands: &mut Vec<(Id, usize)>) -> Result<()> {
        // Since the last new term: the nodes that have turned to another operand, and the first
        // reason for it. Each turns once, so a search that finds nothing ends.
        let (mut diverted, mut first_obstacle) = (Vec::new(), None);
        while let Some(&(id, len)) = demands.last() {
            let n = self.terms.of[id].len();
            if n >= len {
                self.nodes[id].is_waiting = false;
                demands.pop();
                continue;
            }
            let obstacle = match self.nodes[id].op.term(n, &self.terms) {
                Ok(term) => {
                    self.terms.of[id].push(term);
                    if !diverted.is_empty() {
                        (diverted, first_obstacle) = (Vec::new(), None);
                    }
                    continue;
                }
                Err(Stop::Need(other, _)) if self.nodes[other].is_waiting => {
                    self.undetermined(demands, other)
                }
                Err(Stop::Need(other, index)) => {
                    if index > 2 * n + 1 {
                        check_room(index.saturating_add(1), 4 * self.terms.ring.element_bytes())?;
                    }
                    self.nodes[other].is_waiting = true;
                    demands.push((other, index + 1));
                    continue;
                }
                Err(Stop::Expand(valuation)) => {
                    self.expand(id, valuation)?;
                    continue;
                }
                Err(Stop::Fail(error)) => match *error {
                    missing @ (Error::UnknownTerm { .. } | Error::NoSuchTerm { .. }) => missing,
                    error => return Err(error),
                },
            };
            let obstacle = first_obstacle.take().unwrap_or(obstacle);
            if !self.backtrack(demands, &mut diverted) {
                return Err(obstacle);
            }
            first_obstacle = Some(obstacle);
        }
        Ok(())
    }

    /// Withdraws demands, back to the latest node that may get its term from another operand. This
    /// is what makes the order and grouping of factors immaterial.
    fn backtrack(&mut self, demands: &mut Vec<(Id, usize)>, diverted: &mut Vec<Id>) -> bool {
        while let Some(&(id, _)) = demands.last() {
            if !diverted.contains(&id) && self.nodes[id].op.divert() {
                diverted.push(id);
                return true;
            }
            self.nodes[id].is_waiting = false;
            demands.pop();
        }
        false
    }

    /// Names a declared series on the cycle that starts at `first`.
    fn undetermined(&self, demands: &[(Id, usize)], first: Id) -> Error {
        let mut cycle = demands.iter().map(|&(id, _)| id).skip_while(|&id| id != first);
        let id = cycle.find(|&id| self.name(id).is_some()).unwrap_or(first);
        Error::Undetermined {
            name: self.name(id).unwrap_or("a series").into(),
            index: self.terms.of[id].len(),
        }
    }

    fn name(&self, id: Id) -> Option<&str> {
        match &self.nodes[id].op {
            Op::Link { name, .. } => name.as_deref(),
            _ => None,
        }
    }

    /// Finds the constant terms of the declared series that `root` depends on.
    fn settle(&mut self, root: Id) -> Result<()> {
        let (mut fresh, mut unvisited) = (Vec::new(), vec![root]);
        while let Some(id) = unvisited.pop() {
            if !std::mem::replace(&mut self.nodes[id].is_settled, true) {
                fresh.push(id);
                unvisited.extend_from_slice(&self.nodes[id].op.operands());
            }
        }
        // Zero is no start for f = 1 + x/f or f = 1 + x·log f, but one is.
        let outcome = self
            .iterate_constants(&fresh, T::ZERO)
            .or_else(|error| self.iterate_constants(&fresh, T::ONE).or(Err(error)));
        if outcome.is_err() {
            self.reset(&fresh);
            fresh.iter().for_each(|&id| self.nodes[id].is_settled = false);
        }
        outcome
    }

    fn iterate_constants(&mut self, fresh: &[Id], start: T) -> Result<()> {
        let mut guesses = Vec::new();
        for &id in fresh {
            if let Op::Link { name: Some(name), target, constant } = &self.nodes[id].op {
                let definition =
                    target.ok_or(Error::Definition { name: name.clone(), repeated: false })?;
                guesses.push(Guess {
                    id,
                    definition,
                    value: constant.as_ref().unwrap_or(&start).clone(),
                    is_given: constant.is_some(),
                });
            }
        }
        // Where the constants are determined, each round fixes at least one more of them.
        for round in 0.. {
            self.reset(fresh);
            guesses.iter().for_each(|guess| self.terms.of[guess.id].push(guess.value.clone()));
            let mut changed = None;
            for guess in guesses.iter_mut().filter(|guess| !guess.is_given) {
                self.force(guess.definition, 1)?;
                let value = &self.terms.of[guess.definition][0];
                if std::mem::replace(&mut guess.value, value.clone()) != *value {
                    changed = Some(guess.id);
                }
            }
            match changed {
                None => break,
                Some(id) if round > guesses.len() => {
                    return Err(Error::Undetermined {
                        name: self.name(id).unwrap_or_default().into(),
                        index: 0,
                    });
                }
                Some(_) => {}
            }
        }
        for guess in guesses.iter().filter(|guess| guess.is_given) {
            self.force(guess.definition, 1)?;
            if self.terms.of[guess.definition][0] != guess.value {
                return Err(Error::WrongStart { index: 0 });
            }
        }
        Ok(())
    }

    fn reset(&mut self, ids: &[Id]) {
        for &id in ids {
            self.nodes[id].op.reset();
            self.terms.of[id].clear();
        }
    }

    /// Clears what a callback that panicked has left on the stack of demands.
    pub(super) fn recover(&mut self) {
        self.nodes.iter_mut().for_each(|node| node.is_waiting = false);
    }
}
