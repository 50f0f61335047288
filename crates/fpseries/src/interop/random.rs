//! `rand`: uniform residues, polynomials and series.

use rand::distr::{Distribution, StandardUniform};
use rand::{Rng, RngExt};

use crate::modular::Sealed;
use crate::support::limits::check_room;
use crate::{Modulus, Poly, Residue, Result, Series};

fn word<M: Modulus>(modulus: M, rng: &mut (impl Rng + ?Sized)) -> M::Word {
    M::Word::from_low(rng.random_range(0..=modulus.ring().minus_one().wide()))
}

impl<M: Modulus + Default> Distribution<Residue<M>> for StandardUniform {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> Residue<M> {
        Residue::random(M::default(), rng)
    }
}

impl<M: Modulus> Residue<M> {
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
        Self::of_word(modulus, word(modulus, rng))
    }
}

impl<M: Modulus> Series<M> {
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
        check_room(precision, size_of::<M::Word>())?;
        Ok(Self { modulus, terms: (0..precision).map(|_| word(modulus, rng)).collect() })
    }
}

impl<M: Modulus> Poly<M> {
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
}
