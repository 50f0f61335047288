//! Polynomials in `x`, dealt into `m` classes by degree: `f = Σ x^j·fⱼ(t)`, over `j < m`, with `t = x^m`.
//!
//! Class `k` of a product is `Σ aᵢ·bₖ₋ᵢ`, where `bⱼ₋ₘ` stands for `t·bⱼ`. Each class has its own transform, so
//! `m` need not be a power of two. With `2m` classes, `f(−x)` is `f` with its odd classes negated, and the even and
//! the odd part of `f` are every other class.

use crate::domain::{Element, Plan};
use crate::transform::{Pair, Spectrum};

/// A polynomial in `x` and `y`. Each class holds a row of `width` terms for each power of `y`.
pub(super) struct Terms<T: Element> {
    words: T::Scratch,
    pub classes: usize,
    pub height: usize,
    pub width: usize,
}

impl<T: Element> Terms<T> {
    /// The terms that `fill(j, class)` sets, in classes that start as zeros.
    pub(super) fn new(
        [classes, height, width]: [usize; 3],
        fill: &mut dyn FnMut(usize, &mut [T]),
    ) -> Self {
        let mut words = T::scratch(classes * height * width);
        for (j, class) in words.chunks_mut(height * width).enumerate() {
            class.fill(T::ZERO);
            fill(j, class);
        }
        Self { words, classes, height, width }
    }

    pub(super) fn class(&self, j: usize) -> &[T] {
        &self.words[j * self.height * self.width..][..self.height * self.width]
    }

    /// The same polynomial, in twice as many classes.
    pub(super) fn refined(&self) -> Self {
        let m = self.classes;
        Self::new([2 * m, self.height, self.width / 2], &mut |j, class| {
            let pairs = class.iter_mut().zip(self.class(j % m).as_chunks::<2>().0);
            pairs.for_each(|(out, [even, odd])| *out = if j < m { even } else { odd }.clone());
        })
    }

    /// Undoes [`Terms::refined`].
    pub(super) fn merged(&self) -> Self {
        let m = self.classes / 2;
        Self::new([m, self.height, 2 * self.width], &mut |j, class| {
            let pairs = self.class(j).iter().zip(self.class(j + m));
            let slots = class.as_chunks_mut().0.iter_mut();
            slots.zip(pairs).for_each(|(out, (even, odd))| *out = [even.clone(), odd.clone()]);
        })
    }
}

/// Copies class `j` of `m` from terms in their usual order.
pub(super) fn deal<T: Element>(class: &mut [T], terms: &[T], j: usize, m: usize) {
    class
        .iter_mut()
        .zip(terms.iter().skip(j).step_by(m))
        .for_each(|(out, term)| *out = term.clone());
}

/// The second factor of a product: the transforms of `b₁₋ₘ … bₘ₋₁`.
pub(super) struct Rotations(Vec<Spectrum>);

impl Rotations {
    pub(super) fn new<T: Element>(plan: &Plan<T>, classes: Vec<Spectrum>) -> Self {
        let mut all = classes[1..].iter().map(|class| plan.shifted(class)).collect::<Vec<_>>();
        all.extend(classes);
        Self(all)
    }

    pub(super) fn classes(&self) -> &[Spectrum] {
        &self.0[self.0.len() / 2..]
    }

    pub(super) fn into_classes(mut self) -> Vec<Spectrum> {
        self.0.split_off(self.0.len() / 2)
    }

    /// The pairs whose sum is class `k` of the product by `a`.
    pub(super) fn pairs<'a>(&'a self, a: &[&'a Spectrum], k: usize) -> Vec<Pair<'a>> {
        a.iter().cloned().zip(self.0[..a.len() + k].iter().rev()).collect::<Vec<_>>()
    }
}

/// Turns the classes of `f(x)` into those of `f(−x)`, and returns those that it replaces.
pub(super) fn negate_odd<T: Element>(plan: &Plan<T>, classes: &mut [Spectrum]) -> Vec<Spectrum> {
    let pairs = classes.as_chunks_mut().0.iter_mut();
    pairs.map(|[_, odd]| std::mem::replace(odd, plan.negated(odd))).collect::<Vec<_>>()
}

/// The classes as they were before [`negate_odd`].
pub(super) fn original<'a>(reflected: &'a [Spectrum], odd: &'a [Spectrum]) -> Vec<&'a Spectrum> {
    (0..reflected.len()).map(|j| if j % 2 == 0 { &reflected[j] } else { &odd[j / 2] }).collect()
}

/// The classes of the even part, from 0, or of the odd part, from 1.
pub(super) fn every_other(classes: &[Spectrum], first: usize) -> Vec<&Spectrum> {
    (0..classes.len() / 2).map(|j| &classes[2 * j + first]).collect::<Vec<_>>()
}
