"""Times GAP's AutomorphismGroup on the semigroup that a GAP expression gives."""

import json
import sys
import time

import passagemath_gap  # noqa: F401
from sage.libs.gap.libgap import libgap


def main() -> None:
    libgap.LoadPackage("semigroups")
    semigroup = libgap.eval(sys.argv[1])
    start = time.perf_counter()
    order = int(libgap.Size(libgap.AutomorphismGroup(semigroup)))
    print(json.dumps({"order": order, "seconds": time.perf_counter() - start}))


if __name__ == "__main__":
    main()
