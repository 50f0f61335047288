//! Long products in characteristic 2, by the additive transform over GF(2^64).
//!
//! An element is cut into `c` chunks of 32 bits, whose products are then never reduced there, and is given `2c − 1`
//! places. That field itself needs no chunks.
//!
//! The transform gives whole products, and not those modulo `x^size − 1`, so how long it must be depends on the other
//! factor. A spectrum therefore keeps its words, and is transformed when a product first needs it.

use std::sync::{Arc, Mutex, PoisonError};

use super::binary::Binary;
use super::carrier::{Carried, FieldCarrier, Places, Transforms};
use super::number::FieldNumber;
use super::sums::Sums;
use crate::Result;
use crate::binary::TAIL;
use crate::binary::additive::{self, LEAF};
use crate::binary::words::add;
use crate::ntt::Layout;
use crate::simd::{Carryless, carryless};
use crate::support::limits::{MAX_TRANSFORM, check_limit};
use crate::support::local::Local;
use crate::support::scratch::Scratch;
use crate::support::term::Term;
use crate::support::terms::trimmed;
use crate::transform::{Pair, Spectrum, common_size};

/// A transform is lengthened to a multiple of its power of two over this, so that it serves like products too.
const LENGTH_STEPS: usize = 32;

struct Chunks {
    field: &'static Binary,
    places: Places,
}

struct Operand {
    words: Scratch<u64>,
    /// The words up to the last term that is not zero, and its fellows if they are interleaved.
    len: usize,
    /// The longest transform so far, and its length.
    values: Mutex<Option<(Arc<Scratch<u64>>, usize)>>,
}

impl Operand {
    fn values(&self, width: usize, len: usize) -> Arc<Scratch<u64>> {
        let kept = || self.values.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((values, _)) = kept().as_ref().filter(|(_, known)| *known >= len) {
            return values.clone();
        }
        let values = Arc::new(additive::forward(&self.words[..self.len], width, len));
        *kept() = Some((values.clone(), len));
        values
    }
}

impl Binary {
    fn stride(&self) -> usize {
        if self.degree == 64 && self.tail == [TAIL] { 1 } else { 2 * self.degree.div_ceil(32) - 1 }
    }

    /// Sets `out` to the terms from `start` on of a square modulo `x^size − 1`, which has no cross terms.
    pub(super) fn square(
        &self,
        terms: &[FieldNumber],
        size: usize,
        start: usize,
        out: &mut [FieldNumber],
    ) {
        out.fill(FieldNumber::ZERO);
        carryless!(|C| for (i, term) in terms.iter().enumerate() {
            match out.get_mut(((2 * i) & (size - 1)).wrapping_sub(start)) {
                Some(out) if self.words == 1 => {
                    let square = C::sum([(term.word(), term.word())].into_iter());
                    *out = (out.word() ^ self.reduce_word::<C>(square)).into();
                }
                Some(out) => *out = self.sum_onto(out, &[(term, term)]),
                None => {}
            }
        })
    }
}

impl Carried for Binary {
    fn carrier(&'static self, size: usize, _: usize, layout: Layout) -> Result<FieldCarrier> {
        check_limit(size, MAX_TRANSFORM)?;
        Ok(FieldCarrier(Arc::new(Chunks {
            field: self,
            places: Places::new(self.stride(), layout),
        })))
    }

    fn cost(&self, _: usize) -> usize {
        4 * self.stride()
    }
}

impl Chunks {
    /// Sets `out` to the elements whose places these are.
    #[inline(always)]
    fn gather<C: Carryless>(&self, words: &[u64], out: &mut [FieldNumber]) {
        let (field, places, mut store) = (self.field, self.places, Local::new());
        let room = store.zeros(4 * field.words);
        for (i, out) in out.iter_mut().enumerate() {
            let chunk = |j: usize| u128::from(words[places.of(i) + j * places.ways]);
            *out = match places.stride {
                1 if field.degree == 64 => words[i].into(),
                1 => field.reduce_word::<C>(words[i].into()).into(),
                3 => field.reduce_word::<C>(chunk(0) ^ chunk(1) << 32 ^ chunk(2) << 64).into(),
                _ => {
                    room.fill(0);
                    for (j, shifted) in (0..places.stride).map(|j| (j, chunk(j) << (j % 2 * 32))) {
                        add(&mut room[j / 2..], &[shifted as u64, (shifted >> 64) as u64]);
                    }
                    field.reduce::<C>(room)
                }
            };
        }
    }
}

/// Takes words modulo `x^period − 1`, and gives how many are left.
fn fold(words: &mut [u64], period: usize) -> usize {
    let (kept, rest) = words.split_at_mut(period.min(words.len()));
    rest.chunks(period).for_each(|wrapped| add(kept, wrapped));
    kept.len()
}

impl Transforms for Chunks {
    fn forward(&self, terms: &[FieldNumber], size: usize) -> Spectrum {
        let (places, terms) = (self.places, trimmed(terms));
        let mut words = Scratch::new(places.count(terms.len()));
        if places.stride == 1 {
            words.iter_mut().zip(terms).for_each(|(word, term)| *word = term.word());
            words[terms.len()..].fill(0);
        } else {
            words.fill(0);
            for (i, term) in terms.iter().enumerate() {
                for j in 0..places.stride.div_ceil(2).min(2 * term.limbs().len()) {
                    words[places.of(i) + j * places.ways] =
                        (term.limbs()[j / 2] >> (j % 2 * 32)) as u32 as u64;
                }
            }
        }
        let len = fold(&mut words, places.count(size));
        let len = trimmed(&words[..len]).len().next_multiple_of(places.ways);
        Spectrum::holding(size, Operand { words, len, values: Mutex::new(None) })
    }

    fn multiple(&self, spectrum: &Spectrum, factor: i64) -> Spectrum {
        if factor % 2 == 0 { self.forward(&[], spectrum.size()) } else { spectrum.clone() }
    }

    fn sum_of_products(&self, pairs: &[Pair], start: usize, out: &mut [FieldNumber]) {
        let (places, width) = (self.places, self.places.ways.max(LEAF));
        let operands = pairs.iter().map(|(a, b)| [a.held::<Operand>(), b.held()]);
        let operands = operands.filter(|[a, b]| a.len > 0 && b.len > 0);
        let longest = operands.clone().map(|[a, b]| a.len + b.len - places.ways).max().unwrap_or(0);
        let len =
            longest.max(1).next_multiple_of(width.max(longest.next_power_of_two() / LENGTH_STEPS));
        let values: Vec<_> =
            operands.map(|pair| pair.map(|operand| operand.values(width, len))).collect();
        let factors: Vec<_> = values.iter().map(|[a, b]| [&a[..], &b[..]]).collect();
        let mut words = additive::sum_of_products(&factors, width, len);
        let len = fold(&mut words[..len], places.count(common_size(pairs)));
        let (first, count) = (places.of(start), places.count(out.len()));
        let mut padded = Vec::new();
        let wanted = words[..len].get(first..first + count).unwrap_or_else(|| {
            padded.extend(words[..len].iter().skip(first));
            padded.resize(count, 0);
            &padded
        });
        carryless!(|C| self.gather::<C>(wanted, out));
    }

    fn square(&self, terms: &[FieldNumber], size: usize, start: usize, out: &mut [FieldNumber]) {
        self.field.square(terms, size, start, out);
    }
}
