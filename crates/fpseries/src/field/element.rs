//! What only the elements of an extension field have.

use super::handle::Field;
use super::number::FieldNumber;
use crate::domain::Algebra;
use crate::support::terms::resized;
use crate::{Poly, Residue};

impl Residue<Field> {
    /// The `k` coefficients of `1, a, a², …`.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(fpseries::Field::new(3, 4)?.element(19)?.coordinates(), [1, 0, 2, 0]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[must_use]
    pub fn coordinates(&self) -> Vec<FieldNumber> {
        resized(&self.modulus.0.coordinates.coordinates(&self.value), self.modulus.degree())
    }

    /// The power `p^times`. A negative count undoes it.
    ///
    /// # Examples
    /// ```
    /// let a = fpseries::Field::new(3, 5)?.generator();
    /// assert_eq!(a.frobenius(2).to_string(), a.pow(9)?.to_string());
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn frobenius(&self, times: i64) -> Self {
        let field = self.modulus;
        let exponent = field.prime().pow(times.rem_euclid(field.degree() as i64) as usize);
        Self::of_word(field, field.pow_magnitude(&self.value, &exponent.into()))
    }

    /// The sum of the `k` conjugates, which lies in the prime field.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(fpseries::Field::with_modulus(7, [1, 0, 1])?.element(2 + 3 * 7)?.trace().value(), 4);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn trace(&self) -> Self {
        Self::of_word(self.modulus, self.modulus.0.coordinates.trace(&self.value))
    }

    /// The product of the `k` conjugates, which lies in the prime field.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(fpseries::Field::with_modulus(7, [1, 0, 1])?.element(2 + 3 * 7)?.norm().value(), 6);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn norm(&self) -> Self {
        Self::of_word(self.modulus, self.modulus.0.coordinates.norm(&self.value))
    }

    /// The monic polynomial of least degree that has this root, and whose coefficients lie in the prime field.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(fpseries::Field::new(2, 4)?.generator().pow(5)?.minpoly().to_string(), "1 + x + x^2");
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[doc(alias = "minimal_polynomial")]
    pub fn minpoly(&self) -> Poly<Field> {
        Poly::from_reduced(self.modulus, self.modulus.0.coordinates.minpoly(&self.value))
    }
}
