#!/usr/bin/env python3
"""Times bitdiff beside delta on the log of a repository. Exits 1 if a goal is missed.

Inside the repository, bitdiff also reads the files that the log names. Outside it has only the log.

Needs git, GNU time and delta (`cargo install git-delta`).
"""

import argparse
import subprocess
import sys
from pathlib import Path

from harness import CACHE, Command, Table, duration, medians, release_binary

WIDTH = "120"
MOST_MEGABYTES = 100
# Of delta's time on the log.
SHARE_WITHOUT_SYNTAX = 1 / 5
SHARE_WITH_SYNTAX = 0.4


def write_log(repository: Path, commits: int) -> Path:
    log = CACHE / f"log-{commits}.patch"
    CACHE.mkdir(parents=True, exist_ok=True)
    options = ["-p", "--color=always", "--no-merges", "--no-ext-diff", f"-{commits}"]
    with log.open("wb") as out:
        subprocess.run(["git", "-C", repository, "log", *options], stdout=out, check=True)
    return log


def reading(log: Path, folder: Path, *argv: str | Path) -> Command:
    """The command in `folder`, with the log as its standard input."""
    return Command(["sh", "-c", 'exec "$@" <"$0"', log, *argv], {"COLORTERM": "truecolor"}, folder)


def race(binary: Path, delta: Path, repository: Path, log: Path, commit: Path, *, with_syntax: bool) -> bool:
    title = f"The pager, {'with' if with_syntax else 'without'} syntax colours"
    table = Table(title, "Input", "Size", "bitdiff", "delta", "Ratio", "bitdiff's memory")
    ours: list[str | Path] = [binary, "--patch", "--color=always", "--palette=dark", "-W", WIDTH]
    theirs: list[str | Path] = [delta, "--no-gitconfig", "--paging=never", "--dark", "--width", WIDTH]
    if not with_syntax:
        ours += ["--syntax=never"]
        theirs += ["--syntax-theme=none"]
    share_outside = SHARE_WITH_SYNTAX if with_syntax else SHARE_WITHOUT_SYNTAX
    # Without syntax colours, git takes longer to unpack the files than bitdiff to draw the log.
    share_inside = SHARE_WITH_SYNTAX if with_syntax else 1
    rows: list[tuple[str, Path, Path, list[str], float]] = [
        ("The log", log, repository, [], share_inside),
        ("The log in two columns", log, repository, ["--side-by-side"], share_inside),
        ("The log outside its repository", log, CACHE, [], share_outside),
        ("Its newest commit", commit, repository, [], 1),
    ]
    for name, patch, folder, options, largest_ratio in rows:
        bitdiff = reading(patch, folder, *ours, *options)
        peer = reading(patch, folder, *theirs, *options)
        times = medians({"bitdiff": bitdiff.seconds, "delta": peer.seconds}, budget=5.0)
        ratio = times["bitdiff"] / times["delta"]
        peak = bitdiff.peak_megabytes()
        table.row(
            name,
            f"{patch.stat().st_size / 1e3:,.0f} kB",
            *map(duration, times.values()),
            f"{ratio:.2f}",
            f"{peak:.0f} MB",
            time=ratio <= largest_ratio,
            memory=with_syntax or peak < MOST_MEGABYTES,
        )
    return table.holds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("repository", type=Path, help="a git repository with a long history")
    parser.add_argument("--commits", type=int, default=2000, help="how many to take; default: 2000")
    parser.add_argument("--binary", type=Path, help="a prebuilt bitdiff; default: make a release build")
    parser.add_argument("--delta", type=Path, default=Path("delta"), help="default: the one on the PATH")
    parser.add_argument("--syntax", action="store_true", help="time both with syntax colours")
    args = parser.parse_args()

    binary = args.binary.resolve() if args.binary else release_binary()
    delta = args.delta.resolve() if args.delta.is_file() else args.delta
    log = write_log(args.repository, args.commits)
    commit = write_log(args.repository, 1)
    if not race(binary, delta, args.repository, log, commit, with_syntax=args.syntax):
        sys.exit("\nA goal was missed")


if __name__ == "__main__":
    main()
