//! Modular composition, after Brent and Kung, "Fast algorithms for manipulating formal power series"
//! (1978).
//!
//! With `h = Σ Hⱼ·x^(jm)` in blocks of `m` terms, `h(g) = Σ Hⱼ(g)·(g^m)^j`. The `Hⱼ(g)` are one
//! product of matrices, and Horner's rule does the rest.

use super::quotient::{Multiplier, Quotient};
use crate::Result;
use crate::domain::{Element, Quadratic};
use crate::kernels::matrix::Matrix;
use crate::support::memory::zeros;
use crate::support::tuning::COMPOSED_BLOCKS;

/// A remainder `g` that is ready to be substituted, modulo a polynomial that is not constant.
pub(crate) struct Composer<T: Element> {
    /// `g^i` in row `i < m`.
    powers: Matrix<T>,
    /// `g^m`.
    step: Multiplier<T>,
}

impl<T: Element> Composer<T> {
    /// For about `uses` outer polynomials of `len` terms, which take `m + uses·len/m` products.
    pub(crate) fn new(quotient: &Quotient<T>, g: &[T], len: usize, uses: usize) -> Result<Self> {
        let (d, len) = (quotient.degree(), len.max(1));
        let blocks = len.div_ceil(len.saturating_mul(uses).isqrt() + 1);
        let m = len.div_ceil(blocks).min(quotient.table_rows()).max(1);
        let mut powers = Matrix::new(m, d);
        let multiplier = quotient.multiplier(g, m);
        powers.set_row(0, &[T::ONE]);
        let mut power = g.to_vec();
        for i in 1..m {
            powers.set_row(i, &power);
            if i + 1 < len {
                power = quotient.mul_by(&power, &multiplier)?;
            }
        }
        Ok(Self { powers, step: quotient.multiplier(&power, (len.div_ceil(m) - 1) * uses) })
    }

    /// The remainder of `outer(g)`, for at most as many terms as were planned.
    pub(crate) fn apply(&self, quotient: &Quotient<T>, outer: &[T]) -> Result<Vec<T>> {
        let (d, m, mut value) = (quotient.degree(), self.powers.height(), Vec::new());
        for batch in outer.chunks(COMPOSED_BLOCKS.get() * m).rev() {
            let mut blocks = zeros(batch.len().div_ceil(m) * d);
            quotient.ring.add_matrix_product(batch, &self.powers, &mut blocks);
            for block in blocks.chunks(d).rev() {
                if !value.is_empty() {
                    value = quotient.mul_by(&value, &self.step)?;
                }
                value = quotient.sum(block, &value);
            }
        }
        Ok(value)
    }
}

impl<T: Element> Quotient<T> {
    /// The remainder of `outer(inner)`, for a remainder `inner`.
    pub(crate) fn compose(&self, outer: &[T], inner: &[T]) -> Result<Vec<T>> {
        if self.degree() == 0 {
            return Ok(Vec::new());
        }
        Composer::new(self, inner, outer.len(), 1)?.apply(self, outer)
    }
}
