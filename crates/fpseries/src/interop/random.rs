//! `rand`: uniform residues, polynomials and series.

use rand::distr::{Distribution, StandardUniform};
use rand::{Rng, RngExt};

use crate::domain::{Algebra, Element};
use crate::modular::Sealed;
use crate::support::limits::check_room;
use crate::{Domain, Modulus, Poly, Residue, Result, Series};

fn element<T: Element>(ring: T::Ring, rng: &mut (impl Rng + ?Sized)) -> T {
    if T::IS_WORD {
        let largest = ring.minus_one().saturated();
        return T::from_word(T::Word::from_low(rng.random_range(0..=largest)));
    }
    // Limbs are drawn from the top down, until they make a number that is not past the largest residue.
    let largest = ring.units_over(0);
    let (&top, lower) = largest.limbs().split_last().expect("a modulus is at least 2");
    loop {
        let mut limbs = vec![rng.random_range(0..=top)];
        limbs.extend(lower.iter().map(|_| rng.next_u64()));
        if limbs.iter().le(largest.limbs().iter().rev()) {
            limbs.reverse();
            return ring.of_limbs(&limbs);
        }
    }
}

impl<M: Modulus + Default> Distribution<Residue<M>> for StandardUniform {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> Residue<M> {
        Residue::random(M::default(), rng)
    }
}

impl<M: Domain> Residue<M> {
    /// A uniformly random residue. For a constant modulus, `rng.random()` gives one too.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Residue};
    /// use rand::{SeedableRng, rngs::SmallRng};
    ///
    /// assert!(Residue::random(Mod::<7>, &mut SmallRng::seed_from_u64(1)).value() < 7);
    /// ```
    pub fn random(modulus: M, rng: &mut (impl Rng + ?Sized)) -> Self {
        Self::of_word(modulus, element(modulus.algebra(), rng))
    }
}

impl<M: Domain> Series<M> {
    /// A series of `precision` uniformly random terms. Takes O(n) time.
    ///
    /// # Errors
    /// [`TooLong`](crate::Error::TooLong) past [`MAX_LEN`](crate::MAX_LEN) terms, and
    /// [`OutOfMemory`](crate::Error::OutOfMemory).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Series};
    /// use rand::{SeedableRng, rngs::SmallRng};
    ///
    /// assert_eq!(Series::random(Mod::<7>, 5, &mut SmallRng::seed_from_u64(1))?.precision(), 5);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn random(modulus: M, precision: usize, rng: &mut (impl Rng + ?Sized)) -> Result<Self> {
        check_room(precision, modulus.algebra().element_bytes())?;
        Ok(Self {
            modulus,
            terms: (0..precision).map(|_| element(modulus.algebra(), rng)).collect(),
        })
    }
}

impl<M: Domain> Poly<M> {
    /// A uniformly random polynomial of degree below `len`. Takes O(n) time.
    ///
    /// # Errors
    /// Those of [`Series::random`].
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Poly};
    /// use rand::{SeedableRng, rngs::SmallRng};
    ///
    /// assert!(Poly::random(Mod::<7>, 5, &mut SmallRng::seed_from_u64(1))?.degree() < Some(5));
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn random(modulus: M, len: usize, rng: &mut (impl Rng + ?Sized)) -> Result<Self> {
        Ok(Self::from_reduced(modulus, Series::random(modulus, len, rng)?.terms))
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use rand::rngs::SmallRng;

    use super::*;
    use crate::{Mod, Mod64};

    #[test]
    fn residues_are_spread_over_the_whole_modulus() {
        let (mut rng, mut counts) = (SmallRng::seed_from_u64(1), [0; 5]);
        (0..5000).for_each(|_| counts[rng.random::<Residue<Mod<5>>>().value() as usize] += 1);
        assert!(counts.iter().all(|count| (850..1150).contains(count)), "{counts:?}");
        let wide = Series::random(Mod64::<{ 1 << 64 }>, 1000, &mut rng).unwrap();
        assert!((400..600).contains(&wide.iter().filter(|&&term| term >> 63 == 1).count()));
    }

    #[cfg(feature = "big")]
    #[test]
    fn long_residues_are_spread_over_the_whole_modulus() {
        let (ring, mut counts) = (crate::BigRing::new(3u128 << 63).unwrap(), [0; 3]);
        let terms = Series::random(ring, 3000, &mut SmallRng::seed_from_u64(1)).unwrap();
        terms.iter().for_each(|term| counts[(term.to_u128().unwrap() >> 63) as usize] += 1);
        assert!(counts.iter().all(|count| (880..1120).contains(count)), "{counts:?}");
    }
}
