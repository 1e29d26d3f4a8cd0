"""Writes a Python wheel that holds no Python, only a program for pip to put on the PATH."""

import base64
import hashlib
from pathlib import Path

from containers import Member, under, write_zip
from crates import Crate
from targets import Target

ANY_PYTHON = "py3-none"


def write_wheel(folder: Path, crate: Crate, target: Target, program: Member, licences: list[Member]) -> Path:
    release = f"{crate.name}-{crate.version}"
    information = f"{release}.dist-info"
    members = [
        *under(f"{release}.data/scripts", [program]),
        *under(f"{information}/licenses", licences),
        Member(f"{information}/METADATA", describe_project(crate, licences)),
        Member(f"{information}/WHEEL", describe_wheel(target)),
    ]
    members.append(record_of(members, f"{information}/RECORD"))
    path = folder / f"{release}-{ANY_PYTHON}-{'.'.join(sorted(target.wheel_platforms))}.whl"
    write_zip(path, members)
    return path


def lines(*texts: str) -> bytes:
    return "".join(f"{text}\n" for text in texts).encode()


def describe_project(crate: Crate, licences: list[Member]) -> bytes:
    headers = lines(
        "Metadata-Version: 2.4",
        f"Name: {crate.name}",
        f"Version: {crate.version}",
        f"Summary: {crate.description}",
        f"License: {crate.licence}; what is linked in has its own terms, which the licence files give",
        *(f"License-File: {licence.name}" for licence in licences),
        "Description-Content-Type: text/markdown",
    )
    return headers + b"\n" + (crate.folder / "README.md").read_bytes()


def describe_wheel(target: Target) -> bytes:
    return lines(
        "Wheel-Version: 1.0",
        "Generator: bitdiff",
        "Root-Is-Purelib: false",
        *(f"Tag: {ANY_PYTHON}-{platform}" for platform in target.wheel_platforms),
    )


def record_of(members: list[Member], name: str) -> Member:
    def row(member: Member) -> str:
        digest = base64.urlsafe_b64encode(hashlib.sha256(member.content).digest()).decode().rstrip("=")
        return f"{member.name},sha256={digest},{len(member.content)}"

    return Member(name, lines(*map(row, members), f"{name},,"))
