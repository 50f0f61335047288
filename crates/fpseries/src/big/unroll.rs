//! Loops whose every turn is compiled apart, so that the loops within have constant lengths.

/// Calls `step` on `0..len`. If `UNROLL`, `len` is a constant of at most 20.
#[inline(always)]
pub(super) fn each<const UNROLL: bool>(len: usize, mut step: impl FnMut(usize)) {
    macro_rules! steps {
        ($($i:literal)*) => {{ $(if $i < len { step($i) })* }};
    }
    if UNROLL {
        debug_assert!(len <= 20);
        steps!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19);
    } else {
        for i in 0..len {
            step(i);
        }
    }
}
