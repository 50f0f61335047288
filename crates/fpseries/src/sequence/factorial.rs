//! Factorials of large numbers.

use super::giant_steps::Step;
#[cfg(doc)]
use crate::Error;
use crate::domain::{Algebra, Domain};
use crate::support::term::Term;
use crate::support::tuning::GIANT_STEP_COST;
use crate::{Poly, Result};

/// `k!`, in O(√k·log k) time.
///
/// # Errors
/// [`Error::TooLong`] past about 2^50, unless `k` is near a prime modulus or past any.
///
/// # Examples
/// ```
/// use fpseries::{Mod998244353, sequence};
///
/// assert_eq!(sequence::factorial(Mod998244353, 10)?, 3_628_800);
/// assert_eq!(sequence::factorial(Mod998244353, 998_244_352)?, 998_244_352);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn factorial<M: Domain>(modulus: M, k: u64) -> Result<M::Element> {
    Ok(factorials(modulus, &[k])?[0].clone())
}

/// The factorial of each number: `q` of them up to `k` take O(√(q·k)·log k) time.
///
/// # Errors
/// Those of [`factorial`].
///
/// # Examples
/// ```
/// assert_eq!(fpseries::sequence::factorials(fpseries::Mod::<1000>, &[6, 0, 7])?, [720, 1, 40]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn factorials<M: Domain>(modulus: M, numbers: &[u64]) -> Result<Vec<M::Element>> {
    let (ring, is_prime) = (modulus.algebra(), modulus.algebra().is_prime());
    // By Wilson's theorem, k!·j! is (−1)^(j+1) where k + j = p − 1.
    let lesser = |k: u64| {
        (ring.characteristic() - 1)
            .checked_sub(k.into())
            .map(|j| if is_prime { j.min(k.into()) as u64 } else { k })
    };
    let largest = numbers.iter().filter_map(|&k| lesser(k)).max().unwrap_or(0);
    let step = Step { ring, entries: vec![Poly::from_signed(ring, &[0, 1])] };
    let stride = step.best_stride(largest / (numbers.len() / GIANT_STEP_COST + 1) as u64);
    let mut table =
        [vec![M::Element::ONE], step.giant_steps(1, stride, largest / stride)?.concat()].concat();
    (1..table.len()).for_each(|i| table[i] = ring.mul(&table[i - 1], &table[i]));
    let factorial = |&k: &u64| {
        let Some(j) = lesser(k) else { return Ok(M::Element::ZERO) };
        let rest = j - j % stride + 1..j + 1;
        let value =
            rest.fold(table[(j / stride) as usize].clone(), |value, i| ring.mul_integer(&value, i));
        if j == k {
            Ok(value)
        } else {
            ring.inv(&if j % 2 == 1 { value } else { ring.neg(&value) })
        }
    };
    numbers.iter().map(factorial).collect()
}
