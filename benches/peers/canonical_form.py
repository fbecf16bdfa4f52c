"""Has GAP find the canonical table of a family's member, such as T(4). Only that is timed."""

import importlib
import json
import sys
import time

FAMILIES = {"T": "FullTransformationMonoid", "O": "OrderEndomorphisms"}


def main() -> None:
    importlib.import_module("passagemath_gap")
    libgap = importlib.import_module("sage.libs.gap.libgap").libgap
    libgap.LoadPackage("semigroups")
    family, degree = sys.argv[1].rstrip(")").split("(")
    libgap.eval(f"semigroup := {FAMILIES[family]}({int(degree)})")
    start = time.perf_counter()
    order = int(libgap.eval("Length(CanonicalMultiplicationTable(semigroup))"))
    print(json.dumps({"order": order, "seconds": time.perf_counter() - start}))


if __name__ == "__main__":
    main()
