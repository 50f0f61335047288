//! The generic algorithms, each against its definition, for any kind of coefficient.

use super::{Rng, Setting};
use crate::domain::{Algebra, Element};
use crate::sequence::Recurrence;
use crate::support::terms::resized;
use crate::{
    LazySystem, OnlineConvolution, Poly, PolyModulus, SemiOnlineConvolution, Series, UBig,
};

/// Coefficients with arithmetic that is obviously right.
pub(crate) trait Plainly: Element {
    fn product(ring: Self::Ring, a: &[Self], b: &[Self]) -> Vec<Self>;
    fn value(ring: Self::Ring, terms: &[Self], x: &Self) -> Self;
}

/// Calls `check(ring, len, rng)` on the best back end, with the thresholds as usual and lowered.
pub(crate) fn for_each<R: Copy + Sync + std::fmt::Debug>(
    rings: &[R],
    check: fn(R, usize, &mut Rng),
) {
    for (is_lowered, lens) in [(false, &[1, 2, 7, 150][..]), (true, &[3, 41, 70])] {
        Setting::best(is_lowered).run(|| {
            for (&ring, &len) in
                rings.iter().flat_map(|ring| lens.iter().map(move |len| (ring, len)))
            {
                println!("{ring:?}, {len}");
                check(ring, len, &mut Rng(len as u64));
            }
        });
    }
}

fn poly<T: Element>(ring: T::Ring, rng: &mut Rng, len: usize) -> Poly<T::Ring> {
    Poly::new(ring, ring.random_terms(rng, len))
}

pub(crate) fn monic<T: Element>(ring: T::Ring, rng: &mut Rng, degree: usize) -> Poly<T::Ring> {
    Poly::new(ring, [ring.random_terms(rng, degree), vec![T::ONE]].concat())
}

pub(crate) fn series<T: Element>(
    ring: T::Ring,
    rng: &mut Rng,
    first: u64,
    len: usize,
) -> Series<T::Ring> {
    Series::new(ring, [vec![ring.reduce(first)], ring.random_terms(rng, len)].concat(), len)
        .unwrap()
}

pub(crate) fn times<T: Plainly>(f: &Poly<T::Ring>, g: &Poly<T::Ring>) -> Poly<T::Ring> {
    f.with(T::product(f.modulus, &f.terms, &g.terms))
}

pub(crate) fn series_functions<T: Plainly>(ring: T::Ring, len: usize, rng: &mut Rng) {
    let (f, mut g) = (series::<T>(ring, rng, 1, len), series::<T>(ring, rng, 0, len));
    let times = |a: &Series<T::Ring>, b: &Series<T::Ring>| {
        times::<T>(&a.to_poly(), &b.to_poly()).to_series(a.precision().min(b.precision())).unwrap()
    };
    assert_eq!(times(&f, &f.inv().unwrap()), Series::one(ring, len).unwrap());
    assert_eq!(times(&(&g / &f), &f), g);
    if ring.has_factor_below(len) {
        assert!(Series::x(ring, len).unwrap().exp().is_err());
    } else {
        assert_eq!(times(&f.log().unwrap().derivative(), &f), f.derivative());
        let exp = g.exp().unwrap();
        assert_eq!((times(&exp, &g.derivative()), &exp.terms[0]), (exp.derivative(), &T::ONE));
    }
    let square = times(&f, &f);
    let root = square.sqrt().unwrap();
    assert!(2 * root.precision() >= len && root.terms == f.terms[..root.precision()]);
    let exponent = UBig::from(7u8).pow(25);
    let power = f.pow(&exponent).unwrap();
    let slope = times(&power, &f.derivative()).scale(ring.of_exponent(&exponent.into()).unwrap());
    assert_eq!((times(&power.derivative(), &f), f.pow(3).unwrap()), (slope, times(&square, &f)));
    let constant = |term: &T| Series::new(ring, [term.clone()], len).unwrap();
    let horner =
        f.iter().rfold(constant(&T::ZERO), |sum, term| (sum * &g).truncate(len) + constant(term));
    assert_eq!(f.compose(&g).unwrap(), horner);
    if len > 1 {
        g.terms[1] = g.terms[1].clone().max(T::ONE);
        assert_eq!(g.compose(&g.revert().unwrap()).unwrap(), Series::x(ring, len).unwrap());
    }
}

pub(crate) fn online_and_lazy<T: Plainly>(ring: T::Ring, len: usize, rng: &mut Rng) {
    let (a, b) = (ring.random_terms(rng, 2 * len), ring.random_terms(rng, 2 * len));
    let (mut online, mut half) =
        (OnlineConvolution::new(ring), SemiOnlineConvolution::new(ring, &a));
    for ((a, b), term) in a.iter().zip(&b).zip(T::product(ring, &a, &b)) {
        assert_eq!(online.push(a.clone(), b.clone()).unwrap(), term);
        assert_eq!(half.push(b.clone()).unwrap(), term);
    }
    let (system, f) = (LazySystem::new(ring), series::<T>(ring, rng, 1, len));
    let lazy = system.series(&f).unwrap();
    let trees =
        system.solve("T", |t| system.x() * t * t / &lazy + 1).unwrap().to_series(len).unwrap();
    assert_eq!((&trees - 1) * &f, (&trees * &trees).mul_x_pow(1).unwrap().truncate(len));
    if !ring.has_factor_below(len + 2) {
        let found =
            ((&lazy - 1).exp() + lazy.log() + lazy.sqrt() + lazy.pow(-7)).to_series(len).unwrap();
        assert_eq!(
            found,
            (&f - 1).exp().unwrap() + f.log().unwrap() + f.sqrt().unwrap() + f.pow(-7).unwrap()
        );
    }
}

pub(crate) fn division_and_evaluation<T: Plainly>(ring: T::Ring, len: usize, rng: &mut Rng) {
    let (q, b, r) =
        (monic::<T>(ring, rng, len + 2), monic::<T>(ring, rng, len), poly::<T>(ring, rng, len));
    let a = times::<T>(&q, &b) + &r;
    assert_eq!(a.quo_rem(&b).unwrap(), (q.clone(), r.clone()));
    let (mut points, c) = (ring.random_terms(rng, len), ring.random(rng));
    let values: Vec<_> = points.iter().map(|x| T::value(ring, &r.terms, x)).collect();
    assert_eq!(r.eval_many(&points).unwrap(), values);
    assert_eq!(r.shift(c.clone()).unwrap().eval(ring.sub(&points[0], &c)), values[0]);
    if ring.is_prime() {
        points.sort();
        points.dedup();
        let f = Poly::interpolate(ring, &points, &values[..points.len()]).unwrap();
        assert!(f.terms.len() <= points.len());
        assert!(points.iter().zip(&values).all(|(x, y)| T::value(ring, &f.terms, x) == *y));
    }
    let modulus = PolyModulus::new(&b).unwrap();
    assert_eq!(modulus.reduce(&a).unwrap(), r);
    assert_eq!(modulus.mul(&r, &q).unwrap(), times::<T>(&r, &q) % &b);
    assert_eq!(modulus.pow(&r, 5).unwrap(), r.pow(5).unwrap() % &b);
    let horner = q.iter().rfold(Poly::zero(ring), |sum, term| {
        modulus.mul(&sum, &r).unwrap() + q.with(vec![term.clone()])
    });
    assert_eq!(modulus.compose(&q, &r).unwrap(), horner);
}

pub(crate) fn gcds_and_resultants<T: Plainly>(ring: T::Ring, len: usize, rng: &mut Rng) {
    let (mut roots, g) =
        (ring.random_terms(rng, len), monic::<T>(ring, rng, len + 1).scale(ring.minus_one()));
    roots.retain(|root| T::value(ring, &g.terms, root) != T::ZERO);
    let (f, common) = (Poly::from_roots(ring, &roots).unwrap(), monic::<T>(ring, rng, len / 3));
    let values = roots.iter().map(|root| T::value(ring, &g.terms, root));
    assert_eq!(f.resultant(&g).unwrap(), values.fold(T::ONE, |all, value| ring.mul(&all, &value)));
    assert!(((times::<T>(&g.inv_mod(&f).unwrap(), &g) - 1) % &f).is_zero());
    let (a, b) = (times::<T>(&f, &common), times::<T>(&g, &common));
    let (gcd, s, t) = a.xgcd(&b).unwrap();
    assert_eq!(
        [&gcd, &a.gcd(&b).unwrap(), &(times::<T>(&s, &a) + times::<T>(&t, &b))],
        [&common; 3]
    );
}

pub(crate) fn recurrences<T: Plainly>(ring: T::Ring, len: usize, rng: &mut Rng) {
    let (weights, mut terms) = (ring.random_terms(rng, len), resized(&[T::ONE], len));
    // After an impulse, no shorter recurrence fits.
    terms.reverse();
    let recurrence = Recurrence::new(ring, &terms, &weights).unwrap();
    for _ in 0..2 * len + 5 {
        let products = weights.iter().zip(terms.iter().rev());
        terms.push(products.fold(T::ZERO, |sum, (weight, term)| ring.mul_add(weight, term, &sum)));
    }
    assert_eq!(recurrence.terms(len / 2, 2 * len).unwrap(), terms[len / 2..][..2 * len]);
    assert_eq!(recurrence.nth(3 * len + 4).unwrap(), terms[3 * len + 4]);
    if ring.is_prime() {
        assert_eq!(Recurrence::guess(ring, &terms).unwrap().coefficients(), weights);
    }
    // The sum of two geometric sequences.
    let (ratios, far) = (ring.random_terms(rng, 2), UBig::from(7u8).pow(len));
    let (sum, product) = (ring.add(&ratios[0], &ratios[1]), ring.mul(&ratios[0], &ratios[1]));
    let lucas =
        Recurrence::new(ring, &[ring.reduce(2), sum.clone()], &[sum, ring.neg(&product)]).unwrap();
    let [first, second] = [0, 1].map(|i| ring.pow_magnitude(&ratios[i], &(&far).into()));
    assert_eq!(lucas.nth(far).unwrap(), ring.add(&first, &second));
}
