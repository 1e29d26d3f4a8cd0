"""Times whole processes, measures their memory and prints Markdown tables."""

import json
import os
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache"), "bitdiff-bench")
OUTPUT = CACHE / "out"

Timer = Callable[[], float]


@dataclass
class Command:
    """A process whose standard output goes to a file. Any exit status but 0 and 1 ends the benchmark."""

    argv: list[str | Path]
    env: dict[str, str] = field(default_factory=dict)
    folder: Path = CACHE

    def seconds(self) -> float:
        """The wall time of one run."""
        inherited = {name: value for name, value in os.environ.items() if not name.startswith("BITDIFF_")}
        argv, env = [shutil.which(self.argv[0]) or self.argv[0], *self.argv[1:]], inherited | self.env
        CACHE.mkdir(parents=True, exist_ok=True)
        with OUTPUT.open("wb") as out:
            start = time.perf_counter()
            status = subprocess.run(argv, stdout=out, cwd=self.folder, env=env, check=False).returncode
            elapsed = time.perf_counter() - start
        if status not in (0, 1):
            sys.exit(f"{' '.join(map(str, self.argv))} ended with status {status}")
        return elapsed

    def output(self) -> bytes:
        self.seconds()
        return OUTPUT.read_bytes()

    def peak_megabytes(self) -> float:
        """The peak resident size of one run, in units of 10^6 bytes."""
        # A direct child would report at least this interpreter's own peak, so GNU time stands between.
        report = CACHE / "peak"
        Command(["time", "--quiet", "--format=%M", "--output", report, *self.argv], self.env, self.folder).seconds()
        return int(report.read_text()) * 1024 / 1e6


def medians(timers: Mapping[str, Timer], budget: float = 2.0, most: int = 21) -> dict[str, float]:
    """Median seconds of each timer. They take turns, so that load hits all alike, until `budget` seconds are spent."""
    rounds: list[dict[str, float]] = []
    start = time.perf_counter()
    while not rounds or (len(rounds) < most and time.perf_counter() - start < budget):
        rounds.append({name: timer() for name, timer in timers.items()})
    return {name: statistics.median(times[name] for times in rounds) for name in timers}


def release_binary() -> Path:
    subprocess.run(["cargo", "build", "-q", "--release", "--target-dir", ROOT / "target"], cwd=ROOT, check=True)
    return ROOT / "target/release/bitdiff"


def bench_program(name: str, options: list[str], default_env: Mapping[str, str]) -> Path:
    """Builds one of the benchmarks that are written in Rust."""
    command = ["cargo", "build", "--release", "--bench", name, *options, "--message-format", "json-render-diagnostics"]
    messages = subprocess.check_output(command, cwd=ROOT, env={**default_env, **os.environ})
    return next(Path(path) for line in messages.splitlines() if (path := json.loads(line).get("executable")))


def duration(seconds: float) -> str:
    if seconds >= 1:
        return f"{seconds:.2f} s"
    return f"{seconds * 1e3:.{2 if seconds < 0.01 else 1}f} ms"


class Table:
    """A Markdown table, printed row by row, whose last column names the goals that a row missed."""

    def __init__(self, title: str, *columns: str) -> None:
        self.holds = True
        print(f"\n### {title}\n\n| {' | '.join(columns)} | Goals |\n{'|---' * (len(columns) + 1)}|", flush=True)

    def row(self, *cells: str, **goals: bool) -> None:
        missed = [name.replace("_", " ") for name, met in goals.items() if not met]
        self.holds &= not missed
        print(f"| {' | '.join(cells)} | {'missed: ' + ', '.join(missed) if missed else 'met'} |", flush=True)
