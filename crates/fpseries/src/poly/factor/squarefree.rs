//! The square-free factorisation.

use crate::modular::Modulus;
use crate::modular::slices::deflated;
use crate::{Poly, Result};

impl<M: Modulus> Poly<M> {
    /// Coprime square-free factors of a monic polynomial, by increasing multiplicity.
    pub(super) fn squarefree_parts(self) -> Result<Vec<(Self, usize)>> {
        #[cfg(not(fpseries_judge))]
        if let Some(bits) = self.bits() {
            return Ok(self.unpacked(bits.squarefree_parts()));
        }
        let (p, mut f) = (self.modulus.value(), self);
        let (mut factors, mut scale) = (Vec::<(Self, usize)>::new(), 1);
        while f.terms.len() > 1 {
            // Yun's algorithm sees multiplicities modulo p, and leaves a p-th power.
            let slope = f.diff();
            let common = f.gcd(&slope)?;
            if common.terms.len() == 1 {
                if factors.is_empty() {
                    return Ok(vec![(f, scale)]);
                }
                f.merge_into(&mut factors, scale)?;
                break;
            }
            let (mut rest, mut slope) = (f.quo(&common)?, slope.quo(&common)?);
            let (mut found, mut multiplicity) = (Vec::new(), 0);
            while rest.terms.len() > 1 {
                multiplicity += 1;
                slope -= rest.diff();
                let part = rest.gcd(&slope)?;
                if part.terms.len() > 1 {
                    (rest, slope) = (rest.quo(&part)?, slope.quo(&part)?);
                    found.push((part, multiplicity));
                }
            }
            let degrees = found.iter().map(|(part, times)| (part.terms.len() - 1) * times);
            let is_done = degrees.sum::<usize>() == f.terms.len() - 1;
            if is_done && scale == 1 {
                return Ok(found);
            }
            let powers = found
                .iter()
                .map(|(part, multiplicity)| part.pow(*multiplicity))
                .collect::<Result<Vec<_>>>()?;
            let step = usize::try_from(p).unwrap_or(usize::MAX);
            f = f.with(deflated(&f.quo(&Self::product(f.modulus, &powers)?)?.terms, step));
            for (part, multiplicity) in found {
                part.merge_into(&mut factors, multiplicity * scale)?;
            }
            scale = scale.saturating_mul(step);
        }
        Ok(factors)
    }

    /// Multiplies coprime square-free `factors` by a power of this square-free polynomial.
    fn merge_into(mut self, factors: &mut Vec<(Self, usize)>, multiplicity: usize) -> Result<()> {
        let mut parts = Vec::new();
        for (factor, known) in factors.iter() {
            let common = self.gcd(factor)?;
            self = self.quo(&common)?;
            parts.push((factor.quo(&common)?, *known));
            parts.push((common, known + multiplicity));
        }
        parts.push((self, multiplicity));
        parts.retain(|(part, _)| part.terms.len() > 1);
        parts.sort_by_key(|&(_, multiplicity)| multiplicity);
        *factors = parts;
        Ok(())
    }
}
