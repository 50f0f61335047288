//! The middle steps, where each class is one transform in both variables.

use super::classes::{Rotations, Terms, every_other, negate_odd, original};
use super::columns::Columns;
use crate::Result;
use crate::domain::{Algebra, Element, MIN_ROW, Plan};
use crate::support::limits::{MAX_TRANSFORM, check_limit, check_room};
use crate::support::terms::{copy, resized, transposed};
use crate::support::tuning::{
    CLASS_TERMS_MIN, COMPOSITION_COLUMNS, COMPOSITION_ROW_MIN, COMPOSITION_ROWS,
};
use crate::transform::{Pair, Spectrum};

/// The shortest transform in `y` is twice this long, which is the least size of any transform.
const MIN_HEIGHT: usize = 16;

/// The pairs whose sum is a given class of a product.
type Product<'a> = &'a dyn Fn(usize) -> Vec<Pair<'a>>;

pub(super) struct Grids<T: Element> {
    pub plan: Plan<T>,
    pub classes: usize,
    /// The width of a class times the degree in `y`, at every step.
    pub size: usize,
    /// The width of a class at which the steps turn to columns.
    columns: usize,
}

impl<T: Element> Grids<T> {
    /// For a caller that holds `spectra_kept` transforms at once. A step holds six more, each of two narrow
    /// words a term for each prime, and its sums have up to four products a term.
    pub(super) fn new(ring: T::Ring, len: usize, spectra_kept: usize) -> Result<Self> {
        check_limit(len, MAX_TRANSFORM / 2)?;
        let size_for =
            |classes| len.div_ceil(classes).next_power_of_two().max(MIN_ROW * MIN_HEIGHT);
        let mut classes = 1;
        for more in [3, 5] {
            // Each class makes every term a little dearer, so the padding must fall by a tenth.
            let is_smaller = 10 * more * size_for(more) < 9 * classes * size_for(classes);
            if is_smaller && size_for(more) >= more * more * CLASS_TERMS_MIN.get() {
                classes = more;
            }
        }
        let (size, total) = (size_for(classes), classes * size_for(classes));
        let bytes =
            8 * ring.element_bytes() + 8 * (spectra_kept + 6) * ring.transform_cost(2 * size);
        check_room(total, bytes)?;
        let plan = Plan::new(ring, total.next_power_of_two().max(2 * size), 4 * total)?;
        let columns = COMPOSITION_COLUMNS.get() / classes.next_power_of_two();
        Ok(Self { plan, classes, size, columns: columns.min(size / 2 / MIN_HEIGHT).max(MIN_ROW) })
    }

    /// Whether the step from this `Q` is faster on rows, and leaves one for the grids.
    pub(super) fn suits_rows(&self, q: &Terms<T>) -> bool {
        self.classes * (q.height - 1) <= COMPOSITION_ROWS.get()
            && q.width >= COMPOSITION_ROW_MIN.get().max(4 * self.columns)
    }

    fn forward(&self, terms: &Terms<T>) -> Vec<Spectrum> {
        let spread = |j| self.plan.spread(terms.class(j), terms.width, 2 * self.size);
        (0..terms.classes).map(spread).collect::<Vec<_>>()
    }

    /// The next `P` or `Q`, from its classes of this width: in twice as many, or else as its columns if
    /// they are few. The last row of a `Q` wraps onto its first, which is 1.
    fn next(&self, product: Product, width: usize, is_denominator: bool) -> Vec<Spectrum> {
        let known = |class: usize| match is_denominator {
            true => resized(&[T::ONE][class.min(1)..], width),
            false => Vec::new(),
        };
        let (plan, m) = (&self.plan, self.classes);
        if width > self.columns {
            let parts = (0..m).map(|j| plan.parts_of_sum(&product(j), width, &known(j)).into());
            let (mut evens, odds): (Vec<_>, Vec<_>) = parts.unzip();
            evens.extend(odds);
            return evens;
        }
        let columns = |j| transposed(&plan.rows_of_sum(&product(j), width, 0, &known(j)), width);
        let classes = (0..m).map(columns).collect::<Vec<_>>();
        let (height, size) = (classes[0].len() / width, 2 * self.size / width);
        (0..m * width)
            .map(|k| plan.forward(&classes[k % m][k / m * height..][..height], size))
            .collect()
    }

    /// Hands each `Q(−x)` to `visit` with the width of its classes, and returns the columns of the next `Q`.
    fn denominators(&self, q: &Terms<T>, visit: &mut dyn FnMut(Rotations, usize)) -> Columns {
        let (mut width, mut q) = (q.width / 2, self.forward(&q.refined()));
        while width >= self.columns {
            let odd = negate_odd(&self.plan, &mut q);
            let reflected = Rotations::new(&self.plan, q);
            let original = original(reflected.classes(), &odd);
            q = self.next(&|j| reflected.pairs(&original, 2 * j), width, true);
            drop(odd);
            visit(reflected, width);
            width /= 2;
        }
        q
    }

    /// The columns of `Q` and of `P`, after these steps.
    pub(super) fn project(&self, q: &Terms<T>, p: &Terms<T>) -> (Columns, Columns) {
        let mut p = self.forward(&p.refined());
        let q = self.denominators(q, &mut |reflected, width| {
            let classes = p.iter().collect::<Vec<_>>();
            p = self.next(&|j| reflected.pairs(&classes, 2 * j + 1), width, false);
        });
        (q, p)
    }

    /// The `U` that goes with this `Q`, given the way from the columns of a later `Q` to those of its `U`.
    pub(super) fn compose(&self, q: &Terms<T>, rest: &dyn Fn(Columns) -> Vec<Vec<T>>) -> Terms<T> {
        let (plan, m, mut steps) = (&self.plan, self.classes, Vec::<Vec<Spectrum>>::new());
        let columns = rest(self.denominators(q, &mut |q, _| steps.push(q.into_classes())));
        let mut width = self.columns;
        let mut u = self.forward(&Terms::new([m, self.size / width, width], &mut |j, class| {
            for (i, row) in class.chunks_mut(width).enumerate() {
                row.iter_mut()
                    .enumerate()
                    .for_each(|(k, out)| *out = columns[j + k * m][i].clone());
            }
        }));
        loop {
            let q = steps.pop().expect("the first step ends");
            let rotations = Rotations::new(plan, u);
            // Class k of U(x²)·Q(−x), in 2m classes.
            let product = |k: usize| rotations.pairs(&every_other(&q, k % 2), k / 2);
            if steps.is_empty() {
                let parts = Terms::new([2 * m, self.size / 2 / width, width], &mut |k, class| {
                    copy(class, &plan.rows_of_sum(&product(k), width, self.size, &[]))
                });
                return parts.merged();
            }
            u = (0..m).map(|j| plan.upper_rows([&product(j), &product(j + m)], width)).collect();
            width *= 2;
        }
    }
}
