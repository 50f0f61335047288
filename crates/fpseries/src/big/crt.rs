//! Between residues modulo `m` and residues modulo many transform primes. Each way is a product by a matrix.
//!
//! Going in, a term with the digits `x_j` is `Σ x_j·(2^(52j) mod pᵢ)` (Doliskani, Giorgi, Lebreton and Schost,
//! "Simultaneous conversions with the residue number system using linear algebra", 2018).
//!
//! Coming back is the explicit Chinese remainder theorem (Bernstein and Sorenson, "Modular exponentiation via the
//! explicit Chinese remainder theorem", 2007). Let `P = Π pᵢ`, `Pᵢ = P/pᵢ` and `yᵢ = x/Pᵢ mod pᵢ`. If `|x| ≤ P/4`,
//! and `k` is the integer nearest to `Σ yᵢ/pᵢ`, then
//!
//! ```text
//! x ≡ Σ yᵢ·(Pᵢ mod m) + k·(−P mod m)   (mod m).
//! ```

use dashu_int::UBig;
use dashu_int::ops::BitTest;

use super::limbs::Limbs;
use super::planes::{LANES_MAX, Planes};
use super::reduction::{Reducer, SHORT_QUOTIENT, digits_of};
use super::ring::BigRing;
use crate::modular::{Ring, word_inverse};
use crate::simd::digits::{
    DIGIT_BITS, DIGIT_MASK, Digits, Halves, digit_lanes, factor, with_digits,
};
use crate::simd::{Backend, Row, Vector, Wide, prefetch};
use crate::support::parallel::{for_chunks, join, worthwhile};
use crate::support::scratch::Scratch;
use crate::transform::Residues;

/// Terms that go through a matrix together.
const TILE: usize = 32;

/// Rows of a matrix whose sums are in registers together.
const PANEL: usize = 4;

/// Bits after the point in `Σ yᵢ/pᵢ`. Each term is off by less than two of the last.
const FRACTION_BITS: u32 = 40;

/// Factors, panel by panel, and column by column within one.
struct Matrix {
    words: Vec<u64>,
    width: usize,
}

impl Matrix {
    fn new(
        height: usize,
        width: usize,
        is_doubles: bool,
        entry: impl Fn(usize, usize) -> u64,
    ) -> Self {
        let mut words = Vec::with_capacity(height * width);
        for top in (0..height).step_by(PANEL) {
            for column in 0..width {
                let rows = top..height.min(top + PANEL);
                words.extend(rows.map(|row| factor(entry(row, column), is_doubles)));
            }
        }
        Self { words, width }
    }

    /// Calls `take(row, vector, sum)` with each of these rows' products by each vector. `entry(vector, column)` is a
    /// factor. The rows start a panel, and end one.
    #[inline(always)]
    fn multiply<L: Digits>(
        &self,
        rows: std::ops::Range<usize>,
        vectors: usize,
        entry: impl Fn(usize, usize) -> L::V,
        mut take: impl FnMut(usize, usize, Halves<L::V>),
    ) {
        for top in rows.clone().step_by(PANEL) {
            let height = PANEL.min(rows.end - top);
            let panel = &self.words[top * self.width..][..height * self.width];
            for vector in 0..vectors {
                let mut sums = [Halves { low: L::V::splat(0), high: L::V::splat(0) }; PANEL];
                match height {
                    1 => add_panel::<L, 1>(&mut sums, panel, vector, &entry),
                    2 => add_panel::<L, 2>(&mut sums, panel, vector, &entry),
                    3 => add_panel::<L, 3>(&mut sums, panel, vector, &entry),
                    _ => add_panel::<L, PANEL>(&mut sums, panel, vector, &entry),
                }
                for (i, &sum) in sums.iter().enumerate() {
                    if i < height {
                        take(top + i, vector, L::exact(sum, self.width));
                    }
                }
            }
        }
    }
}

#[inline(always)]
fn add_panel<L: Digits, const HEIGHT: usize>(
    sums: &mut [Halves<L::V>; PANEL],
    panel: &[u64],
    vector: usize,
    entry: &impl Fn(usize, usize) -> L::V,
) {
    for (column, weights) in panel.as_chunks::<HEIGHT>().0.iter().enumerate() {
        let x = entry(vector, column);
        for i in 0..HEIGHT {
            sums[i] = L::mul_add(sums[i], x, L::V::splat(weights[i]));
        }
    }
}

/// The matrices for one modulus, one set of primes and one back end.
pub(super) struct Crt {
    pub ring: BigRing,
    pub backend: Backend,
    /// `1/Pᵢ mod pᵢ`.
    pub cofactor_inverses: Vec<u64>,
    /// `pᵢ` and `−1/pᵢ mod 2^52`, as factors.
    primes: Vec<[u64; 2]>,
    /// `2^(52(j+1)) mod pᵢ`, since a step of Montgomery's reduction follows.
    powers: Matrix,
    /// One row, of `1/pᵢ` in fixed point.
    fractions: Matrix,
    /// Row `j` has digit `j` of each `Pᵢ mod m`, and then that of `−P mod m`.
    weights: Matrix,
}

fn product(primes: &[u64]) -> UBig {
    primes.iter().fold(UBig::ONE, |product, &p| product * p)
}

/// Appends the digits of `outside·Pᵢ mod m`, for each of some primes whose product is `P`.
fn push_cofactors(ring: BigRing, primes: &[u64], outside: UBig, out: &mut Vec<u64>) {
    if primes.len() == 1 {
        return out.extend(digits_of(Limbs::from(outside).as_limbs(), ring.0.reduction.digits));
    }
    let (left, right) = primes.split_at(primes.len() / 2);
    push_cofactors(ring, left, &outside * product(right) % &ring.0.divisor, out);
    push_cofactors(ring, right, outside * product(left) % &ring.0.divisor, out);
}

impl Crt {
    /// For primes whose product has more than `bits` bits.
    pub(super) fn new(ring: BigRing, backend: Backend, primes: &[u64], bits: usize) -> Self {
        let (count, digits, is_doubles) =
            (primes.len(), ring.0.reduction.digits, digit_lanes(backend).1);
        let whole = product(primes);
        assert!(whole.bit_len() > bits, "there are enough primes");
        let mut weights = Vec::with_capacity((count + 1) * digits);
        push_cofactors(ring, primes, UBig::ONE, &mut weights);
        weights.extend(digits_of(ring.reduce_signed(&-whole).as_limbs(), digits));
        let (mut powers, mut cofactor_inverses) = (Vec::with_capacity(count * digits), Vec::new());
        for &p in primes {
            let field = Ring::<u64>::of(p.into());
            let radix = field.reduce(1 << DIGIT_BITS);
            powers.extend(field.powers(radix, radix).take(digits));
            let others = primes.iter().filter(|&&other| other != p);
            let cofactor =
                others.fold(1, |product, &other| field.mul(product, field.reduce(other)));
            cofactor_inverses.push(field.pow(cofactor, p - 2));
        }
        let constants = |&p: &u64| {
            [p, word_inverse(p).wrapping_neg() & DIGIT_MASK].map(|word| factor(word, is_doubles))
        };
        let fraction =
            |_, i: usize| ((1 << (DIGIT_BITS + FRACTION_BITS)) / u128::from(primes[i])) as u64;
        Self {
            ring,
            backend,
            cofactor_inverses,
            primes: primes.iter().map(constants).collect(),
            powers: Matrix::new(count, digits, is_doubles, |i, j| powers[i * digits + j]),
            fractions: Matrix::new(1, count, is_doubles, fraction),
            weights: Matrix::new(digits, count + 1, is_doubles, |j, i| weights[i * digits + j]),
        }
    }

    pub(super) fn count(&self) -> usize {
        self.primes.len()
    }

    pub(super) fn bytes(&self) -> usize {
        8 * (self.powers.words.len() + self.weights.words.len())
    }

    /// Sets each prime's row, from `start` on, to words that are congruent to the terms. Both ends are padded to
    /// whole vectors.
    pub(super) fn scatter(&self, terms: &[Limbs], residues: &mut Residues, start: usize) {
        debug_assert!(start.is_multiple_of(LANES_MAX));
        let (stride, is_shared) = (residues.stride, worthwhile(residues.words.len()));
        let group =
            if is_shared { self.count().div_ceil(8).next_multiple_of(PANEL) } else { self.count() };
        for_chunks(&mut residues.words, group * stride, |i, rows| {
            let mut planes = Planes::new(&self.ring.0.reduction, self.backend, TILE);
            let primes = i * group..i * group + rows.len() / stride;
            for (tile, at) in terms.chunks(TILE).zip((start..).step_by(TILE)) {
                planes.fill(tile);
                let (primes, rows) = (primes.clone(), &mut rows[at..]);
                with_digits!(self.backend, |L| self.scatter_tile::<L>(
                    &planes,
                    tile.len(),
                    primes,
                    rows,
                    stride
                ));
            }
        });
    }

    #[inline(always)]
    fn scatter_tile<L: Digits>(
        &self,
        planes: &Planes,
        len: usize,
        primes: std::ops::Range<usize>,
        rows: &mut [u64],
        stride: usize,
    ) {
        let (digits, digit_stride) = (L::Row::split(&planes.words), planes.stride / L::V::WIDTH);
        let (rows, stride, first) = (L::Row::split_mut(rows), stride / L::V::WIDTH, primes.start);
        let (zero, mask) = (L::V::splat(0), L::V::splat(DIGIT_MASK));
        self.powers.multiply::<L>(
            primes,
            len.div_ceil(L::V::WIDTH),
            #[inline(always)]
            |vector, digit| L::V::load(&digits[digit * digit_stride + vector]),
            #[inline(always)]
            |prime, vector, sum| {
                // Adding a multiple of the prime clears the low digit.
                let [p, minus_inverse] = self.primes[prime];
                let (empty, low) = (Halves { low: zero, high: zero }, L::factor(sum.low.and(mask)));
                let multiplier =
                    L::exact(L::mul_add(empty, low, L::V::splat(minus_inverse)), 1).low;
                let sum =
                    L::exact(L::mul_add(sum, L::factor(multiplier.and(mask)), L::V::splat(p)), 1);
                let row = &mut rows[(prime - first) * stride + vector];
                *row = sum.high.plus(L::carry(sum.low)).row();
                prefetch(row, 2 * TILE * size_of::<u64>());
            },
        );
    }

    /// Sets `out` to the terms from `start` on, whose `yᵢ` are in the rows.
    pub(super) fn gather(&self, residues: &Residues, start: usize, out: &mut [Limbs]) {
        let work = out.len() * self.count();
        if out.len() > TILE && worthwhile(work) {
            let half = (out.len() / 2).next_multiple_of(TILE);
            let (front, back) = out.split_at_mut(half);
            join(
                work,
                || self.gather(residues, start, front),
                || self.gather(residues, start + half, back),
            );
            return;
        }
        let mut reducer = Reducer::new(&self.ring.0.reduction, self.backend);
        let (width, len) = (reducer.width, reducer.constants.digits + SHORT_QUOTIENT);
        let mut room = Scratch::new(TILE * (len + self.count() + 1));
        let (columns, factors) = room.split_at_mut(TILE * len);
        for (tile, at) in out.chunks_mut(TILE).zip((start..).step_by(TILE)) {
            let vectors = tile.len().div_ceil(width);
            with_digits!(self.backend, |L| self
                .gather_tile::<L>(residues, at, vectors, factors, columns));
            for (out, columns) in tile.chunks_mut(width).zip(columns.chunks_mut(len * width)) {
                reducer.finish(columns, out);
            }
        }
    }

    /// Sets the columns of each vector of terms. There are under 2,730 primes, so a column fits its lane.
    #[inline(always)]
    fn gather_tile<L: Digits>(
        &self,
        residues: &Residues,
        start: usize,
        vectors: usize,
        factors: &mut [u64],
        columns: &mut [u64],
    ) {
        let (count, digits) = (self.count(), self.ring.0.reduction.digits);
        let (len, stride) = (digits + SHORT_QUOTIENT, TILE / L::V::WIDTH);
        let (factors, multiples) = L::Row::split_mut(factors).split_at_mut(count * stride);
        for (row, factors) in residues.words.chunks(residues.stride).zip(factors.chunks_mut(stride))
        {
            for (y, factor) in L::Row::split(&row[start..]).iter().zip(&mut factors[..vectors]) {
                *factor = L::factor(L::V::load(y)).row();
                prefetch(y, 2 * TILE * size_of::<u64>());
            }
        }
        let factors = &*factors;
        self.fractions.multiply::<L>(
            0..1,
            vectors,
            #[inline(always)]
            |vector, prime| L::V::load(&factors[prime * stride + vector]),
            #[inline(always)]
            |_, vector, sum| {
                let rounded =
                    sum.high.plus(L::V::splat(1 << (FRACTION_BITS - 1))).shr(FRACTION_BITS);
                multiples[vector] = L::factor(rounded).row();
            },
        );
        let columns = &mut L::Row::split_mut(columns)[..vectors * len];
        columns.fill(L::Row::zeros());
        self.weights.multiply::<L>(
            0..digits,
            vectors,
            #[inline(always)]
            |vector, prime| {
                L::V::load(factors.get(prime * stride + vector).unwrap_or(&multiples[vector]))
            },
            #[inline(always)]
            |digit, vector, sum| {
                let at = vector * len + digit;
                columns[at] = L::V::load(&columns[at]).plus(sum.low).row();
                columns[at + 1] = sum.high.row();
            },
        );
    }
}
