//! Calling the library: without the GIL, and with its errors as exceptions.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use fpseries::Error;
use fpseries_expr::ErrorKind;
use pyo3::exceptions::{
    PyAttributeError, PyIndexError, PyMemoryError, PyNotImplementedError, PyOverflowError,
    PyRuntimeError, PyTypeError, PyValueError,
};
use pyo3::prelude::*;

use crate::int::Int;

pyo3::import_exception!(fpseries._errors, NotInvertibleError);

/// How often a waiting thread looks for Ctrl-C.
const POLL: Duration = Duration::from_millis(50);
const WORKER_STACK_BYTES: usize = 16 << 20;

pub fn exception(error: Error) -> PyErr {
    match error {
        Error::NotInvertible { factor, .. } => {
            NotInvertibleError::new_err((error.to_string(), factor))
        }
        Error::UnknownTerm { .. } => PyIndexError::new_err(error.to_string()),
        Error::Overflow { .. } => PyOverflowError::new_err(error.to_string()),
        _ => program_exception(&error.into(), ""),
    }
}

/// The evaluator's advice is worded for the command line.
pub fn reworded(message: &str) -> String {
    message.replace("--mod ", "mod=").replace("--rows ", "by=").replace("--from ", "start=")
}

pub fn program_exception(error: &fpseries_expr::Error, program: &str) -> PyErr {
    let message = reworded(&error.render(program));
    match error.kind() {
        ErrorKind::Division => {
            NotInvertibleError::new_err((message, error.factor().map(Int::from)))
        }
        ErrorKind::Unsupported => PyNotImplementedError::new_err(message),
        ErrorKind::OutOfMemory => PyMemoryError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}

/// `None` if the exception only says that an object does not suit the operation. Any other, such as
/// that of Ctrl-C, is passed on.
pub fn unless_unsuited<T>(py: Python, outcome: PyResult<T>) -> PyResult<Option<T>> {
    match outcome {
        Err(error)
            if error.is_instance_of::<PyTypeError>(py)
                || error.is_instance_of::<PyAttributeError>(py)
                || error.is_instance_of::<PyOverflowError>(py)
                || error.is_instance_of::<PyNotImplementedError>(py) =>
        {
            Ok(None)
        }
        outcome => outcome.map(Some),
    }
}

/// The outcome of a comparison. What cannot be converted, or has another modulus, is unequal.
pub fn equality(other: &Bound<PyAny>, outcome: PyResult<bool>) -> PyResult<bool> {
    let py = other.py();
    let is_plain = |error: &PyErr| error.get_type(py).is(py.get_type::<PyValueError>());
    match outcome {
        // Only a field refuses an integer or a numerator, which could mean two elements there. Neither answer would be
        // right.
        Err(error) if other.hasattr("__index__")? => Err(error),
        Err(error) if is_plain(&error) && other.hasattr("numerator")? => Err(error),
        Err(error) if error.is_instance_of::<PyValueError>(py) => Ok(false),
        outcome => Ok(unless_unsuited(py, outcome)?.unwrap_or(false)),
    }
}

/// Runs `job` while other Python threads run too.
pub fn run<T: Send>(py: Python, job: impl FnOnce() -> fpseries::Result<T> + Send) -> PyResult<T> {
    py.detach(job).map_err(exception)
}

/// Runs `job` on this thread, whose scratch memory it reuses, with a function to call now and then
/// that tells it to stop after Ctrl-C.
pub fn run_watchfully<T: Send>(
    py: Python,
    job: impl FnOnce(&mut dyn FnMut() -> ControlFlow<()>) -> T + Send,
) -> PyResult<T> {
    let (mut signals, mut last_look) = (Ok(()), Instant::now());
    let result = py.detach(|| {
        job(&mut || {
            if signals.is_ok() && last_look.elapsed() >= POLL {
                signals = Python::attach(|py| py.check_signals());
                last_look = Instant::now();
            }
            if signals.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })
    });
    signals.map(|()| result)
}

/// Runs `job` on a thread of its own, so that Ctrl-C returns at once. The job is then left to
/// finish, or to see from its flag that it was abandoned.
pub fn run_interruptibly<T: Send + 'static>(
    py: Python,
    job: impl FnOnce(&AtomicBool) -> T + Send + 'static,
) -> PyResult<T> {
    let ((sender, mut receiver), abandoned) = (channel(), Arc::new(AtomicBool::new(false)));
    let flag = abandoned.clone();
    let worker = std::thread::Builder::new().stack_size(WORKER_STACK_BYTES);
    worker.spawn(move || drop(sender.send(job(&flag))))?;
    loop {
        let receiver = &mut receiver;
        match py.detach(move || receiver.recv_timeout(POLL)) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Timeout) => {
                py.check_signals().inspect_err(|_| abandoned.store(true, Ordering::Relaxed))?;
            }
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err("the computation stopped unexpectedly"));
            }
        }
    }
}

pub fn check_len(len: usize) -> PyResult<()> {
    if len > fpseries::MAX_LEN {
        return Err(exception(Error::TooLong { len, limit: fpseries::MAX_LEN }));
    }
    Ok(())
}
