//! Facts about a program's exact value, read from a short run modulo one random 62-bit prime.
//!
//! A non-zero coefficient of `b` bits is zero in that run with a chance of about `b/2^61`.

use std::collections::HashSet;

use super::reconstruct::{Image, Job, reconstruct, within_budget};
use crate::eval::{Evaluator, Purpose, Roots, Sketch};
use crate::graph::{Formula, Id, Kind, Op, to_exponent};
use crate::interface::progress::Monitor;
use crate::interface::warning::WARNINGS_MAX;
use crate::modulo::low_word;
use crate::modulo::{Modulo, Number};
use crate::numbers::positive_root;
use crate::{ErrorKind, Rational, Result, Warning};

/// Terms of the first sketch.
const FIRST_TERMS: usize = 8;

/// The most primes that are spent on the first term of a root's base.
const ROOT_PRIMES_MAX: usize = 1 << 12;

/// A warning quotes a number of at most this many characters.
const QUOTED_MAX: usize = 40;

pub(crate) struct Survey<'a> {
    program: &'a Formula,
    /// The modulus whose choice of roots the exact value follows, where a sign is all that differs.
    modulus: Option<Modulo>,
    targets: Vec<Id>,
    terms: usize,
    pub roots: Roots,
    /// The powers whose roots are irrational, or out of reach.
    rootless: HashSet<Id>,
    /// The roots that the modulus starts otherwise than the exact result does.
    pub other_branches: Vec<OtherBranch>,
    pub sketch: Sketch,
}

pub(crate) struct OtherBranch {
    pub warning: Warning,
    /// Whether [`Survey::roots`] has the modulus's choice.
    pub is_followed: bool,
}

/// The first terms of the bases whose roots a sketch needs.
struct Bases<'a>(&'a Survey<'a>);

impl Job for Bases<'_> {
    /// How many there are.
    type Label = usize;

    fn image(&self, ring: Modulo) -> Result<Image<usize>> {
        let Sketch { needed_roots, trace, .. } = self.0.sketch_modulo(ring);
        let residues = needed_roots.iter().map(|(_, leading)| low_word(leading)).collect();
        Ok(Image { label: needed_roots.len(), trace, residues })
    }
}

impl<'a> Survey<'a> {
    /// Surveys the steps in doubt, the recursive definitions, and for a modulus the roots.
    pub(crate) fn new(
        program: &'a Formula,
        modulus: Option<Modulo>,
        in_doubt: impl Iterator<Item = Id>,
        monitor: Monitor,
    ) -> Result<Self> {
        let graph = &program.graph;
        let is_of_interest = |&id: &Id| match &graph.nodes[id].op {
            Op::Solution { .. } => true,
            op => op.is_root() && modulus.is_some(),
        };
        let of_interest = graph.below(&[program.root], |_| true).into_iter().filter(is_of_interest);
        // The steps of a recursive definition come with its solution.
        let targets = of_interest
            .chain(in_doubt)
            .filter(|&id| graph.shape(id).kind != Kind::Recursive)
            .collect();
        let (roots, rootless, other_branches, sketch) = Default::default();
        let mut survey = Self {
            program,
            modulus,
            targets,
            terms: FIRST_TERMS,
            roots,
            rootless,
            other_branches,
            sketch,
        };
        if !survey.targets.is_empty() {
            survey.run(monitor)?;
        }
        Ok(survey)
    }

    /// Runs again with more terms, unless it has `limit` already.
    pub(crate) fn deepen(&mut self, limit: usize, monitor: Monitor) -> Result<bool> {
        if self.terms >= limit {
            return Ok(false);
        }
        self.terms = limit.min(8 * self.terms);
        self.run(monitor).map(|()| true)
    }

    fn sketch_modulo(&self, ring: Modulo) -> Sketch {
        let evaluator = Evaluator::new(self.program, ring, Purpose::Sketch(&self.roots));
        let mut sketch = evaluator.sketch(&self.targets, self.terms);
        sketch.needed_roots.retain(|(id, _)| !self.rootless.contains(id));
        sketch
    }

    /// Each round settles the roots whose bases hold no unsettled one.
    fn run(&mut self, monitor: Monitor) -> Result<()> {
        loop {
            self.sketch = self.sketch_modulo(Modulo::witness()?);
            if self.sketch.needed_roots.is_empty() {
                return Ok(());
            }
            let needed = std::mem::take(&mut self.sketch.needed_roots);
            let bases = match within_budget(ROOT_PRIMES_MAX, monitor, |monitor| {
                reconstruct(&Bases(self), monitor)
            }) {
                Err(error) if error.kind() == ErrorKind::Interrupted => return Err(error),
                Ok(Some((count, bases))) if count == needed.len() => bases,
                _ => Vec::new(),
            };
            for (position, &(id, _)) in needed.iter().enumerate() {
                if bases.get(position).and_then(|base| self.settle_root(id, base)).is_none() {
                    self.rootless.insert(id);
                }
            }
        }
    }

    fn settle_root(&mut self, id: Id, base: &Rational) -> Option<()> {
        let node = &self.program.graph.nodes[id];
        let Op::Pow(_, exponent) = &node.op else { return None };
        if self.roots.contains_key(&id) {
            return Some(());
        }
        let mut root = positive_root(base, exponent).ok()?;
        if let Some((ring, smallest)) =
            self.modulus.and_then(|ring| other_root(ring, base, &root, exponent))
        {
            let shown = Some(root.to_string()).filter(|text| text.len() <= QUOTED_MAX);
            let is_followed = exponent.denominator() % 2u8 == 0
                && ring.rational(&-&root).is_ok_and(|negative| negative == smallest);
            let message = format!(
                "mod {ring} this root starts from the smallest residue, {smallest}, and the exact one from {}; {}",
                shown.as_deref().unwrap_or("another number"),
                if is_followed {
                    "negate it to follow the exact result"
                } else {
                    "to follow the exact result, take the first coefficient out of the root"
                },
            );
            if self.other_branches.len() < WARNINGS_MAX {
                self.other_branches
                    .push(OtherBranch { warning: Warning::new(message, &node.span), is_followed });
            }
            root = if is_followed { -root } else { root };
        }
        self.roots.insert(id, [base.clone(), root]);
        Some(())
    }
}

/// The smallest root of a base's residue, if that gives another power than the exact root does.
fn other_root(
    ring: Modulo,
    base: &Rational,
    root: &Rational,
    exponent: &Rational,
) -> Option<(Modulo, Number)> {
    let base = ring.rational(base).ok().filter(|base| *base != Number::ZERO)?;
    let smallest =
        ring.raised(&base, &to_exponent(&(Rational::ONE / exponent.denominator())).ok()?).ok()?;
    let numerator = to_exponent(&exponent.numerator().clone().into()).ok()?;
    let exact = ring.rational(root).ok()?;
    (ring.raised(&smallest, &numerator) != ring.raised(&exact, &numerator))
        .then_some((ring, smallest))
}
