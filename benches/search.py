"""Approximate search in 100 MB of source code, beside ugrep, tre-agrep and edlib."""

import random
import subprocess
import sys
from pathlib import Path

from harness import CACHE, Command, Table, Timer, duration, medians
from workloads import pair

SIZE = 100_000_000
ENGINES = ("auto", "myers", "filter", "diagonal")
PEER_RATIO = 0.5
CHOICE_RATIO = 1.2
# A program that needs longer is stopped, and counts as taking this long.
PATIENCE = 2.0
# What is this many times slower than the best of its kind is timed only once.
OUT_OF_REACH = 2.0
EDLIB = """import edlib, sys, time
text = open(sys.argv[3], "rb").read()
start = time.perf_counter()
edlib.align(sys.argv[1].encode(), text, mode="HW", k=int(sys.argv[2]))
print(time.perf_counter() - start)"""


def edlib(pattern: str, limit: str, path: Path) -> float:
    """The time of the call alone."""
    try:
        argv = [sys.executable, "-c", EDLIB, pattern, limit, str(path)]
        return min(float(subprocess.run(argv, capture_output=True, timeout=2 * PATIENCE, check=True).stdout), PATIENCE)
    except subprocess.TimeoutExpired:
        return PATIENCE


def first_try(command: Command) -> float:
    """A program that refuses the job takes for ever."""
    argv: list[str | Path] = ["timeout", str(PATIENCE), *command.argv]
    status = subprocess.run(argv, capture_output=True, check=False).returncode
    return command.seconds() if status in (0, 1) else PATIENCE if status == 124 else float("inf")


def cell(binary: Path, pattern: str, limit: str, path: Path) -> tuple[dict[str, float], dict[str, float]]:
    """The seconds of each engine, and of each peer."""
    options = ["--search", pattern, "--max-distance", limit]
    engines = {name: Command([binary, *options, "--engine", name, path]) for name in ENGINES}
    peers = {
        "ugrep": Command(["ugrep", "-nF", f"-Z{limit}", "-e", pattern, path]),
        "tre-agrep": Command(["tre-agrep", "-nk", "-E", limit, "-e", pattern, path]),
    }
    times = {"edlib": edlib(pattern, limit, path)}
    timers: dict[str, Timer] = {}
    for kind in (engines, peers):
        times |= {name: first_try(command) for name, command in kind.items()}
        reach = min(OUT_OF_REACH * min(times[name] for name in kind), PATIENCE)
        timers |= {name: command.seconds for name, command in kind.items() if times[name] < reach or name == "auto"}
    times |= medians(timers, budget=4.0, most=31)
    return {name: times.pop(name) for name in ENGINES}, times


def search(binary: Path, _names: list[str]) -> bool:
    """Approximate search."""
    source = b"".join(path.read_bytes() for name in ("sqlite-far", "ts-near", "ts-far") for path in pair(name))
    path = CACHE / "search-text"
    if not path.exists() or path.stat().st_size != SIZE:
        path.write_bytes((source * (SIZE // len(source) + 1))[:SIZE])
    lines, rng = [line.strip().decode() for line in source.splitlines() if line.isascii()], random.Random(1)
    table = Table("Search", "Length", "K", *ENGINES, "Fastest peer", "Ratio")
    for length in (8, 20, 64, 500):
        # ugrep is slow on a pattern that starts with a blank, which would flatter us.
        pattern = rng.choice([line for line in lines if len(line) >= length])[:length]
        for limit in sorted({1, 2, length // 5}):
            engines, peers = cell(binary, pattern, str(limit), path)
            peer = min(peers, key=peers.__getitem__)
            shown = [("over " if it == PATIENCE else "") + duration(it) for it in (*engines.values(), peers[peer])]
            ratio, choice = engines["auto"] / peers[peer], engines["auto"] / min(engines.values())
            cells = [str(length), str(limit), *shown[:-1], f"{peer} {shown[-1]}", f"{ratio:.2f}"]
            table.row(*cells, peer=ratio <= PEER_RATIO, choice=choice <= CHOICE_RATIO)
    return table.holds
