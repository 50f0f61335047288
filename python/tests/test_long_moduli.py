"""Moduli past one word, against Python's own integers."""

import copy
import pickle
import random
from collections.abc import Callable
from fractions import Fraction

import fpseries
import numpy as np
import pytest
from fpseries import (
    LazySystem,
    NotInvertibleError,
    OnlineConvolution,
    PointTree,
    Poly,
    PolyModulus,
    PreparedFactor,
    Series,
    convolve,
    sequence,
)

P = 2**255 - 19
MODULI = [2**64 + 1, 2**128 - 1, 2**128, P, 2**256, 2**521 - 1, 10**700]


def plain_product(a: list[int], b: list[int], mod: int) -> list[int]:
    sums = [0] * (len(a) + len(b) - 1)
    for i, x in enumerate(a):
        for j, y in enumerate(b):
            sums[i + j] += x * y
    return [total % mod for total in sums]


@pytest.mark.parametrize("mod", MODULI)
def test_any_integers_go_in_and_residues_come_out(mod: int) -> None:
    rng = random.Random(1)
    a = [
        0,
        -1,
        mod,
        mod + 1,
        2**64,
        -(mod**2) - 5,
        *(rng.randrange(-mod, 2 * mod) for _ in range(90)),
    ]
    assert convolve(a, a[::-1], mod) == plain_product(a, a[::-1], mod)
    f = Poly(a, mod)
    assert (f.mod, list(f), f[1], f[2:4], f[500]) == (mod, [x % mod for x in a], mod - 1, [0, 1], 0)
    assert f(mod + 2) == f.shift(mod + 1)(1) == sum(x << i for i, x in enumerate(a)) % mod
    assert Poly([mod - 1], mod) == -1 and hash(Poly([-1], mod)) == hash(mod - 1)
    assert repr(Series([1, -1], mod)) == f"Series([1, {mod - 1}], mod={mod}, precision=2)"
    assert OnlineConvolution(mod).push(mod + 2, -1) == mod - 2
    array = convolve(np.array([-1, 2]), np.array([2**64 - 1], dtype=np.uint64), mod)
    assert array.dtype == object and list(array) == plain_product([-1, 2], [2**64 - 1], mod)
    assert Poly(np.asarray(f), mod) == f


def test_the_limit_is_two_to_the_65536() -> None:
    assert convolve([-1, 2], [-1], 2**65536) == [1, 2**65536 - 2]
    with pytest.raises(ValueError, match=r"from 2 to 2\*\*65536"):
        Poly([1], 2**65536 + 1)


def test_series_are_exact_ones_reduced() -> None:
    program = "exp(x/3) + log(1 + x)*sqrt(1 - 4*x)"
    exact = fpseries.series(program, 40)
    assert fpseries.series(program, 40, P) == list(Series(exact, P))
    for x in [Series([0, 1], P, 40), LazySystem(P).x()]:
        found = (x * Fraction(1, 3)).exp() + (1 + x).log() * (1 - 4 * x).sqrt()
        assert found[:40] == list(Series(exact, P))
    lazy = (1 / (1 - LazySystem(P).x())).map(lambda k, term: P + k * term)
    assert lazy[7] == 7


def test_algebra_in_a_curve_field() -> None:
    rng = random.Random(2)
    roots = sorted(rng.randrange(P) for _ in range(12))
    f, x = Poly.from_roots(roots, P), Poly([0, 1], P)
    assert (f * (x * x - 2)).roots() == roots
    assert (-(x * x - 2) * (x - 1) ** 2).factor() == (P - 1, [(x - 1, 2), (x * x - 2, 1)])
    assert Poly.interpolate(range(13), f.eval_many(range(13)), P) == f
    assert f.resultant(x - 1) == f(1) and f.gcd((x - roots[3]) * x) == x - roots[3]
    assert PolyModulus(f).pow(x, P) == pow(x, P, f) == x
    assert sequence.Recurrence.guess([3**k for k in range(6)], P).nth(P**2) == pow(3, P**2, P)
    assert sequence.factorial(30, P) == 265252859812191058636308480000000


def test_factorials_of_numbers_past_a_word() -> None:
    prime = 2**64 + 13
    assert sequence.factorials([prime, 3, 10**30], prime) == [0, 6, 0]
    assert sequence.factorial(P, P) == 0
    # By Wilson's theorem.
    assert sequence.factorial(2**64 - 1, prime) * 6227020800 % prime == 1
    with pytest.raises(ValueError, match="limit of 2\\^64"):
        sequence.factorial(2**64, prime)


def test_a_failed_inverse_gives_its_factor() -> None:
    factor = 2**89 - 1
    for divide in [
        lambda: Series([5 * factor, 1], factor * P).inv(),
        lambda: fpseries.series(f"1/({5 * factor} + x)", 3, factor * P),
        lambda: Poly.interpolate([0, factor, P], [1, 1, 1], factor * P),
        lambda: Poly([1, 0, 1], factor * P) % Poly([1, factor], factor * P),
        lambda: Poly([Fraction(1, factor)], factor * P),
    ]:
        with pytest.raises(NotInvertibleError) as caught:
            divide()
        assert caught.value.factor == factor


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: Poly([1], P) + Poly([1], P + 2), ValueError, "different moduli"),
        (lambda: Series([1], 7) * Series([1], P), ValueError, "different moduli"),
        (lambda: Poly([1, 1], P + 2).factor(), ValueError, "must be prime"),
        (lambda: Poly([0.5], P), TypeError, "not float"),
        (lambda: fpseries.convolutions.xor_convolve([1], [1], P), NotImplementedError, "at most 2"),
    ],
)
def test_refusals(call: Callable[[], object], error: type[Exception], words: str) -> None:
    with pytest.raises(error, match=words):
        call()


@pytest.mark.parametrize("mod", [2**64 + 1, P, 2**320])
def test_pickles_round_trip(mod: int) -> None:
    f = Poly([-1, 0, 2**64, 1], mod)
    recurrence, holonomic = (
        sequence.Recurrence([-1], [2], mod),
        sequence.Holonomic([-1], [[1], [2]], mod),
    )
    for value in [f, Poly([], mod), f.to_series(6), recurrence, holonomic]:
        assert pickle.loads(pickle.dumps(value)) == copy.deepcopy(value) == value
    assert copy.deepcopy(PointTree([-1], mod)).eval(f) == [f(-1)]
    assert copy.deepcopy(PolyModulus(f)).reduce(f + 1) == 1
    assert copy.deepcopy(PreparedFactor(f, 4, mod)).convolve([1]) == list(f)


def test_version_2_pickles_open_unless_damaged() -> None:
    mod, data = 2**64 + 13, bytes.fromhex("0c000000000000000100000000000000" + "02" + "00" * 15)
    restore, arguments = Poly([-1, 2], mod).__reduce__()
    assert arguments == (2, mod, data) and restore(2, mod, data) == Poly([-1, 2], mod)
    for arguments, words in [
        ((3, mod, data), "newer"),
        ((1, mod, data), "damaged"),
        ((2, mod, data[:-1]), "damaged"),
        ((2, mod - 1, data), "damaged"),
    ]:
        with pytest.raises(ValueError, match=words):
            restore(*arguments)
