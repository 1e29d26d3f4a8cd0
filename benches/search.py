"""Approximate search beside ugrep, tre-agrep and edlib: search.py BINARY

The text is 100 MB of source code. A peer gets PEER_SECONDS for a cell, and counts as taking that long if it needs more.
"""

import subprocess
import sys
import time

from harness import CACHE, Command, Table, duration, medians
from workloads import pair

SIZE = 100_000_000
PEER_SECONDS = 2.0
EDLIB = """import edlib, sys, time
text = open(sys.argv[3], "rb").read()
start = time.perf_counter()
edlib.align(sys.argv[1].encode(), text, mode="HW", k=int(sys.argv[2]))
print(time.perf_counter() - start)"""


def limited(*argv: str) -> float:
    """Wall time, or for Python the time that it reports."""
    start = time.perf_counter()
    try:
        done = subprocess.run(argv, capture_output=True, timeout=PEER_SECONDS, check=False)
    except subprocess.TimeoutExpired:
        return PEER_SECONDS
    if done.returncode not in (0, 1):
        return float("inf")
    return float(done.stdout) if argv[0] == sys.executable else time.perf_counter() - start


def main() -> None:
    names = ("sqlite-far", "ts-near", "ts-far")
    source = b"".join(path.read_bytes() for name in names for path in pair(name))
    path = CACHE / "search-text"
    path.write_bytes((source * (SIZE // len(source) + 1))[:SIZE])
    line = next(line for line in source.splitlines() if len(line) > 600 and line.isascii()).strip()
    engines = ("auto", "myers", "filter", "diagonal")
    table = Table("Search", "Length", "K", *engines, "Fastest peer", "Ratio")
    for length in (8, 20, 64, 500):
        pattern = line[30 : 30 + length].decode()
        for limit in map(str, sorted({1, 2, length // 5})):
            search = [sys.argv[1], "--search", pattern, "--max-distance", limit, str(path), "--engine"]
            times = medians({name: Command([*search, name]).seconds for name in engines[:3]}, budget=0.7)
            times["diagonal"] = limited(*search, "diagonal")
            peers = {
                "ugrep": limited("ugrep", "-nF", f"-Z{limit}", "-e", pattern, str(path)),
                "tre-agrep": limited("tre-agrep", "-nk", "-E", limit, "-e", pattern, str(path)),
                "edlib": limited(sys.executable, "-c", EDLIB, pattern, limit, str(path)),
            }
            best, peer = min((seconds, name) for name, seconds in peers.items())
            shown = [("over " if seconds == PEER_SECONDS else "") + duration(seconds) for seconds in times.values()]
            ratio = times["auto"] / best
            cells = [str(length), limit, *shown, f"{peer} {duration(best)}", f"{ratio:.2f}"]
            table.row(*cells, peer=ratio <= 0.5, choice=times["auto"] <= 1.2 * min(times.values()))
    sys.exit(not table.holds)


if __name__ == "__main__":
    main()
