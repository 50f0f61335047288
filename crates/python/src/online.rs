//! Products whose factors arrive a term at a time.

use fpseries::{OnlineConvolution as Online, SemiOnlineConvolution as SemiOnline};
use pyo3::prelude::*;

use crate::Object;
use crate::calls::exception;
use crate::numbers::residue;
use crate::residues::Residues;
use crate::terms::words;
use crate::width::{AnyRing, Either, Field, Long, Narrow, Wide, each, wraps};

/// A product of a `known` factor and one that arrives a term at a time.
///
/// The first `n` terms take O(n log^2 n) time.
///
/// >>> SemiOnlineConvolution([3, 1], mod=101).push(5)
/// 15
#[pyclass(module = "fpseries")]
pub struct SemiOnlineConvolution(
    Either<SemiOnline<Narrow>, SemiOnline<Wide>, SemiOnline<Long>, SemiOnline<Field>>,
);

wraps!(SemiOnlineConvolution, SemiOnline);

#[pymethods]
impl SemiOnlineConvolution {
    #[new]
    fn new(known: &Bound<PyAny>, r#mod: AnyRing) -> PyResult<Self> {
        each!(r#mod, ring => Ok(SemiOnline::new(ring, &words(ring, known)?).into()))
    }

    /// Takes term `n` of the other factor, and gives term `n` of the product.
    ///
    /// >>> product = SemiOnlineConvolution([1, 10], mod=101)
    /// >>> [product.push(2), product.push(3)]
    /// [2, 23]
    fn push<'py>(&mut self, term: &Object<'py>) -> PyResult<Object<'py>> {
        each!(&mut self.0, product => {
            let ring = product.modulus();
            ring.object(term.py(), product.push(residue(ring, term)?).map_err(exception)?)
        })
    }
}

/// A product of two factors that both arrive a term at a time.
///
/// The first `n` terms take O(n log^2 n) time.
///
/// >>> OnlineConvolution(mod=101).push(2, 3)
/// 6
#[pyclass(module = "fpseries")]
pub struct OnlineConvolution(Either<Online<Narrow>, Online<Wide>, Online<Long>, Online<Field>>);

wraps!(OnlineConvolution, Online);

#[pymethods]
impl OnlineConvolution {
    #[new]
    fn new(r#mod: AnyRing) -> Self {
        each!(r#mod, ring => Online::new(ring).into())
    }

    /// Takes term `n` of each factor, and gives term `n` of the product.
    ///
    /// >>> product = OnlineConvolution(mod=101)
    /// >>> [product.push(1, 2), product.push(10, 3)]
    /// [2, 23]
    fn push<'py>(&mut self, a: &Object<'py>, b: &Object) -> PyResult<Object<'py>> {
        each!(&mut self.0, product => {
            let ring = product.modulus();
            ring.object(a.py(), product.push(residue(ring, a)?, residue(ring, b)?).map_err(exception)?)
        })
    }
}
