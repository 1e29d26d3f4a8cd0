"""bitdiff against the fastest peer on each pair, and its memory against GNU diff's."""

import json
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pathlib import Path

from harness import CACHE, ROOT, Command, Table, Timer, duration, medians
from workloads import pair

LINE_GEOMEAN = 0.5
SMALL_MEGABYTES = 16


@dataclass(frozen=True)
class Row:
    name: str
    kind: str
    minimum: int
    goal: float
    """The highest ratio to the fastest peer's time that counts as a win."""


# The minima come from rapidfuzz; caniuse's from a full, unbanded bit-parallel pass.
ROWS = [
    Row("jquery", "line", 2089, 1.0),
    Row("react", "line", 16018, 1.0),
    Row("sqlite-near", "line", 9119, 0.7),
    Row("sqlite-far", "line", 86364, 0.8),
    Row("ts-near", "line", 349148, 0.8),
    Row("ts-far", "line", 325725, 0.8),
    Row("log", "line", 137, 0.3),
    Row("shuffled", "line", 398252, 0.8),
    Row("readings", "line", 78629, 0.35),
    Row("jquery-min", "levenshtein", 12514, 0.25),
    Row("react-min", "levenshtein", 54363, 0.2),
    Row("dna-1", "levenshtein", 9256, 0.08),
    Row("dna-10", "levenshtein", 87869, 0.05),
    Row("dna-40", "distance", 401081, 0.06),
    Row("caniuse", "word", 843188, 0.5),
]

FLAGS = {
    "line": ["-u"],
    "levenshtein": ["--by", "grapheme", "--metric", "levenshtein", "--json"],
    "distance": ["--by", "grapheme", "--distance"],
    "word": ["--by", "word", "--minimal", "--json"],
}


@cache
def imara_peer() -> Path:
    binary = CACHE / "imara/release/imara-peer"
    if not binary.exists():
        with tempfile.TemporaryDirectory() as scratch:
            shutil.copytree(ROOT / "benches/imara-peer", scratch, dirs_exist_ok=True)
            # Under its own name, the manifest would make `cargo install --git` ask which package is meant.
            Path(scratch, "manifest.toml").rename(Path(scratch, "Cargo.toml"))
            build = ["cargo", "build", "-q", "--release", "--target-dir", str(CACHE / "imara")]
            subprocess.run(build, cwd=scratch, check=True)
    return binary


def rapidfuzz(row: Row) -> Timer:
    """Times the call alone, without Python's start or reading the files."""
    try:
        metrics = import_module("rapidfuzz.distance")
    except ImportError:
        sys.exit("the rows compared by grapheme need `pip install rapidfuzz`")
    old, new = (file.read_bytes() for file in pair(row.name))

    def seconds() -> float:
        start = time.perf_counter()
        if row.kind == "distance":
            metrics.Indel.distance(old, new)
        else:
            metrics.Levenshtein.editops(old, new, score_hint=64)
        return time.perf_counter() - start

    return seconds


def peers(row: Row) -> dict[str, Timer]:
    def process(*argv: str | Path) -> Timer:
        return Command([*argv, *pair(row.name)]).seconds

    git = ("git", "diff", "--no-index", "--no-ext-diff")
    if row.kind == "word":
        return {"git word diff": process(*git, "--word-diff-regex=[[:alnum:]_]+|[^[:space:]]")}
    if row.kind != "line":
        return {"rapidfuzz": rapidfuzz(row)}
    found = {"GNU diff": process("diff", "-u"), "git": process(*git), "git histogram": process(*git, "--histogram")}
    if row.name != "readings":  # imara-diff takes about 18 s there
        found |= {f"imara-diff {name}": process(imara_peer(), name) for name in ("histogram", "myers")}
    return found


def cost(kind: str, output: bytes) -> int:
    """The number of edits that the output really lists."""
    if kind == "line":
        return len(re.findall(rb"^[-+]", output, re.MULTILINE)) - 2
    if kind == "distance":
        return int(output)
    sizes = [
        [edit[side]["tokens"][1] - edit[side]["tokens"][0] for side in ("old", "new")]
        for edit in json.loads(output)["edits"]
    ]
    return sum(map(max if kind == "levenshtein" else sum, sizes))


def ours(binary: Path, row: Row, *flags: str) -> Command:
    return Command([binary, *FLAGS[row.kind], *flags, *pair(row.name)])


@cache
def has_avx2(binary: Path) -> bool:
    probe = subprocess.run([binary, __file__, __file__], env={"BITDIFF_SIMD": "avx2"}, capture_output=True, check=False)
    return probe.returncode == 0


def race(binary: Path, row: Row, table: Table) -> float:
    """Prints one row, and returns its ratio to the fastest peer."""
    default = ours(binary, row)
    edits = cost(row.kind, default.output())
    timers: dict[str, Timer] = {"default": default.seconds, "one thread": ours(binary, row, "--threads=1").seconds}
    if has_avx2(binary):
        timers["avx2"] = Command(default.argv, {"BITDIFF_SIMD": "avx2"}).seconds

    rivals = peers(row)
    trial = {name: timer() for name, timer in rivals.items()}
    # Only peers that could be the fastest run again, and one that takes seconds is precise enough already.
    close = {name: timer for name, timer in rivals.items() if trial[name] < min(2 * min(trial.values()), 2.0)}
    times = trial | medians(timers | close, budget=3.0)
    peer = min(rivals, key=times.__getitem__)
    ratio = times["default"] / times[peer]
    table.row(
        row.name,
        f"{edits:,}",
        duration(times["default"]),
        f"{duration(times[peer])} ({peer})",
        f"{ratio:.2f}",
        str(row.goal),
        duration(times["avx2"]) if "avx2" in times else "-",
        duration(times["one thread"]),
        minimum=edits == row.minimum,
        ratio=ratio <= row.goal,
        AVX2=row.kind != "line" or times.get("avx2", 0) <= times[peer],
    )
    return ratio


def race_table(title: str) -> Table:
    return Table(title, "Pair", "Edits", "bitdiff", "Fastest peer", "Ratio", "Goal", "AVX2 only", "One thread")


def chosen(names: list[str], by_line: bool) -> list[Row]:
    return [row for row in ROWS if row.name in names and (row.kind == "line") == by_line]


def lines(binary: Path, names: list[str]) -> bool:
    """The race by line, against GNU diff, git and imara-diff."""
    table = race_table("By line")
    ratios = [race(binary, row, table) for row in chosen(names, by_line=True)]
    if len(ratios) == sum(row.kind == "line" for row in ROWS):
        mean = statistics.geometric_mean(ratios)
        table.row("geometric mean", "", "", "", f"{mean:.2f}", str(LINE_GEOMEAN), "", "", ratio=mean <= LINE_GEOMEAN)
    return table.holds


def tokens(binary: Path, names: list[str]) -> bool:
    """The race by grapheme and by word, against rapidfuzz and git."""
    table = race_table("By grapheme and by word")
    for row in chosen(names, by_line=False):
        race(binary, row, table)
    return table.holds


def memory(binary: Path, names: list[str]) -> bool:
    """Peak memory by line, beside GNU diff's."""
    table = Table("Peak memory", "Pair", "bitdiff", "GNU diff")
    for row in chosen(names, by_line=True):
        mine, gnu = ours(binary, row).peak_megabytes(), Command(["diff", "-u", *pair(row.name)]).peak_megabytes()
        table.row(row.name, f"{mine:.1f} MB", f"{gnu:.1f} MB", memory=mine <= max(gnu, SMALL_MEGABYTES))
    return table.holds
