//! The square-free factorisation.

use crate::domain::{Algebra, Domain, Linear};
use crate::support::term::Term;
use crate::support::terms::{deflated, trim};
use crate::{Poly, Result, product};

impl<M: Domain> Poly<M> {
    /// Coprime square-free factors of a monic polynomial, by increasing multiplicity.
    pub(super) fn squarefree_parts(self) -> Result<Vec<(Self, usize)>> {
        let (p, mut f) = (self.modulus.algebra().characteristic(), self);
        let (mut factors, mut scale) = (Vec::<(Self, usize)>::new(), 1);
        while f.terms.len() > 1 {
            // Yun's algorithm sees multiplicities modulo p, and leaves a p-th power.
            let slope = f.diff();
            let common = f.gcd(&slope)?;
            if common.terms.len() == 1 {
                f.merge_into(&mut factors, scale)?;
                break;
            }
            let step = usize::try_from(p).unwrap_or(usize::MAX);
            if slope.is_zero() {
                (f, scale) = (f.frobenius_root(step), scale * step);
                continue;
            }
            let found = yun(f.quo(&common)?, slope.quo(&common)?)?;
            let degrees = found.iter().map(|(part, times)| (part.terms.len() - 1) * times);
            if scale == 1 && degrees.sum::<usize>() == f.terms.len() - 1 {
                return Ok(found);
            }
            // `common` has each part one time fewer than `f`.
            let mut power = common;
            for (part, multiplicity) in found {
                power = match multiplicity {
                    1 => power,
                    2 => power.quo(&part)?,
                    _ => power.quo(&product::power(
                        &part,
                        &(multiplicity - 1).into(),
                        Self::checked_mul,
                    )?)?,
                };
                part.merge_into(&mut factors, multiplicity * scale)?;
            }
            (f, scale) = (power.frobenius_root(step), scale.saturating_mul(step));
        }
        Ok(factors)
    }

    /// The root of a `p`-th power.
    fn frobenius_root(&self, p: usize) -> Self {
        let mut terms = deflated(&self.terms, p);
        self.modulus.algebra().undo_frobenius(&mut terms);
        self.with(terms)
    }

    /// Multiplies coprime square-free `factors` by a power of this square-free polynomial.
    fn merge_into(mut self, factors: &mut Vec<(Self, usize)>, multiplicity: usize) -> Result<()> {
        let mut parts = Vec::new();
        for (factor, known) in factors.drain(..) {
            let common = self.gcd(&factor)?;
            if common.terms.len() == 1 {
                parts.push((factor, known));
                continue;
            }
            self = self.quo(&common)?;
            parts.push((factor.quo(&common)?, known));
            parts.push((common, known + multiplicity));
        }
        parts.push((self, multiplicity));
        parts.retain(|(part, _)| part.terms.len() > 1);
        parts.sort_by_key(|&(_, multiplicity)| multiplicity);
        *factors = parts;
        Ok(())
    }
}

/// The parts whose multiplicities are not multiples of `p`, each with that multiplicity modulo `p`.
///
/// With `rest = Π aᵢ` over the parts still to come, `slope/rest = Σ (i − k)·aᵢ′/aᵢ` after turn `k`, so
/// their gcd is `aₖ` (Yun, "On square-free decomposition algorithms", 1976).
fn yun<M: Domain>(mut rest: Poly<M>, mut slope: Poly<M>) -> Result<Vec<(Poly<M>, usize)>> {
    let (ring, mut found) = (rest.modulus.algebra(), Vec::new());
    for multiplicity in 1.. {
        let derivative = rest.diff();
        slope.terms.resize(slope.terms.len().max(derivative.terms.len()), M::Element::ZERO);
        ring.subtract(&mut slope.terms, &derivative.terms);
        trim(&mut slope.terms);
        if slope.is_zero() {
            found.push((rest, multiplicity));
            break;
        }
        if slope.terms.len() > 1 {
            let part = rest.gcd(&slope)?;
            if part.terms.len() > 1 {
                (rest, slope) = (rest.quo(&part)?, slope.quo(&part)?);
                found.push((part, multiplicity));
            }
        }
    }
    Ok(found)
}
