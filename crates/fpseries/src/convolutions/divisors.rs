//! Convolutions over divisibility. The terms are numbered from 1, so term `k` is at position `k − 1`.

use super::factors;
#[cfg(doc)]
use crate::Error;
use crate::Result;
use crate::kernels::slices::{add_scaled, mul_each};
use crate::modular::{Modulus, Ring, Word, primes_below};
use crate::support::memory::zeros;
use crate::support::term::Term;
use crate::support::tuning::DIRICHLET_BLOCK;

/// The convolution over `gcd(i, j)`, of terms numbered from 1. Takes O(n log log n) time.
///
/// # Errors
/// [`Error::InvalidArgument`] if the lengths differ.
///
/// # Examples
/// ```
/// use fpseries::{Mod998244353 as P, convolutions};
///
/// assert_eq!(convolutions::gcd(P, &[1, 2], &[3, 4])?, [13, 8]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn gcd<M: Modulus>(modulus: M, a: &[M::Word], b: &[M::Word]) -> Result<Vec<M::Word>> {
    // The transform sums over multiples, one prime at a time.
    by_primes(modulus.ring(), a, b, |ring, terms, prime, is_inverse| {
        let cofactors = 1..terms.len() / prime + 1;
        if is_inverse {
            cofactors.for_each(|k| terms[k - 1] = ring.sub(terms[k - 1], terms[k * prime - 1]));
        } else {
            cofactors
                .rev()
                .for_each(|k| terms[k - 1] = ring.add(terms[k - 1], terms[k * prime - 1]));
        }
    })
}

/// The convolution over `lcm(i, j)`, of terms numbered from 1, as far as they go. Takes O(n log log n) time.
///
/// # Errors
/// [`Error::InvalidArgument`] if the lengths differ.
///
/// # Examples
/// ```
/// use fpseries::{Mod998244353 as P, convolutions};
///
/// assert_eq!(convolutions::lcm(P, &[1, 2], &[3, 4])?, [3, 18]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn lcm<M: Modulus>(modulus: M, a: &[M::Word], b: &[M::Word]) -> Result<Vec<M::Word>> {
    // The transform sums over divisors.
    by_primes(modulus.ring(), a, b, |ring, terms, prime, is_inverse| {
        let cofactors = 1..terms.len() / prime + 1;
        if is_inverse {
            cofactors
                .rev()
                .for_each(|k| terms[k * prime - 1] = ring.sub(terms[k * prime - 1], terms[k - 1]));
        } else {
            cofactors
                .for_each(|k| terms[k * prime - 1] = ring.add(terms[k * prime - 1], terms[k - 1]));
        }
    })
}

fn by_primes<W: Word>(
    ring: Ring<W>,
    a: &[W],
    b: &[W],
    pass: impl Fn(Ring<W>, &mut [W], usize, bool),
) -> Result<Vec<W>> {
    let ((mut a, mut b), primes) = (factors(ring, a, b)?, primes_below(a.len() + 1));
    for terms in [&mut a[..], &mut b] {
        primes.iter().for_each(|&prime| pass(ring, terms, prime, false));
    }
    mul_each(ring, &mut a, &b);
    primes.iter().for_each(|&prime| pass(ring, &mut a, prime, true));
    Ok(a)
}

/// The convolution over `i·j`, of terms numbered from 1, as far as they go. Takes O(n log n) time.
///
/// # Errors
/// [`Error::InvalidArgument`] if the lengths differ.
///
/// # Examples
/// ```
/// use fpseries::{Mod998244353 as P, convolutions};
///
/// assert_eq!(convolutions::dirichlet(P, &[1; 6], &[1; 6])?, [1, 2, 2, 3, 2, 4]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn dirichlet<M: Modulus>(modulus: M, a: &[M::Word], b: &[M::Word]) -> Result<Vec<M::Word>> {
    let ring = modulus.ring();
    let ((a, b), mut c, mut both) = (factors(ring, a, b)?, zeros(a.len()), Vec::new());
    // For i < j, both orders go to term i·j together. Before a block, each term up to `done` is whole.
    for done in (0..c.len()).step_by(DIRICHLET_BLOCK.get()) {
        let end = c.len().min(done + DIRICHLET_BLOCK.get());
        for i in 1..=end.isqrt() {
            if i * i > done {
                c[i * i - 1] = ring.mul_add(a[i - 1], b[i - 1], c[i * i - 1]);
            }
            let others = i.max(done / i)..end / i;
            both.clear();
            both.resize(others.len(), M::Word::ZERO);
            add_scaled(ring, &mut both, &b[others.clone()], a[i - 1]);
            add_scaled(ring, &mut both, &a[others.clone()], b[i - 1]);
            for (&term, j) in both.iter().zip(others) {
                c[i * (j + 1) - 1] = ring.add(c[i * (j + 1) - 1], term);
            }
        }
    }
    Ok(c)
}
