"""Counts arrow-types with nauty: arrow_types.py MOST_ARROWS MOST_OBJECTS.

Needs a C compiler and Debian's nauty and libnauty2-dev.
"""

import json
import math
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

Census = Counter[tuple[int, int]]


def connected(most_arrows: int, most_objects: int) -> Census:
    census: Census = Counter()
    with tempfile.TemporaryDirectory() as folder:
        program = str(Path(folder) / "arrow_types")
        source = str(Path(__file__).with_suffix(".c"))
        subprocess.run(["cc", "-O2", source, "-lnauty", "-o", program], check=True)
        for objects in range(1, min(most_objects, most_arrows + 1) + 1):
            edges = f"{objects - 1}:{min(most_arrows, math.comb(objects, 2))}"
            graphs = subprocess.check_output(["nauty-geng", "-cq", str(objects), edges])
            for line in subprocess.check_output(
                [program, str(most_arrows)], input=graphs
            ).splitlines():
                arrows, _, count = map(int, line.split())
                census[arrows, objects] = count
    return census


def main() -> None:
    most_arrows, most_objects = map(int, sys.argv[1:])
    census: Census = Counter({(0, 0): 1})
    for (arrows, objects), kinds in connected(most_arrows, most_objects).items():
        for (a, o), ways in list(census.items()):
            most = min((most_arrows - a) // arrows, (most_objects - o) // objects)
            for k in range(1, most + 1):
                census[a + k * arrows, o + k * objects] += ways * math.comb(kinds + k - 1, k)
    del census[0, 0]
    for (arrows, objects), count in sorted(census.items()):
        print(json.dumps({"arrows": arrows, "objects": objects, "isomorphism": count}))


if __name__ == "__main__":
    main()
