//! Roots modulo a composite: modulo each prime, lifted to its power, and combined.
//!
//! A simple root lifts in one way, by Newton's method (Hensel). At a repeated root `r`, the roots of `f(r + p·y)`
//! are sought in turn, which has a factor `p` to take out. See Berthomieu, Lecerf and Quintin, "Polynomial root finding
//! over local rings and application to error correcting codes" (2013).
//!
//! All the arithmetic is modulo the whole number, and what it gives modulo the other primes is ignored.

use super::roots::find;
use crate::domain::{Algebra, Element, Linear, Quadratic};
use crate::modular::MAX_ROOTS;
use crate::scalar::invert_all;
use crate::support::limits::check_room;
use crate::support::terms::{trim, trimmed};
use crate::{Error, Poly, Result};

/// One factor `prime^exponent` of the modulus.
struct Part<T: Element> {
    ring: T::Ring,
    prime: T,
    exponent: u32,
    /// 1 modulo this factor, and 0 modulo the others.
    idempotent: T,
}

/// The numbers that are `offset` modulo `prime^level`.
struct Class<T> {
    offset: T,
    level: u32,
}

/// The roots of a polynomial, in any order.
pub(super) fn roots<T: Element>(ring: T::Ring, terms: &[T]) -> Result<Vec<T>> {
    let (mut found, mut count) = (Vec::new(), 1u64);
    for (prime, exponent, idempotent) in ring.primary_parts()? {
        let part = Part { ring, prime, exponent, idempotent };
        let classes = part.classes(terms)?;
        if classes.is_empty() {
            return Ok(Vec::new());
        }
        count = count.saturating_mul(
            classes.iter().map(|class| part.size(class)).fold(0, u64::saturating_add),
        );
        found.push((part, classes));
    }
    if count > MAX_ROOTS {
        return Err(Error::Unsupported("listing more than 2^22 roots"));
    }
    check_room(count as usize, 2 * ring.element_bytes())?;
    let mut roots = vec![T::ZERO];
    for (part, classes) in found {
        let mut combined = Vec::new();
        for class in classes {
            let step = ring.pow(&part.prime, class.level.into());
            for multiple in 0..part.size(&class) {
                let local = ring.mul_add(&step, &ring.reduce(multiple), &class.offset);
                let local = ring.mul(&local, &part.idempotent);
                combined.extend(roots.iter().map(|other| ring.add(&local, other)));
            }
        }
        roots = combined;
    }
    Ok(roots)
}

impl<T: Element> Part<T> {
    /// The residues in a class, saturated.
    fn size(&self, class: &Class<T>) -> u64 {
        self.prime.saturated().saturating_pow(self.exponent - class.level)
    }

    /// The quotient by the prime, and the remainder.
    fn divided(&self, term: &T) -> [T; 2] {
        self.ring.divide_integers(term, &self.prime)
    }

    fn is_multiple(&self, term: &T) -> bool {
        self.divided(term)[1] == T::ZERO
    }

    /// Disjoint classes that hold just the roots.
    fn classes(&self, terms: &[T]) -> Result<Vec<Class<T>>> {
        let (ring, mut classes) = (self.ring, Vec::new());
        // In each class, `offset + prime^level · y` is a root just if `f(y)` is a multiple of `prime^precision`.
        let mut open = vec![(Class { offset: T::ZERO, level: 0 }, terms.to_vec(), self.exponent)];
        while let Some((class, mut f, mut precision)) = open.pop() {
            while precision > 0 && f.iter().all(|term| self.is_multiple(term)) {
                f.iter_mut().for_each(|term| [*term, _] = self.divided(term));
                precision -= 1;
            }
            if precision == 0 {
                classes.push(class);
                continue;
            }
            let (step, slope) = (ring.pow(&self.prime, class.level.into()), ring.derivative(&f));
            let within = |y: &T, digits: u32| Class {
                offset: ring.mul_add(&step, y, &class.offset),
                level: class.level + digits,
            };
            let mut simple = Vec::new();
            for root in self.roots_modulo_prime(&f)? {
                if self.is_multiple(&ring.evaluate(&slope, &root)) {
                    open.push((within(&root, 1), self.near(&f, &root, precision), precision));
                } else {
                    simple.push(root);
                }
            }
            classes.extend(
                self.lifted(&f, simple, precision)?.iter().map(|root| within(root, precision)),
            );
        }
        Ok(classes)
    }

    fn roots_modulo_prime(&self, f: &[T]) -> Result<Vec<T>> {
        let mut terms: Vec<T> = f.iter().map(|term| self.divided(term)[1].clone()).collect();
        trim(&mut terms);
        let mut roots = match self.ring.modulo_factor(&self.prime) {
            #[cfg(feature = "big")]
            None => {
                let words: Vec<u64> = terms.iter().map(T::saturated).collect();
                let roots = find(crate::Ring::<u64>::of(self.prime.saturated().into()), &words)?;
                roots.into_iter().map(|root| self.ring.reduce(root)).collect()
            }
            field => find(field.expect("a factor of a word is a word"), &terms)?,
        };
        roots.sort_unstable();
        roots.dedup();
        Ok(roots)
    }

    /// `f(root + prime·y)`, without the terms that `prime^precision` must divide. Each division by `y − root` leaves one.
    fn near(&self, f: &[T], root: &T, precision: u32) -> Vec<T> {
        let (ring, mut terms) = (self.ring, trimmed(f).to_vec());
        let len = terms.len().min(precision as usize);
        for done in 0..len {
            for i in (done + 1..terms.len()).rev() {
                terms[i - 1] = ring.mul_add(root, &terms[i], &terms[i - 1]);
            }
        }
        terms.truncate(len);
        ring.mul_each(&mut terms, &ring.geometric(&self.prime, len));
        terms
    }

    /// Simple roots modulo the prime, made right modulo `prime^precision`.
    fn lifted(&self, f: &[T], mut roots: Vec<T>, precision: u32) -> Result<Vec<T>> {
        let (ring, f) = (self.ring, Poly::new(self.ring, f));
        let (slope, others) = (f.diff(), ring.sub(&T::ONE, &self.idempotent));
        for _ in 0..precision.next_power_of_two().ilog2() {
            // Modulo the other primes the slopes are made 1, so that they are units.
            let mut slopes = slope.eval_many(&roots)?;
            slopes
                .iter_mut()
                .for_each(|slope| *slope = ring.mul_add(slope, &self.idempotent, &others));
            let mut steps = f.eval_many(&roots)?;
            ring.mul_each(&mut steps, &invert_all(ring, &slopes)?);
            ring.subtract(&mut roots, &steps);
        }
        Ok(roots)
    }
}
