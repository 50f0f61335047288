use super::*;
use crate::testing::*;

const MODULI: [u128; 6] = [2, 12, (1 << 31) - 3, NTT_PRIME, (1 << 64) - 59, 1 << 64];

/// Pairs whose operation gives no position are left out.
fn plain<W: Word>(
    ring: Ring<W>,
    a: &[W],
    b: &[W],
    join: impl Fn(usize, usize) -> Option<usize>,
) -> Vec<W> {
    let mut c = vec![W::ZERO; a.len()];
    for (i, &x) in a.iter().enumerate().filter(|(_, x)| **x != W::ZERO) {
        for (j, &y) in b.iter().enumerate() {
            if let Some(sum) = join(i, j).and_then(|k| c.get_mut(k)) {
                *sum = ring.mul_add(x, y, *sum);
            }
        }
    }
    c
}

/// A long first factor is sparse, so that the plain product is quick.
fn samples<W: Word>(ring: Ring<W>, rng: &mut Rng, lens: &[usize]) -> Vec<[Vec<W>; 2]> {
    let mut pair = |len: usize| {
        let mut a = rng.terms(ring, len);
        a.iter_mut().for_each(|term| *term = if rng.below(len) < 40 { *term } else { W::ZERO });
        [a, rng.terms(ring, len)]
    };
    let largest = [vec![ring.minus_one(); lens[2]], vec![ring.minus_one(); lens[2]]];
    lens.iter().map(|&len| pair(len)).chain([largest]).collect()
}

#[test]
fn convolutions_over_bits_match_their_definitions() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        for [a, b] in samples(ring, rng, &[1, 2, 32, 512, 1 << 13]) {
            assert_eq!(and(ring, &a, &b).unwrap(), plain(ring, &a, &b, |i, j| Some(i & j)));
            assert_eq!(or(ring, &a, &b).unwrap(), plain(ring, &a, &b, |i, j| Some(i | j)));
            let is_defined = ring.size() % 2 == 1 || a.len() == 1;
            assert_eq!(
                xor(ring, &a, &b).ok(),
                is_defined.then(|| plain(ring, &a, &b, |i, j| Some(i ^ j)))
            );
            assert_eq!(
                sets::convolve(ring, &a, &b).unwrap(),
                plain(ring, &a, &b, |i, j| (i & j == 0).then_some(i | j))
            );
        }
        assert!(
            and(ring, &[W::ONE; 3], &[W::ONE; 3]).is_err()
                && or(ring, &[W::ONE; 2], &[W::ONE]).is_err()
        );
    }
    for_each_ring!(MODULI, check);
}

#[test]
fn transforms_past_the_caches_count_subsets() {
    fn check<W: Word>(ring: Ring<W>, _: &mut Rng) {
        let terms = vec![ring.minus_one(); 1 << 17];
        let sums = Bitwise::Or.transform(ring, &terms).unwrap();
        assert!((0..).zip(&sums).all(|(set, &sum)| sum == ring.signed(-1 << u32::count_ones(set))));
        assert_eq!(Bitwise::Or.inverse_transform(ring, &sums).unwrap(), terms);
    }
    for_each_ring!([NTT_PRIME, 1 << 64], check);
}

#[test]
fn convolutions_over_products_match_their_definitions() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        let common =
            |i: usize, j: usize| crate::modular::gcd(i as u128 + 1, j as u128 + 1) as usize;
        for [a, b] in samples(ring, rng, &[1, 2, 16, 3, 4, 8, 131, 256]) {
            assert_eq!(
                gcd(ring, &a, &b).unwrap(),
                plain(ring, &a, &b, |i, j| Some(common(i, j) - 1))
            );
            assert_eq!(
                lcm(ring, &a, &b).unwrap(),
                plain(ring, &a, &b, |i, j| Some((i + 1) * (j + 1) / common(i, j) - 1))
            );
            assert_eq!(
                dirichlet(ring, &a, &b).unwrap(),
                plain(ring, &a, &b, |i, j| Some((i + 1) * (j + 1) - 1))
            );
            assert_eq!(
                multiplicative(ring, &a, &b).unwrap(),
                plain(ring, &a, &b, |i, j| Some(i * j % a.len()))
            );
        }
        for sizes in [&[][..], &[1, 2, 4], &[3, 5], &[128, 2], &[2, 80]] {
            let [a, b] = [(); 2].map(|()| rng.terms(ring, sizes.iter().product()));
            let digit = |(sum, stride), size, i: usize, j: usize| {
                (sum + (i / stride + j / stride) % size * stride, stride * size)
            };
            let join =
                |i, j| Some(sizes.iter().fold((0, 1), |state, &size| digit(state, size, i, j)).0);
            assert_eq!(
                cyclic(ring, sizes, &a, &b).unwrap(),
                plain(ring, &a, &b, join),
                "{sizes:?}"
            );
        }
    }
    for_each_ring!(MODULI, check);
}

#[test]
fn set_power_series_match_their_powers() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        for [mut f, weights] in samples(ring, rng, &[1, 2, 8, 64]) {
            let outer = rng.terms(ring, 9);
            let mut sum = vec![W::ZERO; f.len()];
            let mut projections = Vec::new();
            let one = [vec![W::ONE], vec![W::ZERO; f.len() - 1]].concat();
            let mut power = one.clone();
            for &c in &outer {
                sum.iter_mut()
                    .zip(&power)
                    .for_each(|(sum, &term)| *sum = ring.mul_add(c, term, *sum));
                projections.push(
                    power
                        .iter()
                        .zip(&weights)
                        .fold(W::ZERO, |total, (&a, &b)| ring.mul_add(a, b, total)),
                );
                power = sets::convolve(ring, &power, &f).unwrap();
            }
            assert_eq!(sets::compose(ring, &outer, &f).unwrap(), sum);
            assert_eq!(sets::power_projection(ring, &f, &weights, 9).unwrap(), projections);
            f[0] = W::ZERO;
            let exp = sets::exp(ring, &f).unwrap();
            assert_eq!(sets::log(ring, &exp).unwrap(), f);
            assert_eq!(sets::convolve(ring, &exp, &sets::inv(ring, &exp).unwrap()).unwrap(), one);
            if let Ok(table) = crate::Factorials::new(ring, 9) {
                assert_eq!(sets::compose(ring, table.inverse_factorials(), &f).unwrap(), exp);
            }
        }
    }
    for_each_ring!(MODULI, check);
}
