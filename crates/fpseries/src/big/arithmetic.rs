//! Sums and products of residues, one at a time.
//!
//! Products are summed by columns, and a sum `x < 2^32·m²` is reduced by Barrett's method (Menezes, van Oorschot and
//! Vanstone, "Handbook of applied cryptography", 14.42). With `B = 2^64`, for a modulus of `n` limbs,
//!
//! ```text
//! q = ⌊ ⌊x / B^(n−1)⌋ · ⌊B^(2n+1) / m⌋ / B^(n+2) ⌋
//! ```
//!
//! is at most 2 below the quotient, even without the columns below `n`. So `x − q·m` fits in `n + 1` limbs.

use dashu_int::UBig;
use dashu_int::ops::{ExtendedGcd, Gcd};

use super::limbs::{INLINE, Limbs, integer_of, significant};
use super::ring::{BigRing, Record};
use super::unroll::each;
use crate::simd::carries::{add_carrying, add_product, sub_borrowing};
use crate::{Error, Result};

/// Past this many limbs dashu's products, which are not quadratic, are faster.
const SCHOOLBOOK_LIMBS: usize = 80;

/// The arithmetic of a modulus of at most `MAX` limbs, on the stack. Up to [`INLINE`] it has exactly that many.
#[derive(Clone, Copy)]
struct Short<const MAX: usize, const IS_EXACT: bool>(&'static Record);

/// `sized!(ring, |short| body, otherwise)` evaluates `body` with the ring's [`Short`], if it has one.
macro_rules! sized {
    ($ring:expr, |$short:ident| $body:expr, $otherwise:expr) => {
        match $ring.0.len {
            2 => sized!(@with $ring, $short, 2, $body),
            3 => sized!(@with $ring, $short, 3, $body),
            4 => sized!(@with $ring, $short, 4, $body),
            ..=12 => sized!(@with $ring, $short, 12, $body),
            ..=SCHOOLBOOK_LIMBS => sized!(@with $ring, $short, SCHOOLBOOK_LIMBS, $body),
            _ => $otherwise,
        }
    };
    (@with $ring:expr, $short:ident, $max:expr, $body:expr) => {{
        let $short = Short::<$max, { $max <= INLINE }>($ring.0);
        apart(|| $body)
    }};
}

/// Gives each size a frame of its own, so that the short ones do not pay for the long ones' buffers.
#[inline(never)]
fn apart<R>(work: impl FnOnce() -> R) -> R {
    work()
}

/// Adds to `out` the columns from `first` on of `a·b`. What carries out of it is lost.
#[inline(always)]
fn add_columns<const UNROLL: bool>(out: &mut [u64], a: &[u64], b: &[u64], first: usize) {
    let mut carry = [0; 2];
    each::<UNROLL>(
        out.len(),
        #[inline(always)]
        |i| {
            // The products do not wait for the carry.
            let (k, mut sum) = (first + i, [out[i], 0, 0]);
            let (start, end) = ((k + 1).saturating_sub(b.len()), a.len().min(k + 1));
            if start < end {
                for (&a, &b) in a[start..end].iter().zip(b[k + 1 - end..=k - start].iter().rev()) {
                    sum = add_product(sum, a, b);
                }
            }
            chain(&mut sum, &[carry[0], carry[1], 0], add_carrying);
            (out[i], carry) = (sum[0], [sum[1], sum[2]]);
        },
    );
}

/// Adds `b·factor`, which is as long. Returns the limb that carries out.
#[inline(always)]
fn add_row(a: &mut [u64], b: &[u64], factor: u64) -> u64 {
    a.iter_mut().zip(b).fold(0, |carry, (a, &b)| {
        let sum = u128::from(b) * u128::from(factor) + u128::from(*a) + u128::from(carry);
        *a = sum as u64;
        (sum >> 64) as u64
    })
}

/// Adds or subtracts `b`, which is no longer, and returns the last carry.
#[inline(always)]
fn chain(a: &mut [u64], b: &[u64], step: impl Fn(&mut u64, u64, bool) -> bool) -> bool {
    let (low, high) = a.split_at_mut(b.len());
    // The flag lasts only between the turns of a loop, so each turn takes several limbs.
    let ((fours, rest), (other_fours, other_rest)) = (low.as_chunks_mut::<4>(), b.as_chunks::<4>());
    let mut carry = false;
    for (a, b) in fours.iter_mut().zip(other_fours) {
        carry = (0..4).fold(carry, |carry, i| step(&mut a[i], b[i], carry));
    }
    carry = rest.iter_mut().zip(other_rest).fold(carry, |carry, (a, &b)| step(a, b, carry));
    high.iter_mut().fold(carry, |carry, a| step(a, 0, carry))
}

/// Whether `a < b`, for as many limbs.
#[inline(always)]
fn is_below(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).rfind(|(a, b)| a != b).is_some_and(|(a, b)| a < b)
}

fn mask(is_set: bool) -> u64 {
    u64::from(is_set).wrapping_neg()
}

impl<const MAX: usize, const IS_EXACT: bool> Short<MAX, IS_EXACT> {
    #[inline(always)]
    fn len(self) -> usize {
        if IS_EXACT { MAX } else { self.0.len }
    }

    /// At most [`Short::len`] limbs.
    #[inline(always)]
    fn limbs(self, value: &Limbs) -> &[u64] {
        if IS_EXACT { &value.inline()[..MAX] } else { value.as_limbs() }
    }

    /// Lets `change` see exactly [`Short::len`] limbs of a value.
    #[inline(always)]
    fn update(self, value: &mut Limbs, change: impl FnOnce(&mut [u64])) {
        if !IS_EXACT && value.stored().len() == self.len() {
            return value.update(change);
        }
        let (mut copy, limbs) = ([0; MAX], self.limbs(value));
        copy[..limbs.len()].copy_from_slice(limbs);
        change(&mut copy[..self.len()]);
        value.assign(self.len(), |i| copy[i]);
    }

    #[inline(always)]
    fn add(self, a: &mut Limbs, b: &Limbs) {
        let modulus = self.limbs(&self.0.modulus);
        self.update(a, |sum| {
            let carry = chain(sum, self.limbs(b), add_carrying);
            let is_large = mask(carry | !is_below(sum, modulus));
            chain(sum, modulus, |a, b, borrow| sub_borrowing(a, b & is_large, borrow));
        });
    }

    /// Sets `a` to `a − b`, or to `b − a`.
    #[inline(always)]
    fn sub(self, a: &mut Limbs, b: &Limbs, is_reversed: bool) {
        let (b, modulus) = (self.limbs(b), self.limbs(&self.0.modulus));
        self.update(a, |difference| {
            let is_negative = mask(match is_reversed {
                false => chain(difference, b, sub_borrowing),
                true => chain(difference, b, |a, b, borrow| {
                    let own = std::mem::replace(a, b);
                    sub_borrowing(a, own, borrow)
                }),
            });
            chain(difference, modulus, |a, b, carry| add_carrying(a, b & is_negative, carry));
        });
    }

    /// The quotient is one limb, so it takes only the top of the product and of the reciprocal.
    #[inline(always)]
    fn scale(self, a: &mut Limbs, word: u64) {
        let (n, modulus) = (self.len(), self.limbs(&self.0.modulus));
        self.update(a, |x| {
            let mut top = x.iter_mut().fold(0, |carry, limb| {
                let product = u128::from(*limb) * u128::from(word) + u128::from(carry);
                *limb = product as u64;
                (product >> 64) as u64
            });
            let (mut estimate, complement) = ([0; 3], &self.0.complement[..n + 1]);
            add_columns::<true>(
                &mut estimate,
                &[x[n - 1], top],
                &self.0.reciprocal[n - 1..][..3],
                1,
            );
            let carry = add_row(x, complement, estimate[2]);
            top = top.wrapping_add(carry).wrapping_add(complement[n].wrapping_mul(estimate[2]));
            while top != 0 || !is_below(x, modulus) {
                top -= u64::from(chain(x, modulus, sub_borrowing));
            }
        });
    }

    /// `first + Σ a·b`.
    #[inline(always)]
    fn sum<'a>(self, first: &Limbs, pairs: impl Iterator<Item = (&'a Limbs, &'a Limbs)>) -> Limbs {
        let (mut room, first) = ([[0; MAX]; 3], self.limbs(first));
        let sum = &mut room.as_flattened_mut()[..2 * self.len() + 1];
        sum[..first.len()].copy_from_slice(first);
        for (a, b) in pairs {
            let (a, b) = (self.limbs(a), self.limbs(b));
            match self.unrolled() {
                Some([accumulate, _]) if a.len() + b.len() == 2 * self.len() => {
                    accumulate(sum, a, b)
                }
                _ => add_columns::<IS_EXACT>(sum, a, b, 0),
            }
        }
        let (n, reciprocal, complement) = (self.len(), &self.0.reciprocal, &self.0.complement);
        match self.unrolled() {
            Some([_, reduce]) => reduce(sum, reciprocal, complement),
            None => nearly_reduce::<MAX, IS_EXACT>(n, sum, reciprocal, complement),
        }
        let (rest, modulus) = (&mut sum[..n + 1], self.limbs(&self.0.modulus));
        while rest[n] != 0 || !is_below(&rest[..n], modulus) {
            chain(rest, modulus, sub_borrowing);
        }
        Limbs::from_limbs(&rest[..n])
    }

    /// Short columns are mostly the overhead of their loops, so the sizes of curves' fields have code of their own.
    #[inline(always)]
    fn unrolled(self) -> Option<[Kernel; 2]> {
        const KERNELS: [[Kernel; 2]; 5] =
            [kernels::<5>(), kernels::<6>(), kernels::<7>(), kernels::<8>(), kernels::<9>()];
        if IS_EXACT { None } else { KERNELS.get(self.len() - INLINE - 1).copied() }
    }
}

type Kernel = fn(&mut [u64], &[u64], &[u64]);

/// [`add_columns`] for a whole product, and [`nearly_reduce`], for exactly `N` limbs.
const fn kernels<const N: usize>() -> [Kernel; 2] {
    [
        |sum, a, b| add_columns::<true>(&mut sum[..2 * N + 1], &a[..N], &b[..N], 0),
        |x, reciprocal, complement| nearly_reduce::<N, true>(N, x, reciprocal, complement),
    ]
}

/// Leaves `x − q·m` in the first `n + 1` of the `2n + 1` limbs of `x`.
#[inline(always)]
fn nearly_reduce<const MAX: usize, const UNROLL: bool>(
    n: usize,
    x: &mut [u64],
    reciprocal: &[u64],
    complement: &[u64],
) {
    // A loop need not pass over the zeros at the high end.
    let needed = |limbs: &[u64]| if UNROLL { limbs.len() } else { significant(limbs).len() };
    let (top, mut room) = (&x[n - 1..2 * n + 1], [[0; MAX]; 3]);
    let estimate = &mut room.as_flattened_mut()[..n + 3];
    add_columns::<UNROLL>(estimate, &top[..needed(top)], &reciprocal[..n + 2], n);
    let quotient = &estimate[2..];
    add_columns::<UNROLL>(&mut x[..n + 1], &quotient[..needed(quotient)], &complement[..n + 1], 0);
}

impl BigRing {
    /// `a += b`, where `b` is no longer.
    pub(super) fn add_each(self, a: &mut [Limbs], b: &[Limbs]) {
        let pairs = a[..b.len()].iter_mut().zip(b);
        sized!(self, |short| pairs.for_each(|(a, b)| short.add(a, b)), {
            pairs.for_each(|(a, b)| *a = self.reduce(&(UBig::from(&*a) + UBig::from(b))))
        })
    }

    /// Sets `a` to `a − b`, or to `b − a`, as far as `b` goes.
    pub(super) fn sub_each(self, a: &mut [Limbs], b: &[Limbs], is_reversed: bool) {
        let pairs = a[..b.len()].iter_mut().zip(b);
        sized!(self, |short| pairs.for_each(|(a, b)| short.sub(a, b, is_reversed)), {
            for (a, b) in pairs {
                let (first, second) = if is_reversed { (b, &*a) } else { (&*a, b) };
                *a = self.reduce(&(UBig::from(first) + &self.0.value - UBig::from(second)));
            }
        })
    }

    /// `a + b` or `a − b`, as long as the longer.
    pub(super) fn combined(self, a: &[Limbs], b: &[Limbs], is_difference: bool) -> Vec<Limbs> {
        let mut out = Vec::with_capacity(a.len().max(b.len()));
        let pairs = a.iter().cloned().zip(b);
        sized!(
            self,
            |short| out.extend(pairs.map(|(mut a, b)| {
                if is_difference {
                    short.sub(&mut a, b, false)
                } else {
                    short.add(&mut a, b)
                }
                a
            })),
            {}
        );
        let done = out.len();
        out.extend_from_slice(&a[done..]);
        out.resize(a.len().max(b.len()), Limbs::ZERO);
        let (rest, b) = (&mut out[done..], &b[done..]);
        if is_difference {
            self.sub_each(rest, b, false)
        } else {
            self.add_each(rest, b)
        }
        out
    }

    /// `a[i] *= first + i`.
    pub(super) fn scale_by_words(self, a: &mut [Limbs], first: u64) {
        let pairs = a.iter_mut().zip(first..=u64::MAX);
        sized!(self, |short| pairs.for_each(|(a, word)| short.scale(a, word)), {
            pairs.for_each(|(a, word)| *a = self.reduce(&(UBig::from(&*a) * word)))
        })
    }

    /// `first + Σ a[i]·b[len − 1 − i]`, for slices of one length.
    pub(super) fn reversed_singly(self, first: &Limbs, a: &[Limbs], b: &[Limbs]) -> Limbs {
        let mut pairs = a.iter().zip(b.iter().rev());
        sized!(self, |short| short.sum(first, pairs), self.sum_singly(first, &mut pairs))
    }

    /// `a·b + c`.
    pub(super) fn product_plus(self, a: &Limbs, b: &Limbs, c: &Limbs) -> Limbs {
        sized!(self, |short| short.sum(c, std::iter::once((a, b))), {
            self.sum_singly(c, &mut std::iter::once((a, b)))
        })
    }

    /// `first + Σ a·b`, over fewer than 2^32 pairs.
    pub(super) fn sum_singly<'a>(
        self,
        first: &Limbs,
        pairs: &mut dyn Iterator<Item = (&'a Limbs, &'a Limbs)>,
    ) -> Limbs {
        sized!(self, |short| short.sum(first, pairs), {
            let product = |a: &Limbs, b: &Limbs| match std::ptr::eq(a, b) {
                true => UBig::from(a).sqr(),
                false => UBig::from(a) * UBig::from(b),
            };
            self.reduce(&pairs.fold(first.into(), |sum: UBig, (a, b)| sum + product(a, b)))
        })
    }

    /// The residue of any integer.
    pub(super) fn residue(self, value: &Limbs) -> Limbs {
        if *value < self.0.modulus { value.clone() } else { self.reduce(&value.into()) }
    }

    pub(super) fn inverse(self, value: &Limbs) -> Result<Limbs> {
        match value.as_limbs() {
            [] => Err(Error::DivisionByZero),
            [1] => Ok(Limbs::ONE),
            // For two limbs this is several times faster than dashu's own inverse.
            limbs if self.0.len == 2 => match integer_of(limbs).gcd_ext(&self.0.value) {
                (gcd, inverse, _) if gcd.is_one() => Ok(self.reduce_signed(&inverse)),
                _ => Err(self.shared_factor(value.into())),
            },
            limbs => match self.0.divisor.reduce(integer_of(limbs)).inv() {
                Some(inverse) => Ok(inverse.residue().into()),
                None => Err(self.shared_factor(value.into())),
            },
        }
    }

    /// The error for dividing by a positive integer that is not a unit.
    pub(super) fn shared_factor(self, value: UBig) -> Error {
        Error::SharedFactor { factor: (&value).gcd(&self.0.value), value }
    }

    /// By windows of up to four bits, each of which ends in a one.
    pub(super) fn power(self, base: &Limbs, exponent: &[u64]) -> Limbs {
        let product = |a: &Limbs, b: &Limbs| self.product_plus(a, b, &Limbs::ZERO);
        let bit = |i: usize| (exponent[i / 64] >> (i % 64)) as usize & 1;
        let mut end = (0..64 * exponent.len()).rfind(|&i| bit(i) == 1).map_or(0, |top| top + 1);
        let (window, mut odd_powers) = (if end > 32 { 4 } else { 1 }, vec![base.clone()]);
        if window > 1 {
            let square = product(base, base);
            (1..1 << (window - 1))
                .for_each(|i| odd_powers.push(product(&odd_powers[i - 1], &square)));
        }
        let mut power: Option<Limbs> = None;
        while end > 0 {
            let reach = if bit(end - 1) == 1 { end.saturating_sub(window) } else { end };
            let start = (reach..end).find(|&i| bit(i) == 1).unwrap_or(end - 1);
            let digit = (start..end).rfold(0, |digit, i| 2 * digit + bit(i));
            let raised =
                power.map(|power| (start..end).fold(power, |power, _| product(&power, &power)));
            power = match raised {
                Some(raised) if digit == 0 => Some(raised),
                Some(raised) => Some(product(&raised, &odd_powers[digit / 2])),
                None => Some(odd_powers[digit / 2].clone()),
            };
            end = start;
        }
        power.unwrap_or(Limbs::ONE)
    }
}
