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

# Each group of real pairs is a run of ROWS. It is given by its first and last name, and the highest
# geometric mean of its ratios that counts as a win.
REAL_GROUPS = [
    ("jquery", "suffixes", 0.38),
    ("moment", "three", 0.65),
    ("bulma", "openlayers", 0.5),
    ("jquery", "openlayers", 0.5),
]
WIDE_PAIRS = ("tailwind", "caniuse", "dna-10")
CHAIN_GOAL = 0.25
# The heap starts and ends on a huge page of 2 MB, and either may be nearly empty.
HUGE_PAGE_MEGABYTES = 4


@dataclass(frozen=True)
class Row:
    name: str
    kind: str
    minimum: int | None
    """None for passages, which are for reading and need not be shortest."""
    goal: float
    """The highest ratio to the fastest peer's time that counts as a win."""
    options: tuple[str, ...] = ()
    variant: str = ""
    """The ending of the name of a pair that is made from the pair `name`."""

    @property
    def files(self) -> tuple[Path, Path]:
        return pair(self.name + self.variant)

    @property
    def title(self) -> str:
        return self.name + self.variant + (f" `{' '.join(self.options)}`" if self.options else "")


# The minima come from rapidfuzz; caniuse's from a full, unbanded bit-parallel pass.
ROWS = [
    Row("jquery", "line", 2089, 0.85),
    Row("react", "line", 16018, 0.55),
    Row("sqlite-near", "line", 9119, 0.3),
    Row("sqlite-far", "line", 86364, 0.35),
    Row("ts-near", "line", 349148, 0.35),
    Row("ts-far", "line", 325725, 0.3),
    Row("dom-types", "line", 16841, 0.6),
    Row("tailwind", "line", 172216, 0.45),
    Row("openapi", "line", 34997, 0.35),
    Row("suffixes", "line", 56315, 0.5),
    Row("moment", "line", 4058, 1.0),
    Row("bootstrap", "line", 6497, 1.0),
    Row("vue", "line", 20826, 1.0),
    Row("lodash", "line", 1624, 1.0),
    Row("d3", "line", 2441, 1.0),
    Row("angular", "line", 485, 1.0),
    Row("three", "line", 13043, 1.0),
    Row("bulma", "line", 22344, 0.7),
    Row("fomantic", "line", 50922, 0.7),
    Row("csstype", "line", 9846, 0.7),
    Row("ec2", "line", 12417, 0.7),
    Row("windows", "line", 16843, 0.7),
    Row("echarts", "line", 47128, 0.7),
    Row("graphql", "line", 14997, 0.7),
    Row("pdf", "line", 47299, 0.7),
    Row("devices", "line", 20971, 0.7),
    Row("catalog", "line", 356, 0.7),
    Row("patternfly", "line", 4682, 0.7),
    Row("carbon", "line", 21894, 0.7),
    Row("kendo", "line", 4609, 0.7),
    Row("api-types", "line", 39400, 0.7),
    Row("ash", "line", 60038, 0.7),
    Row("devtools", "line", 7197, 0.7),
    Row("webhooks", "line", 2443, 0.7),
    Row("theia", "line", 21193, 0.7),
    Row("babel", "line", 89082, 0.7),
    Row("openlayers", "line", 48362, 0.7),
    Row("log", "line", 137, 0.08),
    Row("shuffled", "line", 398252, 0.35),
    Row("readings", "line", 78629, 0.25),
    Row("sqlite-near", "loose", 8855, 0.35, ("-w",)),
    Row("sqlite-near", "loose", 9119, 0.35, ("-i",)),
    Row("log", "loose", 137, 0.1, ("-w",)),
    Row("log", "loose", 137, 0.1, ("--strip-trailing-cr",)),
    Row("log", "loose", 137, 0.1, ("--mask-preset", "timestamp,uuid")),
    Row("log", "loose", 137, 0.1, ("--abs-tol", "1e-9")),
    Row("log", "loose", 137, 0.25, ("--strip-trailing-cr",), variant="-crlf"),
    Row("log", "loose", 137, 1.0, ("--mask-preset", "timestamp"), variant="-times"),
    Row("log", "loose", 137, 0.5, ("--wildcards",), variant="-wildcards"),
    Row("react", "passages", None, 0.5),
    Row("sqlite-near", "passages", None, 0.4),
    Row("jquery-min", "levenshtein", 12514, 0.15),
    Row("react-min", "levenshtein", 54363, 0.1),
    Row("dna-1", "levenshtein", 9256, 0.06),
    Row("dna-10", "levenshtein", 87869, 0.05),
    Row("dna-40", "distance", 401081, 0.06),
    Row("caniuse", "word", 843188, 0.3),
]

FLAGS = {
    "line": ["-u"],
    "loose": ["-u"],
    "passages": ["--by", "word"],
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
    old, new = (file.read_bytes() for file in row.files)

    def seconds() -> float:
        start = time.perf_counter()
        if row.kind == "distance":
            metrics.Indel.distance(old, new)
        else:
            metrics.Levenshtein.editops(old, new, score_hint=64)
        return time.perf_counter() - start

    return seconds


def gnu_diff(row: Row) -> Command:
    """GNU diff has no masks or tolerances, which are the options that take a value. It runs without them."""
    if "--wildcards" in row.options:
        # To GNU diff each wildcard would be a change, so it gets the pair that has none.
        return Command(["diff", "-u", *pair(row.name)])
    return Command(["diff", "-u", *(row.options if len(row.options) == 1 else ()), *row.files])


def peers(row: Row) -> dict[str, Timer]:
    def process(*argv: str | Path) -> Timer:
        return Command([*argv, *row.files]).seconds

    git = ("git", "diff", "--no-index", "--no-ext-diff")
    if row.kind == "word":
        return {"git word diff": process(*git, "--word-diff-regex=[[:alnum:]_]+|[^[:space:]]")}
    if row.kind == "passages":
        return {"git word diff": process(*git, "--word-diff")}
    if row.kind == "loose":
        return {"GNU diff": gnu_diff(row).seconds}
    if row.kind != "line":
        return {"rapidfuzz": rapidfuzz(row)}
    found = {"GNU diff": process("diff", "-u"), "git": process(*git), "git histogram": process(*git, "--histogram")}
    if row.name != "readings":  # imara-diff takes about 18 s there
        found |= {f"imara-diff {name}": process(imara_peer(), name) for name in ("histogram", "myers")}
    return found


def cost(kind: str, output: bytes) -> int | None:
    """The number of edits that the output really lists."""
    if kind == "passages":
        return None if b"{+" in output else 0
    if kind in ("line", "loose"):
        return len(re.findall(rb"^[-+]", output, re.MULTILINE)) - 2
    if kind == "distance":
        return int(output)
    sizes = [
        [edit[side]["tokens"][1] - edit[side]["tokens"][0] for side in ("old", "new")]
        for edit in json.loads(output)["edits"]
    ]
    return sum(map(max if kind == "levenshtein" else sum, sizes))


def ours(binary: Path, row: Row, *flags: str) -> Command:
    return Command([binary, *FLAGS[row.kind], *row.options, *flags, *row.files])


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
        row.title,
        "-" if edits is None else f"{edits:,}",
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


def chosen(names: list[str], *kinds: str) -> list[Row]:
    return [row for row in ROWS if row.name in names and row.kind in kinds]


def lines(binary: Path, names: list[str]) -> bool:
    """The race by line, against GNU diff, git and imara-diff."""
    table = race_table("By line")
    ratios = {row.name: race(binary, row, table) for row in chosen(names, "line")}
    in_order = [row.name for row in ROWS]
    for first, last, goal in REAL_GROUPS:
        group = in_order[in_order.index(first) : in_order.index(last) + 1]
        if all(name in ratios for name in group):
            mean = statistics.geometric_mean(ratios[name] for name in group)
            title = f"geometric mean, {first} to {last}"
            table.row(title, "", "", "", f"{mean:.2f}", str(goal), "", "", ratio=mean <= goal)
    return table.holds


def race_all(binary: Path, title: str, rows: list[Row]) -> bool:
    table = race_table(title)
    for row in rows:
        race(binary, row, table)
    return table.holds


def loose(binary: Path, names: list[str]) -> bool:
    """The race by line under ignore options, masks and tolerances, against GNU diff."""
    return race_all(binary, "With something ignored", chosen(names, "loose"))


def tokens(binary: Path, names: list[str]) -> bool:
    """The race by grapheme and by word, against rapidfuzz and git."""
    return race_all(binary, "By grapheme and by word", chosen(names, "passages", "levenshtein", "distance", "word"))


def threads(binary: Path, names: list[str]) -> bool:
    """The share of the engine's cells that lies in their longest chain, on eight threads."""
    table = Table("On eight threads", "Pair", "Cells", "Longest chain", "Goal")
    for row in [row for row in ROWS if row.name in names and row.name in WIDE_PAIRS]:
        argv = ours(binary, row, "--threads=8", "--explain").argv
        report = subprocess.run(argv, capture_output=True, check=False).stderr.decode()
        counts = dict(re.findall(r"(cells|chain)=(\d+)", report))
        cells, chain = int(counts["cells"]), int(counts["chain"])
        table.row(row.title, f"{cells:,}", f"{chain / cells:.2f}", str(CHAIN_GOAL), chain=chain <= CHAIN_GOAL * cells)
    return table.holds


def memory(binary: Path, names: list[str]) -> bool:
    """Peak memory by line, beside GNU diff's. The program's own pages do not count against it."""
    own = Command([binary, "-u", *pair("ten-lines")]).peak_megabytes()
    table = Table(f"Peak memory, of which {own:.1f} MB is the program", "Pair", "bitdiff", "GNU diff")
    for row in chosen(names, "line", "loose"):
        mine, gnu = ours(binary, row).peak_megabytes(), gnu_diff(row).peak_megabytes()
        table.row(row.title, f"{mine:.1f} MB", f"{gnu:.1f} MB", memory=mine - own <= gnu + HUGE_PAGE_MEGABYTES)
    return table.holds
