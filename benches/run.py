"""Runs benchmark suites: each module in suites/ with a function run(bench)."""

import argparse
import importlib
import tempfile
from pathlib import Path

from harness import Bench


def main() -> None:
    names = sorted(path.stem for path in (Path(__file__).parent / "suites").glob("[a-z]*.py"))
    parser = argparse.ArgumentParser(prog="cargo xtask bench", description=__doc__)
    parser.add_argument("suites", nargs="*", metavar="SUITE", help="default: all")
    parser.add_argument("--bin", type=Path, required=True, help="the semicat to measure")
    parser.add_argument("--list", action="store_true", help="name the suites and stop")
    parser.add_argument("--long", action="store_true", help="add the cases that take minutes")
    parser.add_argument("--only", default="", metavar="TEXT", help="cases whose name holds TEXT")
    options = parser.parse_args()
    for name in options.suites or names:
        if name not in names:
            parser.error(f"no suite {name}; there are {', '.join(names)}")
        suite = importlib.import_module(f"suites.{name}")
        print(f"\n## {name}: {(suite.__doc__ or '').splitlines()[0]}", flush=True)
        if not options.list:
            with tempfile.TemporaryDirectory(prefix="semicat-bench-") as scratch:
                suite.run(Bench(options.bin.resolve(), Path(scratch), options.long, options.only))


if __name__ == "__main__":
    main()
