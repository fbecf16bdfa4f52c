"""Has GAP find the classes among the tables in a Mace4 file. Only the canonical forms are timed."""

import importlib
import json
import math
import re
import sys
import time
from pathlib import Path


def rows(values: str) -> list[list[int]]:
    cells = [int(value) + 1 for value in values.split(",")]
    order = math.isqrt(len(cells))
    return [cells[start : start + order] for start in range(0, len(cells), order)]


def main() -> None:
    importlib.import_module("passagemath_gap")
    libgap = importlib.import_module("sage.libs.gap.libgap").libgap
    libgap.LoadPackage("semigroups")
    text = Path(sys.argv[1]).read_text()
    tables = [rows(values) for values in re.findall(r"\(_,_\), \[([^\]]*)\]", text)]
    libgap.eval(f"semigroups := List({tables}, SemigroupByMultiplicationTable)")
    start = time.perf_counter()
    libgap.eval("forms := List(semigroups, CanonicalMultiplicationTable)")
    seconds = time.perf_counter() - start
    classes = int(libgap.eval("Length(Set(forms))"))
    print(json.dumps({"tables": len(tables), "classes": classes, "seconds": seconds}))


if __name__ == "__main__":
    main()
