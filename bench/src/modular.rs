//! The contenders for each operation modulo `m`.

use flint3_sys::*;
use fpseries::{
    LazySystem, Modulus, OnlineConvolution, Poly, Ring, SemiOnlineConvolution, Series, Word,
    convolve,
};

use crate::flint::{self, NmodPoly};
use crate::timing::Contender;
use crate::{Case, NTT_PRIME};

/// Seeded operands, in our form and in FLINT's.
pub struct Inputs<W: Word> {
    pub ring: Ring<W>,
    pub a: Vec<W>,
    pub b: Vec<W>,
    f: Series<Ring<W>>,
    g: Series<Ring<W>>,
    p: Poly<Ring<W>>,
    q: Poly<Ring<W>>,
    wide: [Vec<u64>; 2],
    theirs: [NmodPoly; 2],
}

fn wide<W: Word>(terms: &[W]) -> Vec<u64> {
    let len = terms.iter().rposition(|&term| term.into() != 0).map_or(0, |last| last + 1);
    terms[..len].iter().map(|&term| term.into()).collect()
}

impl<W: Word> Inputs<W> {
    pub fn new(&Case { op, modulus, n, .. }: &Case) -> Self {
        let mut state = modulus ^ n as u64;
        let mut random = |len| -> Vec<u64> {
            let next = |_| {
                state = state
                    .wrapping_mul(6_364_136_223_846_793_005)
                    .wrapping_add(1_442_695_040_888_963_407);
                1 + ((state as u128 * (modulus - 1) as u128) >> 64) as u64
            };
            (0..len).map(next).collect()
        };
        let lengths = match op {
            "divrem" => [2 * n - 1, n],
            "factor" => [n + 1, 1],
            _ => [n, n],
        };
        let [mut a, mut b] = lengths.map(&mut random);
        match op {
            "log" | "sqrt" => a[0] = 1,
            "exp" | "exp-threads" | "revert" => a[0] = 0,
            "compose" => b[0] = 0,
            "eval" | "interp" => {
                let mut seen = std::collections::HashSet::new();
                b = random(2 * n).into_iter().filter(|&point| seen.insert(point)).take(n).collect();
            }
            "roots" => {
                a = Poly::from_roots(Ring::<u64>::new(modulus.into()).unwrap(), &a)
                    .unwrap()
                    .into_coefficients()
            }
            _ => {}
        }
        let (ring, theirs) = (
            Ring::<W>::new(modulus.into()).unwrap(),
            [&a, &b].map(|terms| NmodPoly::new(modulus, terms)),
        );
        let wide = [a, b];
        let [a, b] = wide
            .each_ref()
            .map(|terms| terms.iter().map(|&term| ring.reduce(term)).collect::<Vec<_>>());
        let [f, g] = [&a, &b].map(|terms| Series::new(ring, &terms[..], n).unwrap());
        let [p, q] = [&a, &b].map(|terms| Poly::new(ring, &terms[..]));
        Self { ring, a, b, f, g, p, q, wide, theirs }
    }

    /// Ours first, then FLINT, and then any Rust peers.
    pub fn contenders(
        &self,
        &Case { op, modulus, n, .. }: &Case,
        with_peers: bool,
    ) -> Vec<Contender<'_>> {
        let Self { ring, a, b, f, g, p, q, wide: [wide_a, wide_b], .. } = self;
        let (ring, len, [x, y]) = (*ring, n as slong, self.theirs.each_ref().map(NmodPoly::raw));
        // SAFETY, throughout: FLINT is given initialised polynomials, and arrays of the stated
        // lengths.
        macro_rules! against_flint {
            ($ours:expr, $theirs:ident($($input:expr),*)) => {
                vec![
                    Contender::new("fpseries", move || $ours, |terms| wide(&terms)),
                    Contender::new(
                        "flint",
                        move || NmodPoly::output(modulus, |out| unsafe { $theirs(out, $($input),*) }),
                        |poly| poly.terms(),
                    ),
                ]
            };
        }
        let product = Contender::yardstick("our mul", move || convolve(ring, a, b));
        match op {
            "mul" | "mul-portable" => {
                let mut all = against_flint!(convolve(ring, a, b).unwrap(), nmod_poly_mul(x, y));
                if modulus == NTT_PRIME && n <= 1 << 22 && with_peers {
                    all.extend(crate::peers::products(wide_a, wide_b));
                }
                all
            }
            "mul-split" => {
                let mut all = against_flint!(convolve(ring, a, b).unwrap(), nmod_poly_mul(x, y));
                all.push(Contender::new(
                    "our split",
                    move || fpseries::float::convolve_split(ring, a, b).unwrap(),
                    |terms| wide(&terms),
                ));
                all
            }
            "inv" => {
                against_flint!(f.inv().unwrap().into_coefficients(), nmod_poly_inv_series(x, len))
            }
            "log" => {
                against_flint!(f.log().unwrap().into_coefficients(), nmod_poly_log_series(x, len))
            }
            "exp" => {
                against_flint!(f.exp().unwrap().into_coefficients(), nmod_poly_exp_series(x, len))
            }
            "sqrt" => {
                against_flint!(f.sqrt().unwrap().into_coefficients(), nmod_poly_sqrt_series(x, len))
            }
            "compose" => against_flint!(
                f.compose(g).unwrap().into_coefficients(),
                nmod_poly_compose_series(x, y, len)
            ),
            "revert" => against_flint!(
                f.revert().unwrap().into_coefficients(),
                nmod_poly_revert_series(x, len)
            ),
            "shift" => against_flint!(
                p.shift(b[0]).unwrap().into_coefficients(),
                nmod_poly_taylor_shift(x, wide_b[0])
            ),
            "gcd" => against_flint!(p.gcd(q).unwrap().into_coefficients(), nmod_poly_gcd(x, y)),
            "interp" => against_flint!(
                Poly::interpolate(ring, b, a).unwrap().into_coefficients(),
                nmod_poly_interpolate_nmod_vec_fast(wide_b.as_ptr(), wide_a.as_ptr(), len)
            ),
            "divrem" => {
                let theirs = move || {
                    let mut quotient = None;
                    let divide = |r| {
                        quotient = Some(NmodPoly::output(modulus, |q| unsafe {
                            nmod_poly_divrem(q, r, x, y)
                        }))
                    };
                    let remainder = NmodPoly::output(modulus, divide);
                    [quotient.unwrap(), remainder]
                };
                vec![
                    Contender::new(
                        "fpseries",
                        || p.quo_rem(q).unwrap(),
                        |(q, r)| [q, r].map(|f| wide(f.coefficients())),
                    ),
                    Contender::new("flint", theirs, |both| both.map(|f| f.terms())),
                ]
            }
            "eval" => {
                let theirs = move || {
                    let mut values = vec![0; n];
                    unsafe {
                        nmod_poly_evaluate_nmod_vec_fast(
                            values.as_mut_ptr(),
                            x,
                            wide_b.as_ptr(),
                            len,
                        )
                    };
                    values
                };
                vec![
                    Contender::new("fpseries", || p.eval_many(b).unwrap(), |v| wide(&v)),
                    Contender::new("flint", theirs, |v| wide(&v)),
                ]
            }
            "resultant" => vec![
                Contender::new("fpseries", || p.resultant(q).unwrap(), |value| value),
                Contender::new(
                    "flint",
                    move || unsafe { nmod_poly_resultant(x, y) },
                    |value| value,
                ),
            ],
            "roots" => {
                let as_factors = |roots: Vec<W>| {
                    roots
                        .iter()
                        .rev()
                        .map(|&root| vec![1, modulus - root.into(), 1])
                        .collect::<Vec<_>>()
                };
                vec![
                    Contender::new("fpseries", || p.roots().unwrap(), as_factors),
                    Contender::new(
                        "flint",
                        move || flint::factors(|out| unsafe { nmod_poly_roots(out, x, 0) }),
                        |list| list,
                    ),
                ]
            }
            "factor" => {
                let listed = |found: fpseries::Factorization<_>| {
                    let mut list: Vec<_> = found
                        .factors
                        .iter()
                        .map(|(f, k)| [vec![*k as u64], wide(f.coefficients())].concat())
                        .collect();
                    list.sort();
                    list
                };
                let theirs = move || flint::factors(|out| _ = unsafe { nmod_poly_factor(out, x) });
                vec![
                    Contender::new("fpseries", || p.factor().unwrap(), listed),
                    Contender::new("flint", theirs, |list| list),
                ]
            }
            "semi-online" => {
                let ours = move || {
                    let mut product = SemiOnlineConvolution::new(ring, b);
                    a.iter().map(|&a| product.push(a).unwrap()).collect::<Vec<_>>()
                };
                against_flint!(ours(), nmod_poly_mullow(x, y, len))
                    .into_iter()
                    .chain([product])
                    .collect()
            }
            "online" => {
                let ours = move || {
                    let mut product = OnlineConvolution::new(ring);
                    a.iter().zip(b).map(|(&a, &b)| product.push(a, b).unwrap()).collect::<Vec<_>>()
                };
                against_flint!(ours(), nmod_poly_mullow(x, y, len))
                    .into_iter()
                    .chain([product])
                    .collect()
            }
            "lazy-trees" => {
                let ours = move || {
                    let system = LazySystem::new(ring);
                    system
                        .solve("T", |t| system.x() * t.exp())
                        .and_then(|t| t.to_series(n))
                        .unwrap()
                };
                let trees = ours();
                assert_eq!(
                    trees.coefficients()[1..],
                    trees.exp().unwrap().coefficients()[..n - 1],
                    "T = x·exp(T) mod {}",
                    ring.value()
                );
                vec![Contender::yardstick("fpseries", ours), product]
            }
            _ => unreachable!("{op} is not in the table of cases"),
        }
    }

    /// Ours on two threads, and then on one.
    pub fn threaded<'a>(
        &'a self,
        op: &str,
        pools: &'a [rayon::ThreadPool; 2],
    ) -> Vec<Contender<'a>> {
        let (ring, a, b, f, is_product) =
            (self.ring, &self.a, &self.b, &self.f, op.starts_with("mul"));
        let job = move || {
            if is_product { convolve(ring, a, b) } else { f.exp().map(Series::into_coefficients) }
        };
        let on = |(name, pool): (_, &'a rayon::ThreadPool)| {
            Contender::new(name, move || pool.install(job), Result::unwrap)
        };
        ["fpseries", "one thread"].into_iter().zip(pools).map(on).collect()
    }
}
