"""Two releases as archives, beside unpacking both and running git."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from harness import CACHE, Command, Table, duration, medians
from trees import multiplied
from workloads import npm_tree

GIT_RATIO = 0.5
MEMORY_RATIO = 2
TIME_GROWTH = 13

# The scripts get an archive and then a folder. Python's zipfile would be slower than unzip.
UNPACKERS = {"tgz": 'tar -xzf "$1" -C "$2"', "zip": 'unzip -q "$1" -d "$2"'}


def packed(tree: Path, ending: str) -> Path:
    """An archive of a tree, which is made on first use."""
    archive = CACHE / "archives" / f"{tree.name}.{ending}"
    if not archive.exists():
        archive.parent.mkdir(exist_ok=True)
        partial = archive.with_suffix(".partial")
        # The copies in a multiplied tree are hard links, which tar would store only once.
        packer = ["tar", "--hard-dereference", "-czf"] if ending == "tgz" else [sys.executable, "-m", "zipfile", "-c"]
        subprocess.run([*packer, partial, tree.name], cwd=tree.parent, check=True)
        partial.rename(archive)
    return archive


def unpack_and_run_git(archives: list[Path], ending: str) -> float:
    """The time of unpacking both archives and comparing the folders. Removing them is not counted."""
    scratch = Path(tempfile.mkdtemp(dir=CACHE))
    seconds, roots = 0.0, []
    for archive in archives:
        seconds += Command(["sh", "-c", UNPACKERS[ending], "sh", archive, scratch]).seconds()
        roots.append(scratch / archive.stem)
    seconds += Command(["git", "diff", "--no-index", "--no-ext-diff", "-M", *roots]).seconds()
    shutil.rmtree(scratch)
    return seconds


def add_row(table: Table, binary: Path, trees: list[Path], ending: str) -> None:
    operands = [packed(tree, ending) for tree in trees]
    ours = Command([binary, "--unpack", *operands])
    tenfold = Command([binary, "--unpack", *(packed(multiplied(tree), ending) for tree in trees)])
    is_right = ours.output() == Command([binary, "--tree", "--decompress", *trees]).output()
    timers = {"ours": ours.seconds, "git": lambda: unpack_and_run_git(operands, ending), "tenfold": tenfold.seconds}
    times = medians(timers, budget=12.0)
    ratio, growth = times["ours"] / times["git"], times["tenfold"] / times["ours"]
    unpacked = sum(path.stat().st_size for tree in trees for path in tree.rglob("*") if path.is_file()) / 1e6
    peak = ours.peak_megabytes()
    table.row(
        f"{trees[0].name} and {trees[1].name}, {ending}",
        duration(times["ours"]),
        duration(times["git"]),
        f"{ratio:.2f}",
        f"{peak:.0f} MB",
        f"{unpacked:.0f} MB",
        f"{growth:.1f}",
        output=is_right,
        ratio=ratio <= GIT_RATIO,
        memory=peak <= MEMORY_RATIO * unpacked,
        growth=growth <= TIME_GROWTH,
    )


def archives(binary: Path, _names: list[str]) -> bool:
    """Two releases under --unpack, beside unpacking both and git diff --no-index -M."""
    table = Table(
        "Archives", "Pair", "bitdiff", "Unpacking and git", "Ratio", "Peak", "Unpacked", "Ten times the members"
    )
    trees = [npm_tree("date-fns", "3.0.0"), npm_tree("date-fns", "3.6.0")]
    for ending in UNPACKERS:
        add_row(table, binary, trees, ending)
    return table.holds
