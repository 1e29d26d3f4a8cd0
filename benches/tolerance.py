"""Numeric tolerance: beside numdiff, and beside the same comparison without a tolerance."""

import random
from collections.abc import Callable
from pathlib import Path

from harness import CACHE, Command, Table, duration, medians

ROWS = 200_000
MOST_SLOWDOWN = 5

# Makes the row with this number.
Row = Callable[[int, random.Random], list[str]]


def against_numdiff(binary: Path) -> bool:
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


def few_values(_number: int, rng: random.Random) -> list[str]:
    return [str(rng.randrange(4)) for _ in range(4)]


def times(number: int, rng: random.Random) -> list[str]:
    return [str(1_700_000_000 + number), rng.choice(["200", "200", "200", "404", "500"]), str(rng.randrange(11) / 10)]


def tables(row: Row, count: int, shuffles: bool) -> tuple[Path, Path]:
    """Writes `count` rows, and the same with the last cell of one in a hundred drawn again."""
    name = f"tolerance-{row.__name__}-{count}-{'shuffled' if shuffles else 'ordered'}"
    old, new = CACHE / f"{name}-old", CACHE / f"{name}-new"
    if not new.exists():
        rng = random.Random(1)
        rows = [row(number, rng) for number in range(count)]
        header = ",".join(f"c{column}" for column in range(len(rows[0]))) + "\n"
        CACHE.mkdir(parents=True, exist_ok=True)
        old.write_text(header + "".join(",".join(cells) + "\n" for cells in rows))
        for number in range(0, count, 100):
            rows[number][-1] = row(number, rng)[-1]
        if shuffles:
            rng.shuffle(rows)
        new.write_text(header + "".join(",".join(cells) + "\n" for cells in rows))
    return old, new


def against_no_tolerance(binary: Path) -> bool:
    table = Table("What a tolerance costs", "Rows", "Options", "Tolerance", "With", "Without", "Ratio")
    for name, row, count, order, bounds in [
        ("few values", few_values, 300_000, [], ["--abs-tol 0", "--abs-tol 1"]),
        ("few values", few_values, 300_000, ["--ignore-order"], ["--abs-tol 0", "--abs-tol 1"]),
        ("times", times, 100_000, ["--ignore-order"], ["--rel-tol 1e-6", "--rel-tol 1e-6 --abs-tol 0.1"]),
    ]:
        for size in (count, 10 * count):
            files = tables(row, size, shuffles=bool(order))
            for options in (["--distance", *order], ["--distance", *order, "--structure", "csv"]):
                for bound in bounds:
                    plain = Command([binary, *options, *files])
                    tolerant = Command([binary, *options, *bound.split(), *files])
                    is_no_further = int(tolerant.output()) <= int(plain.output())
                    seconds = medians({"with": tolerant.seconds, "without": plain.seconds}, budget=1)
                    ratio = seconds["with"] / seconds["without"]
                    cells = [f"{size:,}, {name}", f"`{' '.join(options)}`", f"`{bound}`", *map(duration, seconds.values())]
                    table.row(*cells, f"{ratio:.1f}", time=ratio <= MOST_SLOWDOWN, distance=is_no_further)
    return table.holds


def tolerance(binary: Path, _names: list[str]) -> bool:
    """Numeric tolerance."""
    return all([against_numdiff(binary), against_no_tolerance(binary)])
