"""Exhaustive enumeration: counting, storing, sharding, and arrow-types."""

import json
import random
import shutil
import statistics

from harness import Bench, Measurement, expect, print_row

# OEIS A027851.
SEMIGROUPS = [1, 5, 24, 188, 1915, 28_634, 1_627_672, 3_684_030_417]
NOT_3_NILPOTENT_8 = 22_507_625


def run(bench: Bench) -> None:
    print_row("case", "seconds", "target", "MB")
    for case in [counting, storing, semigroupoids, arrow_types, smallsemi]:
        case(bench)
    if bench.long:
        for case in [order_8, shards, arrow_types_by_nauty]:
            case(bench)


def timed(
    bench: Bench,
    case: str,
    target: float | str,
    line: str,
    classes: int | None,
    db: str = "none.db",
) -> Measurement | None:
    """Runs `semicat enumerate LINE`, and checks the isomorphism classes on its last line."""
    if not bench.wants(case):
        return None
    found = bench.semicat("enumerate", *line.split(), db=db)
    if classes is not None:
        expect(case, found.row["isomorphism"], classes)
    print_row(case, found.seconds, target, found.megabytes)
    return found


def counting(bench: Bench) -> None:
    timed(bench, "count order 7", 3, "semigroups --order 7 --count", SEMIGROUPS[6])
    # OEIS A001426, A058112, A001428, A058129 and A000001.
    restricted = {"commutative": 221_805, "band": 119_826, "inverse": 4637}
    for where, classes in (restricted | {"monoid": 1_668_997, "group": 5}).items():
        line = f"semigroups --order 8 --count --where {where}"
        timed(bench, f"count order 8, {where}", "", line, classes)


def storing(bench: Bench) -> None:
    timed(bench, "store orders 1 to 6", 1, "semigroups --order 1..6", SEMIGROUPS[5], db="6.db")
    line = "semigroups --order 1..7"
    if timed(bench, "store orders 1 to 7", 20, line, SEMIGROUPS[6], db="7.db"):
        inspect(bench, "7.db", sum(SEMIGROUPS[:7]), 0.05)


def inspect(bench: Bench, db: str, entries: int, target: float | str) -> None:
    """The size of a catalogue, and the time of queries on it."""
    expect(db, bench.semicat("query", "", "--count", db=db).row["count"], entries)
    print_row("  bytes an entry", (bench.scratch / db).stat().st_size / entries, 120)
    for name, arguments in [
        ("count", ["regular and not inverse", "--count"]),
        ("group by", ["not nilpotent", "--group-by", "idempotents"]),
    ]:
        found = bench.semicat("query", *arguments, db=db, repeat=5)
        print_row(f"  {name}", found.seconds, target, found.megabytes)


def semigroupoids(bench: Bench) -> None:
    line = "semigroupoids --order 6"
    counted = timed(bench, "count semigroupoids, 6 arrows", 2, f"{line} --count", None)
    classes = counted.row["isomorphism"] if counted else None
    timed(bench, "store semigroupoids, 6 arrows", 2, line, classes, db="p6.db")
    timed(bench, "count semigroupoids, 7 arrows", "", "semigroupoids --order 7 --count", None)


def arrow_types(bench: Bench) -> None:
    if table := timed(bench, "arrow-types, Table 1", 5, "arrow-types --table", None):
        expect("rows", table.row["by_arrows"], [2, 7, 21, 70, 218, 721, 2360])
        expect("columns", table.row["by_objects"], [1, 6, 31, 203, 1653, 17_156, 227_844])
    # OEIS A091073.
    timed(bench, "arrow-types, 8 objects", 120, "arrow-types --count --objects 8", 3_898_213)
    timed(bench, "arrow-types, 14 arrows", "", "arrow-types --count --arrows 14", None)


def arrow_types_by_nauty(bench: Bench) -> None:
    """Every cell of 14 rows and of 8 columns, against an independent count."""
    for arrows, objects in [(14, 28), (64, 8)]:
        case = f"arrow-types to {arrows} arrows, {objects} objects"
        line = f"arrow-types --count --arrows 1..{arrows} --objects 1..{objects}"
        if shutil.which("nauty-geng") is None:
            print_row(case, "needs nauty")
        elif ours := timed(bench, case, "", line, None):
            theirs = bench.peer("arrow_types.py", str(arrows), str(objects))
            expect(case, ours.row["cells"], theirs.rows)
            print_row("  with nauty", theirs.seconds, "", theirs.megabytes)


def smallsemi(bench: Bench) -> None:
    """The numbers that `show` gives to Smallsemi's own tables."""
    if not bench.wants("Smallsemi numbers"):
        return
    for order, classes in [(6, 15_973), (7, 836_021)]:
        numbers = [*random.Random(order).sample(range(1, classes), 8), classes]
        seconds = []
        for row in bench.peer("smallsemi_tables.py", str(order), *map(str, numbers)).rows:
            source = json.dumps({"table": row["table"]})
            bench.semicat("import", source, db="smallsemi.db")
            shown = bench.semicat("show", source, db="smallsemi.db")
            expect("Smallsemi number", shown.row["smallsemi"], [order, row["number"]])
            seconds.append(shown.seconds)
        print_row(f"Smallsemi numbers, order {order}, slowest", max(seconds))


def order_8(bench: Bench) -> None:
    timed(bench, "count order 8", 300, "semigroups --order 8 --count", SEMIGROUPS[7])
    line = "semigroups --order 8 --skip-3-nilpotent"
    if timed(bench, "store order 8", 1200, line, NOT_3_NILPOTENT_8, db="8.db"):
        inspect(bench, "8.db", NOT_3_NILPOTENT_8, "")


def shards(bench: Bench) -> None:
    """Order 8 in 64 shards, one after another on one thread each, against a single run."""
    for case, flags in [("count", ""), ("group by", "--group-by idempotents,rank")]:
        line = f"semigroups --order 8 --count --threads 1 {flags}"
        single = timed(bench, f"shards of order 8, {case}", "", line, SEMIGROUPS[7])
        if single is None:
            continue
        parts = [
            bench.semicat("enumerate", *line.split(), "--shard", f"{at}/64", db=f"{case}{at}.db")
            for at in range(1, 65)
        ]
        expect(case, sum(part.row["isomorphism"] for part in parts), SEMIGROUPS[7])
        seconds = [part.seconds for part in parts]
        print_row("  largest over mean", max(seconds) / statistics.mean(seconds), 2)
        print_row("  all over a single run", sum(seconds) / single.seconds, 1.2)
