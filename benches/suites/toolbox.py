"""Green's relations, idempotents and blocks; syntactic preorders; Todd-Coxeter.

"Green" includes the idempotents. It and the enumeration are timed inside one process. "With blocks"
is a whole `structure` process, enumeration included. libsemigroups finds the R- and L-classes and
the idempotents only.
"""

import json
import random
from typing import Any

from harness import Bench, expect, print_row

from suites.froidure_pin import PIN

T5_RULES = 751  # Froidure and Pin, section 7.
ZERO_BUDGET = ("--budget", "0", "--limit", "0")


def run(bench: Bench) -> None:
    green(bench)
    preorders(bench)
    presentations(bench)


def green(bench: Bench) -> None:
    print_row("Seconds", "Froidure-Pin", "Green", "ratio", "peer", "with blocks")
    for name, family, _, has_identity in PIN:
        if not bench.wants(f"{name} {family}"):
            continue
        timed = bench.semicat("generate", family, "--green", repeat=3).row
        whole = bench.semicat("structure", family, "--show", "blocks", repeat=3)
        peer = bench.peer("libsemigroups_toolbox.py", "green", family).row
        for key in ["r_classes", "l_classes", "idempotents"]:
            expect(f"{key} of {family}", whole.row[key], peer[key] + (not has_identity))
        times = timed["seconds"], timed["green_seconds"], timed["green_seconds"] / timed["seconds"]
        print_row(f"{name} = {family}", *times, peer["seconds"], whole.seconds)


def preorders(bench: Bench) -> None:
    print_row("\nSyntactic preorder", "order", "seconds", "MB", "quotient")
    chance = random.Random(1)
    words = ["".join(chance.choices("abcd", k=chance.randrange(1, 60))) for _ in range(2000)]
    # T(4) on the points 1 to 4, times a cycle on 5 to 44: a monoid of order 10,240.
    rest = list(range(5, 45))
    maps = [
        [2, 3, 4, 1, *rest],
        [2, 1, 3, 4, *rest],
        [1, 2, 3, 1, *rest],
        [1, 2, 3, 4, *rest[1:], 5],
    ]
    product = json.dumps({"universe": "transformation", "generators": maps})
    # One element of a group is disjunctive: it leaves nothing to merge.
    cases = [
        ("C(10000), one element", "C(10000)", "a", 10_000),
        ("T(4) x C(40), 2,000 words", product, ",".join(words), None),
        ("T(4) x C(40), one element", product, "abcd", None),
        ("I(6), one element", "I(6)", "c", None),
    ]
    for case, source, subset, known in cases:
        if bench.wants(f"preorder {case}"):
            found = bench.semicat("structure", source, "--subset", subset, *ZERO_BUDGET)
            order, quotient = found.row["order"], found.row["quotient"]["order"]
            if known:
                expect(f"the quotient of {case}", quotient, known)
            print_row(case, order, found.seconds, found.megabytes, quotient)


def presentations(bench: Bench) -> None:
    """Each is timed as printed, which is confluent, and with its letters in the opposite order,
    which is not and so needs Todd-Coxeter."""
    print_row("\nPresentations", "rules", "seconds", "peer")
    for degree in [5, 6] if bench.long else [5]:
        if not bench.wants(f"presentation T({degree})"):
            continue
        printed = bench.semicat("generate", f"T({degree})", "--rules").row["relations"]
        rules: list[Any] = [["" if side == "1" else side for side in rule] for rule in printed]
        if degree == 5:
            expect("rules of T(5)", len(rules), T5_RULES)
        for letters, kind in [("abc", "confluent"), ("cba", "Todd-Coxeter")]:
            path = bench.scratch / "rules.json"
            body = {"generators": letters, "relations": rules}
            path.write_text(json.dumps({"presentation": body, "monoid": True}))
            ours = bench.semicat("generate", str(path), repeat=3)
            peer = bench.peer("libsemigroups_toolbox.py", "todd-coxeter", str(path)).row
            expect("orders", [ours.row["order"], peer["order"]], [degree**degree] * 2)
            print_row(f"T({degree}), {kind}", len(rules), ours.seconds, peer["seconds"])
