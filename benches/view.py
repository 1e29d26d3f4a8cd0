"""What the terminal view costs over plain output."""

from pathlib import Path

from harness import Command, Table, duration, medians
from workloads import pair

MOST_MEGABYTES = 500


def view(binary: Path, names: list[str]) -> bool:
    """Both views of each pair by line: at most three times the plain time plus a second, and under 500 MB."""
    table = Table("The view", "Pair", "Plain", "Unified view", "Side by side", "Peak memory")
    for name in names:
        plain = Command([binary, *pair(name)])
        unified = Command([binary, "--color=always", "-W200", *pair(name)])
        columns = Command([binary, "--color=always", "-W200", "-y", *pair(name)])
        peak = max(unified.peak_megabytes(), columns.peak_megabytes())
        times = medians({"plain": plain.seconds, "unified": unified.seconds, "columns": columns.seconds}, budget=1.0)
        fast_enough = max(times["unified"], times["columns"]) <= 3 * times["plain"] + 1
        table.row(
            name, *map(duration, times.values()), f"{peak:.0f} MB", time=fast_enough, memory=peak < MOST_MEGABYTES
        )
    return table.holds
