//! What the Python objects of one lazy system share.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::{PyTraverseError, PyVisit};

use crate::Object;
use crate::fork::{User, Users};

/// Locked only under the GIL, and never across a call to Python.
#[derive(Clone, Default)]
struct Functions(Arc<Mutex<Vec<Py<PyAny>>>>);

impl Functions {
    fn lock(&self) -> MutexGuard<'_, Vec<Py<PyAny>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Owns the functions of a system's maps, where the cycle collector can see them. Every handle to
/// the system refers to its keeper, so they live as long as they can be called.
#[pyclass(frozen, module = "fpseries")]
#[derive(Default)]
pub struct Keeper {
    functions: Functions,
    users: Users,
}

/// The way to one of a keeper's functions, which adds no reference to it.
pub struct Kept {
    functions: Functions,
    index: usize,
}

impl Keeper {
    pub fn keep(&self, function: &Object) -> Kept {
        let mut functions = self.functions.lock();
        functions.push(function.clone().unbind());
        Kept { functions: self.functions.clone(), index: functions.len() - 1 }
    }

    pub fn enter(&self, py: Python) -> PyResult<User<'_>> {
        self.users.enter(py).ok_or_else(|| {
            PyRuntimeError::new_err(
                "this lazy system was in use when the process was forked: build it again here",
            )
        })
    }
}

#[pymethods]
impl Keeper {
    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        self.functions.lock().iter().try_for_each(|function| visit.call(function))
    }

    fn __clear__(&self) {
        // Dropping a function may run Python, so the lock is released first.
        let functions = std::mem::take(&mut *self.functions.lock());
        drop(functions);
    }
}

impl Kept {
    pub fn bind<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        let function = self.functions.lock().get(self.index).map(|kept| kept.bind(py).clone());
        function.ok_or_else(|| PyRuntimeError::new_err("this lazy system has been collected"))
    }
}
