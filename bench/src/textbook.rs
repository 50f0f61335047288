//! The other convolutions, beside the loops that a contest library has for them. Those know their modulus
//! as a constant, and take any ordinary product from ac-library-rs.

use fpseries::convolutions::{self, sets};
use fpseries::{Mod998244353, primitive_root};

use crate::modular::Inputs;
use crate::timing::Contender;
use crate::{Case, NTT_PRIME};

const P: u32 = NTT_PRIME as u32;

/// Each divides `P − 1`.
const CYCLIC_SIZES: [usize; 5] = [7, 8, 14, 16, 17];
pub const CYCLIC_LEN: usize = 7 * 8 * 14 * 16 * 17;

/// The terms of the polynomial that is composed with a set power series, and of the projections.
const POWERS: usize = 100_000;

fn add(a: u32, b: u32) -> u32 {
    if a + b >= P { a + b - P } else { a + b }
}

fn sub(a: u32, b: u32) -> u32 {
    if a >= b { a - b } else { a + P - b }
}

fn mul(a: u32, b: u32) -> u32 {
    (u64::from(a) * u64::from(b) % NTT_PRIME) as u32
}

fn pow(base: u32, exponent: u32) -> u32 {
    (0..32).rev().fold(1, |power, bit| {
        mul(mul(power, power), if exponent >> bit & 1 == 1 { base } else { 1 })
    })
}

fn times(a: &[u32], b: &[u32]) -> Vec<u32> {
    a.iter().zip(b).map(|(&a, &b)| mul(a, b)).collect()
}

fn over_len(terms: Vec<u32>) -> Vec<u32> {
    let inverse = pow(terms.len() as u32, P - 2);
    terms.into_iter().map(|term| mul(term, inverse)).collect()
}

fn each_bit<T>(mut terms: Vec<T>, butterfly: impl Fn(&mut T, &mut T)) -> Vec<T> {
    for half in (0..terms.len().ilog2()).map(|bit| 1 << bit) {
        for block in terms.chunks_mut(2 * half) {
            let (low, high) = block.split_at_mut(half);
            low.iter_mut().zip(high).for_each(|(x, y)| butterfly(x, y));
        }
    }
    terms
}

fn and(a: &[u32], b: &[u32]) -> Vec<u32> {
    let [a, b] = [a, b].map(|terms| each_bit(terms.to_vec(), |x, y| *x = add(*x, *y)));
    each_bit(times(&a, &b), |x, y| *x = sub(*x, *y))
}

fn xor(a: &[u32], b: &[u32]) -> Vec<u32> {
    let transform = |terms| each_bit(terms, |x, y| (*x, *y) = (add(*x, *y), sub(*x, *y)));
    over_len(transform(times(&transform(a.to_vec()), &transform(b.to_vec()))))
}

/// Gcd convolution, or else lcm convolution, by one pass for each prime.
fn lattice(a: &[u32], b: &[u32], is_gcd: bool) -> Vec<u32> {
    let (n, mut is_composite, mut primes) = (a.len(), vec![false; a.len() + 1], Vec::new());
    for p in 2..=n {
        if !is_composite[p] {
            primes.push(p);
            (p * p..=n).step_by(p).for_each(|multiple| is_composite[multiple] = true);
        }
    }
    let [mut a, mut b] = [a, b].map(<[u32]>::to_vec);
    for f in [&mut a, &mut b] {
        for &p in &primes {
            match is_gcd {
                true => (1..n / p + 1).rev().for_each(|k| f[k - 1] = add(f[k - 1], f[k * p - 1])),
                false => (1..n / p + 1).for_each(|k| f[k * p - 1] = add(f[k * p - 1], f[k - 1])),
            }
        }
    }
    let mut f = times(&a, &b);
    for &p in &primes {
        match is_gcd {
            true => (1..n / p + 1).for_each(|k| f[k - 1] = sub(f[k - 1], f[k * p - 1])),
            false => (1..n / p + 1).rev().for_each(|k| f[k * p - 1] = sub(f[k * p - 1], f[k - 1])),
        }
    }
    f
}

fn dirichlet(a: &[u32], b: &[u32]) -> Vec<u32> {
    let mut c = vec![0; a.len()];
    for i in 1..=a.len() {
        (1..a.len() / i + 1)
            .for_each(|j| c[i * j - 1] = add(c[i * j - 1], mul(a[i - 1], b[j - 1])));
    }
    c
}

/// Adds to `c` the product of the terms at two lists of indices, whose logarithms are their places.
fn add_cyclic(c: &mut [u32], [a, b]: [&[u32]; 2], [left, right, out]: [&[usize]; 3]) {
    let gather =
        |terms: &[u32], indices: &[usize]| indices.iter().map(|&k| terms[k]).collect::<Vec<_>>();
    let product = ac_library::convolution::convolution_raw::<_, ac_library::Mod998244353>(
        &gather(a, left),
        &gather(b, right),
    );
    out.iter().cycle().zip(product).for_each(|(&k, term)| c[k] = add(c[k], term));
}

/// For a prime or a power of two as the length.
fn multiplicative(a: &[u32], b: &[u32]) -> Vec<u32> {
    let (n, mut c) = (a.len(), vec![0; a.len()]);
    let orbit = |start: usize, ratio: usize| {
        std::iter::successors(Some(start), |k| Some(k * ratio % n).filter(|&k| k != start))
            .collect::<Vec<_>>()
    };
    if let Ok(root) = primitive_root(n as u64) {
        let order = orbit(1, root as usize);
        add_cyclic(&mut c, [a, b], [&order; 3]);
    } else {
        // The indices ±2^v·5^k. The two signs of n/2 are one.
        let signs = |v: u32| if 2 << v == n { vec![1 << v] } else { vec![1 << v, n - (1 << v)] };
        let starts: Vec<usize> = (0..n.ilog2()).flat_map(signs).collect();
        for (&s, &t) in starts.iter().flat_map(|s| starts.iter().map(move |t| (s, t))) {
            if s * t % n != 0 {
                let out = orbit(s * t % n, 5);
                let fold = |terms: &[u32], start: usize| {
                    let mut folded = vec![0; out.len()];
                    for (k, index) in orbit(start, 5).into_iter().enumerate() {
                        folded[k % out.len()] = add(folded[k % out.len()], terms[index]);
                    }
                    folded
                };
                let places = Vec::from_iter(0..out.len());
                add_cyclic(&mut c, [&fold(a, s), &fold(b, t)], [&places, &places, &out]);
            }
        }
    }
    let total = |terms: &[u32]| terms.iter().fold(0, |sum, &term| add(sum, term));
    c[0] = sub(mul(total(a), total(b)), total(&c));
    c
}

/// A plain Fourier transform along each variable.
fn cyclic(a: &[u32], b: &[u32]) -> Vec<u32> {
    let transform = |mut terms: Vec<u32>, generator: u32| {
        let mut stride = 1;
        for size in CYCLIC_SIZES {
            let root = pow(generator, (P - 1) / size as u32);
            let powers: Vec<_> = (0..size * size).map(|k| pow(root, k as u32)).collect();
            let mut values = vec![0; terms.len()];
            for (values, terms) in values.chunks_mut(stride * size).zip(terms.chunks(stride * size))
            {
                for (i, j) in (0..size).flat_map(|i| (0..size).map(move |j| (i, j))) {
                    let pairs = values[i * stride..].iter_mut().zip(&terms[j * stride..][..stride]);
                    pairs.for_each(|(value, &term)| *value = add(*value, mul(term, powers[i * j])));
                }
            }
            (terms, stride) = (values, stride * size);
        }
        terms
    };
    over_len(transform(times(&transform(a.to_vec(), 3), &transform(b.to_vec(), 3)), pow(3, P - 2)))
}

fn subset(a: &[u32], b: &[u32]) -> Vec<u32> {
    type Ranks = [u32; 21];
    let ranks = a.len().ilog2() as usize + 1;
    let [mut a, b] = [a, b].map(|terms| {
        let mut ranked: Vec<Ranks> = vec![[0; 21]; terms.len()];
        (0..terms.len()).for_each(|set| ranked[set][set.count_ones() as usize] = terms[set]);
        each_bit(ranked, |x, y| (0..ranks).for_each(|r| y[r] = add(y[r], x[r])))
    });
    for (a, b) in a.iter_mut().zip(&b) {
        for r in (0..ranks).rev() {
            a[r] = (0..=r).fold(0, |sum, i| add(sum, mul(a[i], b[r - i])));
        }
    }
    let c = each_bit(a, |x, y| (0..ranks).for_each(|r| y[r] = sub(y[r], x[r])));
    (0..c.len()).map(|set| c[set][set.count_ones() as usize]).collect()
}

/// `F(f)` in as many variables as `len` allows, from `F(f[0])` and the lower terms of `F′(f)`.
fn by_variables(f: &[u32], first: u32, len: usize, slope: Option<&[u32]>) -> Vec<u32> {
    let mut g = vec![first];
    while g.len() < len {
        g.extend(subset(&slope.unwrap_or(&g)[..g.len()], &f[g.len()..2 * g.len()]));
    }
    g
}

fn set_log(f: &[u32]) -> Vec<u32> {
    let mut inverse = vec![1];
    while 2 * inverse.len() < f.len() {
        let upper = subset(&subset(&inverse, &inverse), &f[inverse.len()..2 * inverse.len()]);
        inverse.extend(upper.into_iter().map(|term| sub(0, term)));
    }
    by_variables(f, 0, f.len(), Some(&inverse))
}

fn set_compose(outer: &[u32], f: &[u32]) -> Vec<u32> {
    let (mut outer, mut constants) = (outer.to_vec(), Vec::new());
    for _ in 0..=f.len().ilog2() {
        constants.push(outer.iter().rev().fold(0, |value, &term| add(mul(value, f[0]), term)));
        outer = outer[1..].iter().zip(1..).map(|(&term, k)| mul(term, k)).collect();
    }
    let step = |slope: Vec<u32>, first| by_variables(f, first, 2 * slope.len(), Some(&slope));
    constants.into_iter().rev().fold(Vec::new(), step)
}

/// The transpose of [`set_compose`], for `f` with no constant term.
fn set_projection(f: &[u32], weights: &[u32]) -> Vec<u32> {
    let (mut weights, mut projections, mut factorial) = (weights.to_vec(), vec![0; POWERS], 1);
    for (k, bits) in (0..=f.len().ilog2()).rev().enumerate() {
        (projections[k], factorial) = (mul(weights[0], factorial), mul(factorial, k as u32 + 1));
        let mut slope = vec![0; weights.len() / 2];
        for half in (0..bits).map(|bit| 1 << bit) {
            weights[half..2 * half].reverse();
            let part = subset(&weights[half..2 * half], &f[half..2 * half]);
            slope.iter_mut().zip(part.iter().rev()).for_each(|(sum, &term)| *sum = add(*sum, term));
        }
        weights = slope;
    }
    projections
}

/// `None` if the case is not one of these.
pub fn contenders(case: &Case) -> Option<Vec<Contender<'static>>> {
    type Ours = fn(&[u32], &[u32]) -> fpseries::Result<Vec<u32>>;
    type Theirs = fn(&[u32], &[u32]) -> Vec<u32>;
    const M: Mod998244353 = Mod998244353;
    let (ours, theirs): (Ours, Theirs) = match case.op {
        "and" => (|a, b| convolutions::and(M, a, b), and),
        "xor" => (|a, b| convolutions::xor(M, a, b), xor),
        "gcd-convolve" => (|a, b| convolutions::gcd(M, a, b), |a, b| lattice(a, b, true)),
        "lcm-convolve" => (|a, b| convolutions::lcm(M, a, b), |a, b| lattice(a, b, false)),
        "dirichlet" => (|a, b| convolutions::dirichlet(M, a, b), dirichlet),
        "times-mod" => (|a, b| convolutions::multiplicative(M, a, b), multiplicative),
        "cyclic" => (|a, b| convolutions::cyclic(M, &CYCLIC_SIZES, a, b), cyclic),
        "subset" => (|a, b| sets::convolve(M, a, b), subset),
        "set-exp" => (|a, _| sets::exp(M, a), |a, _| by_variables(a, 1, a.len(), None)),
        "set-log" => (|_, b| sets::log(M, b), |_, b| set_log(b)),
        "set-compose" => {
            (|a, b| sets::compose(M, &a[..POWERS], b), |a, b| set_compose(&a[..POWERS], b))
        }
        "set-project" => (|a, b| sets::power_projection(M, a, b, POWERS), set_projection),
        _ => return None,
    };
    let Inputs { mut a, mut b, .. } = Inputs::<u32>::new(case);
    (a[0], b[0]) = (0, 1);
    let (c, d) = (a.clone(), b.clone());
    Some(vec![
        Contender::new("fpseries", move || ours(&a, &b).unwrap(), |terms| terms),
        Contender::new("textbook", move || theirs(&c, &d), |terms| terms),
    ])
}
