//! The native module of the `fpseries` Python package. It converts, and holds no mathematics.

// The docs are Python's, where `>>>` starts an example and not a quotation.
#![allow(clippy::doc_lazy_continuation)]

mod arrays;
mod calls;
mod classes;
mod containers;
mod convolutions;
mod element;
mod exact;
mod finite;
mod fork;
mod galois;
mod holonomic;
mod int;
mod keeper;
mod lazy;
mod numbers;
mod online;
mod operators;
mod pickle;
mod poly;
mod prepared;
mod products;
mod programs;
mod residues;
mod sequence;
mod series;
mod spare;
mod terms;
mod width;

type Object<'py> = pyo3::Bound<'py, pyo3::PyAny>;

// Arrays are read in place, and forks are noticed, on the strength of the GIL.
#[pyo3::pymodule(gil_used = true)]
mod _native {
    #[pymodule_export]
    use crate::classes::{LazySeries, Poly, Series};
    #[pymodule_export]
    use crate::convolutions::{
        and_convolve, cyclic_convolve, dirichlet_convolve, gcd_convolve, lcm_convolve,
        multiplicative_convolve, or_convolve, set_compose, set_exp, set_inv, set_log,
        set_power_projection, subset_convolve, xor_convolve,
    };
    #[pymodule_export]
    use crate::element::FieldElement;
    #[pymodule_export]
    use crate::galois::GF;
    #[pymodule_export]
    use crate::holonomic::{Holonomic, factorial, factorials, geometric_sum};
    #[pymodule_export]
    use crate::lazy::LazySystem;
    #[pymodule_export]
    use crate::numbers::{is_prime, primitive_root};
    #[pymodule_export]
    use crate::online::{OnlineConvolution, SemiOnlineConvolution};
    #[pymodule_export]
    use crate::prepared::{PointTree, PolyModulus, PreparedFactor};
    #[pymodule_export]
    use crate::products::{
        convolve, convolve_constacyclic, convolve_cyclic, convolve_falling, convolve_low,
        convolve_middle, correlate, falling_from_values, falling_to_values, inverse_ntt,
        multivariate_convolve, multivariate_inv, ntt, release_memory, shift_samples,
    };
    #[pymodule_export]
    use crate::programs::{explain_program, guess_program, nth, series, triangle};
    #[pymodule_export]
    use crate::sequence::{
        Recurrence, bell, bernoulli, partitions, stirling1_column, stirling1_row, stirling2_column,
        stirling2_row, subset_sums,
    };

    #[pymodule_export]
    #[allow(non_upper_case_globals)]
    const __version__: &str = env!("CARGO_PKG_VERSION");
}
