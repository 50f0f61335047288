//! The sweep's operations modulo a polynomial, and over a field.

use std::array::from_fn;
use std::iter::repeat_with;
use std::mem::MaybeUninit;

use flint3_sys::*;
use fpseries::sequence::Recurrence;
use fpseries::{Poly, PolyModulus, Ring, Word};

use super::answer::{Answer, rivals};
use super::draw::Draw;
use super::factors::{Factors, Parts, Roots};
use super::{Operation, Rivals};
use crate::flint::NmodPoly;

/// The inputs of a cell whose time depends on luck.
const BATCH: usize = 4;

pub(super) fn operations<W: Word>() -> Vec<Operation<W>> {
    vec![
        Operation::new("mul-mod", 150_000, |draw, n| {
            let ((m, z, inverse), (f, x), (g, y)) =
                (prepared(draw, n), draw.poly(n - 1), draw.poly(n - 1));
            rivals!(m.mul(&f, &g), like x, |out| {
                nmod_poly_mulmod_preinv(out, x.raw(), y.raw(), z.raw(), inverse.raw())
            })
        }),
        Operation::new("pow-mod", 3_000, |draw, n| {
            let ((m, z, inverse), (f, x), k) =
                (prepared(draw, n), draw.poly(n - 1), draw.below(1 << 60));
            rivals!(m.pow(&f, k), like x, |out| {
                nmod_poly_powmod_ui_binexp_preinv(out, x.raw(), k, z.raw(), inverse.raw())
            })
        }),
        Operation::new("compose-mod", 3_000, |draw, n| {
            let ((m, z, inverse), (f, x), (g, y)) =
                (prepared(draw, n), draw.poly(n - 1), draw.poly(n - 1));
            rivals!(m.compose(&f, &g), like x, |out| {
                nmod_poly_compose_mod_brent_kung_preinv(out, x.raw(), y.raw(), z.raw(), inverse.raw())
            })
        }),
        Operation::new("trace", 20_000, |draw, n| {
            let ((m, z, _), (f, x)) = (prepared(draw, n), draw.poly(n - 1));
            let field = Field::new(&z);
            rivals!(
                m.trace(&f).map(W::into),
                field.scalar(|out, ctx| fq_nmod_trace(out, x.raw(), ctx))
            )
        }),
        Operation::new("norm", 3_000, |draw, n| {
            let ((m, z, _), (f, x)) = (prepared(draw, n), draw.poly(n - 1));
            let field = Field::new(&z);
            rivals!(
                m.norm(&f).map(W::into),
                field.scalar(|out, ctx| fq_nmod_norm(out, x.raw(), ctx))
            )
        }),
        Operation::new("power-sums", 150_000, |draw, n| {
            // For a smaller modulus FLINT 3.6 can be wrong: it gives x^6 + 1 mod 3 a sixth sum of 1.
            let (f, x) = (draw.modulus > n as u64).then(|| draw.monic(n))?;
            rivals!(f.power_sums(n), like x, |out| nmod_poly_power_sums(out, x.raw(), n as slong))
        }),
        Operation::new("from-power-sums", 150_000, |draw, n| {
            let (mut sums, ring) = ((draw.modulus > n as u64).then(|| draw.terms(n))?, draw.ring);
            sums[0] = n as u64 - 1;
            let (f, x) = draw.poly_of(&sums);
            rivals!(Poly::from_power_sums(ring, f.coefficients()), like x, |out| {
                nmod_poly_power_sums_to_poly(out, x.raw())
            })
        }),
        Operation::new("crt", 3_000, crt),
        Operation::new("berlekamp", 20_000, berlekamp_massey),
        Operation::new("roots", 3_000, |draw, n| {
            let points = draw.terms(n - 1);
            let f = Poly::from_roots(draw.ring, &draw.words(&points)).ok()?;
            roots(draw.modulus, both(draw, f))
        }),
        Operation::new("roots-few", 3_000, |draw, n| roots(draw.modulus, draw.monic(n))),
        Operation::new("squarefree", 20_000, |draw, n| {
            let [a, b, c] = [n / 4 + 1, n / 8 + 2, n / 6 + 1].map(|len| draw.monic(len).0);
            let (f, x) = both(draw, a * b.pow(2).ok()? * c.pow(3).ok()?);
            // FLINT may list several factors of one multiplicity, so only the degree is compared.
            let weight = |lists: Vec<Vec<u64>>| {
                lists.iter().map(|f| f[0] * (f.len() as u64 - 2)).sum::<u64>()
            };
            Some([
                crate::timing::Contender::new(
                    "fpseries",
                    move || f.factor_squarefree(),
                    |found| weight(found.lists()),
                ),
                crate::timing::Contender::new(
                    "flint",
                    // SAFETY: FLINT is given an initialised list and polynomial.
                    move || {
                        Factors::output(|out| unsafe { nmod_poly_factor_squarefree(out, x.raw()) })
                    },
                    |found| weight(found.lists()),
                ),
            ])
        }),
        Operation::new("distinct-degree", 500, |draw, n| {
            let is_squarefree = |f: &Poly<_>| f.gcd(&f.diff()).is_ok_and(|g| g.degree() == Some(0));
            let (f, x) = repeat_with(|| draw.monic(n)).find(|(f, _)| is_squarefree(f))?;
            rivals!(f.factor_distinct_degree().map(Parts), {
                let mut degrees = vec![0; n];
                Factors::output(|out| {
                    nmod_poly_factor_distinct_deg(out, x.raw(), &degrees.as_mut_ptr())
                })
            })
        }),
        Operation::new("factor", 3_000, |draw, n| {
            let (f, x) = draw.monic(n);
            rivals!(f.factor(), Factors::output(|out| _ = nmod_poly_factor(out, x.raw())))
        }),
        Operation::new("irreducible", 3_000, |draw, n| {
            let (ours, theirs): (Vec<_>, Vec<_>) = (0..BATCH).map(|_| draw.monic(n)).unzip();
            rivals!(
                from_fn::<_, BATCH, _>(|i| ours[i].is_irreducible().map(u64::from)),
                from_fn::<_, BATCH, _>(|i| nmod_poly_is_irreducible(theirs[i].raw()) as u64)
            )
        }),
        Operation::new("irreducible-yes", 500, |draw, n| {
            let (sparse, by) = (Poly::irreducible(draw.ring, n - 1).ok()?, draw.unit());
            let (f, x) = both(draw, sparse.shift(draw.word(by)).ok()?);
            rivals!(f.is_irreducible().map(u64::from), nmod_poly_is_irreducible(x.raw()) as u64)
        }),
        // Each side finds its own polynomials, so only their lengths are compared.
        Operation::new("find-irreducible", 130, |draw, n| {
            let (ring, (_, model)) = (draw.ring, draw.poly(1));
            rivals!(
                from_fn::<_, BATCH, _>(|i| Poly::irreducible(ring, n + i).map(length)),
                from_fn::<_, BATCH, _>(|i| {
                    let mut out = model.blank();
                    nmod_poly_minimal_irreducible(out.raw_mut(), (n + i) as u64);
                    (*out.raw()).length as u64
                })
            )
        }),
        Operation::new("find-primitive", 40, |draw, n| {
            let (ring, (_, model)) = (draw.ring, draw.poly(1));
            _ = Poly::primitive(ring, n - 1).ok()?;
            rivals!(Poly::primitive(ring, n - 1).map(length), {
                let (mut out, mut state) = (model.blank(), MaybeUninit::uninit());
                flint_rand_init(state.as_mut_ptr());
                nmod_poly_randtest_monic_primitive(out.raw_mut(), state.as_mut_ptr(), n as slong);
                flint_rand_clear(state.as_mut_ptr());
                (*out.raw()).length as u64
            })
        }),
    ]
}

fn length<W: Word>(f: Poly<Ring<W>>) -> u64 {
    f.coefficients().len() as u64
}

fn both<W: Word>(draw: &Draw<W>, f: Poly<Ring<W>>) -> (Poly<Ring<W>>, NmodPoly) {
    draw.poly_of(&f.lists().concat())
}

/// A modulus of `n` terms: ours, and FLINT's with the inverse of its reversal.
fn prepared<W: Word>(draw: &mut Draw<W>, n: usize) -> (PolyModulus<Ring<W>>, NmodPoly, NmodPoly) {
    let (f, x) = draw.monic(n);
    let inverse = f.reverse(n).and_then(|f| f.to_series(n)?.inv()).expect("it is monic");
    (PolyModulus::new(&f).expect("it is monic"), x, both(draw, inverse.to_poly()).1)
}

fn roots<W: Word>(p: u64, (f, x): (Poly<Ring<W>>, NmodPoly)) -> Rivals {
    rivals!(
        f.roots().map(|roots| Roots(p, roots)),
        Factors::output(|out| nmod_poly_roots(out, x.raw(), 0))
    )
}

/// About `√n` moduli, of as many terms.
fn crt<W: Word>(draw: &mut Draw<W>, n: usize) -> Rivals {
    let (ring, count) = (draw.ring, n.isqrt());
    let (mut product, mut pairs) = (draw.monic(1).0, Vec::new());
    for i in 0..count {
        // Over a tiny field, a short modulus that is coprime to the rest may not exist.
        let mut candidates = (8 * (n / count + 1) + i % 8..).map(|len| draw.monic(len / 8));
        let modulus = candidates.find(|(m, _)| product.inv_mod(m).is_ok())?;
        product *= &modulus.0;
        pairs.push((draw.poly(modulus.0.degree()?), modulus));
    }
    let ((residues, xs), (moduli, ms)): ((Vec<_>, Vec<_>), (Vec<_>, Vec<_>)) =
        pairs.into_iter().unzip();
    let model = ms[0].blank();
    rivals!(Poly::crt(ring, &residues, &moduli), like model, |out| {
        nmod_poly_multi_crt(out, ms.as_ptr().cast(), xs.as_ptr().cast(), count as slong)
    })
}

/// The terms obey a recurrence of half their number, so that both sides find its order.
fn berlekamp_massey<W: Word>(draw: &mut Draw<W>, n: usize) -> Rivals {
    let (ring, p, [initial, weights]) =
        (draw.ring, draw.modulus, [n / 2; 2].map(|len| draw.terms(len)));
    let terms = Recurrence::new(ring, &draw.words(&initial), &draw.words(&weights))
        .ok()?
        .terms(0, n)
        .ok()?;
    let wide: Vec<u64> = terms.iter().map(|&term| term.into()).collect();
    rivals!(Recurrence::guess(ring, &terms).map(|found| found.coefficients().len() as u64), {
        let mut state = MaybeUninit::uninit();
        nmod_berlekamp_massey_init(state.as_mut_ptr(), p);
        nmod_berlekamp_massey_add_points(state.as_mut_ptr(), wide.as_ptr(), n as slong);
        nmod_berlekamp_massey_reduce(state.as_mut_ptr());
        let order = state.assume_init_ref().V1[0].length - 1;
        nmod_berlekamp_massey_clear(state.as_mut_ptr());
        order as u64
    })
}

/// An `fq_nmod_ctx`. Traces and norms do not need its polynomial to be irreducible.
struct Field(fq_nmod_ctx_struct);

impl Field {
    fn new(modulus: &NmodPoly) -> Self {
        let mut raw = MaybeUninit::uninit();
        // SAFETY: FLINT initialises the structure before anything else uses it.
        unsafe {
            fq_nmod_ctx_init_modulus(raw.as_mut_ptr(), modulus.raw(), c"x".as_ptr());
            Self(raw.assume_init())
        }
    }

    /// The residue that `operation` leaves in an integer.
    fn scalar(&self, operation: impl FnOnce(*mut fmpz, *const fq_nmod_ctx_struct)) -> u64 {
        let mut integer = 0;
        operation(&mut integer, &self.0);
        // SAFETY: zero is an initialised integer, and it is not used again.
        unsafe {
            let residue = fmpz_get_ui(&integer);
            fmpz_clear(&mut integer);
            residue
        }
    }
}

impl Drop for Field {
    fn drop(&mut self) {
        // SAFETY: the context is initialised, and is not used again.
        unsafe { fq_nmod_ctx_clear(&mut self.0) }
    }
}
