//! GF(2^64), as words modulo `a^64 + a^4 + a^3 + a + 1`, and the points of its additive transform.

use super::words::column;
use crate::simd::{Carryless, carryless};

/// The terms of the modulus below `a^64`.
#[cfg(feature = "fields")]
pub(crate) const TAIL: u64 = 0b1_1011;

/// The elements that some products, or sums of them, stand for.
///
/// With `a^64 = t`, the high word `h` adds `h·t`. That spills at most three bits, whose own product by `t` does not.
#[inline(always)]
pub(super) fn reduce<V: Carryless>(products: [V; 2]) -> V {
    let [low, high] = V::halves(products);
    let high = high.xor(high.shr(60)).xor(high.shr(61));
    let pair = high.xor(high.shl(1));
    low.xor(pair).xor(pair.shl(3))
}

/// Sets `out` to the first terms of a product.
pub(crate) fn schoolbook(a: &[u64], b: &[u64], out: &mut [u64]) {
    carryless!(|C| for (k, out) in out.iter_mut().enumerate() {
        let sum = column::<C>(a, b, k);
        *out = reduce([sum as u64, (sum >> 64) as u64]);
    })
}

/// Cantor's basis: `β₀ = 1` and `βᵢ² + βᵢ = βᵢ₋₁`. It is found downwards from `a^61`, whose trace is 1.
const BASIS: [u64; 64] = {
    let (mut basis, mut i) = ([1 << 61; 64], 63);
    while i > 0 {
        let (mut square, mut bit) = (0u64, 64);
        while bit > 0 {
            bit -= 1;
            square =
                (square << 1) ^ ((square >> 63) * 0b1_1011) ^ ((basis[i] >> bit & 1) * basis[i]);
        }
        (basis[i - 1], i) = (square ^ basis[i], i - 1);
    }
    basis
};

/// The sum of the `βᵢ` over the bits `i` of the index.
#[inline(always)]
pub(super) const fn point(mut index: usize) -> u64 {
    let mut sum = 0;
    while index != 0 {
        (sum, index) = (sum ^ BASIS[index.trailing_zeros() as usize], index & (index - 1));
    }
    sum
}

/// The first points.
pub(super) static POINTS: [u64; 256] = {
    let (mut points, mut index) = ([0; 256], 0);
    while index < points.len() {
        (points[index], index) = (point(index), index + 1);
    }
    points
};
