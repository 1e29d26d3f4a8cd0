"""What a file of rules costs, beside the same options typed."""

import random
import sys
from itertools import product
from pathlib import Path

from harness import CACHE, Command, Table, duration, medians
from trees import derived

RULES = 50
FOLDERS = 80
LINES = 60
MOST_RATIO = 1.1
OPTIONS = ["--mask-preset", "timestamp"]


def suite(side: str) -> Path:
    """Folders of short logs, with an ending for each rule. In `got` all times differ, and some files fail."""

    def fill(target: Path) -> None:
        numbers = random.Random(0)
        hour = 11 if side == "got" else 10
        for folder in range(FOLDERS):
            (target / f"case{folder}").mkdir()
            for kind in range(RULES):
                lines = [f"{hour}:{line:02}:00 step {line} gave {numbers.getrandbits(40)}\n" for line in range(LINES)]
                if numbers.randrange(100) == 0 and side == "got":
                    lines[LINES // 2] = "failed\n"
                (target / f"case{folder}" / f"out.k{kind}").write_text("".join(lines))

    return derived(f"suite-{side}", fill)


def rules(binary: Path, _names: list[str]) -> bool:
    """50 rules on a tree of 4,000 files, beside typed options."""
    options = " ".join(OPTIONS)
    files = {
        "Endings, equal options": [f"*.k{kind} {options}" for kind in range(RULES)],
        "Paths, equal options": [f"/case*/*.k{kind} {options}" for kind in range(RULES)],
        # The size of a tab decides nothing here, but gives each rule a profile of its own. With -t it gets no note.
        "Endings, distinct options": [f"*.k{kind} {options} --tabsize {kind + 1}" for kind in range(RULES)],
    }
    table = Table("Rules", "Files", "50 rules", "Typed", "Rules", "Ratio")
    # Equal files cost little more than their reading, so the rules weigh most there.
    results = {"Masked": "got", "Equal": "copy"}
    for (kind_of_files, side), (title, lines) in product(results.items(), files.items()):
        operands = suite("want"), suite(side)
        path = CACHE / "rules"
        path.write_text("\n".join(lines))
        typed = Command([binary, "--tree", "-t", *OPTIONS, *operands])
        by_rules = Command([binary, "--tree", "-t", "--rules", path, *operands])
        if typed.output() != by_rules.output():
            sys.exit(f"{title}: the rules give another result than the typed options")
        times = medians({"typed": typed.seconds, "rules": by_rules.seconds}, budget=4.0, most=51)
        ratio = times["rules"] / times["typed"]
        cells = [duration(times["typed"]), duration(times["rules"]), f"{ratio:.2f}"]
        table.row(kind_of_files, title, *cells, ratio=ratio <= MOST_RATIO)
    return table.holds
