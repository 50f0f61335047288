//! Which objects hold a sequence of numbers, and in what order. Iteration alone would give the
//! keys of a mapping, the labels of a table, and a `poly1d` from its highest degree.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyFrozenSet, PyIterator, PyList, PySet, PyString, PyTuple};

use crate::Object;
use crate::arrays::imported;
use crate::calls::unless_unsuited;
use crate::classes::LazySeries;
use crate::numbers::wrong_type;

/// The items, lowest degree first, and their number if it is known, or else zero.
pub fn items<'py>(values: &Object<'py>) -> PyResult<(Bound<'py, PyIterator>, usize)> {
    let is_plain =
        values.is_exact_instance_of::<PyList>() || values.is_exact_instance_of::<PyTuple>();
    let ordered = if is_plain { values.clone() } else { in_order(values)? };
    let items = unless_unsuited(values.py(), ordered.try_iter())?
        .ok_or_else(|| wrong_type("a sequence of numbers", values))?;
    Ok((items, unless_unsuited(values.py(), ordered.len())?.unwrap_or(0)))
}

fn in_order<'py>(values: &Object<'py>) -> PyResult<Object<'py>> {
    let refused = |advice: &str| {
        let name = values.get_type().name()?;
        Err(PyTypeError::new_err(format!("expected a sequence of numbers, not {name}: {advice}")))
    };
    if values.is_instance_of::<PySet>()
        || values.is_instance_of::<PyFrozenSet>()
        || values.is_instance_of::<PyString>()
        || values.is_instance_of::<LazySeries>()
    {
        return Err(wrong_type("a finite sequence of numbers", values));
    }
    if is_instance(values, "numpy", "poly1d")? {
        let coefficients = values.getattr("coeffs")?.call_method0("tolist")?;
        return coefficients.call_method0("reverse").map(|_| coefficients);
    }
    if is_instance(values, "numpy.polynomial._polybase", "ABCPolyBase")? && !is_in_powers(values)? {
        return refused("its coefficients are not those of the powers of x");
    }
    let is_flat = values.getattr_opt("ndim")?.map(|dimensions| dimensions.eq(1)).transpose()?;
    if is_flat == Some(false) || (is_flat.is_none() && values.hasattr("columns")?) {
        return refused("pass one row or column");
    }
    // A column of pandas has keys too, but iterates over its values.
    let has_keys = is_flat.is_none() && values.hasattr("keys")? && values.hasattr("items")?;
    if has_keys || is_instance(values, "collections.abc", "Mapping")? {
        return refused("list the values of a mapping in order, with its zeros");
    }
    Ok(values.clone())
}

/// Whether one of `numpy.polynomial`'s series has the ordinary basis, and an unscaled variable.
fn is_in_powers(series: &Object) -> PyResult<bool> {
    Ok(is_instance(series, "numpy.polynomial", "Polynomial")?
        && series.call_method0("mapparms")?.eq((0, 1))?)
}

fn is_instance(value: &Object, module: &str, class: &str) -> PyResult<bool> {
    let Some(module) = imported(value.py(), module)? else { return Ok(false) };
    module.getattr_opt(class)?.map_or(Ok(false), |class| value.is_instance(&class))
}
