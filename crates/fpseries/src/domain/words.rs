//! Words as coefficients. Each method hands over to the kernel that it is named for.

use std::borrow::Cow;
use std::ops::Range;

use super::{Algebra, Carrier, Domain, Element, Linear, Quadratic};
use crate::kernels::interleaved::{self, Across, Product};
use crate::kernels::matrix::Matrix;
use crate::kernels::rows::{self, Elimination};
use crate::kernels::{Sum, feedback, horner, long_division, schoolbook, shift, slices};
use crate::modular::random::Rng;
use crate::modular::{Exponent, Modulus, Ring, Word, invertible_below, prime_powers};
use crate::ntt::Layout;
use crate::transform::{Direct, Pair, Prepared, Spectrum, WordCarrier, transform_cost};
use crate::{Error, Result};

impl<M: Modulus> Domain for M {
    type Element = M::Word;

    #[inline(always)]
    fn algebra(self) -> Ring<M::Word> {
        self.ring()
    }
}

impl<W: Word> Element for W {
    type Ring = Ring<W>;
    type Carrier = WordCarrier;
    type Word = W;

    #[inline(always)]
    fn carrier(ring: Ring<W>, size: usize, terms: usize, layout: Layout) -> Result<WordCarrier> {
        WordCarrier::new(ring, size, terms, layout)
    }

    #[inline(always)]
    fn word_ring(ring: Ring<W>) -> Ring<W> {
        ring
    }

    #[inline(always)]
    fn words(terms: &[W]) -> &[W] {
        terms
    }

    #[inline(always)]
    fn words_mut(terms: &mut [W]) -> &mut [W] {
        terms
    }

    #[inline(always)]
    fn from_word(word: W) -> W {
        word
    }

    #[inline(always)]
    fn from_words(words: Vec<W>) -> Vec<W> {
        words
    }
}

impl<W: Word> Algebra<W> for Ring<W> {
    #[inline(always)]
    fn add(self, a: &W, b: &W) -> W {
        self.add(*a, *b)
    }

    #[inline(always)]
    fn sub(self, a: &W, b: &W) -> W {
        self.sub(*a, *b)
    }

    #[inline(always)]
    fn sum_of<'a>(self, pairs: impl Iterator<Item = (&'a W, &'a W)>) -> W {
        let mut sum = Sum::default();
        pairs.for_each(|(&a, &b)| sum.add_product(a, b));
        sum.reduce(self)
    }

    #[inline(always)]
    fn inv(self, value: &W) -> Result<W> {
        self.inv(*value)
    }

    #[inline(always)]
    fn root(self, value: &W, degree: u64) -> Result<W> {
        self.root(*value, degree)
    }

    #[inline(always)]
    fn reduce(self, integer: u64) -> W {
        self.reduce(integer)
    }

    #[inline(always)]
    fn normalized(self, value: W) -> W {
        self.reduce(value.wide())
    }

    #[inline(always)]
    fn random(self, rng: &mut Rng) -> W {
        self.reduce(rng.word())
    }

    #[inline(always)]
    fn size(self) -> u128 {
        self.size()
    }

    #[inline(always)]
    fn order(self) -> Exponent {
        self.size().into()
    }

    #[inline(always)]
    fn units_over(self, shift: u32) -> Exponent {
        (self.minus_one().wide() >> shift).into()
    }

    #[inline(always)]
    fn twos(self) -> u32 {
        self.minus_one().wide().trailing_zeros()
    }

    #[inline(always)]
    fn is_prime(self) -> bool {
        self.is_prime()
    }

    #[inline(always)]
    fn invertible_below(self, bound: usize) -> usize {
        invertible_below(self, bound)
    }

    #[inline(always)]
    fn not_invertible(self, integer: u64) -> Error {
        self.not_invertible(integer)
    }

    #[inline(always)]
    fn transform_cost(self, len: usize) -> usize {
        transform_cost(self, len)
    }

    #[inline(always)]
    fn has_factor_below(self, bound: usize) -> bool {
        self.has_factor_below(bound)
    }

    fn primary_parts(self) -> Result<Vec<(W, u32, W)>> {
        let parts = prime_powers(self)?.into_iter();
        Ok(parts.map(|part| (W::from_low(part.prime), part.exponent, part.idempotent)).collect())
    }

    fn divide_integers(self, a: &W, b: &W) -> [W; 2] {
        [a.wide() / b.wide(), a.wide() % b.wide()].map(W::from_low)
    }

    fn modulo_factor(self, factor: &W) -> Option<Self> {
        Some(Self::of(factor.wide().into()))
    }

    #[inline(always)]
    fn is_small(self) -> bool {
        self.is_small()
    }

    #[inline(always)]
    fn fits_lanes(self) -> bool {
        self.fits_lanes()
    }

    #[inline(always)]
    fn suits_bits(self) -> bool {
        self.suits_bits()
    }

    #[inline(always)]
    fn multiplies_bits(self, short: usize) -> bool {
        self.multiplies_bits(short)
    }

    #[inline(always)]
    fn has_roots_of_unity(self, order: usize) -> bool {
        self.has_roots_of_unity(order)
    }

    #[inline(always)]
    fn minus_one(self) -> W {
        self.minus_one()
    }

    #[inline(always)]
    fn neg(self, a: &W) -> W {
        self.neg(*a)
    }

    #[inline(always)]
    fn mul(self, a: &W, b: &W) -> W {
        self.mul(*a, *b)
    }

    #[inline(always)]
    fn mul_add(self, a: &W, b: &W, c: &W) -> W {
        self.mul_add(*a, *b, *c)
    }

    #[inline(always)]
    fn mul_integer(self, a: &W, integer: u64) -> W {
        self.mul(*a, W::from_low(integer))
    }

    #[inline(always)]
    fn halved(self, a: &W, half: &W) -> W {
        W::from_low(a.wide() / 2 + a.wide() % 2 * half.wide())
    }

    #[inline(always)]
    fn pow(self, base: &W, exponent: u64) -> W {
        self.pow(*base, exponent)
    }

    #[inline(always)]
    fn pow_units_over(self, base: &W, shift: u32) -> W {
        self.pow(*base, self.minus_one().wide() >> shift)
    }

    #[inline(always)]
    fn progression(self, start: &W, ratio: &W, len: usize) -> Vec<W> {
        self.progression(*start, *ratio, len)
    }

    #[inline(always)]
    fn integer(self, value: usize) -> W {
        self.integer(value)
    }

    #[inline(always)]
    fn signed(self, value: i64) -> W {
        self.signed(value)
    }

    #[inline(always)]
    fn of_magnitude(self, is_negative: bool, magnitude: u128) -> W {
        self.of_magnitude(is_negative, magnitude)
    }

    #[inline(always)]
    fn append(self, high: &W, low: u64) -> W {
        self.append(*high, low)
    }

    #[inline(always)]
    fn inv_integer(self, integer: u64) -> Result<W> {
        self.inv_integer(integer)
    }

    #[inline(always)]
    fn dot(self, a: &[W], b: &[W]) -> W {
        self.dot(a, b)
    }

    #[inline(always)]
    fn dot_reversed(self, a: &[W], b: &[W]) -> W {
        self.dot_reversed(a, b)
    }

    #[inline(always)]
    fn add_dots_reversed(self, first: &W, pairs: &[[&[W]; 2]]) -> W {
        let mut sum = Sum::of(*first);
        for [a, b] in pairs {
            sum.add_reversed(a, b);
        }
        sum.reduce(self)
    }

    #[inline(always)]
    fn dot_mirrored(self, a: &[W]) -> W {
        self.dot_mirrored(a)
    }
}

impl<W: Word> Linear<W> for Ring<W> {
    #[inline(always)]
    fn reduced(self, terms: &[W]) -> Cow<'_, [W]> {
        slices::reduced(self, terms)
    }

    #[inline(always)]
    fn into_reduced(self, terms: Vec<W>) -> Vec<W> {
        slices::into_reduced(self, terms)
    }

    #[inline(always)]
    fn add_to(self, a: &mut [W], b: &[W]) {
        slices::add(self, a, b)
    }

    #[inline(always)]
    fn subtract(self, a: &mut [W], b: &[W]) {
        slices::sub(self, a, b)
    }

    #[inline(always)]
    fn sub_from(self, a: &mut [W], b: &[W]) {
        slices::sub_from(self, a, b)
    }

    #[inline(always)]
    fn negate(self, a: &mut [W]) {
        slices::negate(self, a)
    }

    #[inline(always)]
    fn sum(self, a: &[W], b: &[W]) -> Vec<W> {
        slices::sum(self, a, b)
    }

    #[inline(always)]
    fn difference(self, a: &[W], b: &[W]) -> Vec<W> {
        slices::difference(self, a, b)
    }

    #[inline(always)]
    fn scale(self, a: &mut [W], factor: &W) {
        slices::scale(self, a, *factor)
    }

    #[inline(always)]
    fn scaled(self, a: &[W], factor: &W) -> Vec<W> {
        slices::scaled(self, a, *factor)
    }

    #[inline(always)]
    fn add_scaled(self, a: &mut [W], b: &[W], factor: &W) {
        slices::add_scaled(self, a, b, *factor)
    }

    #[inline(always)]
    fn mul_each(self, a: &mut [W], table: &[W]) {
        slices::mul_each(self, a, table)
    }

    #[inline(always)]
    fn mul_by_index(self, a: &mut [W], first: usize) {
        slices::mul_by_index(self, a, first)
    }

    #[inline(always)]
    fn derivative(self, terms: &[W]) -> Vec<W> {
        slices::derivative(self, terms)
    }

    #[inline(always)]
    fn geometric(self, ratio: &W, len: usize) -> Vec<W> {
        slices::geometric(self, *ratio, len)
    }

    #[inline(always)]
    fn fill_geometric(self, ratio: &W, out: &mut [W]) {
        slices::fill_geometric(self, *ratio, out)
    }
}

impl<W: Word> Quadratic<W> for Ring<W> {
    #[inline(always)]
    fn schoolbook(self, long: &[W], short: &[W], start: usize, out: &mut [W]) {
        schoolbook::multiply(self, long, short, start, out)
    }

    #[inline(always)]
    fn add_next_terms(self, factor: &[W], known: &[W], out: &mut [W]) {
        schoolbook::add_next_terms(self, factor, known, out)
    }

    #[inline(always)]
    fn recur<const N: usize>(
        self,
        series: [&mut [W]; N],
        weights: &[W],
        finish: impl Fn(usize, [W; N]) -> [W; N],
    ) {
        feedback::recur(self, series, weights, finish)
    }

    #[inline(always)]
    fn feed_back(self, terms: &mut [W], weights: &[W]) {
        feedback::divide(self, terms, weights)
    }

    #[inline(always)]
    fn long_division(self, operands: [&[W]; 2], inverse: &W, out: [&mut [W]; 2]) {
        long_division(self, operands, *inverse, out)
    }

    #[inline(always)]
    fn evaluate(self, terms: &[W], x: &W) -> W {
        horner::evaluate(self, terms, *x)
    }

    #[inline(always)]
    fn evaluate_each(self, terms: &[W], points: &mut [W]) {
        horner::evaluate_each(self, terms, points)
    }

    #[inline(always)]
    fn pascal(self, f: &mut [W], stride: usize, c: &W) {
        shift::pascal(self, f, stride, *c)
    }

    #[inline(always)]
    fn add_combination(self, out: &mut [W], factors: &[W], rows: &[W], stride: usize) {
        rows::add_combination(self, out, factors, rows, stride)
    }

    #[inline(always)]
    fn add_matrix_product(self, factors: &[W], matrix: &Matrix<W>, out: &mut [W]) {
        matrix.add_product(self, factors, out)
    }

    #[inline(always)]
    fn eliminate(self, step: &Elimination<W>, row: &mut [W], other: &[W], ranges: &[Range<usize>]) {
        step.apply(self, row, other, ranges)
    }

    #[inline(always)]
    fn sums_of_products<'a, const N: usize>(
        self,
        sums: impl Iterator<Item = [Product<'a, W>; N]>,
        start: usize,
        len: usize,
        out: &mut [Across<W>],
    ) {
        interleaved::sums_of_products(self, sums, start, len, out)
    }
}

impl<W: Word> Carrier<W> for WordCarrier {
    fn forward(&self, terms: &[W], size: usize) -> Spectrum {
        self.engine().forward(W::reveal(terms), size)
    }

    fn multiple(&self, spectrum: &Spectrum, factor: i64) -> Spectrum {
        self.engine().multiple(spectrum, factor)
    }

    fn shifted(&self, spectrum: &Spectrum) -> Spectrum {
        self.engine().shifted(spectrum)
    }

    fn sum_of_products(&self, pairs: &[Pair], start: usize, out: &mut [W]) {
        self.engine().sum_of_products(pairs, start, W::reveal_mut(out));
    }

    fn multiply(&self, a: &[W], b: &[W], size: usize, start: usize, out: &mut [W]) {
        self.engine().multiply(W::reveal(a), W::reveal(b), size, start, W::reveal_mut(out));
    }

    fn prepare(&self, terms: &[W], size: usize) -> Prepared {
        self.engine().prepare(W::reveal(terms), size)
    }

    fn multiply_prepared(&self, a: &[W], b: &Prepared, size: usize, start: usize, out: &mut [W]) {
        self.engine().multiply_prepared(W::reveal(a), b, size, start, W::reveal_mut(out));
    }

    fn direct(&self) -> Option<&dyn Direct> {
        if let Self::Itself(direct) = self { Some(&**direct) } else { None }
    }
}
