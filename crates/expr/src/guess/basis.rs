//! Polynomials that combine some sequences to zero. Beckermann and Labahn, "A uniform approach for the
//! fast computation of matrix-type Padé approximants" (1994).

use fpseries::internal::{negative, product, sum};
use fpseries::{Modulus, Residue, Ring};

use crate::Result;

/// How the variable of the polynomials acts on a sequence.
#[derive(Clone, Copy)]
pub(super) enum Variable {
    /// It shifts a series.
    X,
    /// It multiplies by the index, which starts at this one.
    Index(usize),
}

/// A polynomial for each sequence.
#[derive(Clone)]
pub(super) struct Combination {
    pub polynomials: Vec<Vec<u64>>,
    /// The terms at the end that came out zero, though they took no part in finding it.
    pub spare: usize,
    degree: usize,
    terms: Vec<u64>,
}

/// The combination with the most terms to spare. Before turn `t`, the rows are a basis of least degree for
/// those whose first `t` terms are zero.
pub(super) fn best_combination(
    ring: Ring,
    sequences: Vec<Vec<u64>>,
    variable: Variable,
) -> Result<Option<Combination>> {
    let (count, len) = (sequences.len(), sequences[0].len());
    let row = |(i, terms)| Combination {
        polynomials: (0..count).map(|j| vec![(i == j).into()]).collect(),
        spare: len,
        degree: 0,
        terms,
    };
    let mut rows: Vec<_> = sequences.into_iter().enumerate().map(row).collect();
    for t in 0..len {
        let Some(at) =
            (0..count).filter(|&i| rows[i].terms[t] != 0).min_by_key(|&i| rows[i].degree)
        else {
            continue;
        };
        let pivot = rows[at].clone();
        let minus_inverse = negative(ring, Residue::new(ring, pivot.terms[t]).inv()?.value());
        for (i, row) in rows.iter_mut().enumerate().filter(|(_, row)| row.terms[t] != 0) {
            row.spare = len - 1 - t;
            if i == at {
                row.raise(ring, variable, t);
            } else {
                row.add_multiple(ring, product(ring, row.terms[t], minus_inverse), &pivot, t);
            }
        }
    }
    Ok(rows.into_iter().max_by_key(|row| (row.spare, std::cmp::Reverse(row.degree))))
}

fn add_multiple(ring: Ring, total: &mut [u64], factor: u64, part: &[u64]) {
    total
        .iter_mut()
        .zip(part)
        .for_each(|(total, &part)| *total = sum(ring, *total, product(ring, factor, part)));
}

impl Combination {
    fn add_multiple(&mut self, ring: Ring, factor: u64, other: &Self, t: usize) {
        add_multiple(ring, &mut self.terms[t..], factor, &other.terms[t..]);
        for (total, part) in self.polynomials.iter_mut().zip(&other.polynomials) {
            total.resize(total.len().max(part.len()), 0);
            add_multiple(ring, total, factor, part);
        }
    }

    /// Multiplies by the linear factor that makes term `t` zero.
    fn raise(&mut self, ring: Ring, variable: Variable, t: usize) {
        let residue = |k: usize| (k as u128 % ring.value()) as u64;
        let root = match variable {
            Variable::X => {
                self.terms.pop();
                self.terms.insert(0, 0);
                0
            }
            Variable::Index(first) => {
                self.terms[t..]
                    .iter_mut()
                    .enumerate()
                    .for_each(|(k, term)| *term = product(ring, *term, residue(k)));
                residue(first + t)
            }
        };
        for polynomial in &mut self.polynomials {
            let old = polynomial.clone();
            polynomial.insert(0, 0);
            add_multiple(ring, polynomial, negative(ring, root), &old);
        }
        self.degree += 1;
    }
}
