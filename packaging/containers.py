"""Writes files into a tar or a zip, with their modes and with nothing of the builder's account."""

import io
import stat
import tarfile
import time
import zipfile
from dataclasses import dataclass
from pathlib import Path

EXECUTABLE = 0o755


@dataclass(frozen=True)
class Member:
    name: str
    content: bytes
    mode: int = 0o644


def under(folder: str, members: list[Member]) -> list[Member]:
    return [Member(f"{folder}/{member.name}", member.content, member.mode) for member in members]


def write_tar(path: Path, members: list[Member]) -> None:
    with tarfile.open(path, "w:gz") as archive:
        for member in members:
            entry = tarfile.TarInfo(member.name)
            entry.size = len(member.content)
            entry.mode = member.mode
            entry.mtime = int(time.time())
            archive.addfile(entry, io.BytesIO(member.content))


def write_zip(path: Path, members: list[Member]) -> None:
    with zipfile.ZipFile(path, "w") as archive:
        for member in members:
            entry = zipfile.ZipInfo(member.name, time.localtime()[:6])
            # The high half holds the mode. pip heeds it only if it also says that the file is a regular one.
            entry.external_attr = (stat.S_IFREG | member.mode) << 16
            archive.writestr(entry, member.content, zipfile.ZIP_DEFLATED)
