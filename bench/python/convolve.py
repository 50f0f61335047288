"""Times a product of 2^19 terms mod 998244353 beside python-flint, with and without conversions."""

import statistics
import time
from collections.abc import Callable
from typing import Any

import numpy
from flint import nmod_poly
from fpseries import Poly, convolve

MOD = 998244353
TERMS = 1 << 19
ROUNDS = 15


def main() -> None:
    a, b = numpy.random.default_rng(0).integers(1, MOD, (2, TERMS))
    left, right = a.tolist(), b.tolist()
    f, g, p, q = Poly(a, MOD), Poly(b, MOD), nmod_poly(left, MOD), nmod_poly(right, MOD)
    contenders: dict[str, Callable[[], Any]] = {
        "fpseries, Poly * Poly": lambda: f * g,
        "fpseries, int64 arrays": lambda: convolve(a, b, MOD),
        "fpseries, lists": lambda: convolve(left, right, MOD),
        "python-flint, nmod_poly * nmod_poly": lambda: p * q,
        "python-flint, lists": lambda: list(map(int, nmod_poly(left, MOD) * nmod_poly(right, MOD))),
    }
    expected = list(f * g)
    for name, run in contenders.items():
        if list(map(int, run())) != expected:
            raise SystemExit(f"{name} disagrees")
    samples: dict[str, list[float]] = {name: [] for name in contenders}
    for _ in range(ROUNDS):
        for name, run in contenders.items():
            run()
            start = time.perf_counter()
            run()
            samples[name].append(time.perf_counter() - start)
    for name, times in samples.items():
        print(f"{name:<38}{statistics.median(times) * 1e3:8.2f} ms")


if __name__ == "__main__":
    main()
