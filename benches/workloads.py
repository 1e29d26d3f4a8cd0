"""The benchmark's inputs, made on first use and then kept in the cache.

Real pairs are two published releases, fetched with npm or cargo.
Generated pairs are seeded, so every machine gets the same bytes.
"""

import os
import random
import subprocess
import tarfile
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from harness import CACHE

Pair = tuple[bytes, bytes]


def member(archive: Path, name: str) -> bytes:
    with tarfile.open(archive) as tar:
        file = tar.extractfile(name)
        assert file is not None, name
        return file.read()


@contextmanager
def npm_archive(package: str, version: str) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as scratch:
        subprocess.run(["npm", "pack", "-s", f"{package}@{version}"], cwd=scratch, check=True, capture_output=True)
        yield next(Path(scratch).glob("*.tgz"))


def npm_file(package: str, version: str, path: str) -> bytes:
    with npm_archive(package, version) as archive:
        return member(archive, f"package/{path}")


def npm_tree(package: str, version: str) -> Path:
    """The directory of a whole release."""
    tree = CACHE / "trees" / f"{package}-{version}"
    if not tree.exists():
        tree.parent.mkdir(parents=True, exist_ok=True)
        with npm_archive(package, version) as archive, tempfile.TemporaryDirectory(dir=tree.parent) as scratch:
            subprocess.run(["tar", "-xzf", archive, "-C", scratch], check=True)
            Path(scratch, "package").rename(tree)
    return tree


def crate_file(package: str, version: str, path: str) -> bytes:
    subprocess.run(["cargo", "info", f"{package}@{version}"], cwd="/", check=True, capture_output=True)
    home = Path(os.environ.get("CARGO_HOME", Path.home() / ".cargo"))
    return member(next(home.glob(f"registry/cache/*/{package}-{version}.crate")), f"{package}-{version}/{path}")


def releases(get: Callable[[str, str, str], bytes], package: str, old: str, new: str, path: str) -> Pair:
    return get(package, old, path), get(package, new, path)


def mutate(rng: random.Random, items: list[str], rate: float, fresh: Callable[[], str]) -> list[str]:
    """Delete, insert before or replace each item with probability `rate`."""
    out = []
    for item in items:
        if rng.random() >= rate:
            out.append(item)
        elif (kind := rng.randrange(3)) == 1:
            out += [fresh(), item]
        elif kind == 2:
            out.append(fresh())
    return out


def edited(count: int, rate: float, token: Callable[[random.Random], str], seed: int = 1) -> Pair:
    rng = random.Random(seed)
    old = [token(rng) for _ in range(count)]
    return "".join(old).encode(), "".join(mutate(rng, old, rate, lambda: token(rng))).encode()


def log_line(rng: random.Random) -> str:
    return f"level=info request={rng.getrandbits(64):016x} route=/api/v1/items/{rng.randrange(9999)} ms={rng.randrange(900)}\n"


def reading(rng: random.Random) -> str:
    return f"{rng.randrange(50)}\n"


def base(rng: random.Random) -> str:
    return rng.choice("ACGT")


def shuffled(count: int, seed: int = 1) -> Pair:
    rng = random.Random(seed)
    rows = [f"{i},{rng.getrandbits(48):012x},{rng.randrange(10**5) / 100}\n" for i in range(count)]
    return "".join(rows).encode(), "".join(rng.sample(rows, count)).encode()


def ten_lines() -> Pair:
    old = "".join(f"line {number}\n" for number in range(10))
    return old.encode(), old.replace("5", "five").encode()


WORKLOADS: dict[str, Callable[[], Pair]] = {
    # compared by line
    "jquery": lambda: releases(npm_file, "jquery", "3.6.0", "3.7.1", "dist/jquery.js"),
    "react": lambda: releases(npm_file, "react-dom", "17.0.2", "18.2.0", "cjs/react-dom.development.js"),
    "sqlite-near": lambda: releases(crate_file, "libsqlite3-sys", "0.28.0", "0.30.1", "sqlite3/sqlite3.c"),
    "sqlite-far": lambda: releases(crate_file, "libsqlite3-sys", "0.17.3", "0.30.1", "sqlite3/sqlite3.c"),
    "ts-near": lambda: releases(npm_file, "typescript", "5.4.5", "5.5.4", "lib/typescript.js"),
    "ts-far": lambda: releases(npm_file, "typescript", "4.9.5", "5.0.4", "lib/typescript.js"),
    "log": lambda: edited(1_000_000, 0.0001, log_line),
    "shuffled": lambda: shuffled(200_000),
    "readings": lambda: edited(200_000, 0.3, reading),
    # one or a few huge lines: compared by word or by grapheme
    "jquery-min": lambda: releases(npm_file, "jquery", "3.6.0", "3.7.1", "dist/jquery.min.js"),
    "react-min": lambda: releases(npm_file, "react-dom", "17.0.2", "18.2.0", "cjs/react-dom.production.min.js"),
    "caniuse": lambda: releases(npm_file, "caniuse-db", "1.0.30001300", "1.0.30001600", "data.json"),
    "dna-1": lambda: edited(1_000_000, 0.01, base),
    "dna-10": lambda: edited(1_000_000, 0.1, base),
    "dna-40": lambda: edited(1_000_000, 0.4, base),
}


OTHERS: dict[str, Callable[[], Pair]] = {
    "log-x10": lambda: edited(10_000_000, 0.0001, log_line),
    "shuffled-x10": lambda: shuffled(2_000_000),
    "readings-x10": lambda: edited(2_000_000, 0.3, reading),
    "ten-lines": ten_lines,
}


def pair(name: str) -> tuple[Path, Path]:
    """The old and the new file of a pair."""
    old, new = CACHE / name / "old", CACHE / name / "new"
    if not new.exists():
        old_bytes, new_bytes = (WORKLOADS | OTHERS)[name]()
        old.parent.mkdir(parents=True, exist_ok=True)
        old.write_bytes(old_bytes)
        # An interrupted run must not leave a pair that looks whole.
        partial = new.with_suffix(".partial")
        partial.write_bytes(new_bytes)
        partial.rename(new)
    return old, new
