"""Gathers the licence notices of all that is linked into the program."""

import io
import re
import shutil
import sys
import zlib
from collections import defaultdict
from pathlib import Path

from crates import Crate
from targets import Target
from tools import line_of

NOTICE_NAME = re.compile(r"((un)?licen[cs]e|copying|copyright|notice)\b", re.IGNORECASE)
RULE = "=" * 80


def gather(target: Target, dependencies: list[Crate]) -> dict[str, bytes]:
    """The files of notices, by their names."""
    (two_face,) = [crate for crate in dependencies if crate.name == "two-face"]
    sysroot = Path(line_of("rustc", "--print", "sysroot"))
    notices = {
        "crates.txt": of_crates(dependencies),
        "grammars-and-themes.txt": of_grammars_and_themes(two_face),
        "rust-standard-library.html": (sysroot / "share/doc/rust/COPYRIGHT-library.html").read_bytes(),
    }
    if target.holds_glibc:
        notices["glibc.txt"] = of_glibc()
    return notices


def section(heading: str, text: bytes) -> bytes:
    return f"{RULE}\n{heading}\n{RULE}\n\n".encode() + text.rstrip() + b"\n\n"


def of_crates(crates: list[Crate]) -> bytes:
    """Subfolders count too, as that is where a crate keeps the terms of what it bundles, such as Oniguruma."""
    sources_by_text = defaultdict(list)
    for crate in crates:
        files = sorted(path for path in crate.folder.rglob("*") if NOTICE_NAME.match(path.name) and path.is_file())
        if not files:
            sys.exit(f"The crate {crate.name} has no licence file to pass on.")
        for file in files:
            name = file.relative_to(crate.folder).as_posix()
            sources_by_text[file.read_bytes()].append(f"{crate.name} {crate.version} ({crate.licence}): {name}")
    return b"".join(section("\n".join(sources), text) for text, sources in sources_by_text.items())


def of_grammars_and_themes(two_face: Crate) -> bytes:
    """The crate has them only as compressed bincode: a list for the grammars, and one for the themes."""
    packed = (two_face.folder / "generated/acknowledgements_full.bin").read_bytes()
    stream = io.BytesIO(zlib.decompress(packed))

    def read_number(size: int) -> int:
        return int.from_bytes(stream.read(size), "little")

    def read_text() -> bytes:
        return stream.read(read_number(8))

    def read_notice() -> bytes:
        _kind_of_licence = read_number(4)
        text = read_text()
        path = read_text()
        return section(path.decode(), text)

    def read_list() -> bytes:
        return b"".join(read_notice() for _ in range(read_number(8)))

    notices = read_list() + read_list()
    if stream.read():
        sys.exit("two-face has changed the layout of its acknowledgements.")
    return notices


def of_glibc() -> bytes:
    if not shutil.which("dpkg-query"):
        sys.exit("The Linux packages must be built on Debian or Ubuntu, where glibc's notices have a known place.")
    source = line_of("dpkg-query", "--show", "--showformat=${source:Package} ${source:Version}", "libc6-dev:amd64")
    preface = (
        "This program holds a copy of the GNU C Library, which the GNU Lesser General Public License covers.\n"
        f"The copy is from the Debian or Ubuntu source package {source}, unchanged.\n"
        "To link the program with another copy, install that one and run packaging/build in bitdiff's source."
    )
    return (
        section("The GNU C Library", preface.encode())
        + section("Its notices", Path("/usr/share/doc/libc6-dev/copyright").read_bytes())
        + section("Its licence", Path("/usr/share/common-licenses/LGPL-2.1").read_bytes())
    )
