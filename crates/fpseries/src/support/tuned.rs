//! The tuned paths. Each has a plain twin, which gives the same results at about the same complexity.
//!
//! The library always takes them all. The bundler gives them up from the top of the list, until a program
//! fits its judge, and the tests do the same. So a twin only runs with the paths above it given up too.
//!
//! To add one, list it by what it gains for its bytes, and put it first in the condition that chooses
//! it: `if tuned::name() && …`. A function that is just such a condition serves as well.

macro_rules! tuned_paths {
    ($($name:ident: $description:literal,)*) => {
        /// The function that guards each tuned path, and what it is, the least valuable first.
        pub const TUNED_PATHS: &[(&str, &str)] = &[$((stringify!($name), $description)),*];

        #[cfg(test)]
        #[allow(non_camel_case_types)]
        enum Place {
            $($name),*
        }

        $(#[inline(always)]
        pub(crate) fn $name() -> bool {
            #[cfg(test)]
            if (Place::$name as usize) < GIVEN_UP.get() {
                return false;
            }
            true
        })*
    };
}

tuned_paths! {
    short_operands: "special code for the shortest operands",
    prefetches: "asking for memory early",
    fused_passes: "the fused top levels of long transforms",
    wide_primes: "transforms modulo 50-bit primes",
    bits: "polynomials modulo 2 as bits",
    composition_rows: "the first steps of composition, by rows",
    truncated_transforms: "transforms of lengths between powers of two",
    modulus_tables: "tables for polynomial moduli of low degree",
    cosets: "the search for roots by cosets",
    fused_products: "products that stay in the cache",
    kept_plans: "plans that are kept between calls",
    shared_transforms: "steps that do not leave the transform",
    pipelines: "pipelined butterflies",
    point_values: "transforms down to point values",
    vector_kernels: "vectors for linear and quadratic work",
    factors_by_roots: "linear factors from the search for roots",
    huge_pages: "huge pages, and buffers that are staggered within them",
    sparse_operands: "recurrences for series with few terms",
    graeffe_roots: "the search for roots by Graeffe's method",
}

#[cfg(test)]
thread_local! {
    /// How many of the paths this thread does without.
    pub(crate) static GIVEN_UP: std::cell::Cell<usize> = const { std::cell::Cell::new(0) };
}
