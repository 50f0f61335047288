//! The arithmetic of each family at the ends of its ranges.

use super::context::with_lanes;
use super::family::{Lanes, Prime};
use super::points::TERMS_PER_SUM;
use super::*;
use crate::modular::{Sealed, is_prime};
use crate::simd::{Backend, MAX_WIDTH, Vector};
use crate::testing::Rng;

fn check_ranges<L: Lanes>(l: L, prime: &Prime<L::Family>, rng: &mut Rng) {
    let ring = prime.ring;
    let mut residue = || {
        ring.reduce(
            [0, 1, prime.p / 2, prime.p / 2 + 1, prime.p - 1, rng.word(), rng.word()][rng.below(7)],
        )
    };
    let [a, b, c] = [(); 3].map(|()| [(); MAX_WIDTH].map(|()| residue()));
    let assert_tight = |name, x: L::V, lane: &dyn Fn(usize) -> L::Word| {
        assert_eq!(
            l.to_integers(x).row().as_ref(),
            (0..L::V::WIDTH).map(lane).collect::<Vec<_>>(),
            "{name} mod {}",
            prime.p
        );
    };
    let [x, y] = [a, b].map(|words| l.tighten(l.of_integers(L::V::read(&words))));
    let (loose, times) =
        if L::IS_ROOMY { (l.sub_sums(l.add(x, x), l.add(y, y)), 2) } else { (l.sub(x, y), 1) };
    let difference = |i: usize| ring.mul(ring.sub(a[i], b[i]), ring.integer(times));
    assert_tight("tighten", l.tighten(loose), &difference);
    assert_tight("difference", l.tight_difference(x, y), &|i| ring.sub(a[i], b[i]));
    let product = l.mul(loose, L::Family::twiddle(prime, c[0]).splat());
    assert_tight("mul", product, &|i| ring.mul(difference(i), c[0]));

    let (left, right) = (l.settle(product), l.negate(l.settle(y)));
    let (mut sum, unscale) = (l.empty_sum(), ring.neg(ring.inv(prime.radix).unwrap()));
    for terms in 1..=TERMS_PER_SUM {
        sum = l.mul_add(sum, left, right);
        let factor = ring.mul(ring.mul(c[0], unscale), ring.integer(terms));
        assert_tight("sum", l.finish(sum, terms), &|i| {
            ring.mul(ring.mul(difference(i), b[i]), factor)
        });
    }
    if L::Family::CARRIERS.contains(&L::Word::from_low(prime.p)) {
        let words = [(); MAX_WIDTH].map(|()| [u64::MAX, rng.word()][rng.below(2)]);
        assert_tight("wide", l.tighten(l.read_wide(&words)), &|i| ring.reduce(words[i]));
        assert_tight("narrow", l.tighten(l.read_narrow(&words.map(|word| word as u32))), &|i| {
            ring.reduce(words[i] & 0xffff_ffff)
        });
    }
}

fn check_family<F: Family>() {
    let largest = (1..).map(|k| (1 << F::BITS) + 1 - 4 * k).find(|&p| is_prime(p)).unwrap();
    for &p in F::CARRIERS {
        assert!(is_prime(p.wide()) && p.wide() >> (F::BITS - 1) == 1 && p.wide() % (1 << 23) == 1);
    }
    for (_, backend) in
        Backend::available().into_iter().filter(|&(_, backend)| F::shape(backend).is_some())
    {
        for p in F::CARRIERS.iter().map(|p| p.wide()).chain([5, 641, largest]) {
            let (ntt, rng) = (Ntt::<F>::new(p, p - 1, 4, Layout::Points, backend), &mut Rng(p));
            (0..300).for_each(|_| with_lanes!(ntt, |l| check_ranges(l, ntt.prime(), rng)));
        }
    }
}

#[test]
fn each_family_keeps_to_its_ranges() {
    check_family::<Narrow>();
    check_family::<Double>();
    check_family::<Word52>();
}
