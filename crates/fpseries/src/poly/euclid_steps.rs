//! Euclid's algorithm a step at a time, in O(n²).
//!
//! Modulo a prime no step inverts. For remainders `c` and `d` that start with `β, c₁` and `α, d₁`, and whose
//! degrees differ by one, the next is `α²·c − (αβ·x + α·c₁ − β·d₁)·d`. So each remainder, with its cofactors,
//! is the true one times some unit, which the callers settle at the end.

use std::ops::Range;

use crate::Result;
use crate::domain::{Algebra, Element, Quadratic};
use crate::kernels::OverRadix;
use crate::kernels::rows::{ALIGNMENT, Elimination};
use crate::modular::Sealed;
use crate::support::local::Local;
use crate::support::parts::halves;
use crate::support::terms::{copy, trimmed};
use crate::support::tuned;

/// The cofactors that give two consecutive remainders from two earlier ones, row by row, trimmed.
/// The last entry has the highest degree: the total degree of the quotients.
pub(crate) type Matrix<T> = [[Vec<T>; 2]; 2];

pub(crate) fn identity<T: Element>() -> Matrix<T> {
    [[vec![T::ONE], vec![]], [vec![], vec![T::ONE]]]
}

/// The resultant of a run that ends in a constant, as a fraction.
///
/// If a step takes `c` and `d` to `λ·(c mod d)`, then `res(c, d) = ±α^(deg c − deg r) · res(d, r) / λ^(deg d)`,
/// with the sign of `(−1)^(deg c · deg d)`. Each exponent is a sum of the drops in degree from then on, so
/// a step raises what is pending to its own drop.
pub(super) struct Tally<T: Element> {
    /// That of the next dividend.
    degree: usize,
    /// The product of each `λ` so far.
    scale: T,
    pub numerator: T,
    pub denominator: T,
}

impl<T: Element> Tally<T> {
    pub(super) fn new(degree: usize) -> Self {
        Self { degree, scale: T::ONE, numerator: T::ONE, denominator: T::ONE }
    }
}

/// What is kept of the steps so far.
pub(super) struct Steps<T: Element> {
    pub ring: T::Ring,
    /// The leading coefficient of the last divisor.
    pub leading: T,
    pub tally: Option<Tally<T>>,
}

/// What a stretch of steps must find. Where only the matrix is wanted, the terms of the remainders
/// below the total drop so far reach no later quotient, and are left out.
pub(super) enum Wanted<'a, T> {
    Remainders(&'a mut [Vec<T>; 2]),
    Matrix([&'a [T]; 2], &'a mut Matrix<T>),
    Both(&'a mut [Vec<T>; 2], &'a mut Matrix<T>),
}

impl<T> Wanted<'_, T> {
    #[inline(always)]
    fn operands(&self) -> [&[T]; 2] {
        match self {
            Self::Remainders([a, b]) | Self::Both([a, b], _) => [a, b],
            Self::Matrix(pair, _) => *pair,
        }
    }
}

impl<T: Element> Steps<T> {
    /// Notes a step whose quotient has the degree `drop`, and whose remainder is `scale` times the true one.
    #[inline(always)]
    pub(super) fn record(&mut self, drop: usize, leading: T, scale: T) {
        let (ring, before) = (self.ring, std::mem::replace(&mut self.leading, leading));
        if let Some(tally) = &mut self.tally {
            let factor = ring.pow(&ring.mul(&before, &self.leading), drop as u64);
            let is_negative = tally.degree % 2 == 1 && drop.is_multiple_of(2);
            tally.numerator =
                ring.mul(&tally.numerator, &if is_negative { ring.neg(&factor) } else { factor });
            tally.denominator = ring.mul(&tally.denominator, &ring.pow(&tally.scale, drop as u64));
            (tally.scale, tally.degree) = (ring.mul(&tally.scale, &scale), tally.degree - drop);
        }
    }

    /// Takes the steps whose divisors have at least `min_len > 0` terms. The first operand is no shorter.
    pub(super) fn take(&mut self, mut wanted: Wanted<T>, min_len: usize) -> Result<()> {
        let [a, b] = wanted.operands();
        let (layout, mut store) = (Layout::new(&wanted, min_len), Local::new());
        let [upper, lower] = halves(store.zeros(2 * layout.width));
        let (mut upper, mut lower) = (layout.row(upper, a, 0), layout.row(lower, b, 1));
        let scaling = Scaling::new::<T>(self.ring);
        while lower.len >= min_len {
            let (drop, leading) = (upper.len - lower.len, layout.top_terms(&lower)[0].clone());
            let scale = self.reduce(&layout, scaling, &mut upper, &lower)?;
            self.record(drop, leading, scale);
            std::mem::swap(&mut upper, &mut lower);
        }
        if let Wanted::Remainders(pair) | Wanted::Both(pair, _) = &mut wanted {
            for (terms, row) in pair.iter_mut().zip([&upper, &lower]) {
                terms.truncate(row.len);
                terms.clone_from_slice(&row.words[layout.start..][..row.len]);
            }
        }
        if let Wanted::Matrix(_, matrix) | Wanted::Both(_, matrix) = wanted {
            let len = layout.first_len + 1 - upper.len;
            let cofactors =
                |row: Row<T>| layout.cofactors.map(|at| trimmed(&row.words[at..at + len]).to_vec());
            *matrix = [upper, lower].map(cofactors);
        }
        Ok(())
    }

    /// Replaces `upper` by a multiple of its remainder by `lower`. Returns the factor, if there is a tally.
    #[inline(always)]
    fn reduce(
        &self,
        layout: &Layout,
        scaling: Scaling,
        upper: &mut Row<T>,
        lower: &Row<T>,
    ) -> Result<T> {
        let (ring, divisor, mut scale) = (self.ring, layout.top_terms(lower), T::ONE);
        // Modulo a composite, the inverse is what finds out a leading coefficient that is not a unit.
        let inverse = if let Scaling::None = scaling { Some(ring.inv(divisor[0])?) } else { None };
        while upper.len >= lower.len {
            let gap = upper.len - lower.len;
            let step = elimination(ring, layout.top_terms(upper), divisor, gap, inverse.as_ref());
            // The top terms cancel, and are cleared after the pass.
            let end = layout.start + upper.len;
            let kept = end - 1 - usize::from(gap > 0);
            let ranges = layout.ranges(kept, layout.first_len - lower.len);
            let ranges = &ranges[..layout.parts];
            match scaling {
                Scaling::OverRadix(radix) => {
                    step.apply_over(radix, T::words_mut(upper.words), T::words(lower.words), ranges)
                }
                _ => ring.eliminate(&step, upper.words, lower.words, ranges),
            }
            (upper.words[kept], upper.words[end - 1]) = (T::ZERO, T::ZERO);
            upper.len = trimmed(&upper.words[layout.start..kept]).len();
            if self.tally.is_some() {
                scale = scaling.mul(ring, &scale, &step.own);
            }
        }
        Ok(scale)
    }
}

/// The pass that cancels the top of a dividend, which starts with `β, c₁` and is `gap` terms longer than a divisor
/// that starts with `α, d₁`. Given `1/α`, it leaves the dividend's own factor at 1.
#[inline(always)]
fn elimination<T: Element>(
    ring: T::Ring,
    [beta, c1]: [&T; 2],
    [alpha, d1]: [&T; 2],
    gap: usize,
    inverse: Option<&T>,
) -> Elimination<T> {
    let minus_beta = ring.neg(beta);
    let step = match gap {
        0 => Elimination { own: alpha.clone(), upper: T::ZERO, lower: minus_beta, shift: 0 },
        _ => Elimination {
            own: ring.mul(alpha, alpha),
            upper: ring.mul(alpha, &minus_beta),
            lower: ring.neg(&ring.sum_of([(alpha, c1), (d1, &minus_beta)].into_iter())),
            shift: gap - 1,
        },
    };
    let Some(inverse) = inverse else { return step };
    let unit = ring.pow(inverse, 1 + u64::from(gap > 0));
    let [upper, lower] = [&step.upper, &step.lower].map(|factor| ring.mul(factor, &unit));
    Elimination { own: T::ONE, upper, lower, ..step }
}

/// The unit that a pass multiplies its dividend by.
#[derive(Clone, Copy)]
enum Scaling {
    /// None, modulo a composite.
    None,
    /// A power of the divisor's leading coefficient.
    Leading,
    /// That over 2^64, which is cheaper on wide words.
    OverRadix(OverRadix),
}

impl Scaling {
    #[inline(always)]
    fn new<T: Element>(ring: T::Ring) -> Self {
        if !ring.is_prime() {
            Self::None
        } else if tuned::wide_primes() && T::IS_WORD && size_of::<T>() == 8 && ring.size() > 2 {
            Self::OverRadix(OverRadix::new(ring.size() as u64))
        } else {
            Self::Leading
        }
    }

    /// The product, as a pass takes it.
    #[inline(always)]
    fn mul<T: Element>(self, ring: T::Ring, a: &T, b: &T) -> T {
        match self {
            Self::OverRadix(radix) => T::from_word(Sealed::from_low(
                radix.dot::<false>([a.saturated(), 0, 0], [b.saturated(), 0, 0]),
            )),
            _ => ring.mul(a, b),
        }
    }
}

/// A remainder of `len` terms, with its cofactors.
struct Row<'a, T> {
    words: &'a mut [T],
    len: usize,
}

/// Where the parts of a [`Row`] lie. Each follows enough zeros for any shift.
struct Layout {
    cofactors: [usize; 2],
    /// The remainder's place.
    start: usize,
    width: usize,
    /// How many are in use: the remainder, and perhaps the cofactors.
    parts: usize,
    /// Whether the remainders' terms below the total drop are left out.
    is_cut: bool,
    /// The terms of the first dividend.
    first_len: usize,
}

impl Layout {
    #[inline(always)]
    fn new<T>(wanted: &Wanted<T>, min_len: usize) -> Self {
        let first_len = wanted.operands()[0].len();
        let room = (first_len + 2 - min_len).next_multiple_of(ALIGNMENT);
        let parts = if let Wanted::Remainders(_) = wanted { 1 } else { 3 };
        Self {
            cofactors: [room, 2 * room],
            start: parts * room,
            width: parts * room + first_len.next_multiple_of(ALIGNMENT),
            parts,
            is_cut: matches!(wanted, Wanted::Matrix(..)),
            first_len,
        }
    }

    /// The row of an operand, on zeros. It is 1 times the operand with this `index`.
    #[inline(always)]
    fn row<'a, T: Element>(&self, words: &'a mut [T], terms: &[T], index: usize) -> Row<'a, T> {
        copy(&mut words[self.start..], terms);
        if self.parts > 1 {
            words[self.cofactors[index]] = T::ONE;
        }
        Row { words, len: terms.len() }
    }

    /// The leading term, and the next.
    #[inline(always)]
    fn top_terms<'a, T>(&self, row: &'a Row<T>) -> [&'a T; 2] {
        [&row.words[self.start + row.len - 1], &row.words[self.start + row.len - 2]]
    }

    /// What a pass changes in each part, if the remainder's words end at `kept` and the degree has fallen by
    /// `total`.
    #[inline(always)]
    fn ranges(&self, kept: usize, total: usize) -> [Range<usize>; 3] {
        let lowest = if self.is_cut { self.start + total } else { self.start };
        let [s, t] = self.cofactors;
        [lowest.min(kept)..kept, s..s + total + 1, t..t + total + 1]
    }
}
