"""Times libsemigroups on `green FAMILY` or on `todd-coxeter FILE`, a native presentation."""

import json
import sys
import time
from collections.abc import Callable
from pathlib import Path

from libsemigroups_enumerate import generators
from libsemigroups_pybind11 import (
    FroidurePin,
    Gabow,
    Presentation,
    ReportGuard,
    ToddCoxeter,
    congruence_kind,
    presentation,
)


def timed(count: Callable[[], int]) -> tuple[int, float]:
    start = time.perf_counter()
    return count(), time.perf_counter() - start


def green(family: str) -> dict[str, float]:
    """It has the R- and L-classes and the idempotents, but no H- or D-classes and no blocks."""
    name, degree = family.rstrip(")").split("(")
    semigroup = FroidurePin(generators(name, int(degree)))
    semigroup.run()
    right, left = Gabow(semigroup.right_cayley_graph()), Gabow(semigroup.left_cayley_graph())
    r_classes, r_seconds = timed(right.number_of_components)
    l_classes, l_seconds = timed(left.number_of_components)
    idempotents, idempotent_seconds = timed(semigroup.number_of_idempotents)
    counts = {"r_classes": r_classes, "l_classes": l_classes, "idempotents": idempotents}
    return {**counts, "seconds": r_seconds + l_seconds + idempotent_seconds}


def todd_coxeter(path: str) -> dict[str, float]:
    given = json.loads(Path(path).read_text())
    rules = Presentation(given["presentation"]["generators"])
    rules.contains_empty_word(given["monoid"])
    for left, right in given["presentation"]["relations"]:
        presentation.add_rule(rules, left, right)
    order, seconds = timed(ToddCoxeter(congruence_kind.twosided, rules).number_of_classes)
    return {"order": order, "seconds": seconds}


if __name__ == "__main__":
    quiet = ReportGuard(False)
    print(json.dumps({"green": green, "todd-coxeter": todd_coxeter}[sys.argv[1]](sys.argv[2])))
