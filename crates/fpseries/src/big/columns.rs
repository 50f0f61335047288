//! Long integers on vectors: one in each lane, with a row for each 52-bit digit.
//!
//! A sum of products is a row for each column, which holds more than a digit until it is carried.

use super::unroll::each;
use crate::simd::digits::{DIGIT_MASK, Digits, Halves};
use crate::simd::{Vector, Wide};

/// The most digits for which a kernel is unrolled.
pub(super) const UNROLLED_DIGITS: usize = 5;

/// `unrolled!(L, digits, kernel(arguments))` calls `kernel::<L, DIGITS, UNROLL>`. The moduli of about 128 and 256 bits
/// have kernels of their own, on real vectors. For the others `DIGITS` is zero.
macro_rules! unrolled {
    ($lanes:ident, $digits:expr, $kernel:ident $arguments:tt) => {{
        const PAYS: bool = <<$lanes as Digits>::V as crate::simd::Vector>::IS_SCHEDULED;
        if PAYS && $digits == 3 {
            $kernel::<$lanes, 3, true> $arguments
        } else if PAYS && $digits == 5 {
            $kernel::<$lanes, 5, true> $arguments
        } else {
            $kernel::<$lanes, 0, false> $arguments
        }
    }};
}

pub(super) use unrolled;

/// Adds to `out` the columns from `first` on of a product. `a` and `b` give the operands' digits, as factors.
/// What carries out of `out` is lost.
#[inline(always)]
pub(super) fn add_columns<L: Digits, const UNROLL: bool>(
    out: &mut [L::Row],
    first: usize,
    [a_len, b_len]: [usize; 2],
    a: impl Fn(usize) -> L::V,
    b: impl Fn(usize) -> L::V,
) {
    let zero = L::V::splat(0);
    if UNROLL {
        let mut high = zero;
        return each::<true>(
            out.len(),
            #[inline(always)]
            |i| {
                let (k, mut sum) = (first + i, Halves { low: L::V::load(&out[i]), high: zero });
                let reach = (k + 1).saturating_sub(b_len)..a_len.min(k + 1);
                for j in reach.clone() {
                    sum = L::mul_add(sum, a(j), b(k - j));
                }
                sum = L::exact(sum, reach.len());
                (out[i], high) = (sum.low.plus(high).row(), sum.high);
            },
        );
    }
    // Four digits of `a` stay in registers, and those of `b` slide past them.
    const BLOCK: usize = 4;
    for j in (0..a_len).step_by(BLOCK) {
        let (start, end) = (first.max(j), (first + out.len()).min(j + b_len + BLOCK - 1));
        if start >= end {
            continue;
        }
        let (mut block, mut window, mut high) = ([zero; BLOCK], [zero; BLOCK], zero);
        for t in 0..BLOCK {
            let before = (start - j).wrapping_sub(t + 1);
            block[t] = if j + t < a_len { a(j + t) } else { zero };
            window[t] = if before < b_len { b(before) } else { zero };
        }
        for (out, i) in out[start - first..end - first].iter_mut().zip(start - j..) {
            window = [if i < b_len { b(i) } else { zero }, window[0], window[1], window[2]];
            let mut sum = Halves { low: L::V::load(out), high: zero };
            for t in 0..BLOCK {
                sum = L::mul_add(sum, block[t], window[t]);
            }
            sum = L::exact(sum, BLOCK);
            (*out, high) = (sum.low.plus(high).row(), sum.high);
        }
        if let Some(next) = out.get_mut(end - first) {
            *next = L::V::load(next).plus(high).row();
        }
    }
}

/// Turns columns into digits. What carries out of them is lost.
#[inline(always)]
pub(super) fn carry<L: Digits>(columns: &mut [L::Row]) {
    let mut carry = L::V::splat(0);
    for column in columns {
        let sum = L::V::load(column).plus(carry);
        (*column, carry) = (sum.and(L::V::splat(DIGIT_MASK)).row(), L::carry(sum));
    }
}
