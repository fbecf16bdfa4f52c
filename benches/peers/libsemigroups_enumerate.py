"""Enumerates one of Pin's benchmarks with libsemigroups, from the generators that semicat uses.

The identity is left out unless they generate it, which spares libsemigroups a letter.
"""

import json
import re
import resource
import sys
import time
from collections.abc import Mapping
from importlib.metadata import version
from typing import Any

from libsemigroups_pybind11 import BMat8, FroidurePin, Perm, PPerm, ReportGuard, Transf


def moving(n: int, moves: Mapping[int, int | None]) -> list[int | None]:
    return [moves.get(point, point) for point in range(n)]


def partial_permutation(images: list[int | None]) -> Any:
    domain = [point for point, image in enumerate(images) if image is not None]
    return PPerm(domain, [images[point] for point in domain], len(images))


def relation(images: list[int | None], extra: tuple[int, int] | None = None) -> Any:
    points = range(len(images))
    return BMat8([[images[i] == j or (i, j) == extra for j in points] for i in points])


def generators(family: str, n: int) -> list[Any]:
    identity = moving(n, {})
    cycle = identity[1:] + identity[:1]
    symmetric = [cycle, moving(n, {0: 1, 1: 0})]
    full = [*symmetric, moving(n, {n - 1: 0})]
    drop = moving(n, {n - 1: None})
    above = [(i, j) for i in range(n) for j in range(i + 1, n)]
    match family:
        case "S":
            return [Perm(images) for images in symmetric]
        case "T":
            return [Transf(images) for images in full]
        case "PT":
            maps = ([n if image is None else image for image in images] for images in [*full, drop])
            return [Transf([*images, n]) for images in maps]
        case "I":
            return [partial_permutation(images) for images in [*symmetric, drop]]
        case "O":
            ups = [moving(n, {i - 1: i}) for i in range(1, n)]
            return [Transf(images) for images in [[0, *range(n - 1)], *ups]]
        case "POI":
            ups = [moving(n, {i - 1: i, i: None}) for i in range(1, n)]
            return [partial_permutation(images) for images in [[None, *identity[:-1]], *ups]]
        case "POPI":
            step = moving(n, {n - 2: n - 1, n - 1: None})
            return [partial_permutation(cycle), partial_permutation(step)]
        case "RB":
            return [*map(relation, symmetric), relation(identity, (0, 1)), relation(drop)]
        case "U":
            return [relation(identity, place) for place in above]
        case "Tr":
            return generators("U", n) + [relation(moving(n, {i: None})) for i in range(n)]
    raise SystemExit(f"no family {family}")


def main() -> None:
    family, n, _ = re.split("[()]", sys.argv[1])
    quiet = ReportGuard(False)
    semigroup = FroidurePin(generators(family, int(n)))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    start = time.perf_counter()
    semigroup.run()
    seconds = time.perf_counter() - start
    del quiet
    result = {
        "order": semigroup.size(),
        "seconds": seconds,
        "megabytes_before": peak * (1 if sys.platform == "darwin" else 1024) / 1e6,
        "version": version("libsemigroups_pybind11"),
    }
    print(json.dumps(result))


if __name__ == "__main__":
    main()
