//! The choice of an instruction set, made once in a process.

use std::sync::LazyLock;

use crate::support::tuning::WIDEST_VECTORS_MIN;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Portable,
    /// Plain arrays of twice the width, which show that no kernel assumes one. One architecture is enough for that.
    #[cfg(all(test, target_arch = "x86_64"))]
    WidePortable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(fpseries_avx512)]
    Avx512,
    #[cfg(target_arch = "aarch64")]
    Neon,
}

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Backend(Kind);

static CHOSEN: LazyLock<Backend> = LazyLock::new(|| {
    let (available, wanted) = (Backend::available(), std::env::var_os("FPSERIES_BACKEND"));
    let named = available.iter().find(|(name, _)| wanted.as_deref() == Some(name.as_ref()));
    named.unwrap_or(&available[available.len() - 1]).1
});

#[cfg(test)]
thread_local! {
    /// What this thread uses in place of the process's choice.
    pub(crate) static FORCED: std::cell::Cell<Option<Backend>> = const { std::cell::Cell::new(None) };
}

impl Backend {
    /// Each with its name, the best last.
    pub(crate) fn available() -> Vec<(&'static str, Self)> {
        [
            ("portable", Kind::Portable, true),
            #[cfg(all(test, target_arch = "x86_64"))]
            ("wide portable", Kind::WidePortable, true),
            #[cfg(target_arch = "x86_64")]
            ("avx2", Kind::Avx2, super::avx2::is_supported()),
            #[cfg(fpseries_avx512)]
            ("avx512", Kind::Avx512, super::avx2::is_supported() && super::avx512::is_supported()),
            #[cfg(target_arch = "aarch64")]
            ("neon", Kind::Neon, std::arch::is_aarch64_feature_detected!("neon")),
        ]
        .into_iter()
        .filter_map(|(name, kind, is_supported)| is_supported.then_some((name, Self(kind))))
        .collect()
    }

    #[inline]
    pub(crate) fn best() -> Self {
        #[cfg(test)]
        if let Some(forced) = FORCED.get() {
            return forced;
        }
        *CHOSEN
    }

    /// The best for work on `len` words.
    #[inline]
    pub(crate) fn for_len(len: usize) -> Self {
        if len < WIDEST_VECTORS_MIN.get() { Self::best().halved() } else { Self::best() }
    }

    /// The next set down, if this one's vectors fill a cache line.
    #[inline]
    pub(crate) fn halved(self) -> Self {
        match self.0 {
            #[cfg(fpseries_avx512)]
            Kind::Avx512 => Self(Kind::Avx2),
            _ => self,
        }
    }

    #[inline]
    pub(crate) fn kind(self) -> Kind {
        self.0
    }
}

/// `dispatch!(backend, |S| body)` evaluates `body` with `S` as the back end's
/// [`InstructionSet`](super::InstructionSet), compiled for it.
///
/// The function that holds each copy is local to the caller, so a profile shows the caller's name.
macro_rules! dispatch {
    ($backend:expr, |$set:ident| $body:expr) => {
        match $backend.kind() {
            crate::simd::Kind::Portable => {
                #[inline(never)]
                fn portable<R>(kernel: impl FnOnce() -> R) -> R {
                    kernel()
                }
                #[allow(dead_code)]
                type $set = crate::simd::portable::Portable<8, 4>;
                portable(
                    #[inline(always)]
                    || $body,
                )
            }
            #[cfg(all(test, target_arch = "x86_64"))]
            crate::simd::Kind::WidePortable => {
                #[inline(never)]
                fn wide_portable<R>(kernel: impl FnOnce() -> R) -> R {
                    kernel()
                }
                #[allow(dead_code)]
                type $set = crate::simd::portable::Portable<16, 8>;
                wide_portable(
                    #[inline(always)]
                    || $body,
                )
            }
            #[cfg(target_arch = "x86_64")]
            crate::simd::Kind::Avx2 => {
                #[target_feature(enable = "avx2,fma")]
                fn avx2<R>(kernel: impl FnOnce() -> R) -> R {
                    kernel()
                }
                #[allow(dead_code)]
                type $set = crate::simd::avx2::Avx2;
                let kernel = crate::simd::identity(
                    #[inline(always)]
                    || $body,
                );
                #[allow(unsafe_code)]
                // SAFETY: a `Backend` is one that the processor has.
                unsafe {
                    avx2(kernel)
                }
            }
            #[cfg(fpseries_avx512)]
            crate::simd::Kind::Avx512 => {
                #[target_feature(enable = "avx2,fma,avx512f,avx512vl,avx512ifma")]
                fn avx512<R>(kernel: impl FnOnce() -> R) -> R {
                    kernel()
                }
                #[allow(dead_code)]
                type $set = crate::simd::avx512::Avx512;
                let kernel = crate::simd::identity(
                    #[inline(always)]
                    || $body,
                );
                #[allow(unsafe_code)]
                // SAFETY: a `Backend` is one that the processor has.
                unsafe {
                    avx512(kernel)
                }
            }
            #[cfg(target_arch = "aarch64")]
            crate::simd::Kind::Neon => {
                #[inline(never)]
                fn neon<R>(kernel: impl FnOnce() -> R) -> R {
                    kernel()
                }
                #[allow(dead_code)]
                type $set = crate::simd::neon::Neon;
                neon(
                    #[inline(always)]
                    || $body,
                )
            }
        }
    };
}

pub(crate) use dispatch;

/// Lets a closure with an attribute be named, outside the `unsafe` block that runs it.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
#[inline(always)]
pub(crate) fn identity<R>(kernel: impl FnOnce() -> R) -> impl FnOnce() -> R {
    kernel
}
