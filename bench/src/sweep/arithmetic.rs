//! The sweep's operations on exact polynomials.

use std::hint::black_box;

use flint3_sys::*;
use fpseries::{Poly, Word, convolve_low};

use super::answer::rivals;
use super::draw::Draw;
use super::{Operation, Rivals};

pub(super) fn operations<W: Word>() -> Vec<Operation<W>> {
    vec![
        Operation::new("add", 1_000_000, |draw, n| {
            let ((f, x), (g, y)) = (draw.poly(n), draw.poly(n));
            rivals!(&f + &g, like x, |out| nmod_poly_add(out, x.raw(), y.raw()))
        }),
        Operation::new("scale", 1_000_000, |draw, n| {
            let ((f, x), c) = (draw.poly(n), draw.unit());
            let factor = draw.word(c);
            rivals!(f.scale(factor), like x, |out| nmod_poly_scalar_mul_nmod(out, x.raw(), c))
        }),
        Operation::new("diff", 1_000_000, |draw, n| {
            let (f, x) = draw.poly(n);
            rivals!(f.diff(), like x, |out| nmod_poly_derivative(out, x.raw()))
        }),
        Operation::new("int", 1_000_000, |draw, n| {
            let (f, x) = (draw.modulus > n as u64).then(|| draw.poly(n))?;
            rivals!(f.int(), like x, |out| nmod_poly_integral(out, x.raw()))
        }),
        Operation::new("value", 1_000_000, |draw, n| {
            let ((f, x), c) = (draw.poly(n), draw.unit());
            let point = draw.word(c);
            rivals!(f.eval(black_box(point)).into(), nmod_poly_evaluate_nmod(x.raw(), c))
        }),
        Operation::new("mul", 1_000_000, |draw, n| product(draw, n, n)),
        Operation::new("mul-lopsided", 1_000_000, |draw, n| {
            let short = draw.length(2..n / 4 + 3);
            product(draw, n, short)
        }),
        Operation::new("square", 1_000_000, |draw, n| {
            let (f, x) = draw.poly(n);
            rivals!(&f * &f, like x, |out| nmod_poly_mul(out, x.raw(), x.raw()))
        }),
        Operation::new("mul-low", 1_000_000, |draw, n| {
            let ((f, x), (g, y), ring) = (draw.poly(n), draw.poly(n), draw.ring);
            rivals!(
                convolve_low(ring, f.coefficients(), g.coefficients(), n),
                like x,
                |out| nmod_poly_mullow(out, x.raw(), y.raw(), n as slong)
            )
        }),
        Operation::new("power", 150_000, |draw, n| {
            let ((f, x), exponent) = (draw.poly(n), 3 + draw.below(5));
            rivals!(f.pow(exponent), like x, |out| nmod_poly_pow(out, x.raw(), exponent))
        }),
        Operation::new("divrem", 1_000_000, |draw, n| division(draw, 2 * n - 1, n)),
        Operation::new("divrem-lopsided", 1_000_000, |draw, n| {
            let short = draw.length(2..n / 4 + 3);
            division(draw, n, short)
        }),
        Operation::new("divrem-close", 1_000_000, |draw, n| {
            let excess = draw.length(1..n / 4 + 2);
            division(draw, n + excess, n)
        }),
        Operation::new("shift", 150_000, |draw, n| {
            let ((f, x), c) = (draw.poly(n), draw.unit());
            let by = draw.word(c);
            rivals!(f.shift(by), like x, |out| nmod_poly_taylor_shift(out, x.raw(), c))
        }),
        Operation::new("substitute", 20_000, |draw, n| {
            let inner = draw.length(3..n.isqrt() + 3);
            let ((f, x), (g, y)) = (draw.poly(n / inner + 2), draw.poly(inner));
            rivals!(f.compose(&g), like x, |out| nmod_poly_compose(out, x.raw(), y.raw()))
        }),
        Operation::new("gcd", 150_000, |draw, n| {
            let ((f, x), (g, y)) = (draw.poly(n), draw.poly(n));
            rivals!(f.gcd(&g), like x, |out| nmod_poly_gcd(out, x.raw(), y.raw()))
        }),
        Operation::new("xgcd", 20_000, |draw, n| {
            let ((f, x), (g, y)) = (draw.poly(n), draw.poly(n - 1));
            rivals!(f.xgcd(&g).map(<[_; 3]>::from), like x, |gcd, s, t| {
                nmod_poly_xgcd(gcd, s, t, x.raw(), y.raw())
            })
        }),
        Operation::new("inv-mod", 20_000, |draw, n| {
            let mut pairs = std::iter::repeat_with(|| (draw.poly(n - 1), draw.poly(n)));
            let ((f, x), (g, y)) = pairs.find(|((f, _), (g, _))| f.inv_mod(g).is_ok())?;
            rivals!(f.inv_mod(&g), like x, |out| nmod_poly_invmod(out, x.raw(), y.raw()))
        }),
        Operation::new("resultant", 20_000, |draw, n| {
            let ((f, x), (g, y)) = (draw.poly(n), draw.poly(n));
            rivals!(f.resultant(&g).map(W::into), nmod_poly_resultant(x.raw(), y.raw()))
        }),
        Operation::new("discriminant", 20_000, |draw, n| {
            let (f, x) = draw.poly(n);
            rivals!(f.discriminant().map(W::into), nmod_poly_discriminant(x.raw()))
        }),
        Operation::new("eval", 150_000, |draw, n| {
            let ((f, x), points) = (draw.poly(n), draw.terms(n));
            let words = draw.words(&points);
            rivals!(f.eval_many(&words), {
                let mut values = vec![0; n];
                nmod_poly_evaluate_nmod_vec(
                    values.as_mut_ptr(),
                    x.raw(),
                    points.as_ptr(),
                    n as slong,
                );
                values
            })
        }),
        Operation::new("interp", 150_000, |draw, n| {
            let (xs, ys, (_, model), ring) =
                (draw.points(n)?, draw.terms(n), draw.poly(1), draw.ring);
            let (points, values) = (draw.words(&xs), draw.words(&ys));
            rivals!(Poly::interpolate(ring, &points, &values), like model, |out| {
                nmod_poly_interpolate_nmod_vec(out, xs.as_ptr(), ys.as_ptr(), n as slong)
            })
        }),
        Operation::new("from-roots", 150_000, |draw, n| {
            let (xs, (_, model), ring) = (draw.terms(n), draw.poly(1), draw.ring);
            let roots = draw.words(&xs);
            rivals!(Poly::from_roots(ring, &roots), like model, |out| {
                nmod_poly_product_roots_nmod_vec(out, xs.as_ptr(), n as slong)
            })
        }),
        Operation::new("eval-geometric", 150_000, |draw, n| {
            // FLINT takes a square root of the ratio, whose order must be large.
            let ((f, x), root) = (draw.modulus >> 29 > 0).then(|| (draw.poly(n), draw.unit()))?;
            let square = u128::from(root).pow(2) % u128::from(draw.modulus);
            let (one, ratio) = (draw.word(1), draw.word(square as u64));
            rivals!(f.eval_geometric(one, ratio, n), {
                let mut values = vec![0; n];
                nmod_poly_evaluate_geometric_nmod_vec_fast(
                    values.as_mut_ptr(),
                    x.raw(),
                    root,
                    n as slong,
                );
                values
            })
        }),
    ]
}

fn product<W: Word>(draw: &mut Draw<W>, long: usize, short: usize) -> Rivals {
    let ((f, x), (g, y)) = (draw.poly(long), draw.poly(short));
    rivals!(&f * &g, like x, |out| nmod_poly_mul(out, x.raw(), y.raw()))
}

fn division<W: Word>(draw: &mut Draw<W>, long: usize, short: usize) -> Rivals {
    let ((f, x), (g, y)) = (draw.poly(long), draw.poly(short));
    rivals!(f.quo_rem(&g).map(<[_; 2]>::from), like x, |q, r| nmod_poly_divrem(q, r, x.raw(), y.raw()))
}
