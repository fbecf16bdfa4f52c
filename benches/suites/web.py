"""Pages of the catalogue of orders 1 to 7, for one client and for 50 at once."""

import http.client
import json
import random
import statistics
import subprocess
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from typing import Any
from urllib.parse import urlencode

from harness import Bench, expect, print_row

# OEIS A027851.
ENTRIES = 1 + 5 + 24 + 188 + 1915 + 28634 + 1627672
TARGET_MS = 50
REPEATS = 15
CLIENTS = 50
REQUESTS_EACH = 20

# A name, the parameters, and how far through the pages to go.
SEARCHES: list[tuple[str, dict[str, str], float]] = [
    ("inverse, not commutative", {"q": "order <= 7 and inverse and not commutative"}, 0),
    ("bands by automorphisms", {"q": "order = 7 and band", "sort": "-aut_order"}, 0),
    ("by name", {"q": 'name = "B2"'}, 0),
    ("everything, first page", {}, 0),
    ("everything, middle page", {}, 0.5),
    ("everything, last page", {}, 1),
    ("order 7 by rank, last page", {"q": "order = 7", "sort": "rank"}, 1),
    ("up to equivalence, last page", {"q": "order = 7", "up_to": "equivalence"}, 1),
    ("3-nilpotent, middle page", {"q": "order = 7 and three_nilpotent"}, 0.5),
    ("3-nilpotent, last page", {"q": "order = 7 and three_nilpotent"}, 1),
    ("by ID, last page", {"sort": "id"}, 1),
    ("by ID, middle page", {"sort": "id"}, 0.5),
    ("up to equivalence, middle page", {"q": "order = 7", "up_to": "equivalence"}, 0.5),
    ("bands with an identity", {"q": 'order = 7 and band and satisfies("xyx = xy")'}, 0),
]


class Client:
    """One connection to the benchmark's own server, on loopback."""

    def __init__(self, port: int) -> None:
        self.connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)

    def close(self) -> None:
        self.connection.close()

    def get(self, path: str) -> str:
        self.connection.request("GET", path)
        response = self.connection.getresponse()
        body = response.read().decode()
        expect(f"the status of {path}", response.status, 200)
        return body

    def search(self, parameters: dict[str, str]) -> Any:
        return json.loads(self.get("/api/search?" + urlencode(parameters)))

    def milliseconds(self, path: str, wanted: str) -> float:
        start = time.perf_counter()
        body = self.get(path)
        elapsed = (time.perf_counter() - start) * 1000
        expect(f"{wanted!r} in {path}", wanted in body, True)
        return elapsed


@contextmanager
def serving(bench: Bench) -> Iterator[int]:
    flags = ["--json", "--quiet", "--db", str(bench.scratch / "bench.db")]
    command = [str(bench.program), *flags, "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout is not None
            yield json.loads(server.stdout.readline())["port"]
        finally:
            server.terminate()


def report(case: str, times: list[float], has_target: bool = True) -> None:
    median = statistics.median(times)
    verdict = ("met" if median < TARGET_MS else "MISSED") if has_target else ""
    print_row(case, len(times), median, max(times), verdict)


def random_ids(client: Client, count: int) -> list[str]:
    """Entries drawn evenly from the whole catalogue, so nearly all are of order 7."""
    places = random.Random(1).sample(range(1, ENTRIES + 1), count)
    pages = (client.search({"per_page": "1", "page": str(place)}) for place in places)
    return [page["entries"][0]["id"] for page in pages]


def crowd(port: int, pages: list[tuple[str, str]]) -> list[float]:
    """The time of each request. Any error, or a page without its content, stops the run."""

    def browse(seed: int) -> list[float]:
        chosen = random.Random(seed).choices(pages, k=REQUESTS_EACH)
        with closing(Client(port)) as client:
            return [client.milliseconds(*page) for page in chosen]

    with ThreadPoolExecutor(CLIENTS) as pool:
        return [elapsed for times in pool.map(browse, range(CLIENTS)) for elapsed in times]


def run(bench: Bench) -> None:
    bench.semicat("enumerate", "semigroups", "--order", "1..7")
    print_row("case", "requests", "median ms", "slowest ms", f"{TARGET_MS} ms")
    with serving(bench) as port, closing(Client(port)) as client:
        expect("entries", client.search({})["count"], ENTRIES)
        entries = [(f"/s/{id}", 'id="smallsemi"') for id in random_ids(client, 60)]
        if bench.wants("entry page"):
            report("entry page, each a new entry", [client.milliseconds(*page) for page in entries])
        searches = []
        for case, parameters, depth in SEARCHES:
            number = max(1, round(depth * client.search(parameters)["pages"]))
            parameters = {**parameters, "page": str(number)}
            last_id = client.search(parameters)["entries"][-1]["id"]
            searches.append(("/search?" + urlencode(parameters), last_id))
            if bench.wants(case):
                report(case, [client.milliseconds(*searches[-1]) for _ in range(REPEATS)])
        if bench.wants("front page"):
            report("front page", [client.milliseconds("/", "1,627,672") for _ in range(REPEATS)])
        if bench.wants("clients"):
            report(f"{CLIENTS} clients, no errors", crowd(port, entries + searches), False)
