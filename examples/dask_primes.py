"""Exact partition numbers from a cluster: one job for each prime, and then the remainder theorem.

Give a Dask scheduler's address as the argument, or none to use this machine.
"""

import math
import sys
from collections.abc import Iterator
from itertools import count as upwards

import fpseries
from distributed import Client, LocalCluster


def primes_past(bits: int) -> Iterator[int]:
    """Primes whose product has more than this many bits."""
    candidates = filter(fpseries.is_prime, upwards(2**62 + 1, 2))
    return (next(candidates) for _ in range(bits // 62 + 1))


def partitions_mod(prime: int, count: int) -> fpseries.Series:
    x = fpseries.Series([0, 1], prime, count)
    return (x / (1 - x)).mset()


def combine(images: list[fpseries.Series]) -> list[int]:
    """The least non-negative integers with these residues."""
    product = math.prod(image.mod for image in images)
    weights = [product // f.mod * pow(product // f.mod, -1, f.mod) for f in images]
    return [
        sum(weight * term for weight, term in zip(weights, terms, strict=True)) % product
        for terms in zip(*images, strict=True)
    ]


def partitions(client: Client, count: int) -> list[int]:
    # p(n) < exp(pi * sqrt(2n/3)), so the result is proved.
    bits = math.ceil(math.pi * math.sqrt(2 * count / 3) / math.log(2))
    jobs = client.map(partitions_mod, list(primes_past(bits)), count=count)
    return combine(client.gather(jobs))


def main() -> None:
    cluster = (
        sys.argv[1]
        if sys.argv[1:]
        else LocalCluster(n_workers=2, host="127.0.0.1", dashboard_address=None)
    )
    with Client(cluster) as client:
        print(partitions(client, 10_001)[-1])


if __name__ == "__main__":
    main()
