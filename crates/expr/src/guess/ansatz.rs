//! The forms of equation that are fitted to some terms.

use std::ops::ControlFlow;

use super::basis::{Variable, best_combination};
use crate::certify::exact::{Image, Job, reconstruct};
use crate::modulo::{Modulo, Number, Residues};
use crate::{Coefficients, Rational, Result};

#[derive(Clone, Copy)]
pub(super) enum Form {
    /// `Σ pᵢ(x)·gⁱ = 0`, where `f = x^offset·g`.
    Algebraic { degree: usize, offset: usize },
    /// `Σ pᵢ(n)·a(n − i) = 0`, of this order.
    Recurrence(usize),
    /// `f = c·xᵛ·Π (1 − xᵏ)^(−eₖ)`, with `p₀ + p₁·Σ eₖ·xᵏ = 0`.
    Product,
}

pub(super) struct Ansatz<'a> {
    pub terms: &'a Coefficients,
    pub form: Form,
    pub is_egf: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Layout {
    /// The coefficients of each polynomial.
    pub width: usize,
    /// The terms that confirm the fit.
    pub spare: usize,
}

impl Ansatz<'_> {
    /// The polynomials one after another, scaled so that the first coefficient that is not zero is 1. `None`
    /// if the form does not suit these terms or this modulus.
    pub(super) fn fit(&self, ring: Modulo) -> Option<(Layout, Residues)> {
        let len = self.terms.len();
        let mut terms = ring.reduce(self.terms, len).ok()?;
        if self.is_egf {
            let mut divisor =
                ring.inverse(&ring.factorial(len.saturating_sub(1) as u64).ok()?).ok()?;
            let quotients = terms.iter().enumerate().rev().map(|(k, term)| {
                let quotient = ring.product(&term, &divisor);
                divisor = ring.product(&divisor, &ring.word(k as u64));
                quotient
            });
            terms = ring.list(quotients).reversed();
        }
        let powers = |f: Residues, degree: usize| {
            let mut one = ring.list([Number::ONE]);
            one.resize(f.len());
            let powers = std::iter::successors(Some(one), |power| {
                ring.convolve_low(power, &f, f.len()).ok()
            });
            powers.take(degree + 1).collect()
        };
        let (sequences, variable) = match self.form {
            Form::Algebraic { offset, .. } if offset > len => return None,
            Form::Algebraic { degree, offset } => {
                (powers(terms.part(offset..len), degree), Variable::X)
            }
            Form::Recurrence(order) if order >= len => return None,
            Form::Recurrence(order) => (
                (0..=order).map(|lag| terms.part(order - lag..len - lag)).collect(),
                Variable::Index(order),
            ),
            Form::Product => {
                let monic = starting_with_one(ring, terms.part(terms.nonzero_from(0)?..len))?;
                let len = monic.len();
                (powers(ring.inverse_euler_transform(monic, len).ok()?, 1), Variable::X)
            }
        };
        let found = best_combination(ring, sequences, variable).ok()??;
        let width = found.polynomials.iter().map(Residues::trimmed_len).max()?;
        let all = ring.list(found.polynomials.iter().flat_map(|p| (0..width).map(|k| p.get(k))));
        Some((Layout { width, spare: found.spare }, starting_with_one(ring, all)?))
    }

    pub(super) fn exact_fit(&self) -> Result<Vec<Rational>> {
        Ok(reconstruct(self, &mut |_| ControlFlow::Continue(()))?.1)
    }
}

/// The multiple whose first term that is not zero is 1.
fn starting_with_one(ring: Modulo, mut terms: Residues) -> Option<Residues> {
    let factor = ring.inverse(&terms.get(terms.nonzero_from(0)?)).ok()?;
    ring.scale(&mut terms, &factor);
    Some(terms)
}

impl Job for Ansatz<'_> {
    type Label = Option<Layout>;

    fn image(&self, ring: Modulo) -> Result<Image<Self::Label>> {
        let (label, residues) = self.fit(ring).unzip();
        Ok(Image { label, trace: 0, residues: residues.unwrap_or_default().into_words() })
    }
}
