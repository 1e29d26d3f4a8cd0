"""Numeric tolerance beside numdiff."""

import random
from pathlib import Path

from harness import CACHE, Command, Table, duration, medians

ROWS = 200_000


def tolerance(binary: Path, _names: list[str]) -> bool:
    """Numeric tolerance."""
    rng = random.Random(1)
    rows = [[rng.uniform(-1000, 1000) for _ in range(4)] for _ in range(ROWS)]
    files = [CACHE / "tolerance-old", CACHE / "tolerance-new"]
    CACHE.mkdir(parents=True, exist_ok=True)
    for path, noise in zip(files, (0, 1e-7), strict=True):
        path.write_text("".join(" ".join(f"{x + rng.uniform(-noise, noise):.9f}" for x in row) + "\n" for row in rows))
    ours = Command([binary, "--abs-tol", "1e-6", *files])
    peer = Command(["numdiff", "-a", "1e-6", *files])
    is_same = ours.output() == b""
    times = medians({"ours": ours.seconds, "peer": peer.seconds}, budget=8)
    ratio = times["ours"] / times["peer"]
    table = Table("Tolerance", "Rows of four numbers", "bitdiff", "numdiff", "Ratio")
    table.row(f"{ROWS:,}", *map(duration, times.values()), f"{ratio:.3f}", time=ratio <= 0.1, verdict=is_same)
    return table.holds
