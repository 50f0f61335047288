"""Extension fields, against python-flint."""

import doctest
import pickle
import random
import runpy
from fractions import Fraction
from pathlib import Path

import flint
import fpseries
import numpy as np
import pytest
from fpseries import GF, LazySystem, NotInvertibleError, PointTree, Poly, PolyModulus, Series
from fpseries.sequence import Holonomic, Recurrence

FIELDS = [(2, 8), (2, 64), (2, 571), (3, 5), (7, 30), (2013265921, 4), (2**255 - 19, 2)]
F = GF(3, 2)


class Peer:
    def __init__(self, field):
        self.field, self.p = field, field.characteristic
        modulus = flint.fmpz_mod_poly_ctx(self.p)(field.modulus.coefficients())
        self.context = flint.fq_default_ctx(modulus=modulus)

    def element(self, element):
        return self.context(element.coordinates())

    def poly(self, f):
        return flint.fq_default_poly_ctx(self.context)([self.element(term) for term in f])


@pytest.mark.parametrize(("p", "k"), FIELDS)
def test_elements_and_polynomials_agree_with_flint(p, k):
    field, rng = GF(p, k), random.Random(k)
    peer, numbers = Peer(field), [rng.randrange(1, p**k) for _ in range(90)]
    a, b = field(numbers[0]), field(numbers[1])
    assert sum(c * p**i for i, c in enumerate(a.coordinates())) == int(a) == numbers[0]
    x, y = peer.element(a), peer.element(b)
    assert peer.element((a - b) * a**-5 / b + 1) == (x - y) / x**5 / y + 1
    assert (a.trace(), a.norm()) == (x.trace(), x.norm())
    assert peer.element(a.frobenius(3)) == x.frobenius(3) and field(str(a)) == a
    f, g = Poly(numbers, field), Poly(numbers[:7], field)
    assert peer.poly(f * f.shift(a)) == peer.poly(f) * peer.poly(f).compose(peer.poly([a, a**0]))
    assert [peer.poly(part) for part in divmod(f, g)] == list(divmod(peer.poly(f), peer.poly(g)))
    assert peer.element(f(a)) == peer.poly(f)(x)
    if k < 100:
        unit, factors = g.factor()
        found = sorted((str(peer.poly(factor)), times) for factor, times in factors)
        assert found == sorted((str(h), times) for h, times in peer.poly(g).factor()[1])
        assert unit == g[-1]


@pytest.mark.parametrize("p", [2, 3, 5, 7, 13, 101])
def test_small_fields_have_the_conway_polynomial(p):
    for k in (k for k in range(2, 21) if p**k < 2**21):
        assert GF(p, k).modulus.coefficients() == flint.fq_default_ctx(p, k).modulus().coeffs()


def test_a_list_holds_numbers_and_an_operand_is_an_integer():
    a = F.generator
    assert Poly([5, -1, a, Fraction(1, 5)], F).coefficients() == [a + 2, 2, a, 2]
    for dtype in [np.uint8, np.int64, np.uint64, object]:
        assert Poly(np.array([5, 8], dtype), F) == Poly([5, 8], F)
    assert np.array(Poly([5, 8], F)).tolist() == [5, 8]
    assert fpseries.convolve(np.array([3]), [3, 1], F).tolist() == [4, 3]
    assert a * Poly([1, 1], F) - 2 == Poly([4, 3], F) and 2 * a == -a == a / 2
    assert hash(F(2)) == hash(2) and hash(Poly([a], F)) == hash(a) and Poly([a], F) == a
    assert F(5) not in set(range(9)) and Poly([5], F) not in set(range(9))
    assert F(2) == Fraction(1, 2) and F(1) != Fraction(1, 3) and Poly([1], 9) != Fraction(1, 3)
    assert a != GF(3, 3).generator and a != "a" and not F(0)
    assert GF(3, 2, Poly([2, 2, 1], 3)) == GF(3, 2, "2*x^2 + x + 1") == F != GF(3, 2, [1, 0, 1])
    assert repr(Series([3], GF(3, 2, [1, 0, 1]), 1)) == (
        "Series([3], mod=GF(3, 2, modulus='1 + x^2'), precision=1)"
    )


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: F.generator + 3, ValueError, "could mean"),
        (lambda: F("5"), ValueError, "could mean"),
        (lambda: F(5) == 5, ValueError, "could mean"),
        (lambda: F(1) == Fraction(5, 2), ValueError, "could mean"),
        (lambda: Poly([5], F) == 5, ValueError, "could mean"),
        (lambda: -3 * Series([1], F), ValueError, "could mean"),
        (lambda: Poly([1, 1], F)(4), ValueError, "could mean"),
        (lambda: Poly([9], F), ValueError, "9 is not the number"),
        (lambda: Poly(np.array([0, -3]), F), ValueError, "-3 is not the number"),
        (lambda: F(10**5000), ValueError, "a long integer"),
        (lambda: F(1.0), TypeError, "not float"),
        (lambda: F(1) + GF(3, 2, [1, 0, 1])(1), ValueError, "different moduli"),
        (lambda: Poly([1], F) * Poly([1], 9), ValueError, "GF.3, 2. and 9"),
        (lambda: Poly([F(1)], 3), TypeError, "not FieldElement"),
        (lambda: F(1) / 0, NotInvertibleError, "zero"),
        (lambda: F(Fraction(1, 3)), NotInvertibleError, "zero"),
        (lambda: Series([0, 1], F, 4).exp(), NotInvertibleError, "division by 3"),
        (lambda: GF(4, 2), ValueError, "characteristic"),
        (lambda: GF(3, 2, "x**2 + 1"), ValueError, "write it like"),
        (lambda: F("2a"), ValueError, "write it like"),
        (lambda: GF(7, 1)(3) * 10, ValueError, "out of range"),
        (lambda: F(Fraction(5)), ValueError, "could mean"),
        (lambda: Series(fpseries.series("7*exp(x)", 3), F), ValueError, "7 could mean"),
        (lambda: GF(2, 10**30), ValueError, "from 1 to 4096"),
        (lambda: GF(5, 2, [1, 0, 1]), ValueError, "irreducible"),
        (lambda: GF(2, 3, [1, 1, 1]), ValueError, "degree 3"),
        (lambda: fpseries.series("1/(1-x)", 3, F), NotImplementedError, "integer modulus"),
    ],
)
def test_refusals(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_the_other_classes_take_a_field():
    a, x = F.generator, LazySystem(F).x()
    assert (1 / (1 - a * x)).map(lambda k, term: term * a)[3] == a**4
    assert Recurrence.guess([a**k + 1 for k in range(6)], F).nth(10**20) == a**10**20 + 1
    assert Holonomic([1], [[1], [-a]], F).nth(10**18) == a**10**18
    assert PointTree([3, 4], F).eval(Poly([0, 0, 1], F)) == [a**2, (a + 1) ** 2]
    assert PolyModulus(Poly.from_roots([a, 1], F)).norm(Poly([1, 1], F)) == 2 * (a + 1)


# Written by the first release with fields. Every later release must read it.
VERSION_3 = (
    "800495ab000000000000008c086275696c74696e73948c07676574617474729493948c086670736572696573948c"
    "04506f6c799493948c095f756e7069636b6c6594869452944b0368028c086670736572696573948c024746949394"
    "8c095f756e7069636b6c6594869452944b034b035d94284b024b024b016587945294430205019487945294680268"
    "0b8c095f756e7069636b6c6594869452944b034b035d94284b024b024b0165879452944b078594529486942e"
)


def test_values_pickle():
    assert pickle.loads(bytes.fromhex(VERSION_3)) == (Poly([5, 1], F), F(7))
    for field in [F, GF(2, 8), GF(2, 128), GF(2**255 - 19, 2)]:
        top = field(field.order - 1)
        for value in [field, top, Poly([top, 1], field), Series([top], field, 3)]:
            assert pickle.loads(pickle.dumps(value)) == value
    restore, (version, mod, data) = Poly([8], F).__reduce__()
    with pytest.raises(ValueError, match="damaged"):
        restore(version, mod, b"\x09")


def test_the_decoder_corrects_as_many_errors_as_it_may():
    example = runpy.run_path(str(Path(__file__).parents[2] / "examples/reed_solomon.py"))
    shown = doctest.DocTestParser().get_doctest(example["__doc__"], dict(example), "", None, 0)
    assert doctest.DocTestRunner().run(shown) == (0, 3)
    rng = random.Random(1)
    for count in range(example["CHECKS"] // 2 + 1):
        message = rng.randbytes(255 - example["CHECKS"])
        word = bytearray(example["encode"](message))
        for place in rng.sample(range(255), count):
            word[place] ^= rng.randrange(1, 256)
        assert example["decode"](bytes(word)) == message
