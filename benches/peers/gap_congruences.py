"""Times GAP's lattice of congruences of the semigroup that a GAP expression gives."""

import json
import os
import sys
import time

import passagemath_gap  # noqa: F401
from sage.libs.gap.libgap import libgap


def main() -> None:
    libgap.LoadPackage("semigroups")
    # Some builds print libsemigroups' reports, megabytes of them, whatever the info level.
    results = os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    semigroup = libgap.eval(sys.argv[1])
    start = time.perf_counter()
    count = int(libgap.DigraphNrVertices(libgap.LatticeOfCongruences(semigroup)))
    seconds = time.perf_counter() - start
    print(json.dumps({"count": count, "seconds": seconds}), file=results, flush=True)


if __name__ == "__main__":
    main()
