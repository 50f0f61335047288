//! Recurrences with polynomial coefficients, and factorials.

use fpseries::sequence::{self, Holonomic as Inner};
use fpseries_expr::Natural;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::Object;
use crate::calls::run;
use crate::finite::list_repr;
use crate::int::{Int, widened};
use crate::numbers::{Count, natural, residue};
use crate::residues::Residues;
use crate::terms::{collect, to_list, words};
use crate::width::{AnyRing, Either, Field, Long, Narrow, Wide, each, each_integer, wraps};

/// The sequence with `c[0](n)*a[n] + c[1](n)*a[n-1] + ... == 0` after its initial terms.
///
/// Each `c[i]` is a polynomial in `n`, lowest degree first. Terms before `a[0]` are zero.
///
/// >>> Holonomic([1], [[1, 1], [2, -4]], mod=101).terms(0, 6)
/// [1, 1, 2, 5, 14, 42]
#[pyclass(frozen, eq, hash, module = "fpseries.sequence")]
#[derive(PartialEq, Hash)]
pub struct Holonomic(Either<Inner<Narrow>, Inner<Wide>, Inner<Long>, Inner<Field>>);

wraps!(Holonomic, Inner);

#[pymethods]
impl Holonomic {
    #[new]
    fn new(initial: &Object, coefficients: &Object, r#mod: AnyRing) -> PyResult<Self> {
        each!(r#mod, ring => {
            let terms = words(ring, initial)?;
            let polynomials = collect(coefficients, |c| Ok(fpseries::Poly::new(ring, words(ring, c)?)))?;
            Ok(run(initial.py(), || Inner::new(ring, &terms, &polynomials))?.into())
        })
    }

    /// The modulus.
    #[getter(r#mod)]
    fn r#mod(&self) -> AnyRing {
        each!(&self.0, sequence => sequence.modulus().any())
    }

    /// The initial terms.
    ///
    /// >>> Holonomic([1], [[1], [0, -1]], mod=101).initial()
    /// [1]
    fn initial<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        each!(&self.0, sequence => to_list(py, sequence.modulus(), sequence.initial()))
    }

    /// The coefficients of each polynomial.
    ///
    /// >>> Holonomic([1], [[1], [0, -1]], mod=101).coefficients()
    /// [[1], [0, 100]]
    fn coefficients<'py>(&self, py: Python<'py>) -> PyResult<Vec<Object<'py>>> {
        each!(&self.0, sequence => {
            sequence.coefficients().iter().map(|c| to_list(py, c.modulus(), c.coefficients())).collect()
        })
    }

    /// The term at an index, in about the square root of that many steps.
    ///
    /// Raises NotInvertibleError at the first index where `c[0]` is not a unit.
    ///
    /// >>> Holonomic([1], [[1], [0, -1]], mod=101).nth(100)
    /// 100
    fn nth<'py>(&self, py: Python<'py>, index: Count) -> PyResult<Object<'py>> {
        each!(&self.0, sequence => sequence.modulus().object(py, run(py, || sequence.nth(index.0 as u64))?))
    }

    /// `count` consecutive terms.
    ///
    /// The first costs and fails as `nth` does, and the rest take linear time.
    ///
    /// >>> Holonomic([1], [[1], [0, -1]], mod=101).terms(2, 3)
    /// [2, 6, 24]
    fn terms<'py>(&self, py: Python<'py>, start: Count, count: Count) -> PyResult<Object<'py>> {
        each!(&self.0, sequence => to_list(py, sequence.modulus(), &run(py, || sequence.terms(start.0 as u64, count.0))?))
    }

    fn __repr__(&self) -> String {
        each!(&self.0, sequence => {
            let coefficients: Vec<_> = sequence.coefficients().iter().map(|c| list_repr(c.coefficients())).collect();
            format!("Holonomic({}, [{}], mod={})", list_repr(sequence.initial()), coefficients.join(", "), self.r#mod())
        })
    }

    /// A pickle is a call of the constructor, whose arguments never change.
    fn __getnewargs__<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Object<'py>, Vec<Object<'py>>, AnyRing)> {
        Ok((self.initial(py)?, self.coefficients(py)?, self.r#mod()))
    }
}

fn factorials_in<M: Residues>(
    py: Python,
    ring: M,
    numbers: &[Natural],
) -> PyResult<Vec<M::Element>> {
    let modulus = ring.natural();
    let too_long = |_| PyValueError::new_err("the index of a factorial is past the limit of 2^64");
    // From the modulus on a factorial is zero, however long the number.
    let short: Vec<_> = numbers
        .iter()
        .map(|k| if *k < modulus { k.try_into().map_err(too_long) } else { Ok(0) })
        .collect::<PyResult<_>>()?;
    let values = run(py, || sequence::factorials(ring, &short))?;
    let or_zero =
        |(value, k): (M::Element, &Natural)| if *k < modulus { value } else { ring.of_small(0) };
    Ok(values.into_iter().zip(numbers).map(or_zero).collect())
}

/// `k!`, in about the square root of `k` steps.
///
/// >>> factorial(10, mod=998244353)
/// 3628800
#[pyfunction]
pub fn factorial(py: Python, k: &Object, r#mod: AnyRing) -> PyResult<Int> {
    each_integer!(r#mod, ring => Ok(widened(factorials_in(py, ring, &[natural(k)?])?.remove(0))))
}

/// The factorial of each number.
///
/// `q` of them up to `k` take about `sqrt(q*k)` steps.
///
/// >>> factorials([6, 0, 7], mod=1000)
/// [720, 1, 40]
#[pyfunction]
pub fn factorials<'py>(numbers: &Object<'py>, r#mod: AnyRing) -> PyResult<Object<'py>> {
    let (py, numbers) = (numbers.py(), collect(numbers, natural)?);
    each_integer!(r#mod, ring => to_list(py, ring, &factorials_in(py, ring, &numbers)?))
}

/// `sum(r**i * f(i) for i in range(n))`, for the polynomial `f` whose values at 0, 1, ... are `samples`.
///
/// Without `n`, it is the sum over all `i`, as a rational function of `r`.
///
/// Takes linear time in the samples. Raises NotInvertibleError unless the numbers up to their count
/// are units, and each of `r` and `1 - r` is a unit or zero.
///
/// >>> geometric_sum(2, [0, 1], mod=101, n=4)
/// 34
#[pyfunction]
#[pyo3(signature = (r, samples, r#mod, n=None))]
pub fn geometric_sum<'py>(
    r: &Object<'py>,
    samples: &Object,
    r#mod: AnyRing,
    n: Option<u64>,
) -> PyResult<Object<'py>> {
    each!(r#mod, ring => {
        let (ratio, samples) = (residue(ring, r)?, words(ring, samples)?);
        let sum = run(r.py(), || match n {
            Some(n) => sequence::geometric_sum(ring, ratio, &samples, n),
            None => sequence::geometric_sum_limit(ring, ratio, &samples),
        });
        ring.object(r.py(), sum?)
    })
}
