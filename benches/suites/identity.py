"""IDs of large and of very symmetric semigroups, beside GAP's CanonicalMultiplicationTable.

Our times are of the whole process `info`: reading, the canonical forms of the semigroup and of its
dual, and every invariant. GAP's are of the one canonical table. Each automorphism count is checked.
"""

import json
import random
import sys
from collections.abc import Callable
from math import factorial, prod

from harness import Bench, Measurement, expect, print_row

EXAMPLE_4_5 = {
    "universe": "transformation",
    "generators": [[2, 3, 4, 5, 6, 7, 8, 9, 1], [4, 2, 3, 4, 5, 6, 7, 8, 9]],
}
EXAMPLE_2_10 = {
    "rees": {
        "over": [[2, 3, 4, 5, 6, 7, 1], [2, 1, 3, 4, 5, 6, 7]],
        "zero": True,
        "matrix": [[[1, 2, 3, 4, 5, 6, 7]] * 2],
    }
}
PALEY = 1997
SQUARES = {x * x % PALEY for x in range(1, PALEY)}

# The source, its order and its number of automorphisms.
BESIDE_GAP = [("T(3)", 27, 6), ("O(5)", 126, 2), ("T(4)", 256, 24)]
GENERATED = {
    "T(6)": ("T(6)", 6**6, factorial(6)),
    "Example 4.5": (json.dumps(EXAMPLE_4_5), 40_266, 54),
    "Example 2.10": (json.dumps(EXAMPLE_2_10), 10_081, 10_080),
    "S(8)": ("S(8)", factorial(8), factorial(8)),
    "T(7)": ("T(7)", 7**7, factorial(7)),
}


def paley(a: int, b: int) -> int:
    is_edge = max(a, b) < PALEY and (a - b) % PALEY in SQUARES
    return PALEY if is_edge else PALEY + 1


# The order, the product and the number of automorphisms.
TABLES: dict[str, tuple[int, Callable[[int, int], int], int]] = {
    "cyclic group": (2000, lambda a, b: (a + b) % 2000, 800),
    "null": (2000, lambda a, b: 0, factorial(1999)),
    "left zero": (2000, lambda a, b: a, factorial(2000)),
    "rectangular band": (2000, lambda a, b: a - a % 50 + b % 50, factorial(40) * factorial(50)),
    "chain": (2000, min, 1),
    "elementary abelian": (2048, lambda a, b: a ^ b, prod(2048 - 2**i for i in range(11))),
    "free semilattice": (2047, lambda a, b: ((a + 1) | (b + 1)) - 1, factorial(11)),
    "Paley graph": (PALEY + 2, paley, PALEY * (PALEY - 1) // 2),
}


def shuffled(order: int, product: Callable[[int, int], int]) -> str:
    """The table as plain text, with its elements renamed at random."""
    elements = random.Random(order).sample(range(order), order)
    names = {x: str(name) for name, x in enumerate(elements, 1)}
    return "".join(" ".join(names[product(a, b)] for b in elements) + "\n" for a in elements)


def info(bench: Bench, source: str, order: int, automorphisms: int, repeat: int) -> Measurement:
    result = bench.semicat("info", source, "--base", "1", repeat=repeat)
    found = (result.row["order"], int(result.row["aut_order"]))
    expect(source[:60], found, (order, automorphisms))
    return result


def run(bench: Bench) -> None:
    sys.set_int_max_str_digits(0)
    print_row("case", "order", "seconds", "MB", "GAP seconds", "GAP MB", "times GAP")
    for source, order, automorphisms in BESIDE_GAP + [("O(6)", 462, 2)] * bench.long:
        if bench.wants(source):
            ours = info(bench, source, order, automorphisms, repeat=9)
            gap = bench.peer("canonical_form.py", source)
            expect(f"{source} in GAP", gap.row["order"], order)
            seconds = gap.row["seconds"]
            theirs = (seconds, gap.megabytes, seconds / ours.seconds)
            print_row(source, order, ours.seconds, ours.megabytes, *theirs)

    for case, (source, order, automorphisms) in GENERATED.items():
        if bench.wants(case):
            ours = info(bench, source, order, automorphisms, repeat=3 if order < 100_000 else 1)
            print_row(case, order, ours.seconds, ours.megabytes)

    for name, (order, product, automorphisms) in TABLES.items():
        if bench.wants(case := f"bare table: {name}"):
            path = bench.scratch / "table.txt"
            path.write_text(shuffled(order, product))
            ours = info(bench, str(path), order, automorphisms, repeat=1)
            print_row(case, order, ours.seconds, ours.megabytes)
