//! What can be done without leaving the transform, where the modulus is itself the prime.
//!
//! With several primes a product's values are those of the product over the integers, which must be
//! reduced before it is multiplied again. With one they can be kept, and since a transform is the
//! first half of the next longer one, only the other half has to travel up the tree and down again.

use super::engine::{Engine, Itself, Primes};
use super::spectrum::{Pair, Spectrum, common_size};
use crate::modular::{Sealed, Words, WordsMut};
use crate::ntt::{FORWARD, Family, INVERSE, Layout, Nodes, Ntt};
use crate::support::parallel::{by_columns, for_chunks};
use crate::support::parts::halves;
use crate::support::scratch::{Bytes, Scratch};

/// The [`Plan`](crate::domain::Plan) describes each of these.
pub(crate) trait Direct: Engine {
    fn sum_and_double(&self, pairs: &[Pair], known: Words, terms: Option<WordsMut>) -> Spectrum;
    fn upper_half(&self, pairs: &[Pair]) -> Spectrum;
    fn upper_halves(&self, shared: &Spectrum, factors: [&Spectrum; 2]) -> [Spectrum; 2];
    /// What [`Direct::upper_halves`] leaves out, or `None` if the layout does not allow it.
    fn omitted_factor(&self) -> Option<u64>;
    fn parts_of_sum(&self, pairs: &[Pair], width: usize, known: Words) -> [Spectrum; 2];
    fn upper_rows(&self, sums: [&[Pair]; 2], width: usize) -> Spectrum;
}

impl<F: Family> Direct for Primes<F, Itself> {
    /// Node 0 is the product as it stands. Node 1 is its remainder by `x^size + 1`.
    fn sum_and_double(&self, pairs: &[Pair], known: Words, terms: Option<WordsMut>) -> Spectrum {
        let (ntt, size) = (self.ntt(), common_size(pairs));
        let mut words = Bytes::new(2 * size * size_of::<F::Word>());
        let [old, fresh] = halves(words.words_mut());
        self.pointwise(0, pairs, fresh, 0);
        ntt.set_multiple(old, fresh, ntt.prime().radix);
        ntt.ascend(fresh, Nodes::ROOT, &|_, _| {});
        ntt.scale(fresh, ntt.unscale(size));
        if let Some(terms) = terms {
            let mut integers = Scratch::copy_of(fresh);
            ntt.to_integers(&mut integers);
            terms.copy_from(&integers);
        }
        self.negate_wrapped(fresh, known);
        ntt.descend(fresh, Nodes::one(1), &|_, _| {});
        Spectrum::new(words, 2 * size, self.format)
    }

    /// For the product `low + x^h·high`, node 0 holds `low + high` and node 1 `low − high`. The second
    /// is moved to node 0, and then `high` is half their difference.
    fn upper_half(&self, pairs: &[Pair]) -> Spectrum {
        let (ntt, half) = (self.ntt(), common_size(pairs) / 2);
        let ring = ntt.ring();
        let minus_ungain = ring.neg(ntt.reciprocal(ntt.gain(half)));
        let halve = ring.mul(ntt.reciprocal(2), ntt.prime().radix);
        self.build(half, |_, words| {
            self.remainders(0, pairs, Nodes::one(1), words);
            ntt.descend(words, Nodes::ROOT, &|difference, offset| {
                let mut sum = Scratch::new(difference.len());
                self.pointwise(0, pairs, &mut sum, offset);
                ntt.add_multiple(&mut sum, difference, minus_ungain);
                ntt.set_multiple(difference, &sum, halve);
            });
        })
    }

    /// As [`Direct::upper_half`], but the difference is not halved and stays over the radix.
    fn upper_halves(&self, shared: &Spectrum, factors: [&Spectrum; 2]) -> [Spectrum; 2] {
        let (ntt, half) = (self.ntt(), shared.size / 2);
        let mut spectra = [(); 2].map(|()| self.build(half, |_, _| {}));
        let shared = shared.words(self.format, 0);
        let factors = factors.map(|factor| factor.words(self.format, 0));
        let multiply = |spectra: &mut [Spectrum; 2], node: usize, weight| {
            by_columns(
                spectra.each_mut().map(|spectrum| spectrum.words.words_mut()),
                &|out, at| {
                    let at = node * half + at;
                    ntt.multiply_both(
                        out,
                        factors.map(|words| &words[at..]),
                        &shared[at..],
                        weight,
                    );
                },
            );
        };
        multiply(&mut spectra, 1, None);
        for spectrum in &mut spectra {
            ntt.ascend(spectrum.words.words_mut(), Nodes::one(1), &|_, _| {});
            ntt.descend(spectrum.words.words_mut(), Nodes::ROOT, &|_, _| {});
        }
        multiply(&mut spectra, 0, Some(ntt.ring().neg(ntt.reciprocal(ntt.gain(half)))));
        spectra
    }

    fn omitted_factor(&self) -> Option<u64> {
        let ntt = self.ntt();
        let factor = ntt.ring().mul(ntt.reciprocal(2), ntt.prime().radix);
        (ntt.layout != Layout::Leaves).then_some(factor.wide())
    }

    /// The old values of `y` are kept. The product has twice the degree in `y`, so as many new ones
    /// are found through its rows.
    fn parts_of_sum(&self, pairs: &[Pair], width: usize, known: Words) -> [Spectrum; 2] {
        let (ntt, size) = (self.ntt(), common_size(pairs));
        let mut words = Scratch::new(size);
        let [old, new] = halves(&mut words);
        self.evaluated_rows(pairs, width, 1, old);
        // The top levels gain a factor of the number of rows.
        ntt.set_multiple(new, old, ntt.reciprocal(size / 2 / width));
        ntt.top_levels::<INVERSE>(new, 0, width);
        self.negate_wrapped(new, known);
        ntt.top_levels::<FORWARD>(new, 1, width);
        let pairs = words.as_chunks::<2>().0;
        [
            self.transform_rows(size, width / 2, &|at, out| {
                out.iter_mut().zip(&pairs[at..]).for_each(|(out, &[even, _])| *out = even)
            }),
            self.transform_rows(size, width / 2, &|at, out| {
                out.iter_mut().zip(&pairs[at..]).for_each(|(out, &[_, odd])| *out = odd)
            }),
        ]
    }

    /// As [`Direct::upper_half`], in `y`.
    fn upper_rows(&self, sums: [&[Pair]; 2], width: usize) -> Spectrum {
        let (ntt, size) = (self.ntt(), common_size(sums[0]));
        let [even, odd] = sums.map(|pairs| {
            let mut words = Scratch::new(size / 2);
            // The divisor is the half in `(sum − difference)/2`.
            self.evaluated_rows(pairs, width, 2, &mut words);
            let [sum, difference] = halves(&mut words);
            ntt.top_levels::<INVERSE>(difference, 1, width);
            ntt.top_levels::<FORWARD>(difference, 0, width);
            ntt.add_multiple(sum, difference, ntt.ring().neg(ntt.reciprocal(size / 4 / width)));
            words
        });
        self.transform_rows(size, 2 * width, &|at, out| {
            let pairs = even[at / 2..].iter().zip(&odd[at / 2..]);
            out.as_chunks_mut()
                .0
                .iter_mut()
                .zip(pairs)
                .for_each(|(out, (&even, &odd))| *out = [even, odd]);
        })
    }
}

impl<F: Family> Primes<F, Itself> {
    fn ntt(&self) -> &Ntt<F> {
        &self.transforms[0]
    }

    /// From loose `known + wrapped`, modulo `x^n − 1`, to `known − wrapped`, modulo `x^n + 1`.
    fn negate_wrapped(&self, words: &mut [F::Word], known: Words) {
        let (ntt, words) = (self.ntt(), &mut words[..known.len()]);
        if !words.is_empty() {
            ntt.to_integers(words);
            for (i, word) in words.iter_mut().enumerate() {
                let known = F::Word::from_low(known.get(i));
                *word = ntt.ring().sub(ntt.ring().add(known, known), *word);
            }
            ntt.of_integers(words);
        }
    }

    /// Sets `out` to `width` settled terms in `x` of `Σ a·b / divisor`, for each value of `y`. Where
    /// `y = c²`, a row `low + x^width·high` has the remainders `low ± c·high`, so `low` is half their sum.
    fn evaluated_rows(&self, pairs: &[Pair], width: usize, divisor: usize, out: &mut [F::Word]) {
        let ntt = self.ntt();
        let chunk = width.max(ntt.block_len() / 2).min(out.len());
        let factor = ntt.unscale(2 * width * divisor);
        for_chunks(out, chunk, |i, out| {
            let (mut nodes, count) = (Scratch::new(2 * chunk), 2 * chunk / width);
            self.remainders(0, pairs, Nodes { first: i * count, count }, &mut nodes);
            for (row, siblings) in out.chunks_mut(width).zip(nodes.chunks(2 * width)) {
                ntt.set_sum(row, siblings.split_at(width).into(), factor);
            }
        });
    }

    /// The transform, from `width` loose terms in `x` for each value of `y`, which `read` gives from
    /// an offset.
    fn transform_rows(
        &self,
        size: usize,
        width: usize,
        read: &(dyn Fn(usize, &mut [F::Word]) + Sync),
    ) -> Spectrum {
        let ntt = self.ntt();
        let chunk = (2 * width).max(ntt.block_len()).min(size);
        self.build(size, |_, words| {
            for_chunks(words, chunk, |i, words| {
                for (row, at) in words.chunks_mut(2 * width).zip((i * chunk / 2..).step_by(width)) {
                    let [left, right] = halves(row);
                    read(at, left);
                    // A row is its own remainder by both children.
                    right.copy_from_slice(left);
                }
                let count = chunk / width;
                ntt.descend(words, Nodes { first: i * count, count }, &|_, _| {});
            });
        })
    }
}
