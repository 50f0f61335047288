//! A system of lazy series, for any kind of coefficient.

use std::cell::RefCell;

use fpseries::{Domain, Error, Exponent, LazySeries, LazySystem, Poly, Result, Series};

use super::number::Number;
use super::residues::{Residues, Stored};
use crate::text::syntax::{Binary, Function};

/// The error for a function that has no arm where it has been sent.
pub(super) const LACKING: Error = Error::Unsupported("this function in this place");

/// Calls the method of this function's name, which truncated and lazy series both have.
macro_rules! method {
    ($function:expr, $series:expr) => {
        match $function {
            Function::Exp => $series.exp(),
            Function::Log => $series.log(),
            Function::Sin => $series.sin(),
            Function::Cos => $series.cos(),
            Function::Tan => $series.tan(),
            Function::Asin => $series.asin(),
            Function::Atan => $series.atan(),
            Function::Sinh => $series.sinh(),
            Function::Cosh => $series.cosh(),
            Function::Tanh => $series.tanh(),
            Function::Asinh => $series.asinh(),
            Function::Atanh => $series.atanh(),
            Function::Mset => $series.mset(),
            Function::Pset => $series.pset(),
            Function::Cyc => $series.cyc(),
            Function::Int => $series.int(),
            _ => return Err(LACKING),
        }
    };
}

pub(super) use method;

/// A series of one system.
#[derive(Clone, Copy)]
pub(crate) struct Lazy(usize);

/// The methods of [`LazySystem`] and [`LazySeries`].
pub(crate) trait LazyTerms {
    /// Terms that are followed by zeros if they are exact, and are otherwise all that is known.
    fn known(&self, terms: Residues, is_exact: bool) -> Result<Lazy>;
    fn declare(&self, name: &str, constant: Option<Number>) -> Lazy;
    fn define(&self, unknown: Lazy, definition: Lazy) -> Result<()>;
    fn binary(&self, op: Binary, a: Lazy, b: Lazy) -> Lazy;
    fn mul_x_pow(&self, f: Lazy, power: isize) -> Lazy;
    fn scale(&self, f: Lazy, factor: &Number) -> Lazy;
    fn pow(&self, f: Lazy, exponent: Exponent) -> Lazy;
    fn compose(&self, f: Lazy, g: Lazy) -> Result<Lazy>;
    fn call(&self, function: Function, f: Lazy) -> Result<Lazy>;
    fn coefficient(&self, f: Lazy, index: usize) -> Result<Number>;
    fn terms(&self, f: Lazy, len: usize) -> Result<Residues>;
}

pub(super) struct System<M: Domain> {
    system: LazySystem<M>,
    series: RefCell<Vec<LazySeries<M>>>,
}

impl<M: Domain> System<M> {
    pub(super) fn new(ring: M) -> Self {
        Self { system: LazySystem::new(ring), series: RefCell::default() }
    }

    fn add(&self, series: LazySeries<M>) -> Lazy {
        let mut all = self.series.borrow_mut();
        all.push(series);
        Lazy(all.len() - 1)
    }

    fn get(&self, Lazy(at): Lazy) -> LazySeries<M> {
        self.series.borrow()[at].clone()
    }
}

impl<M: Domain<Element: Stored>> LazyTerms for System<M> {
    fn known(&self, terms: Residues, is_exact: bool) -> Result<Lazy> {
        let (ring, terms) = (self.system.modulus(), terms.into_typed::<M::Element>());
        let len = terms.len();
        Ok(self.add(if is_exact {
            self.system.poly(&Poly::new(ring, terms))?
        } else {
            self.system.series(&Series::new(ring, terms, len)?)?
        }))
    }

    fn declare(&self, name: &str, constant: Option<Number>) -> Lazy {
        self.add(match constant {
            Some(constant) => self.system.declare_with_constant(name, Stored::of(&constant)),
            None => self.system.declare(name),
        })
    }

    fn define(&self, unknown: Lazy, definition: Lazy) -> Result<()> {
        self.get(unknown).define(&self.get(definition))
    }

    fn binary(&self, op: Binary, a: Lazy, b: Lazy) -> Lazy {
        let (a, b) = (self.get(a), self.get(b));
        self.add(match op {
            Binary::Add => a + b,
            Binary::Sub => a - b,
            Binary::Mul => a * b,
            Binary::Div => a / b,
        })
    }

    fn mul_x_pow(&self, f: Lazy, power: isize) -> Lazy {
        if power == 0 { f } else { self.add(self.get(f).mul_x_pow(power)) }
    }

    fn scale(&self, f: Lazy, factor: &Number) -> Lazy {
        self.add(self.get(f).scale(Stored::of(factor)))
    }

    fn pow(&self, f: Lazy, exponent: Exponent) -> Lazy {
        self.add(self.get(f).pow(exponent))
    }

    fn compose(&self, f: Lazy, g: Lazy) -> Result<Lazy> {
        Ok(self.add(self.get(f).compose(&self.get(g))?))
    }

    fn call(&self, function: Function, f: Lazy) -> Result<Lazy> {
        let f = self.get(f);
        Ok(self.add(if function == Function::Diff { f.diff() } else { method!(function, f) }))
    }

    fn coefficient(&self, f: Lazy, index: usize) -> Result<Number> {
        Ok(self.get(f).coefficient(index)?.number())
    }

    fn terms(&self, f: Lazy, len: usize) -> Result<Residues> {
        Ok(Stored::list(self.get(f).to_series(len)?.into_coefficients()))
    }
}
