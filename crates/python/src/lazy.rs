//! The lazy series classes.
//!
//! A system's lock is taken only without the GIL, since its holder may be waiting to call Python.

use std::cell::Cell;

use fpseries::{LazySeries as Inner, LazySystem as InnerSystem, MAX_LEN};
use pyo3::exceptions::{PyException, PyIndexError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyIterator, PySlice};
use pyo3::{IntoPyObjectExt, PyTraverseError, PyVisit};

use crate::Object;
use crate::calls::exception;
use crate::classes::{Handle, LazySeries, Poly, Series};
use crate::keeper::Keeper;
use crate::numbers::{Count, integer, residue, wrong_type};
use crate::operators::{Operator, apply, series_methods};
use crate::residues::Residues;
use crate::width::{AnyRing, each};

/// Terms are computed in batches, with a look for Ctrl-C after each.
const MIN_BATCH: usize = 1 << 14;
const MAX_BATCHES: usize = 64;
/// Terms that a repr computes.
const SHOWN: usize = 8;

thread_local! {
    /// What a termwise map raised, on its way out through the library.
    static RAISED: Cell<Option<PyErr>> = const { Cell::new(None) };
}

/// Evaluates a call that builds a lazy series.
macro_rules! derive {
    ($series:expr, $py:expr, $f:ident => $call:expr) => {
        each!(&$series.handle.0, $f => $series.build($py, $f, || Ok($call)))
    };
    ($series:expr, $py:expr, $function:ident) => {
        derive!($series, $py, f => f.$function())
    };
}

/// Makes lazy series modulo `mod` that may refer to each other, and holds their terms.
///
/// >>> LazySystem(mod=101).x().exp().to_series(3)
/// Series([1, 1, 51], mod=101, precision=3)
#[pyclass(frozen, module = "fpseries")]
pub struct LazySystem {
    x: LazySeries,
}

#[pymethods]
impl LazySystem {
    #[new]
    fn new(py: Python, r#mod: AnyRing) -> PyResult<Self> {
        let handle = each!(r#mod, ring => InnerSystem::new(ring).x().into());
        Ok(Self { x: LazySeries { handle, keeper: Py::new(py, Keeper::default())? } })
    }

    /// The modulus.
    #[getter(r#mod)]
    fn r#mod(&self) -> AnyRing {
        self.x.r#mod()
    }

    /// The variable.
    ///
    /// >>> LazySystem(mod=101).x().to_series(3)
    /// Series([0, 1, 0], mod=101, precision=3)
    fn x(&self, py: Python) -> LazySeries {
        self.x.sibling(py, self.x.handle.clone())
    }

    /// A series that `define` will give its meaning. Errors call it `name`.
    ///
    /// >>> f = LazySystem(mod=101).declare("f")
    /// >>> f.define(1 + 2 * f.mul_x_pow(1))
    /// >>> f[5]
    /// 32
    fn declare(&self, py: Python, name: &str) -> PyResult<LazySeries> {
        derive!(self.x, py, x => x.system().declare(name))
    }

    /// The series `f` with `f == equation(f)`.
    ///
    /// Its first `n` terms take O(n log^2 n) time.
    ///
    /// >>> system = LazySystem(mod=101)
    /// >>> system.solve("C", lambda c: 1 + system.x() * c * c)[5]
    /// 42
    fn solve<'py>(&self, name: &str, equation: &Object<'py>) -> PyResult<Bound<'py, LazySeries>> {
        let series = Bound::new(equation.py(), self.declare(equation.py(), name)?)?;
        series.get().define(&equation.call1((&series,))?)?;
        Ok(series)
    }

    /// A number, a polynomial or a truncated series, as a lazy series of this system.
    fn __call__(&self, value: &Object) -> PyResult<LazySeries> {
        // A lazy series stays in its own system, with its own keeper.
        let home = value.cast::<LazySeries>().map_or(&self.x, Bound::get);
        each!(&self.x.handle.0, x => Ok(home.sibling(value.py(), self.x.required(x, value)?)))
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        visit.call(&self.x.keeper)
    }

    fn __repr__(&self) -> String {
        format!("LazySystem(mod={})", self.r#mod())
    }
}

/// Where a method takes `own`, that is this series at its width.
impl LazySeries {
    /// Another series of this system.
    fn sibling(&self, py: Python, handle: impl Into<Handle>) -> Self {
        Self { handle: handle.into(), keeper: self.keeper.clone_ref(py) }
    }

    /// Runs `job` on this system.
    fn within<M: Residues, T: Send>(
        &self,
        py: Python,
        own: &Inner<M>,
        job: impl FnOnce() -> fpseries::Result<T> + Send,
    ) -> PyResult<T> {
        let _user = self.keeper.get().enter(py)?;
        // Asking for no terms fails inside a map of this system, where building would panic.
        let result = py.detach(|| own.to_series(0).and_then(|_| job()));
        result.map_err(|error| RAISED.take().unwrap_or_else(|| exception(error)))
    }

    fn build<M: Residues, T: Into<Handle> + Send>(
        &self,
        py: Python,
        own: &Inner<M>,
        job: impl FnOnce() -> fpseries::Result<T> + Send,
    ) -> PyResult<Self> {
        Ok(self.sibling(py, self.within(py, own, job)?))
    }

    /// Any series, a polynomial or a number, in this system; or else `None`.
    fn operand<M: Residues>(&self, own: &Inner<M>, value: &Object) -> PyResult<Option<Inner<M>>> {
        let (py, ring, system) = (value.py(), own.modulus(), own.system());
        if let Ok(lazy) = value.cast::<Self>().map(Bound::get) {
            return lazy
                .handle
                .0
                .matching(each!(&lazy.handle.0, g => g.modulus().any()), ring)
                .cloned()
                .map(Some);
        }
        if let Ok(series) = value.cast::<Series>() {
            let series = series.get().inner(ring)?;
            return self.within(py, own, || system.series(series)).map(Some);
        }
        Poly::operand(ring, value)?
            .map(|poly| self.within(py, own, || system.poly(&poly)))
            .transpose()
    }

    fn required<M: Residues>(&self, own: &Inner<M>, value: &Object) -> PyResult<Inner<M>> {
        self.operand(own, value)?
            .ok_or_else(|| wrong_type("a series, a polynomial or a number", value))
    }

    /// Computes most of the terms before `len`, unless that is past the limit.
    fn advance<M: Residues>(&self, py: Python, own: &Inner<M>, len: usize) -> PyResult<()> {
        if len > MAX_LEN {
            return Ok(());
        }
        let batch = MIN_BATCH.max(len / MAX_BATCHES);
        for index in (batch..len).step_by(batch) {
            self.within(py, own, || own.coefficient(index))?;
            py.check_signals()?;
        }
        Ok(())
    }

    /// The first terms, or the error that stands in for them. Ctrl-C is no such error.
    fn preview(&self, py: Python) -> PyResult<PyResult<Series>> {
        match self.to_series(py, Count(SHOWN)) {
            Err(error) if !error.is_instance_of::<PyException>(py) => Err(error),
            terms => Ok(terms),
        }
    }

    fn binary(
        &self,
        other: &Object,
        is_reflected: bool,
        operator: Operator,
    ) -> PyResult<Option<Self>> {
        each!(&self.handle.0, f => {
            let Some(g) = self.operand(f, other)? else { return Ok(None) };
            self.build(other.py(), f, || apply!(operator, is_reflected, f, &g)).map(Some)
        })
    }
}

series_methods! {
    impl LazySeries {
        /// The modulus.
        #[getter(r#mod)]
        fn r#mod(&self) -> AnyRing {
            each!(&self.handle.0, f => f.modulus().any())
        }

        /// Gives a declared series its definition, which may refer to it and to other declared
        /// ones.
        ///
        /// Raises ValueError if it has one already, or was not declared.
        ///
        /// >>> f = LazySystem(mod=101).declare("f")
        /// >>> f.define(1 + f.mul_x_pow(1) + f.mul_x_pow(2))
        /// >>> f[10]
        /// 89
        fn define(&self, definition: &Object) -> PyResult<()> {
            each!(&self.handle.0, f => {
                let g = self.required(f, definition)?;
                self.within(definition.py(), f, || f.define(&g))
            })
        }

        /// The first `precision` terms.
        ///
        /// It raises the errors of the operations that led to them.
        ///
        /// >>> LazySystem(mod=101).x().to_series(3)
        /// Series([0, 1, 0], mod=101, precision=3)
        fn to_series(&self, py: Python, precision: Count) -> PyResult<Series> {
            each!(&self.handle.0, f => {
                self.advance(py, f, precision.0)?;
                Ok(self.within(py, f, || f.to_series(precision.0))?.into())
            })
        }

        /// The composition `self(inner)`, for `inner` with no constant term.
        ///
        /// `c * x**k` as `inner` takes linear time.
        ///
        /// >>> x = LazySystem(mod=101).x()
        /// >>> (1 / (1 - x)).compose(x + x * x)[10]
        /// 89
        fn compose(&self, inner: &Object) -> PyResult<Self> {
            each!(&self.handle.0, f => {
                let g = self.required(f, inner)?;
                self.build(inner.py(), f, || f.compose(&g))
            })
        }

        /// The series whose term `k` is `function(k, self[k])`. The function must not use this
        /// system.
        ///
        /// >>> (1 / (1 - LazySystem(mod=101).x())).map(lambda k, term: k * term)[7]
        /// 7
        fn map(&self, function: &Object) -> PyResult<Self> {
            if !function.is_callable() {
                return Err(wrong_type("a function", function));
            }
            let (py, function) = (function.py(), self.keeper.get().keep(function));
            derive!(self, py, f => {
                let ring = f.modulus();
                f.try_map(move |index, term| {
                    let mapped = Python::attach(|py| {
                        residue(ring, &function.bind(py)?.call1((index, ring.object(py, term)?))?)
                    });
                    mapped.map_err(|error| {
                        RAISED.set(Some(error));
                        fpseries::Error::InvalidArgument("a termwise map raised an exception")
                    })
                })
            })
        }

        fn __neg__(&self, py: Python) -> PyResult<Self> {
            derive!(self, py, f => -f)
        }

        fn __getitem__<'py>(&self, key: &Object<'py>) -> PyResult<Object<'py>> {
            let py = key.py();
            let position = |value: &Object| match integer(value)? < 0.into() {
                true => Err(PyIndexError::new_err("a lazy series has no end to count from")),
                false => Ok(value.extract::<Count>()?.0),
            };
            if !key.is_instance_of::<PySlice>() {
                let index = position(key)?;
                return each!(&self.handle.0, f => {
                    self.advance(py, f, index)?;
                    f.modulus().object(py, self.within(py, f, || f.coefficient(index))?)
                });
            }
            let start = key.getattr("start")?;
            let stop = key.getattr("stop")?;
            let step = key.getattr("step")?;
            if stop.is_none() || (!step.is_none() && step.lt(0)?) {
                return Err(PyValueError::new_err(
                    "a slice of a lazy series needs an end, and a positive step",
                ));
            }
            (!start.is_none()).then(|| position(&start)).transpose()?;
            self.to_series(py, Count(position(&stop)?))?.into_bound_py_any(py)?.get_item(key)
        }

        fn __iter__<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyIterator>> {
            let indices = this.py().import("itertools")?.call_method0("count")?;
            let terms = (this.getattr("__getitem__")?, indices);
            this.py().import("builtins")?.call_method1("map", terms)?.try_iter()
        }

        fn __contains__(&self, _value: &Object) -> PyResult<bool> {
            Err(PyTypeError::new_err("a search of a lazy series might never end"))
        }

        fn __repr__(&self, py: Python) -> PyResult<String> {
            let terms = self.preview(py)?.map(|terms| terms.__str__());
            let terms = terms.unwrap_or_else(|error| error.value(py).to_string());
            Ok(format!("<LazySeries mod {}: {terms}>", self.r#mod()))
        }

        fn _repr_latex_(&self, py: Python) -> PyResult<Option<String>> {
            Ok(self.preview(py)?.ok().map(|terms| terms._repr_latex_()))
        }

        fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
            visit.call(&self.keeper)
        }
    }
    functions by derive {
        /// The derivative.
        ///
        /// >>> (LazySystem(mod=101).x() ** 3).diff()[2]
        /// 3
        diff,
    }
}
