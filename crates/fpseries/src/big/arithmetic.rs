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
use dashu_int::ops::Gcd;

use super::limbs::{INLINE, Limbs, integer_of, significant};
use super::ring::{BigRing, Record};
use super::unroll::each;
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
    let mut carry = 0u128;
    each::<UNROLL>(
        out.len(),
        #[inline(always)]
        |i| {
            let (k, mut sum, mut top) = (first + i, carry + u128::from(out[i]), 0u64);
            let (start, end) = ((k + 1).saturating_sub(b.len()), a.len().min(k + 1));
            if start < end {
                for (&a, &b) in a[start..end].iter().zip(b[k + 1 - end..=k - start].iter().rev()) {
                    let overflows;
                    (sum, overflows) = sum.overflowing_add(u128::from(a) * u128::from(b));
                    top += u64::from(overflows);
                }
            }
            (out[i], carry) = (sum as u64, sum >> 64 | u128::from(top) << 64);
        },
    );
}

/// Adds `b & mask`, which is no longer, and returns the carry.
#[inline(always)]
fn add_masked(a: &mut [u64], b: &[u64], mask: u64) -> bool {
    a.iter_mut().enumerate().fold(false, |carry, (i, a)| {
        let (sum, first) = a.overflowing_add(b.get(i).map_or(0, |b| b & mask));
        let (sum, second) = sum.overflowing_add(carry.into());
        *a = sum;
        first | second
    })
}

/// Subtracts `b`, which is no longer, and returns the borrow.
#[inline(always)]
fn subtract(a: &mut [u64], b: &[u64]) -> bool {
    a.iter_mut().enumerate().fold(false, |borrow, (i, a)| {
        let (difference, first) = a.overflowing_sub(b.get(i).copied().unwrap_or(0));
        let (difference, second) = difference.overflowing_sub(borrow.into());
        *a = difference;
        first | second
    })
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

    /// Without the zeros at the high end, where a loop would otherwise pass over them.
    #[inline(always)]
    fn needed(self, limbs: &[u64]) -> &[u64] {
        if IS_EXACT { limbs } else { significant(limbs) }
    }

    #[inline(always)]
    fn copy_of(self, value: &Limbs) -> [u64; MAX] {
        let (mut copy, limbs) = ([0; MAX], self.limbs(value));
        copy[..limbs.len()].copy_from_slice(limbs);
        copy
    }

    #[inline(always)]
    fn add(self, a: &mut Limbs, b: &Limbs) {
        let (sum, modulus) = (&mut self.copy_of(a)[..self.len()], self.limbs(&self.0.modulus));
        let carry = add_masked(sum, self.limbs(b), u64::MAX);
        let borrow = subtract(sum, modulus);
        add_masked(sum, modulus, mask(borrow & !carry));
        a.assign(sum.len(), |i| sum[i]);
    }

    /// Sets `a` to `a − b`, or to `b − a`.
    #[inline(always)]
    fn sub(self, a: &mut Limbs, b: &Limbs, is_reversed: bool) {
        let (first, second) = if is_reversed { (b, &*a) } else { (&*a, b) };
        let difference = &mut self.copy_of(first)[..self.len()];
        let borrow = subtract(difference, self.limbs(second));
        add_masked(difference, self.limbs(&self.0.modulus), mask(borrow));
        a.assign(difference.len(), |i| difference[i]);
    }

    /// `first + Σ a·b`.
    #[inline(always)]
    fn sum<'a>(self, first: &Limbs, pairs: impl Iterator<Item = (&'a Limbs, &'a Limbs)>) -> Limbs {
        let (mut room, first) = ([[0; MAX]; 3], self.limbs(first));
        let sum = &mut room.as_flattened_mut()[..2 * self.len() + 1];
        sum[..first.len()].copy_from_slice(first);
        for (a, b) in pairs {
            add_columns::<IS_EXACT>(sum, self.limbs(a), self.limbs(b), 0);
        }
        self.reduce(sum)
    }

    #[inline(always)]
    fn reduce(self, x: &mut [u64]) -> Limbs {
        let (n, modulus, mut room) = (self.len(), self.limbs(&self.0.modulus), [[0; MAX]; 3]);
        let estimate = &mut room.as_flattened_mut()[..n + 3];
        add_columns::<IS_EXACT>(estimate, self.needed(&x[n - 1..]), &self.0.reciprocal[..n + 2], n);
        let rest = &mut x[..n + 1];
        add_columns::<IS_EXACT>(rest, self.needed(&estimate[2..]), &self.0.complement[..n + 1], 0);
        while rest[n] != 0 || rest[..n].iter().rev().ge(modulus.iter().rev()) {
            subtract(rest, modulus);
        }
        Limbs::from_limbs(&rest[..n])
    }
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
