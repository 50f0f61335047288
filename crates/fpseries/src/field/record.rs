//! All that is worked out once for a field, and the choice among its forms.

use super::binary::{Binary, OneWord};
use super::carrier::Carried;
use super::extension::{Coordinates, Extension};
use super::number::FieldNumber;
use super::radix::Digit;
use super::sums::Sums;
use super::tables::Tables;
use super::unrolled::Unrolled;
use crate::binary::Bits;
use crate::domain::Algebra;
use crate::modular::{Ring, Word};
use crate::support::term::Term;
use crate::{Poly, Result, UBig};

pub(super) struct Record {
    pub prime: UBig,
    /// The prime field, if that fits a word.
    pub word_prime: Option<Ring<u64>>,
    pub order: UBig,
    pub largest: FieldNumber,
    pub minus_one: FieldNumber,
    /// The terms of the monic modulus.
    pub modulus: Vec<FieldNumber>,
    pub coordinates: &'static dyn Coordinates,
    pub sums: &'static dyn Sums,
    pub carried: &'static dyn Carried,
    pub binary: Option<&'static Binary>,
    pub tables: Option<&'static Tables>,
    /// As [`Algebra::weighted`], in sixteenths.
    pub weight: usize,
}

/// A record is kept until the process ends, and so are its parts.
fn kept<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

impl Record {
    /// For a monic irreducible modulo `prime`.
    pub(super) fn new<T: Digit>(prime: UBig, modulus: &Poly<T::Ring>) -> Result<&'static Self> {
        let extension = kept(Extension::<T>::new(modulus)?);
        let order = prime.pow(extension.degree);
        let mut record = Self {
            word_prime: Ring::new(extension.ring.size()).ok(),
            largest: (&(&order - 1u8)).into(),
            minus_one: (&(&prime - 1u8)).into(),
            prime,
            order,
            modulus: extension.numbers(&modulus.terms),
            coordinates: extension,
            sums: extension,
            carried: extension,
            binary: None,
            tables: None,
            weight: 16 * (3 * extension.cost(1)).isqrt(),
        };
        record.take_faster_forms();
        Ok(kept(record))
    }

    fn take_faster_forms(&mut self) {
        let Some(ring) = self.word_prime else { return };
        let terms: Vec<u64> = self.modulus.iter().map(Term::saturated).collect();
        let (prime, degree) = (ring.size(), terms.len() - 1);
        if prime == 2 {
            let binary = kept(Binary::new(&Bits::pack(&terms)));
            (self.binary, self.sums, self.carried) = (Some(binary), binary, binary);
            self.weight = 16 * (3 * binary.cost(1)).isqrt();
            if binary.words == 1 {
                (self.sums, self.weight) = (kept(OneWord(binary)), 8);
            }
        } else if let Some(form) = Ring::<u32>::new(prime)
            .map_or_else(|_| unrolled(ring, &terms), |ring| unrolled(ring, &terms))
        {
            self.sums = form;
        }
        // A larger prime field would gain too little for the memory.
        if self.order <= Tables::ORDER_MAX.into() && prime * prime <= Tables::ORDER_MAX {
            let tables = kept(Tables::new(prime as u32, degree as u32, self.sums));
            self.tables = Some(tables);
            if prime > 2 {
                (self.sums, self.weight) = (tables, 16);
            }
        }
    }
}

fn unrolled<W: Word>(ring: Ring<W>, modulus: &[u64]) -> Option<&'static dyn Sums> {
    Some(match modulus.len() - 1 {
        ..=2 => kept(Unrolled::<W, 2>::new(ring, modulus)),
        3..=4 => kept(Unrolled::<W, 4>::new(ring, modulus)),
        5..=8 if W::BITS == 32 => kept(Unrolled::<W, 8>::new(ring, modulus)),
        _ => return None,
    })
}
