//! The forms of equation that are fitted to some terms.

use std::ops::ControlFlow;

use fpseries::{Modulus, Residue, Ring, Series, Word};

use super::basis::{Variable, best_combination};
use crate::certify::exact::{Image, Job, reconstruct};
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
    pub(super) fn fit(&self, ring: Ring) -> Option<(Layout, Vec<u64>)> {
        let (mut terms, len) = (self.terms.residues(ring).ok()?, self.terms.len());
        if self.is_egf {
            let table = fpseries::Factorials::new(ring, len).ok()?;
            terms
                .iter_mut()
                .zip(table.inverse_factorials())
                .for_each(|(term, &by)| *term = fpseries::internal::product(ring, *term, by));
        }
        let series = |terms: &[u64]| Series::new(ring, terms, terms.len()).ok();
        let powers = |f: Series<Ring>, degree: usize| {
            let powers =
                std::iter::successors(Series::new(ring, [1], f.precision()).ok(), |power| {
                    Some(power * &f)
                });
            powers.take(degree + 1).map(Series::into_coefficients).collect()
        };
        let (sequences, variable) = match self.form {
            Form::Algebraic { degree, offset } => {
                (powers(series(terms.get(offset..)?)?, degree), Variable::X)
            }
            Form::Recurrence(order) => {
                let end = |lag| len.checked_sub(lag).filter(|_| order < len);
                (
                    (0..=order)
                        .map(|lag| Some(terms[order - lag..end(lag)?].to_vec()))
                        .collect::<Option<_>>()?,
                    Variable::Index(order),
                )
            }
            Form::Product => {
                let unit = &terms[terms.iter().position(|&term| term != 0)?..];
                let monic = series(unit)?.scale(Residue::new(ring, unit[0]).inv().ok()?.value());
                (powers(monic.inverse_euler_transform().ok()?, 1), Variable::X)
            }
        };
        let found = best_combination(ring, sequences, variable).ok()??;
        let width =
            found.polynomials.iter().filter_map(|p| p.iter().rposition(|&c| c != 0)).max()? + 1;
        let all: Vec<_> = found
            .polynomials
            .iter()
            .flat_map(|p| (0..width).map(|k| Residue::new(ring, p.get(k).copied().unwrap_or(0))))
            .collect();
        let scale = all.iter().find(|c| !c.is_zero())?.inv().ok()?;
        Some((
            Layout { width, spare: found.spare },
            all.into_iter().map(|c| (c * scale).value()).collect(),
        ))
    }

    pub(super) fn exact_fit(&self) -> Result<Vec<Rational>> {
        Ok(reconstruct(self, &mut |_| ControlFlow::Continue(()))?.1)
    }
}

impl Job for Ansatz<'_> {
    type Label = Option<Layout>;

    fn image<W: Word>(&self, ring: Ring<W>) -> Result<Image<Self::Label>> {
        let (label, residues) = self.fit(Ring::new(ring.value())?).unzip();
        Ok(Image { label, trace: 0, residues: residues.unwrap_or_default() })
    }
}
