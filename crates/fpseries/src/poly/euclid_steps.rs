//! Euclid's algorithm a step at a time, in O(n²).
//!
//! Modulo a prime no step inverts. For remainders `c` and `d` that start with `β, c₁` and `α, d₁`, and whose
//! degrees differ by one, the next is `α²·c − (αβ·x + α·c₁ − β·d₁)·d`. So each remainder, with its cofactors,
//! is the true one times some unit, which the callers settle at the end.

use crate::Result;
use crate::modular::rows::{ALIGNMENT, Elimination};
use crate::modular::slices::{copy, trimmed};
use crate::modular::{OverRadix, Ring, Word};
use crate::support::local::Local;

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
    ///
    /// A remainder lies in one row with its two cofactors, each after enough zeros for any shift.
    pub(super) fn take(&mut self, mut wanted: Wanted<W>, min_len: usize) -> Result<()> {
        let (ring, is_field) = (self.ring, self.ring.is_prime());
        let radix = (W::BITS == 64 && is_field && ring.size() > 2)
            .then(|| OverRadix::new(ring.size() as u64));
        let ([a, b], has_cofactors, is_cut) = match &wanted {
            Wanted::Remainders([a, b]) => ([&a[..], b], false, false),
            Wanted::Matrix(pair, _) => (*pair, true, true),
            Wanted::Both([a, b], _) => ([&a[..], b], true, false),
        };
        let (first_len, room) = (a.len(), (a.len() + 2 - min_len).next_multiple_of(ALIGNMENT));
        let (cofactors, start) = ([room, 2 * room], if has_cofactors { 3 * room } else { room });
        let (width, mut store) = (start + first_len.next_multiple_of(ALIGNMENT), Local::new());
        let (mut upper, mut lower) = store.zeros(2 * width).split_at_mut(width);
        copy(&mut upper[start..], a);
        copy(&mut lower[start..], b);
        if has_cofactors {
            (upper[cofactors[0]], lower[cofactors[1]]) = (W::ONE, W::ONE);
        }
        let (mut upper_len, mut lower_len) = (a.len(), b.len());
        while lower_len >= min_len {
            let (drop, total) = (upper_len - lower_len, first_len - lower_len);
            let (top, mut scale) = (start + lower_len - 1, W::ONE);
            let (alpha, second, lowest) =
                (lower[top], lower[top - 1], if is_cut { total } else { 0 });
            // Modulo a composite, the inverse is what finds out a leading coefficient that is not a unit.
            let inverse = if is_field { W::ONE } else { ring.inv(alpha)? };
            while upper_len >= lower_len {
                let (end, gap) = (start + upper_len, upper_len - lower_len);
                let minus_beta = ring.neg(upper[end - 1]);
                let mut step =
                    Elimination { own: alpha, upper: W::ZERO, lower: minus_beta, shift: 0 };
                if gap > 0 {
                    let next = ring.dot(&[alpha, second], &[upper[end - 2], minus_beta]);
                    step = Elimination {
                        own: ring.mul(alpha, alpha),
                        upper: ring.mul(alpha, minus_beta),
                        lower: ring.neg(next),
                        shift: gap - 1,
                    };
                }
                if !is_field {
                    let unit = ring.pow(inverse, 1 + u64::from(gap > 0));
                    (step.own, step.upper, step.lower) =
                        (W::ONE, ring.mul(step.upper, unit), ring.mul(step.lower, unit));
                }
                // The top terms cancel, and are cleared after the pass.
                let kept = end - 1 - usize::from(gap > 0);
                let ranges = [
                    (start + lowest).min(kept)..kept,
                    cofactors[0]..cofactors[0] + total + 1,
                    cofactors[1]..cofactors[1] + total + 1,
                ];
                let ranges = &ranges[..if has_cofactors { 3 } else { 1 }];
                match radix {
                    Some(radix) => step.apply_over(radix, upper, lower, ranges),
                    None => step.apply(ring, upper, lower, ranges),
                }
                (upper[kept], upper[end - 1]) = (W::ZERO, W::ZERO);
                upper_len = trimmed(&upper[start..kept]).len();
                if self.tally.is_some() {
                    scale = radix.map_or_else(
                        || ring.mul(scale, step.own),
                        |radix| {
                            W::from_low(
                                radix.dot::<false>([scale.wide(), 0, 0], [step.own.wide(), 0, 0]),
                            )
                        },
                    );
                }
            }
            self.record(drop, alpha, scale);
            (upper, lower, upper_len, lower_len) = (lower, upper, lower_len, upper_len);
        }
        if let Wanted::Remainders(pair) | Wanted::Both(pair, _) = &mut wanted {
            for (terms, (row, len)) in
                pair.iter_mut().zip([(&upper, upper_len), (&lower, lower_len)])
            {
                terms.truncate(len);
                terms.copy_from_slice(&row[start..start + len]);
            }
        }
        if let Wanted::Matrix(_, matrix) | Wanted::Both(_, matrix) = wanted {
            let len = first_len + 1 - upper_len;
            *matrix =
                [upper, lower].map(|row| cofactors.map(|at| trimmed(&row[at..at + len]).to_vec()));
        }
        Ok(())
    }
}
