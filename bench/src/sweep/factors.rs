//! Lists of factors, ours and FLINT's, as answers.

use std::mem::MaybeUninit;

use flint3_sys::*;
use fpseries::{Factorization, Poly, Ring, Word};

use super::answer::Answer;

/// An `nmod_poly_factor`.
pub struct Factors(nmod_poly_factor_struct);

impl Factors {
    /// A fresh list, as `operation` leaves it.
    pub fn output(operation: impl FnOnce(*mut nmod_poly_factor_struct)) -> Self {
        let mut raw = MaybeUninit::uninit();
        // SAFETY: FLINT initialises the structure before anything else uses it.
        let mut list = unsafe {
            nmod_poly_factor_init(raw.as_mut_ptr());
            raw.assume_init()
        };
        operation(&mut list);
        Self(list)
    }
}

impl Drop for Factors {
    fn drop(&mut self) {
        // SAFETY: the list is initialised, and is not used again.
        unsafe { nmod_poly_factor_clear(&mut self.0) }
    }
}

fn sorted(lists: impl Iterator<Item = Vec<u64>>) -> Vec<Vec<u64>> {
    let mut lists: Vec<_> = lists.collect();
    lists.sort();
    lists
}

/// Each factor is its multiplicity and then its terms.
impl Answer for Factors {
    fn lists(self) -> Vec<Vec<u64>> {
        // SAFETY: the list holds `num` polynomials and exponents.
        sorted((0..self.0.num as usize).map(|i| unsafe {
            let poly = &*self.0.p.add(i);
            let terms = std::slice::from_raw_parts(poly.coeffs, poly.length as usize);
            [&[*self.0.exp.add(i) as u64], terms].concat()
        }))
    }
}

impl<W: Word> Answer for Factorization<Ring<W>> {
    fn lists(self) -> Vec<Vec<u64>> {
        sorted(self.factors.into_iter().map(|(f, k)| [vec![k as u64], f.lists().concat()].concat()))
    }
}

/// The parts of a distinct-degree factorisation, each of which FLINT lists once.
pub struct Parts<W: Word>(pub Vec<(Poly<Ring<W>>, usize)>);

impl<W: Word> Answer for Parts<W> {
    fn lists(self) -> Vec<Vec<u64>> {
        sorted(self.0.into_iter().map(|(f, _)| [vec![1], f.lists().concat()].concat()))
    }
}

/// A prime and roots modulo it, which FLINT lists as linear factors.
pub struct Roots<W>(pub u64, pub Vec<W>);

impl<W: Word> Answer for Roots<W> {
    fn lists(self) -> Vec<Vec<u64>> {
        sorted(self.1.into_iter().map(|root| vec![1, (self.0 - root.into()) % self.0, 1]))
    }
}
