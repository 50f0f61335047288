//! The relaxed product: term `n` is known as soon as the factors' terms up to `n` are.
//!
//! Time is cut into blocks, those into groups of sixteen, each group being a block of the level
//! above. When a block ends, its level adds up what the group's blocks so far give to the next one:
//! one sum of products against stored transforms. Within a block of the lowest level the sums
//! are direct: a row at a time, and singly within the latest row.

use crate::coefficients::{add, part};
use crate::limits::check_room;
use crate::memory::zeros;
use crate::modular::{Ring, Sum, Word};
use crate::product::schoolbook::add_next_row;
use crate::simd::LANES;
use crate::transform::{Pair, Plan, Spectrum, prime_count};
use crate::tuning::{ONLINE_BASE, ONLINE_WAYS};
use crate::{Result, product};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// The second factor is known in full.
    Semi,
    Full,
    /// The second factor is the first.
    Square,
}

pub(super) struct Relaxed<W> {
    ring: Ring<W>,
    kind: Kind,
    factors: [Vec<W>; 2],
    /// The terms of the second factor, past which it is zero.
    reach: usize,
    levels: Vec<Level<W>>,
    /// What the finished blocks give to each term.
    pending: Vec<W>,
}

struct Level<W> {
    plan: Plan<W>,
    /// For each factor, the blocks of the current group.
    blocks: [Vec<Spectrum>; 2],
    /// For each factor, its blocks `k` and `k + 1` together, within the first group.
    windows: [Vec<Spectrum>; 2],
}

impl<W: Word> Relaxed<W> {
    fn new(ring: Ring<W>, kind: Kind, mut known: Vec<W>) -> Self {
        let reach = if kind == Kind::Semi { known.len() } else { usize::MAX };
        if kind == Kind::Semi {
            known.resize(reach.max(ONLINE_BASE + 2 * LANES), W::ZERO);
        }
        Self {
            ring,
            kind,
            factors: [Vec::new(), known],
            reach,
            levels: Vec::new(),
            pending: Vec::new(),
        }
    }

    pub(super) fn semi(ring: Ring<W>, known: Vec<W>) -> Self {
        Self::new(ring, Kind::Semi, known)
    }

    pub(super) fn full(ring: Ring<W>, is_square: bool) -> Self {
        Self::new(ring, if is_square { Kind::Square } else { Kind::Full }, Vec::new())
    }

    pub(super) fn len(&self) -> usize {
        self.factors[0].len()
    }

    /// Takes the next term of each factor, of which a known one is ignored, and gives the
    /// product's. After an error, nothing has been taken.
    #[inline]
    pub(super) fn push(&mut self, a: W, b: W) -> Result<W> {
        let n = self.len();
        if n.is_multiple_of(LANES) {
            self.start_row(n)?;
        }
        self.factors[0].push(a);
        if self.kind != Kind::Semi {
            self.factors[1].push(b);
        }
        // While the factors' first block is still arriving, no row can be summed ahead.
        let is_first = self.kind != Kind::Semi && n < ONLINE_BASE;
        let ([f, g], start) = (&self.factors, if is_first { 0 } else { n - n % LANES });
        let mut sum = Sum::default();
        sum.add_product(self.pending[n], W::ONE);
        sum.add_reversed(&f[start..], &g[..=n - start]);
        if self.kind != Kind::Semi && !is_first {
            sum.add_reversed(&g[start..], &f[..=n - start]);
        }
        Ok(sum.reduce(self.ring))
    }

    /// Adds what is known to the row of terms that starts at `n`.
    fn start_row(&mut self, n: usize) -> Result<()> {
        let ([f, g], recent) = (&self.factors, n % ONLINE_BASE);
        if n == 0 {
            self.pending.resize(ONLINE_BASE, W::ZERO);
        } else if recent == 0 {
            self.end_block(n)?;
        } else if self.kind == Kind::Semi {
            add_next_row(self.ring, g, &f[n - recent.min(self.reach)..], &mut self.pending[n..]);
        } else if n >= ONLINE_BASE {
            add_next_row(self.ring, g, &f[n - recent..], &mut self.pending[n..]);
            add_next_row(self.ring, f, &g[n - recent..], &mut self.pending[n..]);
        }
        Ok(())
    }

    /// Adds what is known to the largest block that starts at `n`.
    fn end_block(&mut self, n: usize) -> Result<()> {
        let depth = (n / ONLINE_BASE).trailing_zeros() / ONLINE_WAYS.ilog2();
        let (ring, m) = (self.ring, ONLINE_BASE * ONLINE_WAYS.pow(depth));
        if n + m > self.pending.len() {
            check_room(n + m, 2 * size_of::<W>() + 8 * prime_count(ring, m))?;
            self.pending.resize(n + m, W::ZERO);
        }
        let [f, g] = &self.factors;
        let terms = if self.reach <= m / 2 {
            // A short factor reaches only a little way past the end of the block.
            product::middle(
                ring,
                &f[n - self.reach..],
                &g[..self.reach],
                self.reach..2 * self.reach,
            )?
        } else {
            self.group_contribution(depth as usize, m, n)?
        };
        add(ring, &mut self.pending[n..], &terms);
        Ok(())
    }

    fn group_contribution(&mut self, depth: usize, m: usize, n: usize) -> Result<Vec<W>> {
        if depth == self.levels.len() {
            let plan = Plan::new(self.ring, 2 * m, 2 * ONLINE_WAYS * m)?;
            self.levels.push(Level {
                plan,
                blocks: Default::default(),
                windows: Default::default(),
            });
        }
        let (Level { plan, blocks, windows }, done) =
            (&mut self.levels[depth], n / m % ONLINE_WAYS);
        // In the first group, the window that ends with the next block is only half known. What it
        // lacks meets the other factor's first block, and the levels below take that pair.
        let is_growing = self.kind != Kind::Semi && n < ONLINE_WAYS * m;
        let sides = if self.kind == Kind::Full && !is_growing { 2 } else { 1 };
        for side in 0..sides {
            let (own, other) = (&self.factors[side], &self.factors[1 - side]);
            blocks[side].truncate(done - 1);
            blocks[side].push(plan.forward(&own[n - m..], 2 * m));
            let wanted = (done - usize::from(is_growing)).min(other.len().div_ceil(m));
            let windows = &mut windows[1 - side];
            for k in windows.len()..wanted {
                windows.push(plan.forward(part(other, k * m, 2 * m), 2 * m));
            }
        }
        let half_known = is_growing.then(|| plan.forward(&self.factors[1][n - m..], 2 * m));
        let mut pairs: Vec<Pair> = Vec::with_capacity(2 * done);
        for side in 0..sides {
            for pair in blocks[side].iter().rev().zip(windows[1 - side].iter().chain(&half_known)) {
                pairs.push(pair);
            }
        }
        let mut terms = zeros(m);
        plan.sum_of_products(&pairs, m, &mut terms);
        if self.kind == Kind::Square && !is_growing {
            crate::coefficients::scale(self.ring, &mut terms, self.ring.integer(2));
        }
        Ok(terms)
    }
}
