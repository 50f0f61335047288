//! The composition of lazy series, by repeated compositions of what is known so far.

use super::terms::{Id, Step, Terms};
use crate::Error;
use crate::domain::{Element, Linear};
use crate::product::{low, power};
use crate::series::check_constant;
use crate::series::compose::compose;
use crate::support::terms::{resized, valuation};
use crate::support::tuning::LAZY_COMPOSITION_STRIDE;

/// An inner series that may depend on the result takes a whole composition for every term.
const RECURSIVE_INNER_MAX: usize = 1 << 11;

pub(super) struct Composition<T: Element> {
    pub outer: Id,
    pub inner: Id,
    inner_is_recursive: bool,
    /// The composition of the outer terms used so far, some way past them.
    ahead: Vec<T>,
    /// The next power of `inner/x`, as far as `ahead` needs it. It is empty if the inner series has
    /// no linear term.
    power: Vec<T>,
}

impl<T: Element> Composition<T> {
    pub(super) fn new(outer: Id, inner: Id, inner_is_recursive: bool) -> Self {
        Self { outer, inner, inner_is_recursive, ahead: Vec::new(), power: Vec::new() }
    }

    pub(super) fn reset(&mut self) {
        self.ahead.clear();
    }

    pub(super) fn term(&mut self, n: usize, terms: &Terms<T>) -> Step<T> {
        let (ring, f, g) = (terms.ring, &terms.of[self.outer], &terms.of[self.inner]);
        if n < self.ahead.len() {
            if !self.power.is_empty() {
                ring.add_scaled(&mut self.ahead[n..], &self.power, &terms.get(self.outer, n)?);
                self.power = low(ring, &self.power, &g[1..], self.ahead.len() - n - 1)?;
            }
            return Ok(self.ahead[n].clone());
        }
        terms.get(self.inner, n)?;
        check_constant("the inner series of a composition", g, 1, 0)?;
        let v = valuation(&g[..=n]).unwrap_or(n + 1);
        let mut used = n / v + 1;
        terms.get(self.outer, used - 1)?;
        // Without a linear term, the outer terms known settle twice as many. With one, √n terms are
        // added singly between compositions, which balances the two costs.
        let len = match v {
            _ if self.inner_is_recursive && n >= RECURSIVE_INNER_MAX => Err(Error::Unsupported(
                "more than 2048 terms of a composition whose inner series is recursive",
            ))?,
            _ if self.inner_is_recursive || n == 0 => n + 1,
            1 => n + 1 + n.min(LAZY_COMPOSITION_STRIDE.get() * n.isqrt()),
            _ => {
                used = f.len().min(2 * n / v + 1);
                (used * v).min(2 * n)
            }
        };
        terms.get(self.inner, len - 1)?;
        self.power = if v == 1 {
            let wanted = len - n - 1;
            power(&resized(&g[1..], wanted), &used.into(), |a, b| low(ring, a, b, wanted))?
        } else {
            Vec::new()
        };
        self.ahead = compose(ring, &f[..used], g, len)?;
        Ok(self.ahead[n].clone())
    }
}
