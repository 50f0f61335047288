//! Linear combinations of slices of one length, whose factors are residues.

use super::context::{Ntt, with_lanes};
use super::family::{Family, Lanes};
use crate::simd::{map, update};
use crate::support::term::Term;

impl<F: Family> Ntt<F> {
    /// Multiplies loose words, and settles them.
    pub(crate) fn scale(&self, words: &mut [F::Word], factor: F::Word) {
        let factor = self.twiddle_of(factor);
        with_lanes!(self, |l| {
            let factor = factor.splat();
            map(
                words,
                #[inline(always)]
                |x| l.settle(l.mul(x, factor)),
            )
        });
    }

    /// Sets `out` to a multiple of loose words, settled.
    pub(crate) fn set_multiple(&self, out: &mut [F::Word], words: &[F::Word], factor: F::Word) {
        let factor = self.twiddle_of(factor);
        with_lanes!(self, |l| {
            let factor = factor.splat();
            update(
                out,
                words,
                words,
                #[inline(always)]
                |_, x, _| l.settle(l.mul(x, factor)),
            )
        });
    }

    /// Sets `out` to a multiple of the sum of tight words, settled.
    pub(crate) fn set_sum(&self, out: &mut [F::Word], [a, b]: [&[F::Word]; 2], factor: F::Word) {
        let factor = self.twiddle_of(factor);
        with_lanes!(self, |l| {
            let factor = factor.splat();
            update(
                out,
                a,
                b,
                #[inline(always)]
                |_, x, y| l.settle(l.mul(l.add(x, y), factor)),
            )
        });
    }

    /// Adds a multiple of loose words to others, which stay loose.
    pub(crate) fn add_multiple(&self, out: &mut [F::Word], words: &[F::Word], factor: F::Word) {
        if factor == F::Word::ONE {
            with_lanes!(self, |l| update(
                out,
                words,
                words,
                #[inline(always)]
                |sum, x, _| l.add(l.tighten(sum), l.tighten(x))
            ));
        } else if factor == self.ring().minus_one() {
            with_lanes!(self, |l| update(
                out,
                words,
                words,
                #[inline(always)]
                |sum, x, _| l.sub(l.tighten(sum), l.tighten(x))
            ));
        } else {
            let factor = self.twiddle_of(factor);
            with_lanes!(self, |l| {
                let factor = factor.splat();
                update(
                    out,
                    words,
                    words,
                    #[inline(always)]
                    |sum, x, _| l.add(l.tighten(sum), l.mul(x, factor)),
                )
            });
        }
    }

    /// Adds tight words to others, which stay tight.
    pub(super) fn add_tight(&self, out: &mut [F::Word], words: &[F::Word]) {
        with_lanes!(self, |l| update(
            out,
            words,
            words,
            #[inline(always)]
            |sum, x, _| l.tighten(l.add(sum, x))
        ));
    }

    /// Sets `out` to a multiple of loose words, as integers.
    pub(super) fn set_integers(&self, out: &mut [F::Word], words: &[F::Word], factor: F::Word) {
        let factor = self.twiddle_of(factor);
        with_lanes!(self, |l| {
            let factor = factor.splat();
            update(
                out,
                words,
                words,
                #[inline(always)]
                |_, x, _| l.to_integers(l.mul(x, factor)),
            )
        });
    }

    /// Adds a multiple of integers to others.
    pub(super) fn add_integers(&self, out: &mut [F::Word], integers: &[F::Word], factor: F::Word) {
        let factor = self.twiddle_of(factor);
        with_lanes!(self, |l| {
            let factor = factor.splat();
            update(
                out,
                integers,
                integers,
                #[inline(always)]
                |sum, x, _| {
                    l.to_integers(
                        l.tighten(l.add(l.of_integers(sum), l.mul(l.of_integers(x), factor))),
                    )
                },
            )
        });
    }

    /// From loose words to residues as integers.
    pub(crate) fn to_integers(&self, words: &mut [F::Word]) {
        with_lanes!(self, |l| map(
            words,
            #[inline(always)]
            |x| l.to_integers(l.tighten(x))
        ));
    }

    /// From residues as integers to loose words.
    pub(crate) fn of_integers(&self, words: &mut [F::Word]) {
        if !F::HOLDS_INTEGERS {
            with_lanes!(self, |l| map(
                words,
                #[inline(always)]
                |x| l.of_integers(x)
            ));
        }
    }
}
