"""What convolve and series take and give, and how they refuse."""

import random
from fractions import Fraction

import fpseries
import numpy as np
import pytest
from fpseries import NotInvertibleError, Poly, Series, convolve, series

P = 998244353
MODULI = [2, 10, 641, P, 10**9 + 7, 2**32, 2**32 + 1, 2**61 - 1, 2**63, 2**64 - 59, 2**64]


def plain(a, b, mod=None):
    c = [0] * (len(a) + len(b) - 1) if a and b else []
    for i, x in enumerate(a):
        for j, y in enumerate(b):
            c[i + j] += x * y
    return [term % mod for term in c] if mod else c


@pytest.mark.parametrize("mod", [*MODULI, None])
@pytest.mark.parametrize("bits", [3, 31, 63, 64, 200])
def test_lists_of_any_size_and_sign(mod, bits):
    rng = random.Random(bits)
    for lengths in [(0, 3), (1, 1), (7, 200), (190, 170)]:
        a, b = ([rng.randrange(-(2**bits), 2**bits) for _ in range(n)] for n in lengths)
        assert convolve(a, b, mod) == plain(a, b, mod)
    assert convolve(a, a, mod) == plain(a, a, mod)


@pytest.mark.parametrize("mod", [7, P, 2**63, 2**64 - 59, None])
@pytest.mark.parametrize("kind", ["i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8"])
@pytest.mark.parametrize("order", "<>")
def test_arrays_of_any_type_order_and_stride(mod, kind, order):
    limits = np.iinfo(kind)
    a = np.array([limits.min, limits.max, 1, limits.min, 5] * 9, dtype=order + kind)
    unaligned = np.frombuffer(b"." + a.tobytes(), dtype=a.dtype, offset=1)
    for b in [a, a[::-2], a[:0], unaligned, np.broadcast_to(a[1], 4), a.astype(object)]:
        product = convolve(a, b, mod)
        assert isinstance(product, np.ndarray)
        assert product.tolist() == plain(a.tolist(), b.tolist(), mod)


def test_array_results_have_room():
    ones = np.ones(2, dtype=bool)
    assert [convolve(ones, [1], mod).dtype for mod in [P, 2**64, None]] == ["i8", "u8", "i8"]
    assert convolve(ones, [2**63]).dtype == object
    assert np.asarray(Poly([1, -1], P)).tolist() == [1, P - 1]
    assert np.array(Series([3], 7, 2), dtype="u1").tobytes() == b"\3\0"


def test_exact_products_past_128_bits():
    assert convolve([-(2**63)] * 3, [-(2**63)] * 3)[2] == 3 * 2**126


def test_fractions_and_other_iterables():
    a, b = [Fraction(1, 2), Fraction(-1, 3), 4], [Fraction(2, 5), 2]
    assert convolve(a, b) == plain(a, b)
    assert type(convolve(a, b)[-1]) is int
    assert convolve(iter(a), range(1, 2), 7) == [4, 2, 4]


def test_programs():
    logarithm = series("log(1+x)", 4)
    assert logarithm == [0, 1, Fraction(-1, 2), Fraction(1, 3)]
    assert [type(term) for term in logarithm] == [int, int, Fraction, Fraction]
    assert series("1/(1-2x)", 3, mod=np.int64(3)) == [1, 2, 1]
    assert series("f^2", 3, inputs={"f": np.array([1, -1])}) == [1, -2, 1]
    assert series("x", 0) == []
    assert fpseries.nth("x/(1-x-x^2)", 10**18, 10**9 + 7) == 209783453


@pytest.mark.parametrize(
    "call, kind, words",
    [
        (lambda: convolve([1.5], [1]), TypeError, "not float"),
        (lambda: convolve(np.ones(2), [1], P), TypeError, "not float64"),
        (lambda: convolve("12", [1]), TypeError, "not str"),
        (lambda: convolve({1, 2}, [1], P), TypeError, "not set"),
        (lambda: convolve(None, [1], P), TypeError, "NoneType"),
        (lambda: convolve(np.ma.array([1, 2], mask=[0, 1]), [1], P), TypeError, "Masked"),
        (lambda: convolve(np.ones((2, 2), int), [1]), ValueError, "one dimension"),
        (lambda: convolve(range(10**12), [1], P), ValueError, "limit"),
        (lambda: convolve(np.broadcast_to(1, 10**12), [1], P), ValueError, "limit"),
        (lambda: convolve(fpseries.LazySystem(P).x(), [1]), TypeError, "finite"),
        (lambda: convolve([1], [1], 1), ValueError, "from 2 to"),
        (lambda: convolve([1], [1], -7), ValueError, "from 2 to"),
        (lambda: convolve([1], [1], 2**65536 + 1), ValueError, "from 2 to"),
        (lambda: convolve([1], [1], 1e9 + 7), TypeError, "float"),
        (lambda: convolve([Fraction(1, 2)], [1], 10), ZeroDivisionError, "denominator 2"),
        (lambda: series("1+", 3), ValueError, r"\^"),
        (lambda: series("x", -1), ValueError, "negative"),
        (lambda: series("1/(1-x)", 10**30), ValueError, "limit"),
        (lambda: series("1/(1-3x)", 10**7), ValueError, "mod=998244353"),
        (lambda: series("1/0", 3), ZeroDivisionError, "zero"),
        (lambda: series("exp(x)", 6, 5), NotInvertibleError, r"x\^5"),
        (lambda: series("sqrt(2+x)", 3), ValueError, "irrational"),
        (lambda: series("sqrt(x^2+8x)", 3, 16), NotImplementedError, "not supported"),
        (lambda: Series([1], P, 10**15), ValueError, "limit"),
        (lambda: Poly([1, 1], P) ** 10**20, ValueError, "limit"),
        (lambda: Poly([1], 5) + Poly([1], 2**40), ValueError, "different moduli"),
        (lambda: Poly([1], 5) * Series([1], 7), ValueError, "different moduli"),
        (lambda: convolve(Poly([4], 5), [1], 7), ValueError, "different moduli"),
        (lambda: series("f", 3, 5, inputs={"f": Series([1], 5)}), TypeError, "precision"),
        (lambda: Series(Series([1], 5), 5, 2), IndexError, "precision"),
        (lambda: Poly([1], 5) + 0.5, TypeError, "unsupported operand"),
        (lambda: Poly([1, 1], 5) / Poly([0, 1], 5), ValueError, "remainder"),
        (lambda: Poly.interpolate([3, 3], [1, 2], P), ValueError, "3 is repeated"),
    ],
)
def test_refusals(call, kind, words):
    with pytest.raises(kind, match=words):
        call()


def test_a_non_unit_gives_its_factor():
    with pytest.raises(NotInvertibleError) as caught:
        Poly([1, 0, 1], 15).gcd(Poly([1, 5], 15))
    assert caught.value.factor == 5


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("mod", [None, P])
def test_a_doubtful_program_warns_its_caller(mod: int | None) -> None:
    with pytest.warns(UserWarning) as caught:
        assert series("1/(1-x)(1+x)", 3, mod) == [1, 2, 2]
    assert [warning.filename for warning in caught] == [__file__]
    with pytest.raises(UserWarning):
        fpseries.nth("1/(1-x)(1+x)", 2, mod)
    assert series("(1+x)/(1-x)", 3, mod) == [1, 2, 2]
