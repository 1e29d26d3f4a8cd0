"""The systems that get packages, and how the program is built for each."""

import json
import os
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path

from tools import ROOT, line_of

# With its own copy of the C library, the program asks nothing of the one that the system has.
STATIC_C_LIBRARY = {"CARGO_ENCODED_RUSTFLAGS": "-Ctarget-feature=+crt-static"}


@dataclass(frozen=True)
class Target:
    triple: str
    wheel_platforms: list[str]
    environment: dict[str, str] = field(default_factory=dict)

    @property
    def is_windows(self) -> bool:
        return "windows" in self.triple

    @property
    def holds_glibc(self) -> bool:
        return self.triple.endswith("linux-gnu")

    @property
    def program_name(self) -> str:
        return "bitdiff.exe" if self.is_windows else "bitdiff"


TARGETS = [
    Target(
        "x86_64-unknown-linux-gnu",
        # The second is the name by which an old pip knows the first.
        ["manylinux_2_17_x86_64", "manylinux2014_x86_64", "musllinux_1_1_x86_64"],
        STATIC_C_LIBRARY,
    ),
    Target("aarch64-apple-darwin", ["macosx_11_0_arm64"], {"MACOSX_DEPLOYMENT_TARGET": "11.0"}),
    Target("x86_64-apple-darwin", ["macosx_10_12_x86_64"], {"MACOSX_DEPLOYMENT_TARGET": "10.12"}),
    Target("x86_64-pc-windows-msvc", ["win_amd64"], STATIC_C_LIBRARY),
]


def named(triple: str) -> Target:
    for target in TARGETS:
        if target.triple == triple:
            return target
    known = ", ".join(target.triple for target in TARGETS)
    sys.exit(f"There are no packages for {triple}, only for {known}.")


def of_this_machine() -> Target:
    return named(line_of("rustc", "--print", "host-tuple"))


def build_program(target: Target) -> Path:
    # The empty flags override the builder's own, such as target-cpu=native, which other machines could not run.
    settings = {"CARGO_ENCODED_RUSTFLAGS": "", "CARGO_PROFILE_RELEASE_STRIP": "symbols"} | target.environment
    # Naming the target keeps the flags away from procedural macros, which cannot be linked statically.
    command = ["cargo", "build", "--release", "--locked", "--target", target.triple]
    command.append("--message-format=json-render-diagnostics")
    build = subprocess.run(command, cwd=ROOT, env=os.environ | settings, stdout=subprocess.PIPE, check=True)
    messages = [json.loads(line) for line in build.stdout.splitlines()]
    (program,) = [message["executable"] for message in messages if message.get("executable")]
    return Path(program)
