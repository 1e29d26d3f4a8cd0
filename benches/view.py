"""What the terminal view costs over plain output."""

import random
from pathlib import Path

from harness import CACHE, Command, Table, duration, medians
from workloads import pair

MOST_SECONDS = 1.0
MOST_MEGABYTES = 300
# The pairs' names tell no language. This grammar is the slowest of the common ones.
COLOURS = ["--color=always", "--palette=dark", "-W200"]
VIEW = [*COLOURS, "--syntax=typescript"]


def view(binary: Path, names: list[str]) -> bool:
    """Both layouts of each pair by line, with syntax colours: under one second and 300 MB."""
    table = Table("The view", "Pair", "Plain", "One column", "Two columns", "Peak memory")
    for name in names:
        plain = Command([binary, *pair(name)])
        unified = Command([binary, *VIEW, *pair(name)])
        columns = Command([binary, *VIEW, "-y", *pair(name)])
        peak = max(unified.peak_megabytes(), columns.peak_megabytes())
        times = medians({"plain": plain.seconds, "unified": unified.seconds, "columns": columns.seconds}, budget=1.0)
        fast_enough = max(times["unified"], times["columns"]) < MOST_SECONDS
        table.row(
            name, *map(duration, times.values()), f"{peak:.0f} MB", time=fast_enough, memory=peak < MOST_MEGABYTES
        )
    return table.holds


def binary_pair(name: str, size: int, edits: int | None) -> list[Path]:
    """Two files of random bytes, which differ by some short `edits` or else are unrelated."""
    paths = [CACHE / name / side for side in ("old", "new")]
    if not paths[-1].exists():
        rng = random.Random(1)
        old = rng.randbytes(size)
        new = bytearray(rng.randbytes(size) if edits is None else old)
        for at in rng.sample(range(size), edits or 0):
            new[at : at + rng.randrange(9)] = rng.randbytes(rng.randrange(1, 9))
        paths[0].parent.mkdir(parents=True, exist_ok=True)
        for path, content in zip(paths, (old, bytes(new)), strict=True):
            path.write_bytes(b"\0" + content)
    return paths


def hex_view(binary: Path, _names: list[str]) -> bool:
    """The hex view of two 50 MB files with 100 scattered edits: under one second. Unrelated files have no goal."""
    table = Table("The hex view", "Pair", "Time", "Peak memory")
    for name, size, edits in (("binary-edits", 50_000_000, 100), ("binary-unrelated", 3_000_000, None)):
        command = Command([binary, *COLOURS, "--by=byte", *binary_pair(name, size, edits)])
        seconds = medians({name: command.seconds})[name]
        fast_enough = edits is None or seconds < MOST_SECONDS
        table.row(name, duration(seconds), f"{command.peak_megabytes():.0f} MB", time=fast_enough)
    return table.holds
