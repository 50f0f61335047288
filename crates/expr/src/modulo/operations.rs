//! What the language does to whole series.

use fpseries::{Exponent, Result};

use super::lazy::LazyTerms;
use super::number::Number;
use super::residues::Residues;
use crate::Coefficients;
use crate::text::syntax::Function;

/// Takes term `n` of a factor, and gives term `n` of a product.
pub(crate) type Online = Box<dyn FnMut(&Number) -> Result<Number>>;

/// Those that are named for a function of the library are as it describes them.
pub(crate) trait Operations {
    fn zeros(&self, len: usize) -> Residues;

    /// The same terms, as a list of this ring's kind.
    fn own(&self, terms: Residues) -> Residues;

    /// The first `len` of some coefficients. It fails if any at all has no residue.
    fn reduce(&self, values: &Coefficients, len: usize) -> crate::Result<Residues>;
    fn push(&self, terms: &mut Residues, term: &Number);
    fn append(&self, terms: &mut Residues, more: Residues);

    /// Adds to the term at `index`, if there is one.
    fn add_term(&self, terms: &mut Residues, index: usize, term: &Number);

    /// Adds `factor · other` to the terms at `start`, `start + step` and so on, as far as both go.
    fn add_multiple(
        &self,
        terms: &mut Residues,
        start: usize,
        step: usize,
        factor: &Number,
        other: &Residues,
    );

    /// Adds `first, first·ratio, first·ratio², …` to the terms at `start`, `start + step` and so on.
    fn add_progression(
        &self,
        terms: &mut Residues,
        start: usize,
        step: usize,
        first: &Number,
        ratio: &Number,
    );

    /// Multiplies a series by a power of `1 + Σ c·x^d`, in a pass for each unit of the exponent.
    fn mul_by_passes(&self, terms: &mut Residues, monomials: &[(usize, Number)], exponent: i64);

    /// Multiplies term `k` by `first + k`.
    fn mul_by_indices(&self, terms: &mut Residues, first: &Number);

    /// Multiplies term `k` by `(first + k)!`, given `first!`.
    fn mul_by_factorials(&self, terms: &mut Residues, first: &Number, factorial: &Number);
    fn scale(&self, terms: &mut Residues, factor: &Number);

    /// `Σ a[i]·b[start + i]`, as far as both go.
    fn dot(&self, a: &Residues, b: &Residues, start: usize) -> Number;
    fn convolve(&self, a: &Residues, b: &Residues) -> Result<Residues>;
    fn convolve_low(&self, a: &Residues, b: &Residues, len: usize) -> Result<Residues>;

    /// A product with `known` that takes a term at a time.
    fn online(&self, known: &Residues) -> Online;
    fn lazy(&self) -> Box<dyn LazyTerms>;

    // These take their operands as series of `len` terms.
    fn series_quotient(&self, a: Residues, b: Residues, len: usize) -> Result<Residues>;
    fn series_pow(&self, f: Residues, len: usize, exponent: &Exponent) -> Result<Residues>;
    fn series_compose(&self, f: Residues, g: Residues, len: usize) -> Result<Residues>;

    /// It leaves `f` as it was, for another try with fewer terms.
    fn series_call(&self, function: Function, f: &mut Residues) -> Result<Residues>;
    fn euler_transform(&self, f: Residues, len: usize) -> Result<Residues>;
    fn inverse_euler_transform(&self, f: Residues, len: usize) -> Result<Residues>;

    // These take them as polynomials, and give no zeros at the end.
    fn poly_pow(&self, f: Residues, exponent: &Exponent) -> Result<Residues>;
    fn poly_pow_mod(&self, f: Residues, exponent: &Exponent, modulus: Residues)
    -> Result<Residues>;

    /// `g` is the second argument, if the function has one.
    fn poly_call(&self, function: Function, f: Residues, g: Residues) -> Result<Residues>;
    fn eval(&self, f: &Residues, point: &Number) -> Number;
    fn poly_with_roots(&self, roots: &Residues) -> Result<Residues>;

    /// For each place in the columns, the polynomial with those values at the points, one for each column.
    fn interpolate_rows(&self, points: &Residues, columns: &[Residues]) -> Result<Vec<Residues>>;
    fn factorial(&self, k: u64) -> Result<Number>;

    /// `count` terms of a quotient of polynomials, from a `first` that may be far.
    fn fraction_terms(
        &self,
        fraction: [Residues; 2],
        first: Exponent,
        count: usize,
    ) -> Result<Residues>;

    /// Likewise, of a [`Holonomic`](fpseries::sequence::Holonomic) sequence.
    fn holonomic_terms(
        &self,
        initial: &Residues,
        coefficients: Vec<Residues>,
        first: u64,
        count: usize,
    ) -> Result<Residues>;

    /// The coefficients of the shortest recurrence that the terms obey.
    fn shortest_recurrence(&self, terms: &Residues) -> Result<Residues>;
}
