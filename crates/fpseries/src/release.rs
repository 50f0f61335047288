//! Giving back the memory that threads keep between calls.

/// Frees the scratch memory and tables that this thread, and the library's workers, keep.
///
/// A thread keeps at most 128 MiB of scratch, 128 MiB of root tables and 48 MiB of factorials and
/// reciprocals, and for long moduli 64 MiB of matrices.
/// It frees them when it ends. Calling this is never needed for correctness.
///
/// # Examples
/// ```
/// use fpseries::Mod998244353 as P;
///
/// fpseries::convolve(P, &[1; 1000], &[1; 1000])?;
/// fpseries::release_memory();
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn release_memory() {
    crate::support::parallel::on_every_thread(|| {
        #[cfg(feature = "big")]
        crate::big::release();
        crate::transform::release();
        crate::support::scratch::release();
        crate::ntt::release();
        crate::scalar::release_tables();
    });
}
