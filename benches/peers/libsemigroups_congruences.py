"""Counts the one-sided congruences of a monoid with Sims1: FAMILY left|right THREADS [MAX_INDEX].

The presentation is the one that Froidure-Pin gives, and only the search is timed.
"""

import json
import re
import sys
import time

from libsemigroups_enumerate import generators
from libsemigroups_pybind11 import (
    FroidurePin,
    Presentation,
    ReportGuard,
    Sims1,
    froidure_pin,
    presentation,
)


def main() -> None:
    family, degree, _ = re.split("[()]", sys.argv[1])
    side, threads = sys.argv[2], int(sys.argv[3])
    given = generators(family, int(degree))
    semigroup = FroidurePin(given)
    order = semigroup.size()
    rules = Presentation(list(range(len(given))))
    rules.contains_empty_word(True)
    for left, right in froidure_pin.rules(semigroup):
        presentation.add_rule(rules, list(left), list(right))
    if semigroup.contains_one():
        (one,) = (x for x in semigroup.idempotents() if all(x * a == a for a in given))
        presentation.add_rule(rules, list(froidure_pin.factorisation(semigroup, one)), [])
    else:
        order += 1
    if side == "left":
        presentation.reverse(rules)
    presentation.sort_each_rule(rules)
    presentation.sort_rules(rules)
    search = Sims1(rules).number_of_threads(threads)
    start = time.perf_counter()
    count = search.number_of_congruences(int(sys.argv[4]) if len(sys.argv) > 4 else order)
    print(json.dumps({"count": count, "seconds": time.perf_counter() - start}))


if __name__ == "__main__":
    quiet = ReportGuard(False)
    main()
