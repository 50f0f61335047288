//! From a program's differential equation to the recurrence of its terms.

use fpseries::{Poly, Ring};

use super::closed::Closed;
use super::closure::closed_form;
use super::equation::Equation;
use crate::Result;
use crate::certify::exact::{Image, Job, reconstruct, within_budget};
use crate::graph::Formula;
use crate::interface::progress::Monitor;
use crate::modulo::Modulo;
use crate::numbers::witness;
use crate::recurrence::Relation;

/// The greatest order, unless the coefficients are constant.
const ORDER_MAX: usize = 32;

/// Initial terms are taken past the roots of the leading coefficient up to this one.
const ROOT_MAX: u64 = 1 << 11;

/// The most primes that rebuilding the recurrence is worth.
const PRIMES_MAX: usize = 1 << 8;

struct Derivation<'a> {
    formula: &'a Formula,
    is_egf: bool,
}

/// The coefficients `cᵢ(n)` of `a(n − i)`, and the first `n` that they hold for.
type Derived = (Vec<Poly<Ring>>, usize);

#[derive(Clone, Copy, PartialEq)]
struct Layout {
    width: usize,
    len: usize,
    start: usize,
}

/// The recurrence, and how many initial terms it needs.
pub(crate) fn derive(
    formula: &Formula,
    is_egf: bool,
    monitor: Monitor,
) -> Result<Option<(Relation, usize)>> {
    let derivation = Derivation { formula, is_egf };
    if derivation.modulo(Ring::new(witness().into())?).is_none() {
        return Ok(None);
    }
    let Some((Some(layout), mut terms)) =
        within_budget(PRIMES_MAX, monitor, |monitor| reconstruct(&derivation, monitor))?
    else {
        return Ok(None);
    };
    terms.resize(layout.len, Default::default());
    Ok(Some((
        Relation::new(&terms.chunks(layout.width).map(<[_]>::to_vec).collect::<Vec<_>>()),
        layout.start,
    )))
}

impl Job for Derivation<'_> {
    type Label = Option<Layout>;

    fn image(&self, ring: Modulo) -> Result<Image<Self::Label>> {
        let Some((coefficients, start)) = self.modulo(ring.on_wide_words()?) else {
            return Ok(Image { label: None, trace: 0, residues: Vec::new() });
        };
        let width = coefficients.iter().map(|c| c.coefficients().len()).fold(1, usize::max);
        let residues: Vec<_> =
            coefficients.iter().flat_map(|c| (0..width).map(|k| c.coefficient(k))).collect();
        Ok(Image { label: Some(Layout { width, len: residues.len(), start }), trace: 0, residues })
    }
}

impl Derivation<'_> {
    /// With no common factor, and a monic leading coefficient.
    fn modulo(&self, ring: Ring) -> Option<Derived> {
        let (mut coefficients, start) = match closed_form(self.formula, ring)? {
            Closed::Rational(f) if f.below.coefficient(0) != 0 && !self.is_egf => {
                let constants = f.below.coefficients().iter().map(|&c| Poly::new(ring, [c]));
                (constants.collect(), f.above.coefficients().len())
            }
            closed => of_equation(ring, &closed.equation()?)?,
        };
        if self.is_egf {
            for (lag, c) in coefficients.iter_mut().enumerate() {
                *c = &*c * falling(ring, 0, lag);
            }
        }
        let common =
            coefficients.iter().try_fold(Poly::new(ring, []), |common, c| common.gcd(c)).ok()?;
        // Only factors whose roots the initial terms cover may go: at any other, the equation says nothing.
        let early_roots =
            (-(ORDER_MAX as i64)..start as i64).map(|n| Poly::from_signed(ring, &[-n, 1]));
        let common = early_roots.fold(Poly::new(ring, [1]), |mut early, factor| {
            while common.rem(&(&early * &factor)).is_ok_and(|rest| rest.is_zero()) {
                early *= &factor;
            }
            early
        });
        let common = common.scale(*coefficients[0].coefficients().last()?);
        Some((coefficients.iter().map(|c| c.quo(&common).ok()).collect::<Option<_>>()?, start))
    }
}

/// `(n − lag) ⋯ (n − lag − count + 1)`.
fn falling(ring: Ring, lag: usize, count: usize) -> Poly<Ring> {
    (lag..lag + count).fold(Poly::new(ring, [1]), |product, k| {
        product * Poly::from_signed(ring, &[-(k as i64), 1])
    })
}

/// `xⁱ·f⁽ʲ⁾` takes `a(m)` to the degree `m + i − j`, times `m ⋯ (m − j + 1)`.
fn of_equation(ring: Ring, Equation(weights): &Equation) -> Option<Derived> {
    let lcm = |all: Poly<Ring>, one: &Poly<Ring>| Some(one.quo(&all.gcd(one).ok()?).ok()? * all);
    let common = weights.iter().map(|weight| &weight.below).try_fold(Poly::new(ring, [1]), lcm)?;
    let mut monomials = Vec::new();
    for (j, weight) in weights.iter().enumerate() {
        let terms = (common.quo(&weight.below).ok()? * &weight.above).into_coefficients();
        monomials.extend(
            terms
                .into_iter()
                .enumerate()
                .filter(|&(_, c)| c != 0)
                .map(|(i, c)| (i + weights.len() - j, j, c)),
        );
    }
    let (lowest, highest) = (monomials.iter().min()?.0, monomials.iter().max()?.0);
    let mut coefficients =
        vec![Poly::new(ring, []); Some(highest - lowest).filter(|&order| order <= ORDER_MAX)? + 1];
    for (rise, j, c) in monomials {
        coefficients[rise - lowest] =
            &coefficients[rise - lowest] + falling(ring, rise - lowest, j).scale(c);
    }
    let last_root = (0..=ROOT_MAX).rev().find(|&n| coefficients[0].eval(n) == 0);
    Some((coefficients, last_root.map_or(0, |root| root as usize + 1)))
}
