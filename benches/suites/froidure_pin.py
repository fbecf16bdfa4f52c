"""Pin's ten benchmarks beside libsemigroups; --long adds T(8) and PT(8).

Our figures are for the whole process. Those of libsemigroups leave out Python: its time is that of
run() alone, and its memory is what run() adds. "Green" is the time for Green's relations as a
multiple of that of the enumeration.
"""

from statistics import geometric_mean

from harness import Bench, expect, print_row

# Pin's name, the family, its order, and whether its identity is a product of the generators.
PIN = [
    ("S10", "S(10)", 3_628_800, True),
    ("T7", "T(7)", 823_543, True),
    ("F7", "PT(7)", 2_097_152, True),
    ("I8", "I(8)", 1_441_729, True),
    ("RB4", "RB(4)", 63_904, True),
    ("FC13", "O(13)", 5_200_300, False),
    ("FIC12", "POI(12)", 2_704_156, False),
    ("POPI12", "POPI(12)", 16_224_937, True),
    ("Tr6", "Tr(6)", 2_097_152, False),
    ("U7", "U(7)", 2_097_152, False),
]
LONG = [("T8", "T(8)", 16_777_216, True)]
TOO_SHORT_TO_COUNT = "RB4"


def run(bench: Bench) -> None:
    cases = [case for case in PIN + LONG * bench.long if bench.wants(f"{case[0]} {case[1]}")]
    print_row("", "seconds", "peer", "times as fast", "MB", "peer MB", "ns/element", "Green")
    speeds, shares, peer_version = [], [], None
    for name, family, order, has_identity in cases:
        ours = bench.semicat("generate", family, repeat=3)
        green = bench.semicat("generate", family, "--green").row
        peer = bench.peer("libsemigroups_enumerate.py", family)
        expect(f"the order of {family}", ours.row["order"], order)
        expect(f"libsemigroups on {family}", peer.row["order"] + (not has_identity), order)
        speed = peer.row["seconds"] / ours.seconds
        peer_megabytes = peer.megabytes - peer.row["megabytes_before"]
        peer_version = peer.row["version"]
        if name != TOO_SHORT_TO_COUNT:
            speeds.append(speed)
            shares.append(ours.megabytes / peer_megabytes)
        times = ours.seconds, peer.row["seconds"], speed
        memory = ours.megabytes, peer_megabytes
        ratio = green["green_seconds"] / green["seconds"]
        print_row(f"{name} = {family}", *times, *memory, ours.seconds / order * 1e9, ratio)
    if bench.long and bench.wants("PT(8)"):
        alone = bench.semicat("generate", "PT(8)")
        expect("the order of PT(8)", alone.row["order"], 9**8)
        print_row("PT(8)", alone.seconds, "", "", alone.megabytes, "", alone.seconds / 9**8 * 1e9)
    if speeds:
        print(
            f"Geometric means without {TOO_SHORT_TO_COUNT}: {geometric_mean(speeds):.1f} times as "
            f"fast as libsemigroups_pybind11 {peer_version} (least {min(speeds):.1f}), in "
            f"{geometric_mean(shares):.0%} of its memory."
        )
        latency = bench.peer("memory_latency.py").row["nanoseconds"]
        print(f"One random access to memory takes {latency:.0f} ns.")
