"""The everyday calls of `diff`: whole trees, and files so small that only start-up counts."""

from pathlib import Path

from harness import Command, Table, duration, medians
from workloads import npm_tree, pair

TREE_RATIO = 0.7
START_RATIO = 1.3


def drop_in(binary: Path, _names: list[str]) -> bool:
    """Directories and ten-line files, beside GNU diff."""
    trees = npm_tree("date-fns", "3.0.0"), npm_tree("date-fns", "3.6.0")
    table = Table("Beside GNU diff", "Call", "bitdiff", "GNU diff", "Ratio", "Goal")
    for title, flags, operands, goal in (
        ("`-r`, date-fns 3.0.0 and 3.6.0", "-ru", trees, TREE_RATIO),
        ("`-rq`, the same", "-rq", trees, TREE_RATIO),
        ("two ten-line files", "-u", pair("ten-lines"), START_RATIO),
    ):
        timers = {
            "ours": Command([binary, flags, *operands]).seconds,
            "gnu": Command(["diff", flags, *operands]).seconds,
        }
        times = medians(timers, budget=4.0, most=501)
        ratio = times["ours"] / times["gnu"]
        table.row(
            title, duration(times["ours"]), duration(times["gnu"]), f"{ratio:.2f}", str(goal), ratio=ratio <= goal
        )
    return table.holds
