"""The same answers as python-flint and SymPy."""

import random
from fractions import Fraction

import flint
import fpseries
import pytest
import sympy
from fpseries import LazySystem, Poly, Series, sequence
from sympy.functions.combinatorial import numbers

PRIMES = [998244353, 10**9 + 7, 2**61 - 1]
FUNCTIONS = "exp sin cos tan asin atan sinh cosh tanh asinh atanh".split()


def terms(mod, count, first=None):
    rng = random.Random(mod + count)
    values = [rng.randrange(1, mod) for _ in range(count)]
    return values if first is None else [first, *values[1:]]


def ints(theirs):
    return [int(term) for term in theirs]


def fraction(theirs):
    return Fraction(int(theirs.p), int(theirs.q))


@pytest.mark.parametrize("mod", [2, 641, *PRIMES])
def test_polynomials(mod):
    a, b, c = terms(mod, 700), terms(mod, 301), terms(mod, 9)
    f, g, h = (Poly(values, mod) for values in (a, b, c))
    p, q, r = (flint.nmod_poly(values, mod) for values in (a, b, c))
    pairs = [
        (f + g, p + q),
        (3 - f, 3 - p),
        (-f * g, -p * q),
        (f * g / g, p),
        (f // g, p // q),
        (f % g, p % q),
        *zip(divmod(f, h), divmod(p, r), strict=True),
        (h**20, r**20),
        (g(h), q(r)),
        (f.shift(5), p(flint.nmod_poly([5, 1], mod))),
        (f.diff(), p.derivative()),
        (f.reverse(700), p.reverse()),
        ((f * h).gcd(g * h), (p * r).gcd(q * r)),
        *zip(f.xgcd(g), p.xgcd(q), strict=True),
        (pow(f, 2**70, g), pow(p, 2**70, q)),
        (fpseries.PolyModulus(g).compose(f, h), p.compose_mod(r, q)),
        (fpseries.PolyModulus(g).mul(f, f), p * p % q),
    ]
    for ours, theirs in pairs:
        assert list(ours) == ints(theirs)
    assert f.resultant(g) == int(p.resultant(q))
    assert f.eval_many(b) == fpseries.PointTree(b, mod).eval(f) == [int(p(x)) for x in b]
    assert f.eval_geometric(2, 3, 5) == [f(2 * 3**i) for i in range(5)]
    assert (g * h).roots() == sorted(int(root) for root, _ in (q * r).roots())
    (unit, factors), (their_unit, their_factors) = (g * h * h).factor(), (q * r * r).factor()
    assert unit == int(their_unit)
    assert sorted((list(f), k) for f, k in factors) == sorted(
        (ints(f), k) for f, k in their_factors
    )
    assert all(f.is_irreducible() for f, _ in factors)


@pytest.mark.parametrize("mod", PRIMES)
def test_bases_invert(mod):
    f, points = Poly(terms(mod, 300), mod), range(5, 305)
    assert Poly.interpolate(points, f.eval_many(points), mod) == f
    assert Poly.interpolate_geometric(2, 5, f.eval_geometric(2, 5, 300), mod) == f
    assert Poly.from_newton_basis(f.to_newton_basis(points), points, mod) == f
    values = fpseries.falling_to_values(f.falling(), 300, mod)
    assert Poly.from_falling(fpseries.falling_from_values(values, mod), mod) == f
    assert fpseries.shift_samples(values, -2, 3, mod) == [f(-2), f(-1), f(0)]
    assert fpseries.convolve_falling(f.falling(), f.falling(), mod) == (f * f).falling()
    assert Poly.from_roots(points, mod) == Poly.product((Poly([-a, 1], mod) for a in points), mod)


@pytest.mark.parametrize("mod", PRIMES)
def test_products(mod):
    a, b = terms(mod, 900), terms(mod, 400)
    full = ints(flint.nmod_poly(a, mod) * flint.nmod_poly(b, mod))
    assert fpseries.convolve_low(a, b, 500, mod) == full[:500]
    assert fpseries.convolve_middle(a, b, mod) == full[399:900]
    assert fpseries.convolve_cyclic(a, b, 7, mod) == [sum(full[k::7]) % mod for k in range(7)]
    assert fpseries.correlate(a, b[::-1], mod) == full[399:]
    assert fpseries.PreparedFactor(b, 900, mod).convolve(a) == full
    semi, online = fpseries.SemiOnlineConvolution(b, mod), fpseries.OnlineConvolution(mod)
    assert [semi.push(x) for x in a] == full[:900]
    assert list(map(online.push, a, b)) == full[:400]
    inverse = fpseries.multivariate.inv([20, 20], b, mod)
    assert fpseries.multivariate.convolve([20, 20], b, inverse, mod) == [1] + [0] * 399


def test_transform_and_primes():
    mod, a = PRIMES[0], terms(PRIMES[0], 64)
    assert fpseries.ntt(a, mod) == sympy.ntt(a, mod)
    assert fpseries.inverse_ntt(a, mod) == sympy.intt(a, mod)
    assert fpseries.primitive_root(10**9 + 7) == sympy.primitive_root(10**9 + 7)
    assert all(fpseries.is_prime(n) == sympy.isprime(n) for n in range(2**64 - 99, 2**64))


@pytest.mark.parametrize("mod", PRIMES)
@pytest.mark.parametrize("name", [*FUNCTIONS, "log", "sqrt", "inv"])
def test_series_functions(mod, name):
    values = [int(name not in FUNCTIONS), 3, -1, 0, 7]
    flint.ctx.cap = 40
    exact = getattr(flint.fmpq_series(values), name)().coeffs()
    expected = Series(map(fraction, exact), mod, 40)
    assert getattr(Series(values, mod, 40), name)() == expected
    assert getattr(LazySystem(mod)(Poly(values, mod)), name)().to_series(40) == expected


def test_composition():
    flint.ctx.cap, mod, values = 60, PRIMES[1], [0, 2, -1, 5]
    f, theirs = Series(values, mod, 60), flint.fmpq_series(values)
    assert f.revert() == Series(map(fraction, theirs.reversion().coeffs()), mod, 60)
    assert f.exp()(f) == Series(map(fraction, theirs.exp()(theirs).coeffs()), mod, 60)
    assert f.power_projection([0, 0, 0, 1], 5) == [(f**k)[3] for k in range(5)]


@pytest.mark.parametrize(
    "program", ["exp(exp(x)-1)", "x/(exp(x)-1)", "(1-sqrt(1-4*x))/(2*x)", "(8+x)**(2/3)*tan(x)"]
)
def test_exact_programs(program):
    x = sympy.Symbol("x")
    theirs = sympy.series(sympy.sympify(program), x, n=9).removeO()
    assert fpseries.series(program, 9) == [fraction(theirs.coeff(x, k)) for k in range(9)]


def test_large_exact_results():
    assert fpseries.series("exp(exp(x)-1)", 400, egf=True)[399] == int(flint.fmpz.bell_number(399))
    assert fpseries.nth("x/(exp(x)-1)", 300, egf=True) == fraction(flint.fmpq.bernoulli(300))
    a, b = [(-3) ** (7 * k) for k in range(200)], [5 ** (900 - 3 * k) for k in range(300)]
    assert fpseries.convolve(a, b) == ints(flint.fmpz_poly(a) * flint.fmpz_poly(b))


@pytest.mark.parametrize("mod", PRIMES)
def test_sequences(mod):
    def first(function):
        return list(Series([function(k) for k in range(31)], mod))

    assert sequence.bell(31, mod) == first(sympy.bell)
    assert sequence.bernoulli(31, mod) == first(lambda k: sympy.bernoulli(k, 0))
    assert sequence.partitions(31, mod) == first(numbers.partition)
    assert sequence.stirling1_row(30, mod) == first(lambda k: numbers.stirling(30, k, signed=True))
    assert sequence.stirling2_row(30, mod) == first(lambda k: numbers.stirling(30, k))
    assert sequence.stirling1_column(4, 31, mod) == first(
        lambda n: numbers.stirling(n, 4, signed=True)
    )
    assert sequence.stirling2_column(4, 31, mod) == first(lambda n: numbers.stirling(n, 4))
    assert sequence.subset_sums([1] * 30, 31, mod) == first(lambda k: sympy.binomial(30, k))
    fibonacci = sequence.Recurrence.guess(first(sympy.fibonacci), mod)
    assert fibonacci == sequence.Recurrence.from_fraction(*fibonacci.to_fraction())
    assert fibonacci.nth(9999) == fibonacci.terms(9999, 1)[0] == sympy.fibonacci(9999) % mod
