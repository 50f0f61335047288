//! Recovering a product modulo any `m` from its residues modulo several transform primes.
//!
//! With `P` the product of the primes and `yᵢ = x·(P/pᵢ)⁻¹ mod pᵢ`, an integer `|x| < P/2` is
//! `Σ yᵢ·P/pᵢ − k·P`, where `k` is `Σ yᵢ/pᵢ` rounded. That sum can be taken modulo `m` directly.

use crate::modular::{Ring, Word};
use crate::parallel::for_spans;
use crate::simd::{LANES, Lanes, Row, dispatch, padded};

pub(super) const MAX_PRIMES: usize = 6;

/// The largest primes below 2^30 that have roots of unity of order 2^23.
pub(crate) const CRT_PRIMES: [u32; MAX_PRIMES] =
    [998_244_353, 897_581_057, 880_803_841, 754_974_721, 645_922_817, 595_591_169];

/// `⌊2^43 / pᵢ⌋`.
const RECIPROCALS: [u32; MAX_PRIMES] = {
    let (mut table, mut i) = (CRT_PRIMES, 0);
    while i < MAX_PRIMES {
        (table[i], i) = (((1u64 << 43) / table[i] as u64) as u32, i + 1);
    }
    table
};

/// Entry `[count − 1][i]` is `(P/pᵢ)⁻¹ mod pᵢ`, for the first `count` primes.
pub(super) const COFACTOR_INVERSES: [[u32; MAX_PRIMES]; MAX_PRIMES] = {
    let mut table = [[0; MAX_PRIMES]; MAX_PRIMES];
    let mut entry = 0;
    while entry < MAX_PRIMES * MAX_PRIMES {
        table[entry / MAX_PRIMES][entry % MAX_PRIMES] =
            cofactor_inverse(entry / MAX_PRIMES + 1, entry % MAX_PRIMES);
        entry += 1;
    }
    table
};

const fn cofactor_inverse(mut count: usize, index: usize) -> u32 {
    let p = CRT_PRIMES[index] as u64;
    let (mut base, mut exponent, mut power) = (1, p - 2, 1);
    while count > 0 {
        count -= 1;
        if count != index {
            base = base * CRT_PRIMES[count] as u64 % p;
        }
    }
    while exponent > 0 {
        if exponent % 2 == 1 {
            power = power * base % p;
        }
        (base, exponent) = (base * base % p, exponent / 2);
    }
    power as u32
}

/// How many primes recover a sum of `terms` signed products of residues.
pub(super) fn primes_needed<W: Word>(ring: Ring<W>, terms: usize) -> usize {
    let largest = ring.minus_one().wide() as f64;
    // The sum must stay far enough from P/2 for the fixed-point estimate of k to round correctly.
    let mut range = 2.01 * largest * largest * terms as f64;
    let short = CRT_PRIMES.iter().take_while(|&&p| {
        range /= p as f64;
        range > 1.0
    });
    short.count() + 1
}

/// The weights of the sum modulo `m`: one for each prime, and then that of `k`.
#[derive(Clone, Copy)]
pub(super) struct Crt {
    ring: Ring<u64>,
    count: usize,
    weights: [u64; MAX_PRIMES + 1],
    /// `⌊weight · 2^32 / m⌋`, or one less where rounding leaves a doubt.
    fractions: [u32; MAX_PRIMES + 1],
}

impl Crt {
    pub(super) fn new(ring: Ring<u64>, count: usize) -> Self {
        let (mut weights, mut product) = ([0; MAX_PRIMES + 1], 1);
        for (i, &p) in CRT_PRIMES[..count].iter().enumerate() {
            let p = ring.reduce(p.into());
            weights[..i].iter_mut().for_each(|cofactor| *cofactor = ring.mul(*cofactor, p));
            (weights[i], product) = (product, ring.mul(product, p));
        }
        weights[count] = ring.neg(product);
        let scale = 2f64.powi(32) / (ring.minus_one() as f64 + 1.0);
        let fractions = weights.map(|weight| (weight as f64 * scale - 0.001) as u32);
        Self { ring, count, weights, fractions }
    }

    /// Sets `out` from the reduced `yᵢ`: one stretch of `digits`, of whole rows, for each prime.
    pub(super) fn combine<W: Word>(&self, digits: &[u32], stride: usize, out: &mut [W]) {
        for_spans(out, |at, out| {
            let (digits, stride) = (digits[at..].as_chunks().0, stride / LANES);
            let (whole, tail) = out.as_chunks_mut::<LANES>();
            let mut last = [padded(tail)];
            for (at, out) in [(whole.len(), &mut last[..tail.len().min(1)]), (0, whole)] {
                dispatch!(combine::<W>(self, &digits[at..], stride, out));
            }
            tail.copy_from_slice(&last[0][..tail.len()]);
        });
    }
}

/// The sum's quotient by `m` is estimated from the fractions. Five primes add up to less than
/// 2^32, so it is short by less than two, and the remainder is found from the low words alone.
#[inline(always)]
fn combine<L: Lanes, W: Word>(crt: &Crt, digits: &[Row], stride: usize, out: &mut [[W; LANES]]) {
    let (count, max) = (crt.count.min(MAX_PRIMES), crt.ring.minus_one());
    let (m, zero) = (max.wrapping_add(1), L::splat(0));
    for (row, out) in out.iter_mut().enumerate() {
        // k in fixed point with 28 bits after the point, of which about 12 are right.
        let (mut k, mut sums) = (L::splat(1 << 27), (zero.widen(), zero.widen(), zero));
        for i in 0..count {
            let y = L::load(&digits[i * stride + row]);
            k = k.add(y.shr(15).mul_low(L::splat(RECIPROCALS[i])));
            sums = add_term::<L, W>(crt, i, sums, y);
        }
        let k = k.shr(28);
        let (quotient, low, top) = add_term::<L, W>(crt, count, sums, k);
        let (quotient, minus_m) = (L::high(quotient), m.wrapping_neg());
        let top = top.add(quotient.mul_low(L::splat((minus_m >> (W::BITS - 32)) as u32)));
        if max >> (W::BITS - 1) > 0 || count == MAX_PRIMES {
            // The remainder or the quotient would overflow.
            for (lane, (out, k)) in out.iter_mut().zip(k.row()).enumerate() {
                let term =
                    |i: usize| digits[i * stride + row][lane] as u128 * crt.weights[i] as u128;
                let sum =
                    k as u128 * crt.weights[count] as u128 + (0..count).map(term).sum::<u128>();
                *out = W::from_low(crt.ring.reduce_short(sum));
            }
        } else if W::BITS == 32 {
            let rest = top.fold(L::splat(m as u32)).row();
            out.iter_mut().zip(rest).for_each(|(out, rest)| *out = W::from_low(rest.into()));
        } else {
            let low = L::wide_add(low, quotient.mul_wide(L::splat(minus_m as u32)));

            let rest = L::join_halves(L::low(low), L::high(low).add(top));
            for (out, rest) in out.iter_mut().zip(rest) {
                let less = rest.wrapping_sub(m);
                *out = W::from_low(if (less as i64) < 0 { rest } else { less });
            }
        }
    }
}

/// Adds `y` times fraction `i` to the quotient, and times weight `i` to the sum. Of the sum, only a
/// word is kept: its top 32 bits, and for a wide word the full products of the lower ones.
#[inline(always)]
fn add_term<L: Lanes, W: Word>(
    crt: &Crt,
    i: usize,
    (quotient, low, top): (L::Wide, L::Wide, L),
    y: L,
) -> (L::Wide, L::Wide, L) {
    (
        L::wide_add(quotient, y.mul_wide(L::splat(crt.fractions[i]))),
        L::wide_add(low, y.mul_wide(L::splat(crt.weights[i] as u32))),
        top.add(y.mul_low(L::splat((crt.weights[i] >> (W::BITS - 32)) as u32))),
    )
}
