"""Counts the matches of one of the benchmark's queries in Smallsemi. GAP's start is not timed."""

import importlib
import json
import sys
import time

CONDITIONS = {
    "order = 7 and not nilpotent": "7, IsNilpotentSemigroup, false",
}


def main() -> None:
    importlib.import_module("passagemath_gap")
    libgap = importlib.import_module("sage.libs.gap.libgap").libgap
    libgap.LoadPackage("smallsemi")
    start = time.perf_counter()
    count = int(libgap.eval(f"NrSmallSemigroups({CONDITIONS[sys.argv[1]]})"))
    print(json.dumps({"count": count, "seconds": time.perf_counter() - start}))


if __name__ == "__main__":
    main()
