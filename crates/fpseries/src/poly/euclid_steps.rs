//! Euclid's algorithm a step at a time, in O(n²).
//!
//! Modulo a prime no step inverts. For remainders `c` and `d` that start with `β, c₁` and `α, d₁`, and whose
//! degrees differ by one, the next is `α²·c − (αβ·x + α·c₁ − β·d₁)·d`. So each remainder, with its cofactors,
//! is the true one times some unit, which the callers settle at the end.

use std::ops::Range;

use crate::Result;
use crate::kernels::OverRadix;
use crate::kernels::rows::{ALIGNMENT, Elimination};
use crate::kernels::slices::{copy, trimmed};
use crate::modular::{Ring, Word};
use crate::support::local::Local;
use crate::support::parts::halves;
use crate::support::tuned;

/// The cofactors that give two consecutive remainders from two earlier ones, row by row, trimmed.
/// The last entry has the highest degree: the total degree of the quotients.
pub(crate) type Matrix<W> = [[Vec<W>; 2]; 2];

pub(crate) fn identity<W: Word>() -> Matrix<W> {
    [[vec![W::ONE], vec![]], [vec![], vec![W::ONE]]]
}

/// The resultant of a run that ends in a constant, as a fraction.
///
/// If a step takes `c` and `d` to `λ·(c mod d)`, then `res(c, d) = ±α^(deg c − deg r) · res(d, r) / λ^(deg d)`,
/// with the sign of `(−1)^(deg c · deg d)`. Each exponent is a sum of the drops in degree from then on, so
/// a step raises what is pending to its own drop.
pub(super) struct Tally<W> {
    /// That of the next dividend.
    degree: usize,
    /// The product of each `λ` so far.
    scale: W,
    pub numerator: W,
    pub denominator: W,
}

impl<W: Word> Tally<W> {
    pub(super) fn new(degree: usize) -> Self {
        Self { degree, scale: W::ONE, numerator: W::ONE, denominator: W::ONE }
    }
}

/// What is kept of the steps so far.
pub(super) struct Steps<W> {
    pub ring: Ring<W>,
    /// The leading coefficient of the last divisor.
    pub leading: W,
    pub tally: Option<Tally<W>>,
}

/// What a stretch of steps must find. Where only the matrix is wanted, the terms of the remainders
/// below the total drop so far reach no later quotient, and are left out.
pub(super) enum Wanted<'a, W> {
    Remainders(&'a mut [Vec<W>; 2]),
    Matrix([&'a [W]; 2], &'a mut Matrix<W>),
    Both(&'a mut [Vec<W>; 2], &'a mut Matrix<W>),
}

impl<W> Wanted<'_, W> {
    #[inline(always)]
    fn operands(&self) -> [&[W]; 2] {
        match self {
            Self::Remainders([a, b]) | Self::Both([a, b], _) => [a, b],
            Self::Matrix(pair, _) => *pair,
        }
    }
}

impl<W: Word> Steps<W> {
    /// Notes a step whose quotient has the degree `drop`, and whose remainder is `scale` times the true one.
    #[inline(always)]
    pub(super) fn record(&mut self, drop: usize, leading: W, scale: W) {
        let (ring, before) = (self.ring, std::mem::replace(&mut self.leading, leading));
        if let Some(tally) = &mut self.tally {
            let factor = ring.pow(ring.mul(before, leading), drop as u64);
            let is_negative = tally.degree % 2 == 1 && drop.is_multiple_of(2);
            tally.numerator =
                ring.mul(tally.numerator, if is_negative { ring.neg(factor) } else { factor });
            tally.denominator = ring.mul(tally.denominator, ring.pow(tally.scale, drop as u64));
            (tally.scale, tally.degree) = (ring.mul(tally.scale, scale), tally.degree - drop);
        }
    }

    /// Takes the steps whose divisors have at least `min_len > 0` terms. The first operand is no shorter.
    pub(super) fn take(&mut self, mut wanted: Wanted<W>, min_len: usize) -> Result<()> {
        let [a, b] = wanted.operands();
        let (layout, mut store) = (Layout::new(&wanted, min_len), Local::new());
        let [upper, lower] = halves(store.zeros(2 * layout.width));
        let (mut upper, mut lower) = (layout.row(upper, a, 0), layout.row(lower, b, 1));
        let scaling = Scaling::new(self.ring);
        while lower.len >= min_len {
            let (drop, leading) = (upper.len - lower.len, layout.top_terms(&lower)[0]);
            let scale = self.reduce(&layout, scaling, &mut upper, &lower)?;
            self.record(drop, leading, scale);
            std::mem::swap(&mut upper, &mut lower);
        }
        if let Wanted::Remainders(pair) | Wanted::Both(pair, _) = &mut wanted {
            for (terms, row) in pair.iter_mut().zip([&upper, &lower]) {
                terms.truncate(row.len);
                terms.copy_from_slice(&row.words[layout.start..][..row.len]);
            }
        }
        if let Wanted::Matrix(_, matrix) | Wanted::Both(_, matrix) = wanted {
            let len = layout.first_len + 1 - upper.len;
            let cofactors =
                |row: Row<W>| layout.cofactors.map(|at| trimmed(&row.words[at..at + len]).to_vec());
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
        upper: &mut Row<W>,
        lower: &Row<W>,
    ) -> Result<W> {
        let (ring, divisor, mut scale) = (self.ring, layout.top_terms(lower), W::ONE);
        // Modulo a composite, the inverse is what finds out a leading coefficient that is not a unit.
        let inverse = if let Scaling::None = scaling { Some(ring.inv(divisor[0])?) } else { None };
        while upper.len >= lower.len {
            let gap = upper.len - lower.len;
            let step = elimination(ring, layout.top_terms(upper), divisor, gap, inverse);
            // The top terms cancel, and are cleared after the pass.
            let end = layout.start + upper.len;
            let kept = end - 1 - usize::from(gap > 0);
            let ranges = layout.ranges(kept, layout.first_len - lower.len);
            let ranges = &ranges[..layout.parts];
            match scaling {
                Scaling::OverRadix(radix) => {
                    step.apply_over(radix, upper.words, lower.words, ranges)
                }
                _ => step.apply(ring, upper.words, lower.words, ranges),
            }
            (upper.words[kept], upper.words[end - 1]) = (W::ZERO, W::ZERO);
            upper.len = trimmed(&upper.words[layout.start..kept]).len();
            if self.tally.is_some() {
                scale = scaling.mul(ring, scale, step.own);
            }
        }
        Ok(scale)
    }
}

/// The pass that cancels the top of a dividend, which starts with `β, c₁` and is `gap` terms longer than a divisor
/// that starts with `α, d₁`. Given `1/α`, it leaves the dividend's own factor at 1.
#[inline(always)]
fn elimination<W: Word>(
    ring: Ring<W>,
    [beta, c1]: [W; 2],
    [alpha, d1]: [W; 2],
    gap: usize,
    inverse: Option<W>,
) -> Elimination<W> {
    let minus_beta = ring.neg(beta);
    let step = match gap {
        0 => Elimination { own: alpha, upper: W::ZERO, lower: minus_beta, shift: 0 },
        _ => Elimination {
            own: ring.mul(alpha, alpha),
            upper: ring.mul(alpha, minus_beta),
            lower: ring.neg(ring.dot(&[alpha, d1], &[c1, minus_beta])),
            shift: gap - 1,
        },
    };
    let Some(inverse) = inverse else { return step };
    let unit = ring.pow(inverse, 1 + u64::from(gap > 0));
    let [upper, lower] = [step.upper, step.lower].map(|factor| ring.mul(factor, unit));
    Elimination { own: W::ONE, upper, lower, ..step }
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
    fn new<W: Word>(ring: Ring<W>) -> Self {
        if !ring.is_prime() {
            Self::None
        } else if tuned::wide_primes() && W::BITS == 64 && ring.size() > 2 {
            Self::OverRadix(OverRadix::new(ring.size() as u64))
        } else {
            Self::Leading
        }
    }

    /// The product, as a pass takes it.
    #[inline(always)]
    fn mul<W: Word>(self, ring: Ring<W>, a: W, b: W) -> W {
        match self {
            Self::OverRadix(radix) => {
                W::from_low(radix.dot::<false>([a.wide(), 0, 0], [b.wide(), 0, 0]))
            }
            _ => ring.mul(a, b),
        }
    }
}

/// A remainder of `len` terms, with its cofactors.
struct Row<'a, W> {
    words: &'a mut [W],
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
    fn new<W>(wanted: &Wanted<W>, min_len: usize) -> Self {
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
    fn row<'a, W: Word>(&self, words: &'a mut [W], terms: &[W], index: usize) -> Row<'a, W> {
        copy(&mut words[self.start..], terms);
        if self.parts > 1 {
            words[self.cofactors[index]] = W::ONE;
        }
        Row { words, len: terms.len() }
    }

    /// The leading term, and the next.
    #[inline(always)]
    fn top_terms<W: Word>(&self, row: &Row<W>) -> [W; 2] {
        [row.words[self.start + row.len - 1], row.words[self.start + row.len - 2]]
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
