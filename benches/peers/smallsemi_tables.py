"""Prints Smallsemi's tables: smallsemi_tables.py ORDER NUMBER..."""

import json
import sys

import passagemath_gap  # noqa: F401
from sage.libs.gap.libgap import libgap


def main() -> None:
    order, *numbers = map(int, sys.argv[1:])
    libgap.LoadPackage("smallsemi")
    for number in numbers:
        table = json.loads(str(libgap.RecoverMultiplicationTable(order, number)))
        print(json.dumps({"number": number, "table": table}))


if __name__ == "__main__":
    main()
