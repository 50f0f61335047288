//! The direction in which this thread rounds doubles.
//!
//! The bounds of the transform on doubles hold only if it is to nearest, and other code in the process
//! may have left it otherwise. No other processor than these two runs that transform.

/// While this lives, its thread rounds as it says. Then the thread's own mode comes back.
///
/// The compiler does not know that arithmetic depends on the mode. So what is computed under it must
/// pass through memory, or through [`std::hint::black_box`].
pub(crate) struct Rounding {
    /// The control register as it was, if it had to change.
    saved: Option<u32>,
}

impl Rounding {
    /// The two bits of the mode that Rust assumes.
    const NEAREST: u32 = 0;

    #[inline]
    pub(crate) fn to_nearest() -> Self {
        Self::new(Self::NEAREST)
    }

    #[inline]
    fn new(mode: u32) -> Self {
        let own = control::read();
        let wanted = own & !(0b11 << control::MODE_SHIFT) | mode << control::MODE_SHIFT;
        if wanted != own {
            control::write(wanted);
        }
        Self { saved: (wanted != own).then_some(own) }
    }
}

impl Drop for Rounding {
    #[inline]
    fn drop(&mut self) {
        if let Some(own) = self.saved {
            control::write(own);
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod control {
    use std::arch::asm;

    pub(super) const MODE_SHIFT: u32 = 13;

    #[inline]
    pub(super) fn read() -> u32 {
        let mut word = 0u32;
        // SAFETY: it stores the four bytes of MXCSR in `word`.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut word, options(nostack, preserves_flags)) };
        word
    }

    #[inline]
    pub(super) fn write(word: u32) {
        // SAFETY: `word` was read from MXCSR, and differs from that at most in its rounding mode.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const word, options(nostack)) };
    }
}

#[cfg(target_arch = "aarch64")]
#[allow(unsafe_code)]
mod control {
    use std::arch::asm;

    pub(super) const MODE_SHIFT: u32 = 22;

    /// The upper half of FPCR is reserved, and zero.
    #[inline]
    pub(super) fn read() -> u32 {
        let word: u64;
        // SAFETY: any program may read FPCR.
        unsafe { asm!("mrs {}, fpcr", out(reg) word, options(nostack, preserves_flags)) };
        word as u32
    }

    #[inline]
    pub(super) fn write(word: u32) {
        // SAFETY: `word` was read from FPCR, and differs from that at most in its rounding mode.
        unsafe { asm!("msr fpcr, {}", in(reg) u64::from(word), options(nostack, preserves_flags)) };
    }
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod control {
    pub(super) const MODE_SHIFT: u32 = 0;

    pub(super) fn read() -> u32 {
        0
    }

    pub(super) fn write(_word: u32) {}
}

#[cfg(all(test, any(target_arch = "x86_64", target_arch = "aarch64")))]
mod tests {
    use std::hint::black_box;

    use super::*;
    use crate::testing::{Rng, Setting, WIDE_NTT_PRIMES, plain_low, plain_product};
    use crate::{Ring, Series, convolve};

    /// Each mode rounds these in a way of its own.
    fn thirds() -> [u64; 3] {
        [1.0, -1.0, 5.0].map(|x: f64| black_box(black_box(x) / 3.0).to_bits())
    }

    #[test]
    fn products_are_right_in_every_mode_and_leave_it_as_it_was() {
        let (nearest, rng) = (thirds(), &mut Rng(1));
        for (setting, mode) in Setting::all().into_iter().flat_map(|s| [1, 2, 3].map(|m| (s, m))) {
            // The threads of a setting are fresh, so they build their tables in this mode.
            let _inherited = Rounding::new(mode);
            setting.run(|| {
                let _foreign = Rounding::new(mode);
                let before = thirds();
                for ring in [WIDE_NTT_PRIMES[2], (1 << 64) - 59].map(Ring::<u64>::of) {
                    let (a, b) = (rng.starting(ring, 1, 700), rng.terms(ring, 900));
                    assert_eq!(convolve(ring, &a, &b).unwrap(), plain_product(ring, &a, &b));
                    let inverse = Series::new(ring, &a[..], 700).unwrap().inv().unwrap();
                    let one = plain_low(ring, &a, inverse.coefficients(), 700);
                    assert_eq!(one, plain_low(ring, &[1], &[1], 700));
                }
                assert!(thirds() == before && before != nearest);
            });
        }
    }
}
