//! The arithmetic of single coefficients, and what a ring says of itself.

use std::panic::{RefUnwindSafe, UnwindSafe};

use crate::modular::Exponent;
use crate::modular::random::Rng;
use crate::support::term::Term;
use crate::{Error, Result};

/// A finite commutative ring, whose elements are `T`. Every operand is reduced.
pub(crate) trait Algebra<T: Term>: Copy + Send + Sync + UnwindSafe + RefUnwindSafe {
    fn add(self, a: &T, b: &T) -> T;

    fn sub(self, a: &T, b: &T) -> T;

    /// `Σ a·b` over fewer than 2^32 pairs, reduced once.
    fn sum_of<'a>(self, pairs: impl Iterator<Item = (&'a T, &'a T)>) -> T;

    /// The inverse of a unit. Zero gives [`Error::DivisionByZero`].
    fn inv(self, value: &T) -> Result<T>;

    /// The smallest element whose `degree`-th power is `value`.
    fn root(self, value: &T, degree: u64) -> Result<T>;

    /// The residue of an integer.
    fn reduce(self, integer: u64) -> T;

    /// The residue of what a user gave as an element.
    fn normalized(self, value: T) -> T;

    /// An element that is close to uniform.
    fn random(self, rng: &mut Rng) -> T;

    /// The number of elements, or `u128::MAX` if that is larger.
    fn size(self) -> u128;

    /// The number of elements.
    fn order(self) -> Exponent;

    /// The number of elements that are not zero, over `2^shift`, rounded down.
    fn units_over(self, shift: u32) -> Exponent;

    /// How often 2 divides that number, up to 63 times.
    fn twos(self) -> u32;

    /// Whether it is known to be a field, as it is for a prime modulus. One that takes long to test may not have been, so this only
    /// chooses between ways that are both right.
    fn is_prime(self) -> bool;

    /// The first positive integer that is not a unit, or `bound` if all below `bound` are.
    fn invertible_below(self, bound: usize) -> usize;

    /// The error for dividing by a positive integer that is not a unit.
    fn not_invertible(self, integer: u64) -> Error;

    /// About how many times more a product of `len` terms costs than it does for a 30-bit transform
    /// prime. Crossovers and estimates of memory scale with it.
    fn transform_cost(self, len: usize) -> usize;

    /// The length at which quadratic code modulo a wide word loses as much to transforms as it does here at `len`.
    #[inline(always)]
    fn weighted(self, len: usize) -> usize {
        len
    }

    /// The least positive integer that is zero in the ring, or `u128::MAX` if that is larger.
    fn characteristic(self) -> u128 {
        self.size()
    }

    /// The element that [stands for](Term::saturated) a number below the size.
    fn numbered(self, number: u64) -> T {
        self.reduce(number)
    }

    /// The like, for a number in limbs, the lowest first.
    #[cfg(feature = "rand")]
    fn of_limbs(self, limbs: &[u64]) -> T {
        limbs.iter().rfold(T::ZERO, |high, &low| self.append(&high, low))
    }

    /// In a field of characteristic `p`, replaces each element by its `p`-th root.
    fn undo_frobenius(self, _terms: &mut [T]) {}

    /// The `a` of an extension field, in whose powers its elements are written.
    #[cfg(feature = "fields")]
    fn basis_root(self) -> Option<T> {
        None
    }

    /// The terms of an element of such a field, in `1, a, a², …`.
    #[cfg(feature = "fields")]
    fn coordinates(self, _element: &T) -> Option<Vec<T>> {
        None
    }

    /// For each power `p^e` in a composite modulus: `p`, `e`, and the residue that is 1 modulo `p^e` and 0 modulo the
    /// other powers. Only such a ring has this and the next two.
    fn primary_parts(self) -> Result<Vec<(T, u32, T)>> {
        not_composite()
    }

    /// The quotient and the remainder of two residues, as integers.
    fn divide_integers(self, _a: &T, _b: &T) -> [T; 2] {
        not_composite()
    }

    /// The ring modulo a factor, if that is of the same kind.
    fn modulo_factor(self, _factor: &T) -> Option<Self> {
        not_composite()
    }

    /// The memory that an element takes.
    fn element_bytes(self) -> usize {
        size_of::<T>()
    }

    /// Refuses a modulus that is not prime, however long the test takes.
    fn check_prime(self) -> Result<()> {
        if self.is_prime() { Ok(()) } else { Err(Error::NotPrime { modulus: self.size() }) }
    }

    /// Whether some positive integer below `bound` is not a unit.
    fn has_factor_below(self, bound: usize) -> bool {
        self.invertible_below(bound) < bound
    }

    /// This and the next four are those of [`Ring`](crate::Ring), and hold only for words.
    fn is_small(self) -> bool {
        false
    }

    fn fits_lanes(self) -> bool {
        false
    }

    fn suits_bits(self) -> bool {
        false
    }

    fn multiplies_bits(self, _short: usize) -> bool {
        false
    }

    fn has_roots_of_unity(self, _order: usize) -> bool {
        false
    }

    fn minus_one(self) -> T {
        self.neg(&T::ONE)
    }

    fn neg(self, a: &T) -> T {
        self.sub(&T::ZERO, a)
    }

    fn mul(self, a: &T, b: &T) -> T {
        self.sum_of([(a, b)].into_iter())
    }

    /// `a·b + c`.
    fn mul_add(self, a: &T, b: &T, c: &T) -> T {
        self.add(&self.mul(a, b), c)
    }

    /// The product by an integer that is an index, or is below the modulus.
    fn mul_integer(self, a: &T, integer: u64) -> T {
        self.mul(a, &self.reduce(integer))
    }

    /// Half of `a`, given that of 1.
    fn halved(self, a: &T, half: &T) -> T {
        self.mul(a, half)
    }

    fn pow(self, base: &T, exponent: u64) -> T {
        self.pow_magnitude(base, &exponent.into())
    }

    /// `base` to the magnitude of the exponent's numerator.
    fn pow_magnitude(self, base: &T, exponent: &Exponent) -> T {
        let mut power = T::ONE;
        for bit in exponent.bits() {
            power = self.mul(&power, &power);
            if bit {
                power = self.mul(&power, base);
            }
        }
        power
    }

    /// `base` to [`Algebra::units_over`].
    fn pow_units_over(self, base: &T, shift: u32) -> T {
        self.pow_magnitude(base, &self.units_over(shift))
    }

    /// The smallest root of the denominator's degree, to the numerator's power.
    fn raise(self, base: &T, exponent: &Exponent) -> Result<T> {
        let root = self.root(base, exponent.denominator())?;
        let root = if exponent.is_negative() { self.inv(&root)? } else { root };
        Ok(self.pow_magnitude(&root, exponent))
    }

    /// `start, start·ratio, start·ratio², …`, for `len` terms.
    fn progression(self, start: &T, ratio: &T, len: usize) -> Vec<T> {
        let powers =
            std::iter::successors(Some(start.clone()), |power| Some(self.mul(power, ratio)));
        powers.take(len).collect()
    }

    /// The residue of a count or an index.
    fn integer(self, value: usize) -> T {
        self.reduce(value as u64)
    }

    fn signed(self, value: i64) -> T {
        self.of_magnitude(value < 0, value.unsigned_abs().into())
    }

    fn of_magnitude(self, is_negative: bool, magnitude: u128) -> T {
        let value = self.append(&self.reduce((magnitude >> 64) as u64), magnitude as u64);
        if is_negative { self.neg(&value) } else { value }
    }

    /// The residue of `high·2^64 + low`.
    fn append(self, high: &T, low: u64) -> T {
        let half_word = self.reduce(1 << 32);
        self.mul_add(&self.mul(high, &half_word), &half_word, &self.reduce(low))
    }

    /// An exponent itself as a residue.
    fn of_exponent(self, exponent: &Exponent) -> Result<T> {
        let magnitude =
            exponent.limbs().iter().rev().fold(T::ZERO, |high, &low| self.append(&high, low));
        let numerator = if exponent.is_negative() { self.neg(&magnitude) } else { magnitude };
        Ok(self.mul(&numerator, &self.inv_integer(exponent.denominator())?))
    }

    /// The inverse of a positive integer; an error names the integer, not its residue.
    fn inv_integer(self, integer: u64) -> Result<T> {
        self.inv(&self.reduce(integer)).map_err(|_| self.not_invertible(integer))
    }

    fn random_terms(self, rng: &mut Rng, len: usize) -> Vec<T> {
        (0..len).map(|_| self.random(rng)).collect()
    }

    /// `Σ a[i] · b[i]`, for slices of one length.
    fn dot(self, a: &[T], b: &[T]) -> T {
        self.sum_of(a.iter().zip(b))
    }

    /// `Σ a[i] · b[len − 1 − i]`, for slices of one length: a term of their product.
    fn dot_reversed(self, a: &[T], b: &[T]) -> T {
        self.sum_of(a.iter().zip(b.iter().rev()))
    }

    /// `first` plus the [`Algebra::dot_reversed`] of each pair.
    fn add_dots_reversed(self, first: &T, pairs: &[[&[T]; 2]]) -> T {
        self.add(first, &self.sum_of(pairs.iter().flat_map(|[a, b]| a.iter().zip(b.iter().rev()))))
    }

    /// `Σ a[i] · a[len − 1 − i]`, in which each product but the middle one comes twice.
    fn dot_mirrored(self, a: &[T]) -> T {
        let half = a.len() / 2;
        let once = self.dot_reversed(&a[..half], &a[a.len() - half..]);
        let twice = self.add(&once, &once);
        if a.len() % 2 == 1 { self.mul_add(&a[half], &a[half], &twice) } else { twice }
    }
}

fn not_composite() -> ! {
    unreachable!("only a composite modulus takes this path")
}
