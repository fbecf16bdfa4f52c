"""Lattices of congruences beside GAP; one-sided counts beside Sims1; every semigroup of order 7.

Our times are of whole processes. The peers' are of the one call, with the semigroup or its
presentation in hand. With --long, Sims1 gets a larger case.
"""

import json
import os

from harness import Bench, expect, print_row

MAPS = [[3, 1, 6, 4, 5, 3], [6, 4, 3, 2, 2, 4]]
# A name, our source, and GAP's.
LATTICES = [
    ("T(4)", "T(4)", "FullTransformationMonoid(4)"),
    ("T(5)", "T(5)", "FullTransformationMonoid(5)"),
    (
        "two maps, order 684",
        json.dumps({"universe": "transformation", "generators": MAPS}),
        f"Semigroup(List({MAPS}, Transformation))",
    ),
]
ONE_SIDED = [("O(4)", "left"), ("POI(4)", "right"), ("PT(3)", "right")]
LONG_ONE_SIDED = [("O(5)", "right")]
# From the tests of libsemigroups.
T4_RIGHT = 22_069_828
SEMIGROUPS_OF_ORDER_7 = 1_627_672
BELL_7 = 877


def run(bench: Bench) -> None:
    lattices(bench)
    one_sided(bench)
    if bench.wants("order 7"):
        whole_order(bench)


def lattices(bench: Bench) -> None:
    """The lattice is as GAP has it, generating pairs and their order. "With IDs" adds each quotient."""
    print_row("Two-sided", "congruences", "lattice s", "with IDs s", "GAP s", "GAP / lattice")
    for name, source, in_gap in LATTICES:
        if bench.wants(f"lattice {name}"):
            full = bench.semicat("congruences", source, "--lattice")
            ours = bench.semicat("congruences", source, "--lattice", "--brief", repeat=5)
            peer = bench.peer("gap_congruences.py", in_gap).row
            expect(name, [len(full.rows), len(ours.rows)], [peer["count"]] * 2)
            times = ours.seconds, full.seconds, peer["seconds"], peer["seconds"] / ours.seconds
            print_row(name, peer["count"], *times)
    if bench.wants("lattice T(6)"):
        full = bench.semicat("congruences", "T(6)", "--lattice")
        ours = bench.semicat("congruences", "T(6)", "--lattice", "--brief", repeat=3)
        # By Mal'cev's theorem they form a chain, of 3n - 1 for n from 4 on.
        chain = [[number] if number else [] for number in range(17)]
        expect("the lattice of T(6)", [row["covers"] for row in ours.rows], chain)
        print_row("T(6)", len(full.rows), ours.seconds, full.seconds)


def one_sided(bench: Bench) -> None:
    print_row("\nOne-sided", "congruences", "threads", "semicat s", "Sims1 s", "ratio")
    cores = os.cpu_count() or 1
    for family, side in ONE_SIDED + (LONG_ONE_SIDED if bench.long else []):
        for threads in map(str, sorted({1, cores})):
            if bench.wants(f"{family} {side}"):
                command = "congruences", family, f"--{side}", "--count", "--threads", threads
                ours = bench.semicat(*command, repeat=5)
                peer = bench.peer("libsemigroups_congruences.py", family, side, threads).row
                expect(f"{family} {side}", ours.row["count"], peer["count"])
                times = ours.seconds, peer["seconds"], peer["seconds"] / ours.seconds
                print_row(f"{family} {side}", peer["count"], threads, *times)
    if bench.wants("T(4) right"):
        ours = bench.semicat("congruences", "T(4)", "--right", "--count")
        expect("T(4) right", ours.row["count"], T4_RIGHT)
        print_row("T(4) right", T4_RIGHT, cores, ours.seconds)


def whole_order(bench: Bench) -> None:
    print_row("\nEvery semigroup of order 7", "seconds")
    bench.semicat("enumerate", "semigroups", "--order", "7")
    for field in ["congruences", "right_congruences"]:
        found = bench.semicat("query", "order = 7", "--group-by", field)
        expect("semigroups", sum(row["count"] for row in found.rows), SEMIGROUPS_OF_ORDER_7)
        expect(f"the most {field}", max(row["value"] for row in found.rows), BELL_7)
        print_row(field, found.seconds)
