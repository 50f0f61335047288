//! Recovering a product modulo any `m` from its residues modulo several transform primes.
//!
//! With `P` the product of the primes and `yᵢ = x·(P/pᵢ)⁻¹ mod pᵢ`, an integer `|x| < P/2` is
//! `Σ yᵢ·P/pᵢ − k·P`, where `k` is `Σ yᵢ/pᵢ` rounded. That sum can be taken modulo `m` directly.

use crate::modular::{Ring, Word};
use crate::parallel::for_spans;
use crate::simd::{LANES, Lanes, Row, WideReducer, dispatch, padded};

pub(super) const MAX_PRIMES: usize = 6;

/// The largest primes below 2^30 that have roots of unity of order 2^23.
pub(crate) const CRT_PRIMES: [u32; MAX_PRIMES] =
    [998_244_353, 897_581_057, 880_803_841, 754_974_721, 645_922_817, 595_591_169];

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

/// The weights of the sum, modulo `m`.
#[derive(Clone, Copy)]
pub(super) struct Crt<W> {
    ring: Ring<W>,
    cofactors: [W; MAX_PRIMES],
    minus_product: W,
}

impl<W: Word> Crt<W> {
    pub(super) fn new(ring: Ring<W>, count: usize) -> Self {
        let (mut cofactors, mut product) = ([W::ZERO; MAX_PRIMES], W::ONE);
        for (i, &p) in CRT_PRIMES[..count].iter().enumerate() {
            let p = ring.reduce(p.into());
            cofactors[..i].iter_mut().for_each(|cofactor| *cofactor = ring.mul(*cofactor, p));
            (cofactors[i], product) = (product, ring.mul(product, p));
        }
        Self { ring, cofactors, minus_product: ring.neg(product) }
    }

    /// Sets `out` from the reduced `yᵢ`: one stretch of `digits`, of whole rows, for each prime.
    pub(super) fn combine(&self, digits: &[u32], stride: usize, out: &mut [W]) {
        for_spans(out, |at, out| {
            let (at, stride, digits) = (at / LANES, stride / LANES, digits.as_chunks().0);
            match digits.len() / stride {
                1 => dispatch!(combine::<W, 1>(self, &digits[at..], stride, out)),
                2 => dispatch!(combine::<W, 2>(self, &digits[at..], stride, out)),
                3 => dispatch!(combine::<W, 3>(self, &digits[at..], stride, out)),
                4 => dispatch!(combine::<W, 4>(self, &digits[at..], stride, out)),
                5 => dispatch!(combine::<W, 5>(self, &digits[at..], stride, out)),
                _ => dispatch!(combine::<W, MAX_PRIMES>(self, &digits[at..], stride, out)),
            }
        });
    }
}

#[inline(always)]
fn combine<L: Lanes, W: Word, const COUNT: usize>(
    crt: &Crt<W>,
    digits: &[Row],
    stride: usize,
    out: &mut [W],
) {
    let rows = out.len().div_ceil(LANES);
    let digits: [&[Row]; COUNT] = std::array::from_fn(|i| &digits[i * stride..][..rows]);
    let (whole, tail) = out.as_chunks_mut::<LANES>();
    let reducer = WideReducer::<L>::new(crt.ring.small().unwrap_or(2));
    let mut last = padded(tail);
    for (row, out) in whole.iter_mut().chain([&mut last]).take(rows).enumerate() {
        // k in fixed point with 28 bits after the point, of which about 12 are right.
        let mut k = L::splat(1 << 27);
        for (digits, &p) in digits.iter().zip(&CRT_PRIMES) {
            k = k.add(
                L::load(&digits[row]).shr(15).mul_low(L::splat(((1 << 43) / p as u64) as u32)),
            );
        }
        let k = k.shr(28);
        if let (Some(_), Some(out)) = (crt.ring.small(), W::narrow_mut(out)) {
            let mut sum = k.mul_wide(L::splat(crt.minus_product.wide() as u32));
            for (digits, cofactor) in digits.iter().zip(crt.cofactors) {
                sum = L::wide_add(
                    sum,
                    L::load(&digits[row]).mul_wide(L::splat(cofactor.wide() as u32)),
                );
            }
            out.copy_from_slice(&reducer.reduce(sum).row());
        } else {
            for (lane, (out, k)) in out.iter_mut().zip(k.row()).enumerate() {
                let mut sum = k as u128 * crt.minus_product.wide() as u128;
                for (digits, cofactor) in digits.iter().zip(crt.cofactors) {
                    sum += digits[row][lane] as u128 * cofactor.wide() as u128;
                }
                *out = crt.ring.reduce_short(sum);
            }
        }
    }
    tail.copy_from_slice(&last[..tail.len()]);
}
