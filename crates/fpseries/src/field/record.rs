//! All that is worked out once for a field, and the choice among its forms.

use super::binary::Binary;
use super::carrier::Carried;
use super::extension::{Coordinates, Extension};
use super::number::FieldNumber;
use super::radix::Digit;
use super::sums::Sums;
use super::tables::Tables;
use super::unrolled::{DEGREE_MAX, Unrolled};
use crate::binary::Bits;
use crate::domain::Algebra;
use crate::modular::Ring;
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
        match degree {
            _ if prime == 2 => {
                let binary = kept(Binary::new(&Bits::pack(&terms)));
                (self.binary, self.sums, self.carried) = (Some(binary), binary, binary);
                self.weight = if binary.words == 1 { 8 } else { 16 * (3 * binary.cost(1)).isqrt() };
            }
            ..=2 => self.sums = kept(Unrolled::<2>::new(ring, &terms)),
            3..=4 => self.sums = kept(Unrolled::<4>::new(ring, &terms)),
            5..=DEGREE_MAX => self.sums = kept(Unrolled::<DEGREE_MAX>::new(ring, &terms)),
            _ => {}
        }
        if self.order <= Tables::ORDER_MAX.into() {
            let tables = kept(Tables::new(prime as u32, degree as u32, self.sums));
            self.tables = Some(tables);
            if prime > 2 {
                (self.sums, self.weight) = (tables, 16);
            }
        }
    }
}
