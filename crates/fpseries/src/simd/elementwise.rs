//! A function of lanes, applied along slices of any length.

use super::{LANES, Lanes, Row, padded, rows, rows_mut};

/// An output and two inputs as two stretches of rows: the whole rows, and then a padded copy of
/// what is left. One loop serves both, so its body is compiled once.
struct Stretches<'a> {
    out: &'a mut [u32],
    inputs: [&'a [u32]; 2],
    last: [Row; 3],
    taken: usize,
}

impl<'a> Stretches<'a> {
    #[inline(always)]
    fn new(out: &'a mut [u32], inputs: [&'a [u32]; 2]) -> Self {
        Self { out, inputs, last: [[0; LANES]; 3], taken: 0 }
    }

    /// The output is complete once this has returned `None`.
    fn next(&mut self) -> Option<(&mut [Row], &[Row], &[Row])> {
        let [a, b] = self.inputs;
        self.taken += 1;
        if self.taken == 1 {
            return Some((rows_mut(self.out), rows(a), rows(b)));
        }
        let tail = self.out.as_chunks_mut::<LANES>().1;
        if tail.is_empty() {
            return None;
        }
        if self.taken > 2 {
            tail.copy_from_slice(&self.last[0][..tail.len()]);
            return None;
        }
        for (row, words) in self.last.iter_mut().zip([tail, a, b]) {
            *row = padded(words.as_chunks::<LANES>().1);
        }
        let (out, inputs) = self.last.split_at_mut(1);
        Some((out, inputs, &inputs[1..]))
    }
}

/// Sets `out[i] = f(out[i], a[i], b[i])`. The inputs are at least as long as `out`.
#[inline(always)]
pub(crate) fn update<L: Lanes>(out: &mut [u32], a: &[u32], b: &[u32], f: impl Fn(L, L, L) -> L) {
    let mut stretches = Stretches::new(out, [&a[..out.len()], &b[..out.len()]]);
    while let Some((out, a, b)) = stretches.next() {
        for ((out, a), b) in out.iter_mut().zip(a).zip(b) {
            *out = f(L::load(out), L::load(a), L::load(b)).row();
        }
    }
}

/// Sets `out[i] = f(out[i])`.
#[inline(always)]
pub(crate) fn map<L: Lanes>(out: &mut [u32], f: impl Fn(L) -> L) {
    let mut stretches = Stretches::new(out, [&[], &[]]);
    while let Some((out, ..)) = stretches.next() {
        for out in out {
            *out = f(L::load(out)).row();
        }
    }
}
