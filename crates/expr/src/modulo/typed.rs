//! The operations on whole series, for each kind of coefficient.

use fpseries::internal::{add_scaled, dot, evaluate, negative, product, sum};
use fpseries::sequence::{Holonomic, Recurrence, factorial};
use fpseries::{
    Domain, Exponent, PointTree, Poly, PolyModulus, Result, SemiOnlineConvolution, Series,
    convolve, convolve_low,
};

use super::lazy::{LACKING, LazyTerms, System, method};
use super::number::Number;
use super::operations::{Online, Operations};
use super::residues::{Residues, Stored};
use crate::Coefficients;
use crate::text::syntax::Function;

fn poly<M: Domain<Element: Stored>>(ring: M, terms: Residues) -> Poly<M> {
    Poly::new(ring, terms.into_typed::<M::Element>())
}

fn series<M: Domain<Element: Stored>>(ring: M, terms: Residues, len: usize) -> Result<Series<M>> {
    Series::new(ring, terms.into_typed::<M::Element>(), len)
}

fn of_poly<M: Domain<Element: Stored>>(f: Poly<M>) -> Residues {
    Stored::list(f.into_coefficients())
}

fn of_series<M: Domain<Element: Stored>>(f: Series<M>) -> Residues {
    Stored::list(f.into_coefficients())
}

impl<M: Domain<Element: Stored>> Operations for M {
    fn zeros(&self, len: usize) -> Residues {
        Stored::list(vec![M::Element::default(); len])
    }

    fn own(&self, terms: Residues) -> Residues {
        Stored::list(terms.into_typed::<M::Element>())
    }

    fn reduce(&self, values: &Coefficients, len: usize) -> crate::Result<Residues> {
        values.first_residues(*self, len).map(Stored::list)
    }

    fn push(&self, terms: &mut Residues, term: &Number) {
        terms.typed_mut().push(M::Element::of(term));
    }

    fn append(&self, terms: &mut Residues, more: Residues) {
        terms.typed_mut::<M::Element>().append(&mut more.into_typed());
    }

    fn add_term(&self, terms: &mut Residues, index: usize, term: &Number) {
        if let Some(total) = terms.typed_mut().get_mut(index) {
            *total = sum(*self, total, &Stored::of(term));
        }
    }

    fn add_multiple(
        &self,
        terms: &mut Residues,
        start: usize,
        step: usize,
        factor: &Number,
        other: &Residues,
    ) {
        let (terms, factor, other) = (terms.typed_mut(), M::Element::of(factor), other.typed());
        let terms = terms.get_mut(start..).unwrap_or_default();
        if step == 1 {
            return add_scaled(*self, terms, &other[..other.len().min(terms.len())], &factor);
        }
        let is_plain = factor == Stored::of(&Number::ONE);
        for (total, term) in terms.iter_mut().step_by(step).zip(&*other) {
            *total = if is_plain {
                sum(*self, total, term)
            } else {
                sum(*self, total, &product(*self, term, &factor))
            };
        }
    }

    fn add_progression(
        &self,
        terms: &mut Residues,
        start: usize,
        step: usize,
        first: &Number,
        ratio: &Number,
    ) {
        let [mut term, ratio, one] = [first, ratio, &Number::ONE].map(M::Element::of);
        let minus_one = negative(*self, &one);
        for total in terms.typed_mut()[start..].iter_mut().step_by(step) {
            *total = sum(*self, total, &term);
            if ratio == minus_one {
                term = negative(*self, &term);
            } else if ratio != one {
                term = product(*self, &term, &ratio);
            }
        }
    }

    fn mul_by_passes(&self, terms: &mut Residues, monomials: &[(usize, Number)], exponent: i64) {
        let (ring, terms) = (*self, terms.typed_mut());
        let signed = |c: M::Element| if exponent < 0 { negative(ring, &c) } else { c };
        let steps: Vec<_> =
            monomials.iter().map(|(gap, c)| (*gap, signed(Stored::of(c)))).collect();
        let reached = steps.iter().map(|&(gap, _)| gap).min().unwrap_or(usize::MAX)..terms.len();
        let mut update = |i: usize| {
            for (gap, c) in steps.iter().filter(|&&(gap, _)| gap <= i) {
                terms[i] = sum(ring, &terms[i], &product(ring, c, &terms[i - gap]));
            }
        };
        // A quotient reads the terms that it has changed, and a product those that it has not.
        for _ in 0..exponent.unsigned_abs() {
            if exponent < 0 {
                reached.clone().for_each(&mut update)
            } else {
                reached.clone().rev().for_each(&mut update)
            }
        }
    }

    fn mul_by_indices(&self, terms: &mut Residues, first: &Number) {
        let [mut index, one] = [first, &Number::ONE].map(M::Element::of);
        for term in terms.typed_mut() {
            (*term, index) = (product(*self, term, &index), sum(*self, &index, &one));
        }
    }

    fn mul_by_factorials(&self, terms: &mut Residues, first: &Number, factorial: &Number) {
        let [mut index, mut factorial, one] = [first, factorial, &Number::ONE].map(M::Element::of);
        for term in terms.typed_mut() {
            index = sum(*self, &index, &one);
            (*term, factorial) =
                (product(*self, term, &factorial), product(*self, &factorial, &index));
        }
    }

    fn scale(&self, terms: &mut Residues, factor: &Number) {
        let len = terms.len();
        *terms = of_poly(poly(*self, std::mem::take(terms)).scale(Stored::of(factor)));
        terms.resize(len);
    }

    fn dot(&self, a: &Residues, b: &Residues, start: usize) -> Number {
        let len = a.len().min(b.len() - start);
        dot(*self, &a.typed()[..len], &b.typed()[start..][..len]).number()
    }

    fn convolve(&self, a: &Residues, b: &Residues) -> Result<Residues> {
        convolve(*self, &a.typed(), &b.typed()).map(Stored::list)
    }

    fn convolve_low(&self, a: &Residues, b: &Residues, len: usize) -> Result<Residues> {
        convolve_low(*self, &a.typed(), &b.typed(), len).map(Stored::list)
    }

    fn online(&self, known: &Residues) -> Online {
        let mut product = SemiOnlineConvolution::new(*self, &known.typed());
        Box::new(move |term| Ok(product.push(Stored::of(term))?.number()))
    }

    fn lazy(&self) -> Box<dyn LazyTerms> {
        Box::new(System::new(*self))
    }

    fn series_quotient(&self, a: Residues, b: Residues, len: usize) -> Result<Residues> {
        let divisor = series(*self, b, len)?;
        Ok(of_series(match a.len() {
            1 => divisor.inv()?.scale(Stored::of(&a.get(0))),
            _ => series(*self, a, len)?.checked_div(&divisor)?,
        }))
    }

    fn series_pow(&self, f: Residues, len: usize, exponent: &Exponent) -> Result<Residues> {
        series(*self, f, len)?.pow(exponent).map(of_series)
    }

    fn series_compose(&self, f: Residues, g: Residues, len: usize) -> Result<Residues> {
        series(*self, f, len)?.compose(&series(*self, g, len)?).map(of_series)
    }

    fn series_call(&self, function: Function, f: &mut Residues) -> Result<Residues> {
        let len = f.len();
        let argument = series(*self, std::mem::take(f), len)?;
        let apply = || {
            if function == Function::Revert {
                argument.revert()
            } else {
                method!(function, argument)
            }
        };
        let result = apply().map(of_series);
        *f = of_series(argument);
        result
    }

    fn euler_transform(&self, f: Residues, len: usize) -> Result<Residues> {
        series(*self, f, len)?.euler_transform().map(of_series)
    }

    fn inverse_euler_transform(&self, f: Residues, len: usize) -> Result<Residues> {
        series(*self, f, len)?.inverse_euler_transform().map(of_series)
    }

    fn poly_pow(&self, f: Residues, exponent: &Exponent) -> Result<Residues> {
        poly(*self, f).pow(exponent).map(of_poly)
    }

    fn poly_pow_mod(
        &self,
        f: Residues,
        exponent: &Exponent,
        modulus: Residues,
    ) -> Result<Residues> {
        PolyModulus::new(&poly(*self, modulus))?.pow(&poly(*self, f), exponent).map(of_poly)
    }

    fn poly_call(&self, function: Function, f: Residues, g: Residues) -> Result<Residues> {
        let (f, g) = (poly(*self, f), poly(*self, g));
        Ok(of_poly(match function {
            Function::Shift => f.shift(g.coefficient(0))?,
            Function::Quo => f.quo(&g)?,
            Function::Rem => f.rem(&g)?,
            Function::Gcd => f.gcd(&g)?,
            Function::Compose => f.compose(&g)?,
            Function::Diff => f.diff(),
            Function::Int => f.int()?,
            Function::Falling => Poly::new(*self, f.falling()?),
            Function::Monomial => Poly::from_falling(*self, f.coefficients())?,
            _ => return Err(LACKING),
        }))
    }

    fn eval(&self, f: &Residues, point: &Number) -> Number {
        evaluate(*self, &f.typed(), &Stored::of(point)).number()
    }

    fn poly_with_roots(&self, roots: &Residues) -> Result<Residues> {
        Poly::from_roots(*self, &roots.typed()).map(of_poly)
    }

    fn interpolate_rows(&self, points: &Residues, columns: &[Residues]) -> Result<Vec<Residues>> {
        let tree = PointTree::new(*self, &points.typed())?;
        let columns: Vec<_> = columns.iter().map(Residues::typed::<M::Element>).collect();
        let row = |k: usize| {
            let values = columns.iter().map(|column| column.get(k).cloned().unwrap_or_default());
            tree.interpolate(&values.collect::<Vec<_>>()).map(of_poly)
        };
        (0..columns.iter().map(|column| column.len()).max().unwrap_or(0)).map(row).collect()
    }

    fn factorial(&self, k: u64) -> Result<Number> {
        Ok(factorial(*self, k)?.number())
    }

    fn fraction_terms(
        &self,
        fraction: [Residues; 2],
        first: Exponent,
        count: usize,
    ) -> Result<Residues> {
        let [above, below] = fraction.map(|terms| poly(*self, terms));
        let sequence = Recurrence::from_fraction(&above, &below)?;
        Ok(Stored::list(if count == 1 {
            vec![sequence.nth(first)?]
        } else {
            sequence.terms(first, count)?
        }))
    }

    fn holonomic_terms(
        &self,
        initial: &Residues,
        coefficients: Vec<Residues>,
        first: u64,
        count: usize,
    ) -> Result<Residues> {
        let coefficients: Vec<_> =
            coefficients.into_iter().map(|terms| poly(*self, terms)).collect();
        Holonomic::new(*self, &initial.typed(), &coefficients)?
            .terms(first, count)
            .map(Stored::list)
    }

    fn shortest_recurrence(&self, terms: &Residues) -> Result<Residues> {
        Ok(Stored::list(Recurrence::guess(*self, &terms.typed())?.coefficients().to_vec()))
    }
}
