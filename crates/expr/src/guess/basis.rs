//! Polynomials that combine some sequences to zero. Beckermann and Labahn, "A uniform approach for the
//! fast computation of matrix-type Padé approximants" (1994).

use crate::Result;
use crate::modulo::{Modulo, Number, Residues};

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
    pub polynomials: Vec<Residues>,
    /// The terms at the end that came out zero, though they took no part in finding it.
    pub spare: usize,
    degree: usize,
    terms: Residues,
}

/// The combination with the most terms to spare. Before turn `t`, the rows are a basis of least degree for
/// those whose first `t` terms are zero.
pub(super) fn best_combination(
    ring: Modulo,
    sequences: Vec<Residues>,
    variable: Variable,
) -> Result<Option<Combination>> {
    let (count, len) = (sequences.len(), sequences[0].len());
    let row = |(i, terms)| Combination {
        polynomials: (0..count).map(|j| ring.list([ring.word((i == j).into())])).collect(),
        spare: len,
        degree: 0,
        terms,
    };
    let mut rows: Vec<_> = sequences.into_iter().enumerate().map(row).collect();
    for t in 0..len {
        let Some(at) = (0..count)
            .filter(|&i| rows[i].terms.get(t) != Number::ZERO)
            .min_by_key(|&i| rows[i].degree)
        else {
            continue;
        };
        let pivot = rows[at].clone();
        let minus_inverse = ring.negative(&ring.inverse(&pivot.terms.get(t))?);
        for (i, row) in
            rows.iter_mut().enumerate().filter(|(_, row)| row.terms.get(t) != Number::ZERO)
        {
            row.spare = len - 1 - t;
            if i == at {
                row.raise(ring, variable, t);
            } else {
                row.add_multiple(ring, &ring.product(&row.terms.get(t), &minus_inverse), &pivot);
            }
        }
    }
    Ok(rows.into_iter().max_by_key(|row| (row.spare, std::cmp::Reverse(row.degree))))
}

impl Combination {
    fn add_multiple(&mut self, ring: Modulo, factor: &Number, other: &Self) {
        ring.add_multiple(&mut self.terms, 0, 1, factor, &other.terms);
        for (total, part) in self.polynomials.iter_mut().zip(&other.polynomials) {
            total.resize(total.len().max(part.len()));
            ring.add_multiple(total, 0, 1, factor, part);
        }
    }

    /// Multiplies by the linear factor that makes term `t` zero.
    fn raise(&mut self, ring: Modulo, variable: Variable, t: usize) {
        let root = match variable {
            Variable::X => {
                self.terms.truncate(self.terms.len() - 1);
                self.terms.prepend_zeros(1);
                0
            }
            Variable::Index(first) => {
                ring.mul_by_indices(&mut self.terms, &ring.signed(-(t as i64)));
                (first + t) as i64
            }
        };
        for polynomial in &mut self.polynomials {
            let old = polynomial.clone();
            polynomial.prepend_zeros(1);
            ring.add_multiple(polynomial, 0, 1, &ring.signed(-root), &old);
        }
        self.degree += 1;
    }
}
