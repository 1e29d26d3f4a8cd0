#!/usr/bin/env python3
"""Runs the benchmarks and prints Markdown tables. Exits 1 if a goal is missed.

Needs GNU diff, GNU time, git, unzip, jq, npm, cargo, numdiff, ugrep, tre-agrep and `pip install rapidfuzz edlib pyyaml`.
Inputs are fetched or generated once, into $XDG_CACHE_HOME/bitdiff-bench.
"""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path

from archives import archives
from data import data, kinds
from drop_in import drop_in
from growth import growth
from harness import release_binary
from race import lines, loose, memory, threads, tokens
from rules import rules
from search import search
from tolerance import tolerance
from trees import trees
from view import hex_view, view
from workloads import WORKLOADS

# The peers take over ten seconds on each.
SLOW_PAIRS = ("dna-10", "dna-40")


SUITES: dict[str, Callable[[Path, list[str]], bool]] = {
    "lines": lines,
    "loose": loose,
    "tokens": tokens,
    "threads": threads,
    "memory": memory,
    "growth": growth,
    "drop-in": drop_in,
    "trees": trees,
    "archives": archives,
    "rules": rules,
    "view": view,
    "hex": hex_view,
    "tolerance": tolerance,
    "search": search,
    "data": data,
    "kinds": kinds,
}


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="suites:\n" + "\n".join(f"  {name:10} {suite.__doc__}" for name, suite in SUITES.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("suites", nargs="*", metavar="SUITE", help="default: all")
    parser.add_argument("--binary", type=Path, help="a prebuilt bitdiff; default: make a release build")
    parser.add_argument("--pair", action="append", choices=WORKLOADS, metavar="NAME", help="only this pair; repeatable")
    parser.add_argument(
        "--quick", action="store_true", help=f"skip {' and '.join(SLOW_PAIRS)}, where rapidfuzz is slow"
    )
    args = parser.parse_args()
    if unknown := [name for name in args.suites if name not in SUITES]:
        parser.error(f"no such suite: {', '.join(unknown)}")
    if args.binary and not args.binary.is_file():
        parser.error(f"no such file: {args.binary}")

    binary = args.binary.resolve() if args.binary else release_binary()
    names = [name for name in args.pair or WORKLOADS if not (args.quick and name in SLOW_PAIRS)]
    if missed := [name for name in args.suites or SUITES if not SUITES[name](binary, names)]:
        sys.exit(f"\nGoals were missed in: {', '.join(missed)}")


if __name__ == "__main__":
    main()
