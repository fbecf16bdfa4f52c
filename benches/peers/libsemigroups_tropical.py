"""Enumerates a semigroup of tropical matrices, given in the native form, with libsemigroups."""

import json
import sys
import time

from libsemigroups_pybind11 import (
    NEGATIVE_INFINITY,
    POSITIVE_INFINITY,
    FroidurePin,
    Matrix,
    MatrixKind,
    ReportGuard,
)

KINDS = {
    ("max-plus", 0): MatrixKind.MaxPlus,
    ("min-plus", 0): MatrixKind.MinPlus,
    ("max-plus", 1): MatrixKind.MaxPlusTrunc,
    ("min-plus", 1): MatrixKind.MinPlusTrunc,
    ("projective-max-plus", 0): MatrixKind.ProjMaxPlus,
    ("natural", 2): MatrixKind.NTP,
}
INFINITIES = {"-inf": NEGATIVE_INFINITY, "inf": POSITIVE_INFINITY}


def main() -> None:
    silence = ReportGuard(False)
    source = json.loads(sys.argv[1])
    parameters = [source[key] for key in ("threshold", "period") if key in source]
    kind = KINDS[source["semiring"], len(parameters)]
    generators = [
        Matrix(kind, *parameters, [[INFINITIES.get(entry, entry) for entry in row] for row in rows])
        for rows in source["generators"]
    ]
    start = time.perf_counter()
    semigroup = FroidurePin(generators)
    semigroup.run()
    seconds = time.perf_counter() - start
    rules = semigroup.number_of_rules()
    print(json.dumps({"order": semigroup.size(), "rules": rules, "seconds": seconds}))
    del silence


if __name__ == "__main__":
    main()
