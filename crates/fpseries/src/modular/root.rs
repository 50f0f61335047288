//! Roots of residues, found for each prime power of the modulus and then combined.

use super::{Ring, Word, factorize, gcd};
use crate::{Error, Result};

/// The smallest root is found by listing them all, so there must not be more than this.
pub(crate) const MAX_ROOTS: u64 = 1 << 22;
pub(crate) const TOO_MANY_ROOTS: Error = Error::Unsupported("choosing among more than 2^22 roots");

/// One factor `prime^exponent` of a modulus.
pub(crate) struct PrimePower<W> {
    pub prime: u64,
    pub exponent: u32,
    pub ring: Ring<W>,
    /// The residue of the whole modulus that is 1 modulo this factor and 0 modulo the others.
    pub idempotent: W,
}

pub(crate) fn prime_powers<W: Word>(whole: Ring<W>) -> Result<Vec<PrimePower<W>>> {
    let part = |&(prime, exponent): &(u64, u32)| {
        let ring = Ring::<W>::of((prime as u128).pow(exponent));
        let cofactor = (whole.size() / ring.size()) as u64;
        let idempotent = whole.mul(W::from_low(cofactor), ring.inv_integer(cofactor)?);
        Ok(PrimePower { prime, exponent, ring, idempotent })
    };
    factorize(whole.size()).iter().map(part).collect::<Result<Vec<_>>>()
}

impl<W: Word> Ring<W> {
    /// The smallest residue whose `degree`-th power is `value`.
    pub(crate) fn root(self, value: W, degree: u64) -> Result<W> {
        if degree == 1 || value <= W::ONE {
            return Ok(value);
        }
        if self.is_prime() {
            let field = PrimePower {
                prime: self.size() as u64,
                exponent: 1,
                ring: self,
                idempotent: W::ONE,
            };
            return field.roots(value, degree)?.into_iter().min().ok_or(Error::no_root(degree));
        }
        let parts = prime_powers(self)?;
        let local = parts.iter().map(|part| part.roots(value, degree)).collect::<Vec<_>>();
        // One factor with no root settles it, even if another is not supported.
        if local.contains(&Err(Error::no_root(degree))) {
            return Err(Error::no_root(degree));
        }
        let mut roots = vec![W::ZERO];
        for (part, local) in parts.iter().zip(local) {
            let local = local?;
            if roots.len() as u64 * local.len() as u64 > MAX_ROOTS {
                return Err(TOO_MANY_ROOTS);
            }
            let mut combined = Vec::with_capacity(roots.len() * local.len());
            for &root in &local {
                let lifted = self.mul(root, part.idempotent);
                for &other in &roots {
                    combined.push(self.add(lifted, other));
                }
            }
            roots = combined;
        }
        roots.into_iter().min().ok_or(Error::no_root(degree))
    }
}

impl<W: Word> PrimePower<W> {
    /// Every root of `value` modulo this prime power.
    fn roots(&self, value: W, degree: u64) -> Result<Vec<W>> {
        let (ring, prime) = (self.ring, self.prime);
        let value = ring.reduce(value.wide());
        if self.exponent == 1 && (value == W::ZERO || prime == 2) {
            return Ok(vec![value]);
        }
        if value.wide() % prime == 0 {
            return Err(Error::Unsupported("a root of a non-unit modulo a prime power"));
        }
        if !ring.is_prime() && prime == 2 && degree.is_multiple_of(2) {
            return self.even_roots_by_bits(value, degree);
        }
        // The units form a cyclic group, or else the degree is coprime to their number.
        let order = (ring.size() / prime as u128) as u64 * (prime - 1);
        let count = gcd(degree.into(), order.into()) as u64;
        if ring.pow(value, order / count) != W::ONE {
            return Err(Error::no_root(degree));
        }
        if count > MAX_ROOTS {
            return Err(TOO_MANY_ROOTS);
        }
        // Powering is invertible on the part of the group whose order is coprime to the degree.
        // What that leaves wrong lies in the smooth part, where logarithms are easy.
        let primes = factorize(count.into()).iter().map(|&(q, _)| q).collect::<Vec<_>>();
        let mut coprime = order;
        for q in &primes {
            while coprime.is_multiple_of(*q) {
                coprime /= q;
            }
        }
        let smooth = order / coprime;
        let generates = |&g: &u64| {
            g % prime != 0 && primes.iter().all(|q| ring.pow(W::from_low(g), order / q) != W::ONE)
        };
        let generator = ring.pow(W::from_low((1..).find(generates).unwrap_or(1)), coprime);
        let guess = ring.pow(value, inverse_mod(degree, coprime)?);
        let error = ring.mul(value, ring.inv(ring.pow(guess, degree))?);
        let logarithm = smooth_logarithm(ring, error, generator, smooth, &primes)?;
        let step = inverse_mod(degree / count, smooth / count)?;
        let root = ring.mul(guess, ring.pow(ring.pow(generator, logarithm / count), step));
        Ok(ring.progression(root, ring.pow(generator, smooth / count), count as usize))
    }

    /// Roots of even degree modulo a power of two, whose units are not cyclic: a bit at a time.
    fn even_roots_by_bits(&self, value: W, degree: u64) -> Result<Vec<W>> {
        let mut roots = vec![W::ONE];
        for bit in 1..self.exponent {
            let mask = u64::MAX >> (63 - bit);
            let fits = |root: &W| (self.ring.pow(*root, degree).wide() ^ value.wide()) & mask == 0;
            for i in 0..roots.len() {
                roots.push(roots[i].plus(W::from_low(1 << bit)));
            }
            roots.retain(fits);
            if roots.len() as u64 > MAX_ROOTS {
                return Err(TOO_MANY_ROOTS);
            }
        }
        if roots.is_empty() { Err(Error::no_root(degree)) } else { Ok(roots) }
    }
}

fn inverse_mod(value: u64, modulus: u64) -> Result<u64> {
    if modulus == 1 { Ok(0) } else { Ring::<u64>::of(modulus.into()).inv_integer(value) }
}

/// The logarithm of `value` to a `generator` whose `order` has only the given small prime
/// factors, one digit at a time (Pohlig and Hellman).
fn smooth_logarithm<W: Word>(
    ring: Ring<W>,
    mut value: W,
    generator: W,
    order: u64,
    primes: &[u64],
) -> Result<u64> {
    let inverse = ring.inv(generator)?;
    let (mut logarithm, mut place) = (0, 1);
    for &q in primes {
        let unity = ring.pow(generator, order / q);
        while (order / place).is_multiple_of(q) {
            let target = ring.pow(value, order / place / q);
            let digit = ring.powers(W::ONE, unity).take_while(|&power| power != target).count();
            value = ring.mul(value, ring.pow(inverse, digit as u64 * place));
            logarithm += digit as u64 * place;
            place *= q;
        }
    }
    Ok(logarithm)
}
