"""Measures one random access to memory, by following a chain through a large array."""

import json
import time

import numpy

STEPS = 2_000_000


def seconds_a_step(length: int) -> float:
    # A linear congruential map of full period, so the chain visits every place.
    chain = numpy.arange(length, dtype=numpy.uint32) * 1664525 + 1013904223 & length - 1
    successors, place = chain.data, 0
    start = time.perf_counter()
    for _ in range(STEPS):
        place = successors[place]
    return (time.perf_counter() - start) / STEPS


if __name__ == "__main__":
    # A chain that fits the cache shows what the interpreter itself costs.
    print(json.dumps({"nanoseconds": (seconds_a_step(1 << 27) - seconds_a_step(1 << 12)) * 1e9}))
