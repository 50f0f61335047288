//! The elements of finite fields, and what stands for one.

use fpseries::{Field, FieldNumber, Limbs, Residue};
use fpseries_expr::{Integer, Natural, Rational};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyInt;

use crate::Object;
use crate::calls::{equality, exception, run};
use crate::classes::Poly;
use crate::finite;
use crate::galois::{GF, over_prime};
use crate::int::Int;
use crate::numbers::{exponent, integer, try_rational};
use crate::operators::{Operator, apply, or_not_implemented};
use crate::residues::{Residues, Role};
use crate::width::{AnyRing, mismatch};

/// An element of a `GF`, which makes it. `int` gives its number.
///
/// Operators take elements of the same field, and integers strictly between `-p` and `p` or fractions of them. A larger
/// one is refused, since it could mean a multiple of 1 or the element of that number.
///
/// >>> a = GF(3, 2).generator
/// >>> (a + 2) / a, int(a + 2)
/// (2 + 2*a, 5)
#[pyclass(frozen, module = "fpseries")]
pub struct FieldElement(pub Residue<Field>);

impl FieldElement {
    pub fn of(field: Field, number: FieldNumber) -> Self {
        Self(Residue::from_words(field, &[number]).swap_remove(0))
    }

    fn number(&self) -> FieldNumber {
        self.0.clone().value()
    }

    fn operand(&self, other: &Object) -> PyResult<Option<Residue<Field>>> {
        let field = self.field().0;
        Ok(field.read(other, Role::Operand)?.map(|number| Self::of(field, number).0))
    }

    fn binary(
        &self,
        other: &Object,
        is_reflected: bool,
        operator: Operator,
    ) -> PyResult<Py<PyAny>> {
        let result =
            self.operand(other)?.map(|operand| apply!(operator, is_reflected, &self.0, &operand));
        or_not_implemented(other.py(), result.transpose().map_err(exception)?.map(Self))
    }
}

#[pymethods]
impl FieldElement {
    /// The field.
    #[getter]
    fn field(&self) -> GF {
        GF(self.0.clone().modulus())
    }

    /// The `k` coefficients of `1, a, a**2, ...`.
    ///
    /// >>> GF(3, 4)(19).coordinates()
    /// [1, 0, 2, 0]
    fn coordinates(&self) -> Vec<Int> {
        self.0.coordinates().into_iter().map(Int::from).collect()
    }

    /// The inverse. Raises NotInvertibleError for zero.
    ///
    /// >>> GF(2, 3).generator.inv()
    /// 1 + a^2
    fn inv(&self) -> PyResult<Self> {
        self.0.clone().inv().map(Self).map_err(exception)
    }

    /// The square root with the smaller number. Raises ValueError if there is none.
    ///
    /// >>> GF(3, 2)(-1).sqrt()
    /// 1 + a
    fn sqrt(&self, py: Python) -> PyResult<Self> {
        run(py, || self.0.clone().sqrt()).map(Self)
    }

    /// The power `p**times`. A negative count undoes it.
    ///
    /// >>> GF(3, 2).generator.frobenius()
    /// 1 + 2*a
    #[pyo3(signature = (times=None))]
    fn frobenius(&self, py: Python, times: Option<&Object>) -> PyResult<Self> {
        let times = times.map_or(Ok(Integer::ONE), integer)? % self.field().0.degree() as i64;
        run(py, || Ok(Self(self.0.frobenius(times))))
    }

    /// The sum of the `k` conjugates, as a residue modulo `p`.
    ///
    /// >>> GF(7, 2, modulus=[1, 0, 1])("2 + 3*a").trace()
    /// 4
    fn trace(&self) -> Int {
        self.0.trace().value().into()
    }

    /// The product of the `k` conjugates, as a residue modulo `p`.
    ///
    /// >>> GF(7, 2, modulus=[1, 0, 1])("2 + 3*a").norm()
    /// 6
    fn norm(&self) -> Int {
        self.0.norm().value().into()
    }

    /// The monic polynomial modulo `p` of least degree that has this root.
    ///
    /// >>> (GF(2, 4).generator ** 5).minpoly()
    /// Poly([1, 1, 1], mod=2)
    fn minpoly(&self, py: Python) -> PyResult<Poly> {
        over_prime(&py.detach(|| self.0.minpoly()))
    }

    fn __add__(&self, other: &Object) -> PyResult<Py<PyAny>> {
        self.binary(other, false, Operator::Add)
    }

    fn __radd__(&self, other: &Object) -> PyResult<Py<PyAny>> {
        self.binary(other, true, Operator::Add)
    }

    fn __sub__(&self, other: &Object) -> PyResult<Py<PyAny>> {
        self.binary(other, false, Operator::Sub)
    }

    fn __rsub__(&self, other: &Object) -> PyResult<Py<PyAny>> {
        self.binary(other, true, Operator::Sub)
    }

    fn __mul__(&self, other: &Object) -> PyResult<Py<PyAny>> {
        self.binary(other, false, Operator::Mul)
    }

    fn __rmul__(&self, other: &Object) -> PyResult<Py<PyAny>> {
        self.binary(other, true, Operator::Mul)
    }

    fn __truediv__(&self, other: &Object) -> PyResult<Py<PyAny>> {
        self.binary(other, false, Operator::Div)
    }

    fn __rtruediv__(&self, other: &Object) -> PyResult<Py<PyAny>> {
        self.binary(other, true, Operator::Div)
    }

    fn __pow__(&self, power: &Object, modulus: Option<&Object>) -> PyResult<Self> {
        if modulus.is_some() {
            return Err(PyTypeError::new_err("an element has no power modulo another"));
        }
        let (py, power) = (power.py(), exponent(power)?);
        run(py, || self.0.clone().pow(power)).map(Self)
    }

    fn __neg__(&self) -> Self {
        Self(-&self.0)
    }

    fn __pos__(this: Bound<Self>) -> Bound<Self> {
        this
    }

    fn __int__(&self) -> Int {
        self.number().into()
    }

    fn __bool__(&self) -> bool {
        self.number() != 0
    }

    fn __eq__(&self, other: &Object) -> PyResult<Py<PyAny>> {
        let outcome = self.operand(other).map(|operand| operand.map(|operand| operand == self.0));
        or_not_implemented(
            other.py(),
            outcome.transpose().map(|outcome| equality(other, outcome)).transpose()?,
        )
    }

    fn __hash__(&self) -> u64 {
        finite::hash(self.field().0, &[self.number()])
    }

    fn __repr__(&self) -> String {
        self.0.to_string()
    }

    fn __reduce__(&self) -> (GF, (Int,)) {
        (self.field(), (self.__int__(),))
    }
}

/// The element that an integer stands for. A negative one is that multiple of 1.
pub fn of_integer(field: Field, value: Integer, role: Role) -> PyResult<FieldNumber> {
    let (prime, order) = (Integer::from(field.prime()), Integer::from(field.order()));
    if -&prime < value && value < *(if role == Role::Listed { &order } else { &prime }) {
        let number = if value < Integer::ZERO { value + prime } else { value };
        return Ok((&number.into_parts().1).into());
    }
    let shown = i128::try_from(&value).map_or("a long integer".into(), |small| small.to_string());
    Err(PyValueError::new_err(match role {
        Role::Listed => format!("{shown} is not the number of an element of {}", GF(field)),
        Role::Operand if field.degree() == 1 => {
            format!("in {}, {shown} is out of range: write n % p", GF(field))
        }
        Role::Operand => format!(
            "in {}, {shown} could mean an integer or the number of an element: write n % p, or field(n)",
            GF(field)
        ),
    }))
}

impl Residues for Field {
    const PICKLE_VERSION: u32 = 3;
    const WORD_MAX: u64 = u64::MAX;

    fn any(self) -> AnyRing {
        AnyRing::Field(self)
    }

    fn natural(self) -> Natural {
        self.order()
    }

    fn object(self, py: Python<'_>, number: FieldNumber) -> PyResult<Object<'_>> {
        FieldElement::of(self, number).into_bound_py_any(py)
    }

    fn is_integer(self, number: &FieldNumber) -> bool {
        Natural::from(number) < self.prime()
    }

    fn read(self, value: &Object, role: Role) -> PyResult<Option<FieldNumber>> {
        if let Ok(element) = value.cast_exact::<FieldElement>().map(Bound::get) {
            let GF(own) = element.field();
            return if own == self {
                Ok(Some(element.number()))
            } else {
                Err(mismatch(self.any(), own.any()))
            };
        }
        let Some(number) = try_rational(value)? else { return Ok(None) };
        if value.is_instance_of::<PyInt>() || value.hasattr("__index__")? {
            return of_integer(self, number.into_parts().0, role).map(Some);
        }
        // The numerator is as doubtful as an operand: a list with 7/2 would hardly mean the number 7 by 7.
        of_integer(self, number.numerator().clone(), Role::Operand)?;
        self.of_rational(number).map(Some)
    }

    fn check_array(self, integers: impl Iterator<Item = i128>) -> PyResult<()> {
        let ends =
            integers.fold([0, 0], |[least, most], value| [least.min(value), most.max(value)]);
        ends.into_iter().try_for_each(|end| of_integer(self, end.into(), Role::Listed).map(drop))
    }

    fn truncated(word: u64) -> FieldNumber {
        word.into()
    }

    fn of_small(self, value: i128) -> FieldNumber {
        u128::try_from(value).map_or_else(|_| Residue::new(self, value).value(), FieldNumber::from)
    }

    fn of_rational(self, value: Rational) -> PyResult<FieldNumber> {
        let (above, below) = value.into_parts();
        let part = |part: Integer| {
            of_integer(self, part % self.prime(), Role::Operand)
                .map(|number| FieldElement::of(self, number).0)
        };
        part(above)?.checked_div(&part(below.into())?).map(Residue::value).map_err(exception)
    }

    fn bytes(self) -> usize {
        Limbs::from(self.order()).bits().div_ceil(8)
    }

    fn of_bytes(self, bytes: &[u8]) -> Option<FieldNumber> {
        Some(Natural::from_le_bytes(bytes))
            .filter(|number| *number < self.order())
            .map(|number| (&number).into())
    }
}
