//! Linear recurrences, and the classic counting sequences.

use fpseries::sequence::{self, Recurrence as Inner};
use pyo3::prelude::*;
use pyo3::types::PyType;

use crate::Object;
use crate::calls::run;
use crate::classes::Poly;
use crate::finite::list_repr;
use crate::numbers::{Count, exponent};
use crate::pickle::{Pickle, pickle, unpickle};
use crate::residues::Residues;
use crate::terms::{collect, to_list, words};
use crate::width::{AnyRing, Either, Field, Long, Narrow, Wide, each, each_integer, wraps};

/// The sequence with `a[i] = c[0]*a[i-1] + ... + c[d-1]*a[i-d]` after `d` initial terms.
///
/// >>> Recurrence([0, 1], [1, 1], mod=1000).terms(0, 6)
/// [0, 1, 1, 2, 3, 5]
#[pyclass(frozen, eq, hash, module = "fpseries.sequence")]
#[derive(PartialEq, Hash)]
pub struct Recurrence(Either<Inner<Narrow>, Inner<Wide>, Inner<Long>, Inner<Field>>);

wraps!(Recurrence, Inner);

#[pymethods]
impl Recurrence {
    #[new]
    fn new(initial: &Object, coefficients: &Object, r#mod: AnyRing) -> PyResult<Self> {
        each!(r#mod, ring => {
            let (terms, weights) = (words(ring, initial)?, words(ring, coefficients)?);
            Ok(run(initial.py(), || Inner::new(ring, &terms, &weights))?.into())
        })
    }

    /// The shortest recurrence that `terms` obey.
    ///
    /// Takes O(n log^2 n) time. It is the only one of its order if there are twice as many terms.
    ///
    /// >>> Recurrence.guess([0, 1, 2, 5, 12, 29], mod=101).coefficients()
    /// [2, 1]
    #[staticmethod]
    fn guess(terms: &Object, r#mod: AnyRing) -> PyResult<Self> {
        each!(r#mod, ring => {
            let known = words(ring, terms)?;
            Ok(run(terms.py(), || Inner::guess(ring, &known))?.into())
        })
    }

    /// The sequence whose generating function is `numerator / denominator`.
    ///
    /// Raises NotInvertibleError unless the denominator starts with a unit.
    ///
    /// >>> Recurrence.from_fraction(Poly([1], mod=101), Poly([1, -3], mod=101)).nth(4)
    /// 81
    #[staticmethod]
    fn from_fraction(numerator: &Object, denominator: &Poly) -> PyResult<Self> {
        each!(&denominator.0, below => {
            let above = Poly::required(below.modulus(), numerator)?;
            Ok(run(numerator.py(), || Inner::from_fraction(&above, below))?.into())
        })
    }

    /// The numerator and denominator of the generating function.
    ///
    /// >>> Recurrence([3], [2], mod=101).to_fraction()
    /// (Poly([3], mod=101), Poly([1, 99], mod=101))
    fn to_fraction(&self, py: Python) -> PyResult<(Poly, Poly)> {
        each!(&self.0, sequence => {
            run(py, || sequence.to_fraction()).map(|(p, q)| (p.into(), q.into()))
        })
    }

    /// The modulus.
    #[getter(r#mod)]
    fn r#mod(&self) -> AnyRing {
        each!(&self.0, sequence => sequence.modulus().any())
    }

    /// The initial terms.
    ///
    /// >>> Recurrence([0, 1], [1, 1], mod=1000).initial()
    /// [0, 1]
    fn initial<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        each!(&self.0, sequence => to_list(py, sequence.modulus(), sequence.initial()))
    }

    /// The coefficients, the one of the latest term first.
    ///
    /// >>> Recurrence.guess([3, 6, 12], mod=101).coefficients()
    /// [2]
    fn coefficients<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        each!(&self.0, sequence => to_list(py, sequence.modulus(), sequence.coefficients()))
    }

    /// The term at an index of any size.
    ///
    /// Takes two products for each bit of the index.
    ///
    /// >>> Recurrence([0, 1], [1, 1], mod=1000).nth(10**18)
    /// 875
    fn nth<'py>(&self, index: &Object<'py>) -> PyResult<Object<'py>> {
        let position = exponent(index)?;
        each!(&self.0, sequence => sequence.modulus().object(index.py(), run(index.py(), || sequence.nth(position))?))
    }

    /// `count` consecutive terms, from an index of any size.
    ///
    /// >>> Recurrence([0, 1], [1, 1], mod=1000).terms(10, 3)
    /// [55, 89, 144]
    fn terms<'py>(&self, start: &Object<'py>, count: Count) -> PyResult<Object<'py>> {
        let (py, start) = (start.py(), exponent(start)?);
        each!(&self.0, sequence => to_list(py, sequence.modulus(), &run(py, || sequence.terms(start, count.0))?))
    }

    fn __repr__(&self) -> String {
        each!(&self.0, sequence => {
            let [initial, coefficients] =
                [sequence.initial(), sequence.coefficients()].map(list_repr);
            format!("Recurrence({initial}, {coefficients}, mod={})", self.r#mod())
        })
    }

    /// The residues are the initial terms, and then as many coefficients.
    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Pickle<'py>> {
        each!(&self.0, sequence => {
            let both = [sequence.initial(), sequence.coefficients()].concat();
            pickle(py.get_type::<Self>(), sequence.modulus(), &both)
        })
    }

    #[classmethod]
    fn _unpickle(
        _class: &Bound<PyType>,
        py: Python,
        version: u32,
        r#mod: AnyRing,
        data: &[u8],
    ) -> PyResult<Self> {
        each!(r#mod, ring => {
            let both = unpickle(version, ring, data)?;
            let (initial, coefficients) = both.split_at(both.len() / 2);
            Ok(run(py, || Inner::new(ring, initial, coefficients))?.into())
        })
    }
}

macro_rules! counting {
    ($($(#[$doc:meta])* $name:ident($($count:ident),+);)*) => {$(
        $(#[$doc])*
        #[pyfunction]
        pub fn $name(py: Python<'_>, $($count: Count,)+ r#mod: AnyRing) -> PyResult<Object<'_>> {
            each_integer!(r#mod, ring => to_list(py, ring, &run(py, || sequence::$name(ring, $($count.0),+))?))
        }
    )*};
}

counting! {
    /// The first `count` Bell numbers.
    ///
    /// Takes O(n log n) time, or O(n log^2 n) if `mod` has a small factor.
    ///
    /// >>> bell(6, mod=101)
    /// [1, 1, 2, 5, 15, 52]
    bell(count);
    /// The first `count` Bernoulli numbers, of which the second is -1/2.
    ///
    /// Takes O(n log n) time. Raises NotInvertibleError if `mod` has a factor up to `count`.
    ///
    /// >>> bernoulli(3, mod=101)
    /// [1, 50, 17]
    bernoulli(count);
    /// The numbers of partitions of `0, 1, ..., count - 1`.
    ///
    /// Takes O(n log n) time.
    ///
    /// >>> partitions(7, mod=101)
    /// [1, 1, 2, 3, 5, 7, 11]
    partitions(count);
    /// The signed Stirling numbers of the first kind `s(n, k)`, for `k` from 0 to `n`.
    ///
    /// Takes O(n log n) time, or O(n log^2 n) if `mod` has a small factor.
    ///
    /// >>> stirling1_row(3, mod=101)
    /// [0, 2, 98, 1]
    stirling1_row(n);
    /// The Stirling numbers of the second kind `S(n, k)`, for `k` from 0 to `n`.
    ///
    /// Takes O(n log n) time, or O(n log^2 n) if `mod` has a small factor.
    ///
    /// >>> stirling2_row(4, mod=101)
    /// [0, 1, 7, 6, 1]
    stirling2_row(n);
    /// The signed Stirling numbers of the first kind `s(n, k)`, for `n < count`.
    ///
    /// Takes O(n log n) time, or O(n log^2 n) if `mod` has a small factor.
    ///
    /// >>> stirling1_column(2, 5, mod=101)
    /// [0, 0, 1, 98, 11]
    stirling1_column(k, count);
    /// The Stirling numbers of the second kind `S(n, k)`, for `n < count`.
    ///
    /// Takes O(n log n) time, or O(n log^2 n) if `mod` has a small factor.
    ///
    /// >>> stirling2_column(2, 6, mod=101)
    /// [0, 0, 1, 3, 7, 15]
    stirling2_column(k, count);
}

/// For each total below `count`, the number of subsets of `items` with that sum.
///
/// Takes O(n log n) time. If `mod` has a factor below `count`, each item takes linear time.
///
/// >>> subset_sums([1, 1, 2], 5, mod=101)
/// [1, 2, 2, 2, 1]
#[pyfunction]
pub fn subset_sums<'py>(
    items: &Object<'py>,
    count: Count,
    r#mod: AnyRing,
) -> PyResult<Object<'py>> {
    let (py, items) = (items.py(), collect(items, |item| Ok(item.extract::<Count>()?.0))?);
    each_integer!(r#mod, ring => to_list(py, ring, &run(py, || sequence::subset_sums(ring, &items, count.0))?))
}
