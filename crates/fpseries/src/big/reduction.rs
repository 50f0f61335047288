//! From columns on vectors to the limbs of residues, by Barrett's method.
//!
//! Let `B = 2^52`, and `D` be the fewest digits with `2m < B^D`. If `x/m` is well below `B^Q`, then
//!
//! ```text
//! q = ⌊ ⌊x / B^(D−2)⌋ · ⌊B^(D+Q) / m⌋ / B^(Q+2) ⌋
//! ```
//!
//! is at most 1 below the quotient, even without the columns below `Q`. So `x − q·m` fits in `D` digits.

use dashu_int::UBig;
use dashu_int::ops::BitTest;

use super::columns::{UNROLLED_DIGITS, add_columns, carry, unrolled};
use super::limbs::{INLINE, Limbs};
use super::unroll::each;
use crate::simd::digits::{DIGIT_BITS, DIGIT_MASK, Digits, digit_lanes, factor, with_digits};
use crate::simd::{Backend, MAX_WIDTH, Row, Vector, Wide};
use crate::support::scratch::Scratch;

const BITS: usize = DIGIT_BITS as usize;

/// `Q` for a sum of residues times words.
pub(super) const SHORT_QUOTIENT: usize = 2;

/// The first `len` digits of an integer.
pub(super) fn digits_of(limbs: &[u64], len: usize) -> impl Iterator<Item = u64> {
    let limb = |i: usize| u128::from(limbs.get(i).copied().unwrap_or(0));
    (0..len).map(move |d| {
        let (i, shift) = (d * BITS / 64, d * BITS % 64);
        ((limb(i + 1) << 64 | limb(i)) >> shift) as u64 & DIGIT_MASK
    })
}

/// A modulus's constants. Each is there as integers, and as doubles.
pub(super) struct Reduction {
    /// `D`.
    pub digits: usize,
    /// Those of the modulus.
    pub limbs: usize,
    /// `⌊(B^(2D+1) − 1)/m⌋`. A shorter quotient takes its top digits.
    reciprocal: [Box<[u64]>; 2],
    /// `B^D − m`.
    complement: [Box<[u64]>; 2],
}

impl Reduction {
    pub(super) fn new(modulus: &UBig) -> Self {
        let digits = (modulus.bit_len() + 1).div_ceil(BITS);
        let forms = |value: UBig, len: usize| {
            let value = Limbs::from(value);
            [false, true].map(|is_doubles| {
                digits_of(value.as_limbs(), len).map(|digit| factor(digit, is_doubles)).collect()
            })
        };
        let reciprocal = UBig::ones(BITS * (2 * digits + 1)) / modulus;
        let len = reciprocal.bit_len().div_ceil(BITS);
        Self {
            digits,
            limbs: modulus.bit_len().div_ceil(64),
            reciprocal: forms(reciprocal, len),
            complement: forms((UBig::ONE << (BITS * digits)) - modulus, digits),
        }
    }
}

/// Reduces one vector of integers at a time.
pub(super) struct Reducer {
    pub constants: &'static Reduction,
    pub backend: Backend,
    pub width: usize,
    room: Scratch<u64>,
}

impl Reducer {
    pub(super) fn new(constants: &'static Reduction, backend: Backend) -> Self {
        let width = digit_lanes(backend).0;
        Self { constants, backend, width, room: Scratch::new((constants.digits + 3) * width) }
    }

    /// Sets `out` to the residues of the first lanes. There are `D + Q` columns, with `Q` either
    /// [`SHORT_QUOTIENT`] or `D + 1`, and they are overwritten.
    pub(super) fn finish(&mut self, columns: &mut [u64], out: &mut [Limbs]) {
        let (constants, room, width) = (self.constants, &mut self.room[..], self.width);
        // A modulus that just fills its digits has a longer reciprocal, which the unrolled code does not allow for.
        let is_usual = constants.reciprocal[0].len() == constants.digits + 2;
        let digits = if is_usual { constants.digits } else { 0 };
        with_digits!(self.backend, |L| unrolled!(L, digits, reduce(constants, columns, room)));
        if constants.limbs > INLINE {
            for (lane, out) in out.iter_mut().enumerate() {
                out.assign(constants.limbs, |i| columns[i * width + lane]);
            }
            return;
        }
        let rows: [_; INLINE] = std::array::from_fn(|i| match i < constants.limbs {
            true => &columns[i * width..][..out.len()],
            false => &[0; MAX_WIDTH][..out.len()],
        });
        for (lane, out) in out.iter_mut().enumerate() {
            out.assign(INLINE, |i| rows[i][lane]);
        }
    }
}

#[inline(always)]
fn reduce<L: Digits, const DIGITS: usize, const UNROLL: bool>(
    constants: &Reduction,
    columns: &mut [u64],
    room: &mut [u64],
) {
    let (x, room) = (L::Row::split_mut(columns), L::Row::split_mut(room));
    if UNROLL {
        let room = &mut [L::Row::zeros(); UNROLLED_DIGITS + 3];
        if x.len() == DIGITS + SHORT_QUOTIENT {
            remainder::<L, true>(constants, DIGITS, &mut x[..DIGITS + SHORT_QUOTIENT], room);
        } else {
            remainder::<L, true>(constants, DIGITS, &mut x[..2 * DIGITS + 1], room);
        }
        pack::<L, true>(&mut x[..DIGITS]);
    } else {
        remainder::<L, false>(constants, constants.digits, x, room);
        pack::<L, false>(&mut x[..constants.digits]);
    }
}

/// Leaves the digits of `x mod m` in its first rows.
#[inline(always)]
fn remainder<L: Digits, const UNROLL: bool>(
    constants: &Reduction,
    digits: usize,
    x: &mut [L::Row],
    room: &mut [L::Row],
) {
    let (quotient_len, form) = (x.len() - digits, usize::from(L::IS_DOUBLES));
    let reciprocal = &constants.reciprocal[form][digits + 1 - quotient_len..];
    let reciprocal = if UNROLL { &reciprocal[..quotient_len + 1] } else { reciprocal };
    let (complement, estimate) =
        (&constants.complement[form][..digits], &mut room[..quotient_len + 2]);
    carry::<L>(x);
    estimate.fill(L::Row::zeros());
    add_constant_multiple::<L, UNROLL>(estimate, quotient_len, &x[digits - 2..], reciprocal);
    carry::<L>(estimate);
    let x = &mut x[..digits];
    add_constant_multiple::<L, UNROLL>(x, 0, &estimate[2..], complement);
    carry::<L>(x);
    // Adding `B^D − m` carries out of the lanes that are still too large.
    let (complement, mut carried) = (&constants.complement[0][..digits], L::V::splat(0));
    for (row, &digit) in x.iter().zip(complement) {
        carried = L::V::load(row).plus(L::V::splat(digit)).plus(carried).shr(DIGIT_BITS);
    }
    let is_large = L::V::splat(0).minus(carried);
    for (row, &digit) in x.iter_mut().zip(complement) {
        *row = L::V::load(row).plus(L::V::splat(digit).and(is_large)).row();
    }
    carry::<L>(x);
}

/// Adds the columns from `first` on of a product of digits and a constant's factors.
#[inline(always)]
fn add_constant_multiple<L: Digits, const UNROLL: bool>(
    out: &mut [L::Row],
    first: usize,
    digits: &[L::Row],
    constant: &[u64],
) {
    add_columns::<L, UNROLL>(
        out,
        first,
        [digits.len(), constant.len()],
        #[inline(always)]
        |i| L::factor(L::V::load(&digits[i])),
        #[inline(always)]
        |i| L::V::splat(constant[i]),
    );
}

/// From digits to limbs, in place.
#[inline(always)]
fn pack<L: Digits, const UNROLL: bool>(rows: &mut [L::Row]) {
    each::<UNROLL>(
        (rows.len() * BITS).div_ceil(64),
        #[inline(always)]
        |i| {
            let (first, skipped) = (64 * i / BITS, 64 * i % BITS);
            let mut limb = L::V::load(&rows[first]).shr(skipped as u32);
            for next in 1..3 {
                if next * BITS - skipped < 64 && first + next < rows.len() {
                    let digit = L::V::load(&rows[first + next]);
                    limb = limb.xor(digit.shl((next * BITS - skipped) as u32));
                }
            }
            rows[i] = limb.row();
        },
    );
}
