"""Queries on orders 1 to 7, whole process, beside Smallsemi; with --long, on order 8 too."""

import os
from pathlib import Path

from harness import Bench, expect, print_row

CLASSES_TO_ORDER_7 = 1 + 5 + 24 + 188 + 1915 + 28634 + 1627672
# By four nested loops over the exported tables.
MEDIAL_TO_ORDER_7 = 1_389_277
# Three variables each. By nested loops over the exported tables.
SENTENCES_TO_ORDER_7 = {
    "xy = xz implies y = z": 18,
    "xy = yx and yz = zy implies xyz = zyx": 1_440_227,
    "x R y implies xz R yz": 1_650_950,
}
# A property that Smallsemi does not store, so that it must look at each table.
BESIDE_SMALLSEMI = ["order = 7 and not nilpotent"]


def run(bench: Bench) -> None:
    bench.semicat("enumerate", "semigroups", "--order", "1..7")
    print_row("up to equivalence", "semicat s", "Smallsemi s", "ratio")
    for query in filter(bench.wants, BESIDE_SMALLSEMI):
        ours = bench.semicat("query", query, "--count", "--up-to", "equivalence", repeat=11)
        peer = bench.peer("smallsemi_count.py", query).row
        expect(query, ours.row["count"], peer["count"])
        print_row(query, ours.seconds, peer["seconds"], peer["seconds"] / ours.seconds)
    alone(bench, "bench.db", 7)
    sentences(bench)
    if bench.long:
        # Building this one takes minutes, so one from an earlier run can be named.
        large = os.environ.get("SEMICAT_BENCH_ORDER_8")
        if large is None:
            bench.semicat("enumerate", "semigroups", "--order", "8", "--skip-3-nilpotent")
        alone(bench, str(Path(large).resolve()) if large else "bench.db", 8)


def alone(bench: Bench, db: str, order: int) -> None:
    entries = bench.semicat("query", "--count", db=db).row["count"]
    if order == 7:
        expect("entries", entries, CLASSES_TO_ORDER_7)
    print_row(f"\n{entries:,} entries", "ms")
    where = f"order = {order}"
    wanted = bench.semicat("query", f"{where} and inverse", "--limit", "1", db=db).row["id"]
    # OEIS A001428.
    inverse = bench.semicat("query", f"{where} and inverse", "--count", db=db, repeat=11)
    expect("inverse semigroups", inverse.row["count"], {7: 911, 8: 4637}[order])
    print_row("count", inverse.seconds * 1e3)
    groups = bench.semicat("query", "--group-by", "idempotents", db=db, repeat=11)
    expect("sum of groups", sum(row["count"] for row in groups.rows), entries)
    print_row("group by idempotents", groups.seconds * 1e3)
    found = bench.semicat("query", f'id = "{wanted}"', db=db, repeat=11)
    expect("look-up", found.row["id"], wanted)
    print_row("look-up by ID", found.seconds * 1e3)
    scan = bench.semicat("query", 'satisfies("xy = yx")', "--count", db=db, repeat=3)
    commutative = bench.semicat("query", "commutative", "--count", db=db)
    expect("scan", scan.row["count"], commutative.row["count"])
    report_scan("xy = yx", entries, scan.seconds)
    if order == 7:
        # Most tables satisfy this one, so it must be tried at every assignment.
        scan = bench.semicat("query", 'satisfies("xyzt = xzyt")', "--count", db=db, repeat=3)
        expect("medial semigroups", scan.row["count"], MEDIAL_TO_ORDER_7)
        report_scan("xyzt = xzyt", entries, scan.seconds)
        further(bench, db)


def further(bench: Bench, db: str) -> None:
    """A field that is computed on first use, and then kept."""
    monoids = bench.semicat("query", "monoid", "--count", db=db).row["count"]
    for label, repeat in [("first count by units", 1), ("later count by units", 11)]:
        count = bench.semicat("query", "units > 0", "--count", db=db, repeat=repeat)
        expect(label, count.row["count"], monoids)
        print_row(label, count.seconds * 1e3)
    groups = bench.semicat("query", "--group-by", "units", db=db, repeat=11)
    expect("sum of groups", sum(row["count"] for row in groups.rows), CLASSES_TO_ORDER_7)
    print_row("group by units", groups.seconds * 1e3)
    for label, repeat in [("first count by medial", 1), ("later count by medial", 11)]:
        count = bench.semicat("query", "medial", "--count", db=db, repeat=repeat)
        expect(label, count.row["count"], MEDIAL_TO_ORDER_7)
        print_row(label, count.seconds * 1e3)
    # The slowest of the cheap fields.
    groups = bench.semicat("query", "--group-by", "j_star_classes", db=db, repeat=1)
    expect("sum of groups", sum(row["count"] for row in groups.rows), CLASSES_TO_ORDER_7)
    print_row("first group by j_star_classes", groups.seconds * 1e3)


def sentences(bench: Bench) -> None:
    print_row("\ntarget: 10 M tables/s on two cores", "ms")
    for sentence, wanted in SENTENCES_TO_ORDER_7.items():
        if bench.wants(sentence):
            scan = bench.semicat("query", f'satisfies("{sentence}")', "--count", repeat=5)
            expect(sentence, scan.row["count"], wanted)
            report_scan(sentence, CLASSES_TO_ORDER_7, scan.seconds)


def report_scan(identity: str, entries: int, seconds: float) -> None:
    rate = f"{entries / seconds / 1e6:.1f} M tables/s"
    print_row(f"scan of all for {identity}", seconds * 1e3, "", rate)
