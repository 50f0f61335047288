//! Each operation of each back end, against what its lanes should hold.

use super::*;
use crate::testing::Rng;

/// Enough words for any operation, with the extremes among them.
fn words(rng: &mut Rng) -> [u64; 4 * MAX_WIDTH] {
    std::array::from_fn(|_| {
        [0, 1, u64::MAX, 1 << 31, rng.word(), rng.word(), rng.word(), rng.word()][rng.below(8)]
    })
}

fn assert_lanes<V: Vector<Word: std::fmt::Debug + PartialEq>>(
    name: &str,
    found: V,
    lane: impl Fn(usize) -> V::Word,
) {
    assert_eq!(found.row().as_ref(), (0..V::WIDTH).map(lane).collect::<Vec<_>>(), "{name}");
}

fn on_every_backend(check: impl Fn(Backend, &mut Rng)) {
    for (name, backend) in Backend::available() {
        println!("{name}");
        (0..200).for_each(|seed| check(backend, &mut Rng(seed)));
    }
}

/// Follows the words `0, 1, …` of two vectors through the zips. At each level, a lane must hold the
/// two words that a butterfly joins, and be given the twiddle of their block.
fn check_zips<V: Vector>(word: fn(usize) -> V::Word, index: fn(V::Word) -> usize) {
    fn level<V: Vector, const N: usize>(
        pair: (V, V),
        word: fn(usize) -> V::Word,
        index: fn(V::Word) -> usize,
    ) -> (V, V) {
        if N > V::WIDTH {
            return pair;
        }
        let lanes =
            |vector: V| vector.row().as_ref().iter().map(|&word| index(word)).collect::<Vec<_>>();
        let ((low, high), half) = (pair.0.zip::<N>(pair.1), V::WIDTH / N);
        let blocks = lanes(V::spread::<N>(&std::array::from_fn(word)));
        for ((low, high), block) in lanes(low).into_iter().zip(lanes(high)).zip(blocks) {
            assert_eq!((low / half, high), (2 * block, low + half), "{N}");
        }
        let back = low.unzip::<N>(high);
        assert_eq!((lanes(back.0), lanes(back.1)), (lanes(pair.0), lanes(pair.1)));
        (low, high)
    }
    let words: Vec<_> = (0..2 * V::WIDTH).map(word).collect();
    let pair = level::<V, 2>((V::read(&words), V::read(&words[V::WIDTH..])), word, index);
    let (even, _) =
        level::<V, 16>(level::<V, 8>(level::<V, 4>(pair, word, index), word, index), word, index);
    assert!(even.row().as_ref().iter().enumerate().all(|(lane, &word)| index(word) == 2 * lane));
    for len in 0..V::WIDTH {
        let mut out = words[V::WIDTH..].to_vec();
        V::load_partial(&words[1..=len]).pin().store_partial(&mut out[..len]);
        assert!(
            out.iter()
                .enumerate()
                .all(|(i, &word)| index(word) == if i < len { i + 1 } else { V::WIDTH + i })
        );
        assert!(
            V::load_partial(&words[1..=len]).row().as_ref()[len..]
                .iter()
                .all(|&word| index(word) == 0)
        );
    }
}

#[test]
fn zips_pair_the_halves_of_each_block() {
    for (_, backend) in Backend::available() {
        dispatch!(backend, |S| {
            check_zips::<IntegersOf<S>>(|i| i as u32, |word| word as usize);
            check_zips::<<S as InstructionSet>::Doubles>(|i| i as u64, |word| word as usize);
        });
    }
}

#[test]
fn narrow_lanes_compute_as_words_do() {
    fn check<V: Integers>(rng: &mut Rng) {
        let (wide, bits) = (words(rng), rng.below(32) as u32);
        let [a, b] = [words(rng), words(rng)].map(|words| words.map(|word| word as u32));
        let (x, y, product) =
            (V::read(&a), V::read(&b), |a: u32, b: u32| u64::from(a) * u64::from(b));
        assert_lanes("add", x.add(y), |i| a[i].wrapping_add(b[i]));
        assert_lanes("sub", x.sub(y), |i| a[i].wrapping_sub(b[i]));
        assert_lanes("min", x.min(y), |i| a[i].min(b[i]));
        assert_lanes("shl", x.shl(bits), |i| a[i] << bits);
        assert_lanes("shr", x.shr(bits), |i| a[i] >> bits);
        assert_lanes("mul_low", x.mul_low(y), |i| a[i].wrapping_mul(b[i]));
        assert_lanes("mul_high", x.mul_high(y), |i| (product(a[i], b[i]) >> 32) as u32);
        if V::PREFERS_SIGNED {
            let half = |i: usize| i64::from(b[i].min(u32::MAX - 1).div_ceil(2));
            let rounded = |i: usize| ((i64::from(a[i] as i32) * half(i) + (1 << 30)) >> 31) as u32;
            assert_lanes(
                "mul_high_signed",
                x.mul_high_signed(y.min(V::splat(u32::MAX - 1))),
                rounded,
            );
        }

        let assert_sums = |name, found: V::Sums, lane: &dyn Fn(usize) -> u64| {
            let mut out = [0; MAX_WIDTH];
            V::Sums::write_halves(found.low(), found.high(), &mut out);
            assert_eq!(out[..V::WIDTH], (0..V::WIDTH).map(lane).collect::<Vec<_>>(), "{name}");
        };
        let sums = V::Sums::zero().mul_add(x, y);
        let window = |i: usize| product(a[i], b[i]).wrapping_add(product(a[i + 3], b[0]));
        assert_sums("window", sums.mul_add_window(&a[3..], b[0]), &window);
        let folded =
            |i: usize| product(a[i], b[i]).checked_sub(1 << 62).unwrap_or(product(a[i], b[i]));
        assert_sums("fold", sums.fold(1 << 30), &folded);
        let rotation = |j: usize, i: usize| {
            if i % NARROW_LEAF < j { b[i + NARROW_LEAF - j] } else { b[V::WIDTH + i - j] }
        };
        let leaf = |i: usize| {
            (0..NARROW_LEAF).fold(0u64, |sum, j| {
                sum.wrapping_add(product(a[i - i % NARROW_LEAF + j], rotation(j, i)))
            })
        };
        assert_sums(
            "leaves",
            V::Sums::leaf_products(&V::Row::split(&a)[0], &V::Row::split(&b).as_chunks().0[0]),
            &leaf,
        );
        let (low, high) = V::Sums::read_halves(&wide);
        assert_lanes("low halves", low, |i| wide[i] as u32);
        assert_lanes("high halves", high, |i| (wide[i] >> 32) as u32);
    }
    on_every_backend(|backend, rng| dispatch!(backend, |S| check::<IntegersOf<S>>(rng)));
}

#[test]
fn wide_lanes_compute_as_words_and_doubles_do() {
    fn doubles<V: Doubles>(rng: &mut Rng) {
        let [a, b, c] = [(); 3].map(|()| words(rng).map(|word| (word as i64 >> 12) as f64));
        let [x, y, z] = [a, b, c].map(|doubles| V::read(&doubles.map(f64::to_bits)));
        let assert_doubles = |name, found, lane: &dyn Fn(usize) -> f64| {
            assert_lanes::<V>(name, found, |i| lane(i).to_bits())
        };
        assert_doubles("add", x.add(y), &|i| a[i] + b[i]);
        assert_doubles("sub", x.sub(y), &|i| a[i] - b[i]);
        assert_doubles("mul", x.mul(y), &|i| a[i] * b[i]);
        assert_doubles("mul_add", x.mul_add(y, z), &|i| a[i].mul_add(b[i], c[i]));
        assert_doubles("mul_sub", x.mul_sub(y, z), &|i| a[i].mul_add(b[i], -c[i]));
        assert_doubles("lift", x.lift(y), &|i| if a[i] < 0.0 { a[i] + b[i] } else { a[i] });

        let (a, b, by) = (words(rng), words(rng), rng.below(V::WIDTH));
        assert_lanes("and", V::read(&a).and(V::read(&b)), |i| a[i] & b[i]);
        assert_lanes("xor", V::read(&a).xor(V::read(&b)), |i| a[i] ^ b[i]);
        assert_lanes("shr", V::read(&a).shr(52), |i| a[i] >> 52);
        assert_lanes("narrow", V::read_narrow(&a.map(|word| word as u32)), |i| a[i] & 0xffff_ffff);
        assert_lanes("window", V::window(&V::Row::split(&a).as_chunks().0[0], by), |i| {
            a[V::WIDTH - by + i]
        });
    }
    fn ifma<V: Ifma>(rng: &mut Rng) {
        let [a, b, c] = [(); 3].map(|()| words(rng));
        let [x, y, z] = [a, b, c].map(|words| V::read(&words));
        let product = |i: usize| u128::from(b[i] % (1 << 52)) * u128::from(c[i] % (1 << 52));
        assert_lanes("add", x.add(y), |i| a[i].wrapping_add(b[i]));
        assert_lanes("sub", x.sub(y), |i| a[i].wrapping_sub(b[i]));
        assert_lanes("min", x.min(y), |i| a[i].min(b[i]));
        assert_lanes("low", x.add_low_product(y, z), |i| {
            a[i].wrapping_add((product(i) % (1 << 52)) as u64)
        });
        assert_lanes("high", x.add_high_product(y, z), |i| {
            a[i].wrapping_add((product(i) >> 52) as u64)
        });
    }
    on_every_backend(|backend, rng| {
        dispatch!(backend, |S| {
            doubles::<<S as InstructionSet>::Doubles>(rng);
            ifma::<<S as InstructionSet>::Ifma>(rng);
        })
    });
}

#[test]
fn reductions_hold_for_the_least_and_the_largest_moduli() {
    fn check<V: Integers>(p: u32, rng: &mut Rng) {
        let (reciprocal, modulus) = (u64::MAX / u64::from(p), u64::from(p));
        let [a, b] = [words(rng), words(rng)].map(|words| words.map(|word| word as u32));
        let sums = V::Sums::zero().mul_add(V::read(&a), V::read(&b));
        let product = |a: u32, b: u32| (u64::from(a) * u64::from(b) % modulus) as u32;
        assert_lanes("wide", WideReducer::<V>::new(p, reciprocal).reduce(sums), |i| {
            product(a[i], b[i])
        });
        let m = Multiplier::<V>::new(p, reciprocal);
        let [x, y] = [a, b].map(|words| words.map(|word| p - 1 - word % p));
        assert_lanes("Barrett", m.reducer.reduce(m.mul(V::read(&x), V::read(&y))), |i| {
            product(x[i], y[i])
        });
        assert_lanes(
            "Shoup",
            m.reducer.mul(V::read(&a), Factor::new(y[0], p).splat()).fold(m.reducer.p),
            |i| product(a[i], y[0]),
        );
    }
    for p in [2, 3, 4, 641, 1 << 29, (1 << 29) + 1, 998_244_353, (1 << 30) - 1] {
        on_every_backend(|backend, rng| dispatch!(backend, |S| check::<IntegersOf<S>>(p, rng)));
    }
}
