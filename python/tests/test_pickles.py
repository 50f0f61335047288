"""Pickles: each class comes back whole, from this release and from earlier ones."""

import copy
import pickle
from typing import TypeVar

import pytest
from fpseries import (
    NotInvertibleError,
    PointTree,
    Poly,
    PolyModulus,
    PreparedFactor,
    Series,
    convolve,
)
from fpseries.sequence import Recurrence

P = 998244353
T = TypeVar("T")


@pytest.mark.parametrize("mod", [2, P, 2**32, 2**32 + 1, 2**64])
def test_pickles_round_trip(mod):
    for value in [Poly([], mod), Poly([1, -1], mod), Series([], mod), Series([-1, 1], mod, 5)]:
        for protocol in range(pickle.HIGHEST_PROTOCOL + 1):
            assert pickle.loads(pickle.dumps(value, protocol)) == value
        assert copy.deepcopy(value) == value
    assert pickle.loads(pickle.dumps(NotInvertibleError("no", 3))).factor == 3


# Written by release 0.1.0. Every later release must read them.
VERSION_1 = {
    Poly([1, -1], P): (
        "80049552000000000000008c086275696c74696e73948c07676574617474729493948c086670736572696573"
        "948c04506f6c799493948c095f756e7069636b6c6594869452944b014a0100803b4308010000000000803b94"
        "879452942e"
    ),
    Series([-1], 2**64, 2): (
        "80049562000000000000008c086275696c74696e73948c07676574617474729493948c086670736572696573"
        "948c065365726965739493948c095f756e7069636b6c6594869452944b018a090000000000000000014310ff"
        "ffffffffffffff000000000000000094879452942e"
    ),
}


def test_version_1_pickles_open():
    for value, stored in VERSION_1.items():
        assert pickle.loads(bytes.fromhex(stored)) == value


def test_foreign_pickles_are_refused():
    restore, (version, mod, data) = Poly([1, 6], 7).__reduce__()
    for arguments, words in [
        ((version + 1, mod, data), "newer"),
        ((version, mod, data[:-1]), "damaged"),
        ((version, 5, data), "damaged"),
    ]:
        with pytest.raises(ValueError, match=words):
            restore(*arguments)


def reopened(value: T) -> T:
    return pickle.loads(pickle.dumps(copy.deepcopy(value)))


@pytest.mark.parametrize("mod", [2, P, 2**32 + 1, 2**64])
@pytest.mark.parametrize("size", [0, 1, 500])
def test_prepared_objects_give_the_same_answers(mod: int, size: int) -> None:
    terms, f = range(1 - size, 1), Poly(range(700), mod)
    recurrence, divisor = Recurrence(terms, range(size), mod), Poly([*terms, 1], mod)
    assert reopened(recurrence) == recurrence
    assert reopened(PointTree(terms, mod)).eval(f) == [f(point) for point in terms]
    assert reopened(PolyModulus(divisor)).reduce(f) == f % divisor
    assert reopened(PreparedFactor(terms, 700, mod)).convolve(f) == convolve(terms, f, mod)


def test_version_1_pickles_of_prepared_objects_open() -> None:
    recurrence, tree, modulus, factor = (
        pickle.loads(bytes.fromhex(stored))
        for stored in [
            "80049566000000000000008c086275696c74696e73948c07676574617474729493948c11667073657269"
            "65732e73657175656e6365948c0a526563757272656e63659493948c095f756e7069636b6c6594869452"
            "944b014b0743100000000001000000010000000100000094879452942e",
            "80049554000000000000008c086275696c74696e73948c07676574617474729493948c08667073657269"
            "6573948c09506f696e74547265659493948c095f756e7069636b6c6594869452944b014b074308010000"
            "000200000094879452942e",
            "8004955a000000000000008c086275696c74696e73948c07676574617474729493948c08667073657269"
            "6573948c0b506f6c794d6f64756c75739493948c095f756e7069636b6c6594869452944b014b07430c01"
            "000000000000000200000094879452942e",
            "80049575000000000000008c086275696c74696e73948c07676574617474729493948c08667073657269"
            "6573948c0e5072657061726564466163746f729493948c095f756e7069636b6c659486945294284b018a"
            "090000000000000000014318010000000000000002000000000000000000000000000000944b05749452"
            "942e",
        ]
    )
    assert recurrence == Recurrence([0, 1], [1, 1], 7)
    assert tree.eval(Poly([0, 0, 2], 7)) == [2, 1]
    assert modulus.reduce(Poly([0, 0, 1], 7)) == Poly([3], 7)
    assert factor.convolve([-1]) == [2**64 - 1, 2**64 - 2, 0]


@pytest.mark.parametrize(
    "value",
    [
        Recurrence([1], [2], 7),
        PointTree([1], 7),
        PolyModulus(Poly([1], 7)),
        PreparedFactor([1], 1, 7),
    ],
)
def test_foreign_pickles_of_prepared_objects_are_refused(value: object) -> None:
    restore, (version, mod, data, *rest) = value.__reduce__()
    with pytest.raises(ValueError, match="newer"):
        restore(version + 1, mod, data, *rest)
    with pytest.raises(ValueError, match="damaged"):
        restore(version, mod, data[:-1], *rest)
