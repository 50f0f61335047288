//! The relaxed product: term `n` is known as soon as the factors' terms up to `n` are. See van der
//! Hoeven, "New algorithms for relaxed multiplication" (2007).
//!
//! Time is cut into blocks of `m` terms, and those into groups, each of which is a block of the level
//! above. Every product `f[i]·g[j]` reaches term `i + j` at one level: the highest at which the later of
//! `i` and `j` lies in an earlier block than `i + j` does. (If `g` is known in full, it is `i` that counts.)
//!
//! So when block `k − 1` ends, its level adds to block `k` what the blocks `Fⱼ` of its group so far give:
//!
//! ```text
//! the upper half of Σ Fⱼ · Wₖ₋ⱼ₋₁  (mod x^2m − 1),      where the window Wₜ is blocks t and t + 1 of g,
//! ```
//!
//! and the same with the factors swapped, if both are arriving. That is one inverse transform, and
//! the windows are the same for every group. Within a block of the lowest level the sums are direct: a
//! row at a time, and singly within the latest row.
//!
//! Once the row of term `n` has started, `pending[n]` holds every product that is not summed singly.

use crate::domain::{Algebra, Element, Linear, Plan, Quadratic};
use crate::kernels::schoolbook::MARGIN;
use crate::support::limits::check_room;
use crate::support::memory::zeros;
use crate::support::parts::part;
use crate::support::tuning::{ONLINE_BASE, ONLINE_ROW, ONLINE_WAYS};
use crate::transform::{Pair, Spectrum};
use crate::{Result, product};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// The second factor is known in full.
    Semi,
    Full,
    /// The second factor is the first.
    Square,
}

#[derive(Clone)]
pub(super) struct Relaxed<T: Element> {
    ring: T::Ring,
    kind: Kind,
    factors: [Vec<T>; 2],
    /// The number of terms of the second factor, past which it is zero.
    reach: usize,
    levels: Vec<Level<T>>,
    /// What the finished rows and blocks give to each term.
    pending: Vec<T>,
}

#[derive(Clone)]
struct Level<T: Element> {
    plan: Plan<T>,
    /// For each factor, the blocks of the current group.
    blocks: [Vec<Spectrum>; 2],
    /// For each factor, its blocks `k` and `k + 1` together, within the first group.
    windows: [Vec<Spectrum>; 2],
}

impl<T: Element> Relaxed<T> {
    fn new(ring: T::Ring, kind: Kind, mut known: Vec<T>) -> Self {
        let reach = if kind == Kind::Semi { known.len() } else { usize::MAX };
        if kind == Kind::Semi {
            // A row may read past its end.
            known.resize(reach.max(ONLINE_BASE.get() + MARGIN), T::ZERO);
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

    pub(super) fn semi(ring: T::Ring, known: Vec<T>) -> Self {
        Self::new(ring, Kind::Semi, known)
    }

    pub(super) fn full(ring: T::Ring, is_square: bool) -> Self {
        Self::new(ring, if is_square { Kind::Square } else { Kind::Full }, Vec::new())
    }

    pub(super) fn len(&self) -> usize {
        self.factors[0].len()
    }

    /// Takes the next term of each factor, of which a known one is ignored, and gives the
    /// product's. After an error, nothing has been taken.
    #[inline]
    pub(super) fn push(&mut self, a: T, b: T) -> Result<T> {
        let n = self.len();
        if n.is_multiple_of(ONLINE_ROW) {
            self.start_row(n)?;
        }
        self.factors[0].push(a);
        if self.kind != Kind::Semi {
            self.factors[1].push(b);
        }
        // While the factors' first block is still arriving, no row can be summed ahead.
        let is_first = self.kind != Kind::Semi && n < ONLINE_BASE.get();
        let ([f, g], start) = (&self.factors, if is_first { 0 } else { n - n % ONLINE_ROW });
        let pending = &self.pending[n];
        let pair = [&f[start..], &g[..=n - start]];
        Ok(if self.kind != Kind::Semi && !is_first {
            self.ring.add_dots_reversed(pending, &[pair, [&g[start..], &f[..=n - start]]])
        } else {
            self.ring.add_dots_reversed(pending, &[pair])
        })
    }

    /// Adds what is known to the row of terms that starts at `n`.
    fn start_row(&mut self, n: usize) -> Result<()> {
        let ([f, g], recent) = (&self.factors, n % ONLINE_BASE.get());
        if n == 0 {
            self.pending.resize(ONLINE_BASE.get(), T::ZERO);
        } else if recent == 0 {
            self.end_block(n)?;
        } else if self.kind == Kind::Semi {
            self.ring.add_next_terms(
                g,
                &f[n - recent.min(self.reach)..],
                &mut self.pending[n..n + ONLINE_ROW],
            );
        } else if n >= ONLINE_BASE.get() {
            self.ring.add_next_terms(g, &f[n - recent..], &mut self.pending[n..n + ONLINE_ROW]);
            self.ring.add_next_terms(f, &g[n - recent..], &mut self.pending[n..n + ONLINE_ROW]);
        }
        Ok(())
    }

    /// Adds what is known to the largest block that starts at `n`.
    fn end_block(&mut self, n: usize) -> Result<()> {
        let depth = (n / ONLINE_BASE.get()).trailing_zeros() / ONLINE_WAYS.get().ilog2();
        let (ring, m) = (self.ring, ONLINE_BASE.get() * ONLINE_WAYS.get().pow(depth));
        if n + m > self.pending.len() {
            check_room(n + m, 2 * ring.element_bytes() + 8 * ring.transform_cost(m))?;
            self.pending.resize(n + m, T::ZERO);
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
        ring.add_to(&mut self.pending[n..], &terms);
        Ok(())
    }

    /// What the blocks of `m` terms in the current group give to the one that starts at `n`.
    fn group_contribution(&mut self, depth: usize, m: usize, n: usize) -> Result<Vec<T>> {
        if depth == self.levels.len() {
            // A sum has two sides, each of up to a group of blocks.
            let plan = Plan::new(self.ring, 2 * m, 2 * ONLINE_WAYS.get() * m)?;
            self.levels.push(Level {
                plan,
                blocks: Default::default(),
                windows: Default::default(),
            });
        }
        let Level { plan, blocks, windows } = &mut self.levels[depth];
        let done = n / m % ONLINE_WAYS.get();
        // In the first group, the window that ends with the next block is only half known. What it
        // lacks meets the other factor's first block, and the levels below take that pair.
        let is_growing = self.kind != Kind::Semi && n < ONLINE_WAYS.get() * m;
        // In the first group one side's blocks meet all of the other's, so the swap would count each
        // product twice. After it, a square's two sides are equal.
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
            pairs
                .extend(blocks[side].iter().rev().zip(windows[1 - side].iter().chain(&half_known)));
        }
        let mut terms = zeros(m);
        plan.sum_of_products(&pairs, m, &mut terms);
        if self.kind == Kind::Square && !is_growing {
            self.ring.scale(&mut terms, &self.ring.integer(2));
        }
        Ok(terms)
    }
}
