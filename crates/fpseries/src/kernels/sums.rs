//! Sums of products that are reduced once, at the end.

use std::hint::select_unpredictable;

use crate::modular::{Ring, Word, word_inverse};
use crate::simd::{Backend, Integers, IntegersOf, MAX_WIDTH, Sums, dispatch};
use crate::support::tuned;
use crate::support::tuning::VECTOR_SUM_MIN;

/// A sum of fewer than 2^32 products.
#[derive(Clone, Copy, Default)]
pub(crate) struct Sum {
    low: u128,
    carries: u64,
}

impl Sum {
    #[inline(always)]
    pub(crate) fn of<W: Word>(term: W) -> Self {
        Self { low: term.wide().into(), carries: 0 }
    }

    #[inline(always)]
    pub(crate) fn add_product<W: Word>(&mut self, a: W, b: W) {
        if W::BITS == 32 {
            self.low += (a.wide() * b.wide()) as u128;
        } else {
            let (low, carry) = self.low.overflowing_add(a.wide() as u128 * b.wide() as u128);
            self.low = low;
            self.carries += carry as u64;
        }
    }

    #[inline(always)]
    pub(crate) fn double(&mut self) {
        self.carries = 2 * self.carries + (self.low >> 127) as u64;
        self.low <<= 1;
    }

    /// `Σ a[i] · b[i]`, for slices of residues of one length.
    #[inline(always)]
    pub(crate) fn of_dot<W: Word>(ring: Ring<W>, a: &[W], b: &[W]) -> Self {
        debug_assert_eq!(a.len(), b.len());
        let (mut sum, pairs) = (Self::default(), a.iter().zip(b));
        if tuned::vector_kernels() && W::BITS == 32 && a.len() >= VECTOR_SUM_MIN.get() {
            sum.low = long_dot(ring.with_word(), W::narrow(a), W::narrow(b));
        } else {
            pairs.for_each(|(&a, &b)| sum.add_product(a, b));
        }
        sum
    }

    /// Adds `Σ a[i] · b[len − 1 − i]`, for slices of one length.
    #[inline(always)]
    pub(crate) fn add_reversed<W: Word>(&mut self, a: &[W], b: &[W]) {
        debug_assert_eq!(a.len(), b.len());
        if tuned::vector_kernels() && W::BITS == 32 && a.len() >= VECTOR_SUM_MIN.get() {
            self.low += long_dot_reversed(W::narrow(a), W::narrow(b));
        } else {
            a.iter().zip(b.iter().rev()).for_each(|(&a, &b)| self.add_product(a, b));
        }
    }

    /// Two neighbouring terms of a product, from one pass: `Σ a[i] · b[len − 1 − i]` and `Σ a[i] · b[len − i]`,
    /// in which `b[len]` is `beyond`.
    #[inline(always)]
    pub(super) fn neighbours<W: Word>(a: &[W], b: &[W], mut beyond: W) -> [Self; 2] {
        debug_assert_eq!(a.len(), b.len());
        let ([mut first, mut second], pairs) = ([Self::default(); 2], a.iter().zip(b.iter().rev()));
        if tuned::vector_kernels() && W::BITS == 32 && a.len() > VECTOR_SUM_MIN.get() {
            first.add_reversed(a, b);
            second.add_reversed(&a[1..], &b[1..]);
            second.add_product(a[0], beyond);
        } else {
            for (&a, &b) in pairs {
                second.add_product(a, std::mem::replace(&mut beyond, b));
                first.add_product(a, b);
            }
        }
        [first, second]
    }

    #[inline(always)]
    pub(super) fn add<W: Word>(&mut self, term: W) {
        self.add_product(term, W::ONE);
    }

    #[inline(always)]
    pub(crate) fn reduce<W: Word>(self, ring: Ring<W>) -> W {
        let (high, max) = ((self.low >> 64) as u64, ring.minus_one().wide());
        // For the widest moduli, whether the sum is short could not be predicted.
        if W::BITS == 32 && high == 0 {
            ring.reduce(self.low as u64)
        } else if W::BITS == 32 || (max >> 62 == 0 && self.carries == 0 && high <= max) {
            ring.reduce_short(self.low)
        } else if ring.normal_shift() == 0 {
            // The same, but compiled without its shifts.
            ring.unshifted().reduce_long(self.carries, self.low)
        } else {
            ring.reduce_long(self.carries, self.low)
        }
    }
}

/// The low 64 bits of a sum and the sum of its terms' high halves give it whole, with no carry to
/// pass between vector lanes.
#[inline(always)]
fn sum_by_halves<'a>(pairs: impl Iterator<Item = (&'a u32, &'a u32)>) -> u128 {
    let (mut low, mut high) = (0u64, 0u64);
    for (&a, &b) in pairs {
        let product = u64::from(a) * u64::from(b);
        (low, high) = (low.wrapping_add(product), high + (product >> 32));
    }
    (u128::from(high) << 32) + u128::from(low.wrapping_sub(high << 32))
}

/// A value that is congruent to the sum.
fn long_dot(ring: Ring<u32>, a: &[u32], b: &[u32]) -> u128 {
    #[inline(always)]
    fn in_lanes<V: Integers>(bound: u32, a: &[u32], b: &[u32]) -> u128 {
        let (mut sums, mut lanes, group) = (V::Sums::zero(), [0; MAX_WIDTH], 8 * V::WIDTH);
        let whole = a.len() / group * group;
        for (a, b) in a.chunks_exact(group).zip(b.chunks_exact(group)) {
            for at in (0..group).step_by(V::WIDTH) {
                sums = sums.mul_add(V::read(&a[at..]), V::read(&b[at..]));
            }
            sums = sums.fold(bound);
        }
        for (a, b) in a[whole..].chunks(V::WIDTH).zip(b[whole..].chunks(V::WIDTH)) {
            sums = sums.mul_add(V::read_up_to(a), V::read_up_to(b));
        }
        V::Sums::write_halves(sums.low(), sums.high(), &mut lanes);
        lanes[..V::WIDTH].iter().map(|&lane| u128::from(lane)).sum()
    }
    if ring.is_small() {
        // Eight products are below 2p·2^32, so each fold leaves room for eight more.
        dispatch!(Backend::best().halved(), |S| in_lanes::<IntegersOf<S>>(
            2 * ring.size() as u32,
            a,
            b
        ))
    } else {
        dispatch!(Backend::for_len(a.len()), |S| sum_by_halves(a.iter().zip(b)))
    }
}

fn long_dot_reversed(a: &[u32], b: &[u32]) -> u128 {
    dispatch!(Backend::best().halved(), |S| {
        let b = &b[..a.len()];
        sum_by_halves((0..a.len()).map(|i| (&a[i], &b[b.len() - 1 - i])))
    })
}

/// `Σ factors[k] · terms[k]`, for up to four fixed factors and many terms.
///
/// The factors are shifted as the modulus is for its reduction, and the sum's high word is kept
/// below that, so one step reduces it even for the widest modulus.
#[derive(Clone, Copy)]
pub(crate) struct Combination<W, const N: usize> {
    ring: Ring<W>,
    factors: [u64; N],
}

impl<W: Word, const N: usize> Combination<W, N> {
    #[inline(always)]
    pub(crate) fn new(ring: Ring<W>, factors: [W; N]) -> Self {
        const { assert!(N <= 4) };
        let shift = if W::BITS == 32 { 0 } else { ring.normal_shift() };
        Self { ring, factors: factors.map(|factor| factor.wide() << shift) }
    }

    #[inline(always)]
    pub(crate) fn apply(&self, terms: [W; N]) -> W {
        let (ring, max) = (self.ring, self.ring.minus_one().wide());
        let products = (0..N).map(|k| u128::from(self.factors[k]) * u128::from(terms[k].wide()));
        if W::BITS == 32 {
            let sum: u128 = products.map(|product| u128::from(product as u64)).sum();
            return if max >> 31 == 0 { ring.reduce(sum as u64) } else { ring.reduce_short(sum) };
        }
        if max >> 62 == 0 {
            return ring.reduce_normal(products.sum());
        }
        let add = |sum: u128, product| {
            let (sum, carry) = sum.overflowing_add(product);
            let is_past = carry | ((sum >> 64) as u64 >= ring.divisor());
            sum.wrapping_sub(u128::from(select_unpredictable(is_past, ring.divisor(), 0)) << 64)
        };
        ring.reduce_normal(products.reduce(add).unwrap_or(0))
    }
}

/// Sums of three products over 2^64, for an odd modulus. That is cheaper than the sum itself, and serves
/// where a constant factor does not matter. See Montgomery, "Modular multiplication without trial
/// division" (1985).
#[derive(Clone, Copy)]
pub(crate) struct OverRadix {
    modulus: u64,
    /// `1/m mod 2^64`.
    inverse: u64,
}

impl OverRadix {
    pub(crate) fn new(modulus: u64) -> Self {
        Self { modulus, inverse: word_inverse(modulus) }
    }

    /// Whether the high word of a sum can reach the modulus.
    #[inline(always)]
    pub(crate) fn is_full(self) -> bool {
        self.modulus >> 62 != 0
    }

    /// `IS_FULL` may be false only if [`OverRadix::is_full`] is, or there is just one product.
    #[inline(always)]
    pub(crate) fn dot<const IS_FULL: bool>(self, factors: [u64; 3], terms: [u64; 3]) -> u64 {
        let product = |k: usize| u128::from(factors[k]) * u128::from(terms[k]);
        let add = |sum: u128, product| {
            let (sum, carry) = sum.overflowing_add(product);
            let (less, borrow) = ((sum >> 64) as u64).overflowing_sub(self.modulus);
            let high = select_unpredictable(IS_FULL && carry == borrow, less, (sum >> 64) as u64);
            u128::from(high) << 64 | u128::from(sum as u64)
        };
        let sum = add(add(product(0), product(1)), product(2));
        let multiple =
            u128::from((sum as u64).wrapping_mul(self.inverse)) * u128::from(self.modulus);
        let (rest, borrow) = ((sum >> 64) as u64).overflowing_sub((multiple >> 64) as u64);
        select_unpredictable(borrow, rest.wrapping_add(self.modulus), rest)
    }
}

/// A fixed factor of many wide words, after Shoup, for any modulus up to 2^64.
///
/// With `x·⌊2^64·c/m⌋ = 2^64·q + fraction`, the rest `x·c − q·m` is below `2m`. It has reached `m` exactly when
/// `rest − m`, as a word, is at most the fraction.
#[derive(Clone, Copy)]
pub(crate) struct Scaler {
    factor: u64,
    quotient: u64,
    modulus: u64,
}

impl Scaler {
    #[inline]
    pub(crate) fn new<W: Word>(ring: Ring<W>, factor: W) -> Self {
        let quotient = ((u128::from(factor.wide()) << 64) / ring.size()) as u64;
        Self { factor: factor.wide(), quotient, modulus: ring.size() as u64 }
    }

    /// The product, below `2m`, for a modulus up to 2^63.
    #[inline(always)]
    pub(super) fn mul_lazily(self, x: u64) -> u64 {
        let estimate = ((u128::from(x) * u128::from(self.quotient)) >> 64) as u64;
        x.wrapping_mul(self.factor).wrapping_sub(estimate.wrapping_mul(self.modulus))
    }

    #[inline(always)]
    pub(crate) fn mul<W: Word>(self, x: W) -> W {
        let estimate = u128::from(x.wide()) * u128::from(self.quotient);
        let multiple = ((estimate >> 64) as u64).wrapping_mul(self.modulus);
        let rest = x.wide().wrapping_mul(self.factor).wrapping_sub(multiple);
        let less = rest.wrapping_sub(self.modulus);
        W::from_low(select_unpredictable(less > estimate as u64, rest, less))
    }
}

impl<W: Word> Ring<W> {
    /// `Σ a[i] · b[i]`, for slices of one length.
    #[inline(always)]
    pub(crate) fn dot(self, a: &[W], b: &[W]) -> W {
        Sum::of_dot(self, a, b).reduce(self)
    }

    /// `Σ a[i] · b[len − 1 − i]`, for slices of one length: a term of their product.
    #[inline(always)]
    pub(crate) fn dot_reversed(self, a: &[W], b: &[W]) -> W {
        let mut sum = Sum::default();
        sum.add_reversed(a, b);
        sum.reduce(self)
    }

    /// `Σ a[i] · a[len − 1 − i]`, in which each product but the middle one comes twice.
    #[inline(always)]
    pub(crate) fn dot_mirrored(self, a: &[W]) -> W {
        let (mut sum, half) = (Sum::default(), a.len() / 2);
        sum.add_reversed(&a[..half], &a[a.len() - half..]);
        sum.double();
        if a.len() % 2 == 1 {
            sum.add_product(a[half], a[half]);
        }
        sum.reduce(self)
    }
}
