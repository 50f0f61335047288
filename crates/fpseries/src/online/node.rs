//! The primitive operations of lazy series, and how each finds its next term.

use std::sync::Arc;

use super::compose::Composition;
use super::product::Product;
use super::terms::{Id, Step, Stop, Terms};
use crate::domain::{Algebra, Element};
use crate::modular::Exponent;
use crate::scalar::Reciprocals;
use crate::series::polya::Weights;
use crate::support::terms::valuation;
use crate::{Error, Result};

pub(super) type Callback<T> = Box<dyn FnMut(usize, T) -> Result<T> + Send>;

pub(super) enum Op<T: Element> {
    /// Terms given in advance, followed by zeros if exact and by nothing otherwise.
    Known {
        exact: bool,
    },
    /// A name that a user declared, or an anonymous link that closes a cycle.
    Link {
        name: Option<String>,
        target: Option<Id>,
        /// The constant term, if the user chose it.
        constant: Option<T>,
    },
    Add(Id, Id),
    Sub(Id, Id),
    /// `factor · x^shift · f`.
    Monomial {
        f: Id,
        factor: T,
        shift: usize,
    },
    /// `f / x^shift`. The lower terms must be zero if `exact`, and are dropped otherwise.
    Lower {
        f: Id,
        shift: usize,
        exact: bool,
    },
    /// `f(ratio · x^step)`.
    Substitute {
        f: Id,
        ratio: T,
        step: usize,
        power: T,
    },
    Diff(Id),
    /// `constant + ∫f`, where a function's argument must first pass the guard.
    Int {
        f: Id,
        constant: T,
        guard: Option<Guard>,
        reciprocals: Option<Arc<Reciprocals<T>>>,
    },
    Map(Id, Callback<T>),
    /// `Σ weight(k) · f(x^k)`, with the terms that come from proper divisors found ahead.
    Inflations {
        f: Id,
        weights: Weights,
        ahead: Vec<T>,
    },
    Product(Box<Product<T>>),
    Compose(Box<Composition<T>>),
    /// An operation whose shape depends on the first non-zero term of `f`.
    Deferred {
        f: Id,
        kind: Deferred,
        zeros: usize,
        expansion: Option<Id>,
    },
}

/// The constant term that a function's argument must have.
#[derive(Clone, Copy)]
pub(super) struct Guard {
    pub function: &'static str,
    pub argument: Id,
    pub expected: u64,
}

#[derive(Clone)]
pub(super) enum Deferred {
    /// This dividend over `f`. While the divisor's constant term waits for the quotient, it is
    /// presumed not to be zero, and `presumed` counts the leading zeros given on that ground.
    Quotient {
        dividend: Id,
        presumed: usize,
        is_blocked: bool,
    },
    Power(Exponent),
}

/// A divisor that is zero for this many terms is taken to be zero.
const VALUATION_SEARCH: usize = 1 << 20;

impl<T: Element> Op<T> {
    pub(super) fn operands(&self) -> Vec<Id> {
        match self {
            Self::Known { .. } => vec![],
            Self::Link { target, .. } => target.as_slice().to_vec(),
            &Self::Add(a, b)
            | &Self::Sub(a, b)
            | &Self::Deferred { f: a, kind: Deferred::Quotient { dividend: b, .. }, .. } => {
                vec![a, b]
            }
            &Self::Int { f, guard: Some(guard), .. } => vec![f, guard.argument],
            Self::Product(product) => product.factors.to_vec(),
            Self::Compose(composition) => vec![composition.outer, composition.inner],
            &Self::Monomial { f, .. }
            | &Self::Lower { f, .. }
            | &Self::Substitute { f, .. }
            | &Self::Diff(f)
            | &Self::Int { f, .. }
            | &Self::Map(f, _)
            | &Self::Inflations { f, .. }
            | &Self::Deferred { f, .. } => vec![f],
        }
    }

    /// Forgets all that was learnt from the operands' terms.
    pub(super) fn reset(&mut self) {
        match self {
            Self::Substitute { power, .. } => *power = T::ONE,
            Self::Inflations { ahead, .. } => ahead.clear(),
            Self::Product(product) => product.reset(),
            Self::Compose(composition) => composition.reset(),
            Self::Deferred { kind, zeros, expansion, .. } => {
                (*zeros, *expansion) = (0, None);
                if let Deferred::Quotient { presumed, is_blocked, .. } = kind {
                    (*presumed, *is_blocked) = (0, false);
                }
            }
            _ => {}
        }
    }

    /// Turns from the operand that it last asked, which cannot answer yet, to another whose leading
    /// zeros may settle the term. Tells whether there is one.
    pub(super) fn divert(&mut self) -> bool {
        match self {
            Self::Product(product) => product.divert(),
            Self::Deferred {
                kind: Deferred::Quotient { is_blocked, .. },
                zeros: 0,
                expansion: None,
                ..
            } => {
                *is_blocked = !*is_blocked;
                true
            }
            _ => false,
        }
    }

    /// Term `n`, given the terms before it. A stop leaves the node ready to be asked again.
    #[inline]
    pub(super) fn term(&mut self, n: usize, terms: &Terms<T>) -> Step<T> {
        let ring = terms.ring;
        Ok(match self {
            Self::Known { exact: true } => T::ZERO,
            Self::Known { exact: false } => Err(Error::UnknownTerm { index: n })?,
            &mut Self::Deferred {
                expansion: Some(f),
                kind: Deferred::Quotient { presumed, .. },
                ..
            } if n == presumed => {
                let term = terms.get(f, n)?;
                if valuation(&terms.of[f][..n]).is_some() { Err(Error::Pole)? } else { term }
            }
            &mut Self::Link { target: Some(f), .. }
            | &mut Self::Deferred { expansion: Some(f), .. } => terms.get(f, n)?,
            Self::Link { name, .. } => {
                Err(Error::Definition { name: name.clone().unwrap_or_default(), repeated: false })?
            }
            &mut Self::Add(a, b) => ring.add(&terms.get(a, n)?, &terms.get(b, n)?),
            &mut Self::Sub(a, b) => ring.sub(&terms.get(a, n)?, &terms.get(b, n)?),
            &mut Self::Monomial { shift, .. } if n < shift => T::ZERO,
            &mut Self::Monomial { f, ref factor, shift } => {
                ring.mul(&terms.get(f, n - shift)?, factor)
            }
            &mut Self::Lower { f, shift, exact } => {
                let term = terms.get(f, n.saturating_add(shift))?;
                if exact && n == 0 && terms.of[f][..shift].iter().any(|lower| *lower != T::ZERO) {
                    Err(Error::Pole)?;
                }
                term
            }
            &mut Self::Substitute { step, .. } if !n.is_multiple_of(step) => T::ZERO,
            Self::Substitute { f, ratio, step, power } => {
                let term = ring.mul(&terms.get(*f, n / *step)?, power);
                *power = ring.mul(power, ratio);
                term
            }
            &mut Self::Diff(f) => ring.mul_integer(&terms.get(f, n + 1)?, n as u64 + 1),
            &mut Self::Int { ref constant, guard, .. } if n == 0 => {
                if let Some(Guard { function, argument, expected }) = guard {
                    crate::series::check_constant(
                        function,
                        &[terms.get(argument, 0)?],
                        1,
                        expected,
                    )?;
                }
                constant.clone()
            }
            Self::Int { f, reciprocals, .. } => {
                ring.mul(&terms.get(*f, n - 1)?, &reciprocal(ring, reciprocals, n)?)
            }
            Self::Map(f, callback) => ring.normalized(callback(n, terms.get(*f, n)?)?),
            Self::Inflations { f, weights, ahead } => {
                let term = terms.get(*f, n)?;
                if n >= ahead.len() {
                    *ahead = weights.sum_of_inflations(ring, &terms.of[*f][..n], 2 * n.max(1));
                }
                ring.add(&ahead[n], &term)
            }
            Self::Product(product) => product.term(n, terms)?,
            Self::Compose(composition) => composition.term(n, terms)?,
            Self::Deferred { f, kind, zeros, .. } => loop {
                match kind {
                    Deferred::Quotient { dividend, presumed, is_blocked: is_blocked @ true } => {
                        let is_zero = terms.get(*dividend, n)? == T::ZERO;
                        *is_blocked = false;
                        if is_zero {
                            *presumed = n + 1;
                            break T::ZERO;
                        }
                    }
                    Deferred::Power(e)
                        if !e.is_negative()
                            && *zeros as u128 * e.magnitude() as u128
                                > n as u128 * e.denominator() as u128 =>
                    {
                        break T::ZERO;
                    }
                    _ if *zeros > VALUATION_SEARCH.max(2 * n) => Err(Error::DivisionByZero)?,
                    _ if terms.get(*f, *zeros)? == T::ZERO => *zeros += 1,
                    _ => Err(Stop::Expand(*zeros))?,
                }
            },
        })
    }
}

/// `1/n`, from a table that is doubled when it runs out.
#[inline]
fn reciprocal<T: Element>(
    ring: T::Ring,
    kept: &mut Option<Arc<Reciprocals<T>>>,
    n: usize,
) -> Result<T> {
    if let Some(reciprocal) = kept.as_ref().and_then(|kept| kept.table.get(n)) {
        return Ok(reciprocal.clone());
    }
    let table = &kept.insert(Reciprocals::below(ring, 2 * n)?).table;
    table.get(n).cloned().ok_or(Error::NoSuchTerm {
        index: n,
        divisor: n as u64,
        modulus: ring.characteristic(),
    })
}
