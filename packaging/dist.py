"""Builds the program for this machine's system, and writes its archive and its wheel to target/dist/."""

import hashlib
import shutil
import subprocess
import sys
from pathlib import Path

import crates
import notices
import targets
from containers import EXECUTABLE, Member, under, write_tar, write_zip
from crates import Crate
from targets import Target
from tools import ROOT, output_of
from wheels import write_wheel

# What --generate writes, under the names that man and the shells look for.
DOCUMENTS = {
    "man": "man/bitdiff.1",
    "bash": "completions/bitdiff.bash",
    "zsh": "completions/_bitdiff",
    "fish": "completions/bitdiff.fish",
    "powershell": "completions/_bitdiff.ps1",
}


def write_packages(folder: Path, target: Target, executable: Path) -> list[Path]:
    bitdiff, *dependencies = crates.linked_for(target)
    program = Member(target.program_name, executable.read_bytes(), EXECUTABLE)
    documents = [Member(name, output_of(str(executable), "--generate", kind)) for kind, name in DOCUMENTS.items()]
    others_notices = [Member(name, text) for name, text in notices.gather(target, dependencies).items()]
    licences = [Member("LICENSE", (ROOT / "LICENSE").read_bytes()), *under("notices", others_notices)]
    packages = [
        write_archive(folder, bitdiff, target, [program, *documents, *licences]),
        write_wheel(folder, bitdiff, target, program, licences),
    ]
    for package in packages:
        write_checksum(package)
    return packages


def write_archive(folder: Path, crate: Crate, target: Target, members: list[Member]) -> Path:
    name = f"{crate.name}-{crate.version}-{target.triple}"
    suffix, write = ("zip", write_zip) if target.is_windows else ("tar.gz", write_tar)
    path = folder / f"{name}.{suffix}"
    write(path, under(name, members))
    return path


def write_checksum(package: Path) -> None:
    """In the form that `sha256sum --check` reads."""
    digest = hashlib.sha256(package.read_bytes()).hexdigest()
    package.with_name(f"{package.name}.sha256").write_bytes(f"{digest}  {package.name}\n".encode())


def main() -> None:
    target = targets.of_this_machine()
    executable = targets.build_program(target)
    folder = ROOT / "target/dist"
    if folder.exists():
        shutil.rmtree(folder)
    folder.mkdir(parents=True)
    for package in write_packages(folder, target, executable):
        print(package)


if __name__ == "__main__":
    try:
        main()
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"packaging/build: {error}")
